package org.isolume.services.fleet.state;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.RecordOrder;
import org.isolume.services.fleet.evidence.Configuration;
import org.isolume.services.fleet.evidence.Facts;
import org.isolume.services.fleet.evidence.RecentRecords;
import org.isolume.services.fleet.history.RoomLights;
import org.isolume.services.fleet.history.Runs;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.DisplayState.Aspect;
import org.isolume.v1.DisplayState.Status;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.StateReason.Code;

/** Whether the room's light is known, and is within what the display tolerates. */
final class RoomLightRules {
  /** In cd/m² per lux: the lowest of the medical displays in Greene, 2.1. */
  private static final double LEAST_REFLECTION = 0.0017;

  private RoomLightRules() {}

  static void apply(Facts facts, StateDraft state) {
    RecentRecords light = facts.roomLight();
    Predicate<HistoryRecord> here =
        record -> !facts.configuration().predates(record, Configuration.Cause.WORKSTATION);
    // A person who gives the room's light with a test supersedes earlier readings of it. A daemon
    // may only be repeating a setting.
    Optional<HistoryRecord> withTest =
        facts
            .decidingRun()
            .filter(
                test ->
                    test.getRun().hasAmbient()
                        && !test.getRun().getSource().equals(Runs.FROM_DAEMON));
    Predicate<HistoryRecord> stands =
        here.and(
            record ->
                withTest.filter(test -> RecordOrder.isCertainlyAfter(test, record)).isEmpty());
    light.standing().stream()
        .filter(here)
        .findFirst()
        .ifPresent(
            last -> state.details().setIlluminanceLux(last.getRoomLight().getIlluminanceLux()));
    facts
        .decidingRun()
        .filter(facts::isPass)
        .ifPresent(
            test ->
                judge(
                    facts,
                    state,
                    test.getRun(),
                    light.standing().stream()
                        .filter(stands)
                        .mapToDouble(record -> record.getRoomLight().getIlluminanceLux())
                        .summaryStatistics()));
    light.ignored().stream()
        .filter(stands)
        .filter(
            fault ->
                light.counted().stream()
                    .noneMatch(reading -> RecordOrder.isCertainlyAfter(reading, fault)))
        .findFirst()
        .ifPresent(fault -> judgeStoppedMeter(facts, state, fault));
    Optional<HistoryRecord> moved = facts.configuration().last(Configuration.Cause.WORKSTATION);
    state.require(
        Aspect.ROOM_LIGHT,
        Code.ROOM_LIGHT_OVERDUE,
        "reading of the room's light",
        Stream.concat(light.standing().stream(), withTest.stream())
            .filter(record -> moved.isEmpty() || RecordOrder.isCertainlyAfter(record, moved.get()))
            .map(HistoryChain::time)
            .max(Comparator.naturalOrder()),
        facts.policy().getRoomLightIntervalDays());
  }

  /** Readings that are in no order must all be tolerated. */
  private static void judge(
      Facts facts, StateDraft state, FleetRun tested, DoubleSummaryStatistics lux) {
    if (lux.getCount() == 0) {
      return;
    }
    FleetRun run =
        LutRules.untestedTable(facts)
            .map(table -> RoomLights.through(table, tested))
            .orElse(tested);
    RoomLights.Range range = RoomLights.tolerated(run, facts.display()).orElse(null);
    if (range == null) {
      boolean tooBrightForAnyScreen =
          run.getRoomLight().hasMaxReflectedLuminance()
              && lux.getMax() * LEAST_REFLECTION > run.getRoomLight().getMaxReflectedLuminance();
      state.add(
          Code.ROOM_LIGHT_NOT_JUDGED,
          tooBrightForAnyScreen ? Status.UNKNOWN : Status.MARGINAL,
          light(lux.getMax())
              + (run.hasRoomLight()
                  ? "cannot be judged without the screen's reflection coefficient."
                  : "cannot be judged: its test gave no range."));
    } else if (lux.getMax() > range.mostLux()) {
      state.add(
          Code.ROOM_LIGHT_OUT_OF_RANGE,
          Status.FAILED,
          light(lux.getMax())
              + "is above the "
              + Text.number(range.mostLux())
              + " lux that its calibration tolerates.");
    } else if (lux.getMin() < range.leastLux()) {
      state.add(
          Code.ROOM_LIGHT_OUT_OF_RANGE,
          Status.FAILED,
          light(lux.getMin())
              + "is below the "
              + Text.number(range.leastLux())
              + " lux that its calibration needs.");
    }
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
        "The room's light has not been measured since "
            + Times.minute(stopped)
            + ". "
            + fault.getRoomLight().getFault());
  }

  private static String light(double lux) {
    return "The room's light, " + Text.number(lux) + " lux, ";
  }
}
