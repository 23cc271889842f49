package org.isolume.services.fleet.state;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.isolume.core.Text;
import org.isolume.rpc.internal.Cause;
import org.isolume.services.common.Limits;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.RecordOrder;
import org.isolume.services.fleet.evidence.DeskLight;
import org.isolume.services.fleet.evidence.Facts;
import org.isolume.services.fleet.evidence.JudgedTest;
import org.isolume.services.fleet.evidence.LimitEvidence;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.DerivedTable;
import org.isolume.v1.DisplayState.Aspect;
import org.isolume.v1.DisplayState.Status;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.LightRange;
import org.isolume.v1.Limit;
import org.isolume.v1.Metric;
import org.isolume.v1.StateReason.Code;
import org.isolume.v1.TestResult;
import org.isolume.v1.TestStatus;
import org.isolume.v1.Verdict;

/** Whether the light at a display's desk is known, and is within what the display tolerates. */
final class RoomLightRules {
  /** In cd/m² per lux: the lowest of the medical displays in Greene, 2.1. */
  private static final double LEAST_REFLECTION = 0.0017;

  /** A light that a display does not tolerate. */
  private record Misfit(Cause cause, String text) {}

  private RoomLightRules() {}

  static void apply(Facts facts, StateDraft state) {
    DeskLight light = facts.light();
    light.inLux().stream()
        .filter(level -> level.record().hasRoomLight())
        .findFirst()
        .ifPresent(level -> state.details().setIlluminanceLux(lux(level)));
    judgeIlluminance(facts, state);
    judgeReadings(facts, state);
    facts
        .decidingRun()
        .ifPresent(
            test -> {
              facts
                  .tableUntestedBy(test)
                  .flatMap(facts::asPredicted)
                  .ifPresent(table -> judgeTable(facts, state, table));
              addUnjudged(facts, state, test);
            });
    light.stoppedMeter().ifPresent(fault -> judgeStoppedMeter(facts, state, fault));
    light
        .movedUnmeasuredAt()
        .ifPresent(
            moved ->
                state.add(
                    Code.ROOM_LIGHT_NOT_JUDGED,
                    Status.MARGINAL,
                    Cause.ROOM_LIGHT_NOT_MEASURED,
                    "Its workstation was moved on "
                        + Times.day(moved)
                        + ", and the light has not been measured in its new room."));
    state.require(
        Aspect.ROOM_LIGHT,
        Code.ROOM_LIGHT_OVERDUE,
        "reading of the room's light",
        light.measuredAt(),
        facts.policy().getRoomLightIntervalDays());
  }

  /** Holds the light itself to the policy's limits on it, whatever the display. */
  private static void judgeIlluminance(Facts facts, StateDraft state) {
    for (Limit limit : facts.policy().getPolicy().getLimitsList()) {
      if (limit.getMetric() == Metric.ILLUMINANCE) {
        facts.light().inLux().stream()
            .map(level -> Limits.test("Illuminance (lux)", limit, lux(level)))
            .filter(test -> test.getStatus() == TestStatus.FAILED)
            .findFirst()
            .ifPresent(
                test ->
                    state
                        .add(
                            Code.ROOM_LIGHT_OUT_OF_RANGE,
                            Status.FAILED,
                            Limits.isFloor(limit) ? Cause.ROOM_TOO_DARK : Cause.ROOM_TOO_BRIGHT,
                            light(test.getValue())
                                + "is "
                                + (Limits.isFloor(limit) ? "below" : "above")
                                + " its policy's limit of "
                                + Text.number(limit.getValue())
                                + " lux.")
                        .addFailedLimits(test));
      }
    }
  }

  /**
   * Gives the reason for the limits that its readings meet in their own light, and not in today's.
   */
  private static void judgeReadings(Facts facts, StateDraft state) {
    List<LimitEvidence.Finding> failures =
        facts.limits().failures().stream().filter(failure -> failure.light() != null).toList();
    if (failures.isEmpty()) {
      return;
    }
    LimitEvidence.Finding first = failures.get(0);
    DeskLight.Level level = Objects.requireNonNull(first.light());
    CheckResponse own = facts.judged(first.test()).result();
    Misfit misfit =
        Optional.of(own.getRoomLight())
            .filter(range -> own.hasRoomLight())
            .flatMap(range -> outside(range, level))
            .orElse(
                new Misfit(
                    Cause.ROOM_LIGHT_CHANGED,
                    "In the room's light, its readings fail. "
                        + JudgedTest.figure(first.result())
                        + "."));
    List<TestResult> limits = failures.stream().map(LimitEvidence.Finding::result).toList();
    state
        .add(Code.ROOM_LIGHT_OUT_OF_RANGE, Status.FAILED, misfit.cause(), misfit.text())
        .addAllFailedLimits(limits)
        .setRunId(first.test().getRun().getId());
  }

  /** A table that was derived for the light is held to the range that is predicted for it. */
  private static void judgeTable(Facts facts, StateDraft state, DerivedTable table) {
    if (table.hasRoomLight()) {
      // The light that a test was made in says nothing against a table that was built since.
      facts.light().asReflected().stream()
          .filter(DeskLight.Level::measured)
          .flatMap(level -> outside(table.getRoomLight(), level).stream())
          .findFirst()
          .ifPresent(
              misfit ->
                  state.add(
                      Code.ROOM_LIGHT_OUT_OF_RANGE, Status.FAILED, misfit.cause(), misfit.text()));
    } else if (table.getPredicted() == Verdict.PASS) {
      state.add(
          Code.ROOM_LIGHT_NOT_JUDGED,
          Status.MARGINAL,
          "The room's light cannot be judged: its table has no range.");
    }
  }

  /** Says so if the light is known in lux, and cannot be applied to the display's readings. */
  private static void addUnjudged(Facts facts, StateDraft state, HistoryRecord test) {
    boolean relit = facts.canBeRelit(test);
    List<DeskLight.Level> applied = facts.light().asReflected();
    facts.light().inLux().stream()
        .filter(level -> !level.record().equals(test) && (level.reflected() == null || !relit))
        .filter(
            level ->
                level.record().hasRoomLight() || RecordOrder.isCertainlyAfter(level.record(), test))
        .filter(
            level ->
                applied.stream()
                    .noneMatch(
                        other ->
                            other.measured()
                                && RecordOrder.isCertainlyAfter(other.record(), level.record())))
        .max(Comparator.comparingDouble(RoomLightRules::lux))
        .ifPresent(
            level -> {
              LightRange range = facts.judged(test).result().getRoomLight();
              // Readings that hold the room's light cannot be darker than it was.
              double most =
                  range.hasMaxReflectedLuminance()
                      ? range.getMaxReflectedLuminance()
                      : Double.POSITIVE_INFINITY;
              double least =
                  Objects.requireNonNullElse(level.reflected(), lux(level) * LEAST_REFLECTION);
              state.add(
                  Code.ROOM_LIGHT_NOT_JUDGED,
                  least > (relit ? most : test.getRun().getMinLuminance())
                      ? Status.UNKNOWN
                      : Status.MARGINAL,
                  light(lux(level))
                      + (relit
                          ? "cannot be judged without the screen's reflection coefficient."
                          : "cannot be judged: its test gave no range."));
            });
  }

  /** How a light is outside a range. Empty if it is within. */
  private static Optional<Misfit> outside(LightRange range, DeskLight.Level level) {
    double reflected = Objects.requireNonNull(level.reflected());
    boolean above =
        range.hasMaxReflectedLuminance() && reflected > range.getMaxReflectedLuminance();
    if (!above && reflected >= range.getMinReflectedLuminance()) {
      return Optional.empty();
    }
    double end = above ? range.getMaxReflectedLuminance() : range.getMinReflectedLuminance();
    Cause cause = above ? Cause.ROOM_TOO_BRIGHT : Cause.CALIBRATED_FOR_A_BRIGHTER_ROOM;
    Double lux = level.lux();
    if (lux == null || reflected == 0) {
      return Optional.of(
          new Misfit(
              cause,
              "The room's light is too " + (above ? "bright" : "dim") + " for its calibration."));
    }
    return Optional.of(
        new Misfit(
            cause,
            light(lux)
                + "is "
                + (above ? "above" : "below")
                + " the "
                + Text.number(end * lux / reflected)
                + " lux that its calibration "
                + (above ? "tolerates." : "needs.")));
  }

  private static double lux(DeskLight.Level level) {
    return Objects.requireNonNull(level.lux());
  }

  /** Its last reading is trusted for as long as a silent daemon's last word. */
  private static void judgeStoppedMeter(Facts facts, StateDraft state, HistoryRecord fault) {
    long stopped = HistoryChain.time(fault);
    state.notMeasured(Aspect.ROOM_LIGHT);
    state.add(
        Code.ROOM_LIGHT_NOT_JUDGED,
        state.hasPassed(stopped + facts.policy().getSilenceHours() * Times.HOUR)
            ? Status.UNKNOWN
            : Status.MARGINAL,
        Cause.ROOM_LIGHT_NOT_MEASURED,
        "The room's light has not been measured since "
            + Times.minute(stopped)
            + ". "
            + fault.getRoomLight().getFault());
  }

  private static String light(double lux) {
    return "The room's light, " + Text.number(lux) + " lux, ";
  }
}
