package org.isolume.services.fleet.state;

import com.google.protobuf.Timestamp;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.isolume.core.Text;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.history.Rejudging;
import org.isolume.services.fleet.history.RoomLights;
import org.isolume.services.fleet.history.Runs;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.DisplayMatching;
import org.isolume.v1.DisplayState;
import org.isolume.v1.DisplayState.Status;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.StateReason;
import org.isolume.v1.StateReason.Code;
import org.isolume.v1.Verdict;
import org.isolume.v1.VideoLutState;
import org.isolume.v1.VideoLutStatus;

/** The rules that derive a display's state from its {@link Facts}. */
final class DisplayStateRules {
  static final List<Status> WORST_FIRST =
      List.of(Status.FAILED, Status.OVERDUE, Status.UNKNOWN, Status.MARGINAL, Status.COMPLIANT);

  private static final long DUE_SOON = 7 * Times.DAY;

  /** In cd/m² per lux: the lowest of the medical displays in Greene, 2.1. */
  private static final double LEAST_REFLECTION = 0.0017;

  private final Facts facts;
  private final DisplayState.Builder state = DisplayState.newBuilder();
  private final List<StateReason> reasons = new ArrayList<>();
  private long changesAt = Times.NEVER;

  DisplayStateRules(Facts facts, List<DisplayMatching> matching) {
    this.facts = facts;
    describe();
    if (facts.display().getRetired()) {
      add(Code.RETIRED, Status.UNKNOWN, "It is retired.");
      return;
    }
    facts
        .lastRun()
        .ifPresentOrElse(
            run -> {
              judgeRun(run);
              judgeAge(run);
              judgeRoomLight(run);
            },
            () -> add(Code.NEVER_TESTED, Status.UNKNOWN, "It has no test on record."));
    if (!facts.display().getReportedFault().isEmpty()) {
      add(
          Code.FAULT_REPORTED,
          Status.FAILED,
          "A fault is reported: " + facts.display().getReportedFault());
    }
    judgeRoomLightMeter();
    judgeLut();
    judgeUniformity();
    judgeVisualTests();
    judgeSilence();
    for (DisplayMatching group : matching) {
      if (!group.getMatched() && group.getDisplayIdsList().contains(facts.display().getId())) {
        add(Code.MISMATCHED, Status.MARGINAL, Matching.explain(group));
      }
    }
  }

  DisplayState state() {
    List<StateReason> sorted =
        reasons.stream()
            .sorted(Comparator.comparingInt(reason -> WORST_FIRST.indexOf(reason.getStatus())))
            .toList();
    // Only a pass gives a reason that is compliant or marginal without a worse one beside it.
    Status status = sorted.get(0).getStatus();
    return state
        .clone()
        .setStatus(status)
        .setMayRead(status == Status.COMPLIANT || status == Status.MARGINAL)
        .addAllReasons(sorted)
        .build();
  }

  /** The next moment at which time alone could change the state. */
  long changesAt() {
    return changesAt;
  }

  private void describe() {
    state
        .setDisplay(facts.display())
        .setAt(Times.stamp(facts.moment()))
        .setPolicyId(facts.policy().getPolicy().getId());
    facts.lastRun().ifPresent(state::setLastRun);
    facts
        .newest(Kind.CALIBRATION)
        .ifPresent(record -> state.setCalibration(record.getCalibration()));
    facts.newest(Kind.UNIFORMITY).ifPresent(record -> state.setLastUniformityRun(record.getRun()));
    facts
        .newest(Kind.VISUAL_TEST)
        .ifPresent(record -> state.setLastVisualTest(record.getVisualTest()));
    facts.newest(Kind.LUT).ifPresent(record -> state.setLut(record.getLut()));
    facts
        .newest(Kind.ROOM_LIGHT)
        .ifPresent(record -> state.setIlluminanceLux(record.getRoomLight().getIlluminanceLux()));
  }

  private void judgeRun(FleetRun run) {
    String test = "test of " + day(run.getFinishedAt());
    boolean replaced = facts.isNewer(Kind.CALIBRATION, Kind.RUN);
    if (run.getVerdict() == Verdict.FAIL) {
      add(Code.TEST_FAILED, Status.FAILED, "It failed its " + test + ". " + run.getSummary());
    } else if (run.getVerdict() != Verdict.PASS) {
      add(
          Code.TEST_INCOMPLETE,
          Status.UNKNOWN,
          "Its " + test + " gave no verdict. " + run.getSummary());
    } else if (run.getMeter().getEmulated() && !facts.display().getEmulated()) {
      add(
          Code.TEST_INCOMPLETE,
          Status.UNKNOWN,
          "Its " + test + " came from an emulated meter, and says nothing about a real display.");
    } else if (run.getCautionsCount() > 0) {
      add(
          Code.TEST_MARGINAL,
          Status.MARGINAL,
          "It passed its " + test + " narrowly. " + String.join(" ", run.getCautionsList()));
    } else {
      add(
          Code.TEST_PASSED,
          Status.COMPLIANT,
          "It passed its " + test + " under " + run.getPolicyId() + ".");
    }
    if (replaced) {
      add(
          Code.CALIBRATION_NOT_VERIFIED,
          Status.UNKNOWN,
          "It was calibrated on "
              + day(state.getCalibration().getMadeAt())
              + " and has not been tested since.");
    }
    // The old table is back, but what failed may be the panel.
    facts
        .failedCalibration()
        .ifPresent(
            failed ->
                add(
                    Code.CALIBRATION_NOT_VERIFIED,
                    Status.UNKNOWN,
                    "A calibration failed on "
                        + day(failed.getFinishedAt())
                        + ", and it has not been tested since. "
                        + failed.getSummary()));
    if (!Rejudging.isCurrent(run, facts.policy())
        || (state.hasLastUniformityRun()
            && !Rejudging.isCurrent(state.getLastUniformityRun(), facts.policy()))) {
      add(
          Code.POLICY_CHANGED,
          Status.UNKNOWN,
          "Its policy has changed, and its last test has yet to be judged by the new one.");
    }
  }

  private void judgeAge(FleetRun run) {
    int days = facts.policy().getTestIntervalDays();
    long due = Times.millis(run.getFinishedAt()) + days * Times.DAY;
    state.setTestDueAt(Times.stamp(due));
    if (hasPassed(due)) {
      add(
          Code.TEST_OVERDUE,
          Status.OVERDUE,
          "Its test was due on " + Times.day(due) + ", " + days + " days after the last.");
    } else if (hasPassed(due - Math.min(DUE_SOON, days * Times.DAY / 5))) {
      add(Code.TEST_DUE_SOON, Status.COMPLIANT, "Its next test is due on " + Times.day(due) + ".");
    }
  }

  private void judgeRoomLight(FleetRun run) {
    // A person who gives the room's light with a test supersedes earlier readings of it. A daemon
    // may only be repeating a setting.
    boolean superseded =
        run.hasAmbient()
            && facts.isNewer(Kind.RUN, Kind.ROOM_LIGHT)
            && !run.getSource().equals(Runs.FROM_DAEMON);
    if (!state.hasIlluminanceLux() || run.getVerdict() != Verdict.PASS || superseded) {
      return;
    }
    double lux = state.getIlluminanceLux();
    Optional<RoomLights.Range> range = RoomLights.tolerated(run, facts.display());
    String light = "The room's light, " + Text.number(lux) + " lux, ";
    if (range.isEmpty()) {
      boolean tooBrightForAnyScreen =
          run.getRoomLight().hasMaxReflectedLuminance()
              && lux * LEAST_REFLECTION > run.getRoomLight().getMaxReflectedLuminance();
      add(
          Code.ROOM_LIGHT_NOT_JUDGED,
          tooBrightForAnyScreen ? Status.UNKNOWN : Status.MARGINAL,
          light
              + (run.hasRoomLight()
                  ? "cannot be judged without the screen's reflection coefficient."
                  : "cannot be judged: its test gave no range."));
      return;
    }
    double least = range.get().leastLux();
    double most = range.get().mostLux();
    if (lux > most) {
      add(
          Code.ROOM_LIGHT_OUT_OF_RANGE,
          Status.FAILED,
          light + "is above the " + Text.number(most) + " lux that its calibration tolerates.");
    } else if (lux < least) {
      add(
          Code.ROOM_LIGHT_OUT_OF_RANGE,
          Status.FAILED,
          light + "is below the " + Text.number(least) + " lux that its calibration needs.");
    }
  }

  private void judgeRoomLightMeter() {
    facts
        .newest(Kind.ROOM_LIGHT)
        .filter(record -> !record.getRoomLight().getFault().isEmpty())
        .ifPresent(
            record ->
                add(
                    Code.ROOM_LIGHT_NOT_JUDGED,
                    Status.MARGINAL,
                    "The room's light has not been measured since "
                        + Times.minute(HistoryChain.time(record))
                        + ". "
                        + record.getRoomLight().getFault()));
  }

  private void judgeLut() {
    VideoLutState found = state.getLut().getState();
    if (!state.hasLut()) {
      return;
    }
    String since =
        " since " + Times.minute(HistoryChain.time(facts.newest(Kind.LUT).orElseThrow())) + ".";
    if (found == VideoLutState.VIDEO_LUT_STATE_CHANGED) {
      // A calibration that was put in use since has replaced whatever was found.
      if (facts.isNewer(Kind.LUT, Kind.CALIBRATION)) {
        add(Code.LUT_CHANGED, Status.FAILED, "Its video LUT has not held its calibration" + since);
      }
    } else if (found != VideoLutState.VIDEO_LUT_STATE_LOADED
        && found != VideoLutState.VIDEO_LUT_STATE_UNCALIBRATED) {
      add(Code.LUT_UNREADABLE, Status.UNKNOWN, "Its video LUT could not be read back" + since);
    } else if (state.hasLastRun()
        && facts.isNewer(Kind.LUT, Kind.RUN)
        && !facts.isNewer(Kind.CALIBRATION, Kind.RUN)
        && !holdsWhatWasTested()) {
      add(
          Code.LUT_CHANGED,
          Status.FAILED,
          "Its video LUT has held another table than the one it was tested with" + since);
    }
  }

  private boolean holdsWhatWasTested() {
    Optional<HistoryRecord> calibration = facts.newest(Kind.CALIBRATION);
    // A daemon tests through the table that it has reported, even if a newer one is on record.
    FleetRun run = state.getLastRun();
    boolean asReported =
        run.getSource().equals(Runs.FROM_DAEMON)
            && !run.getId().equals(state.getCalibration().getId());
    String tested =
        facts
            .lutAtRun()
            .filter(
                lut ->
                    asReported
                        || calibration.isEmpty()
                        || HistoryChain.isAfter(lut, calibration.get()))
            .map(lut -> lut.getLut().getCalibrationRunId())
            .orElse(state.getCalibration().getId());
    VideoLutStatus now = state.getLut();
    return now.getState() == VideoLutState.VIDEO_LUT_STATE_UNCALIBRATED
        ? tested.isEmpty()
        : now.getCalibrationRunId().isEmpty() || now.getCalibrationRunId().equals(tested);
  }

  private void judgeUniformity() {
    FleetRun run = state.getLastUniformityRun();
    if (run.getVerdict() == Verdict.FAIL) {
      add(
          Code.UNIFORMITY_FAILED,
          Status.FAILED,
          "It failed its uniformity test of " + day(run.getFinishedAt()) + ". " + run.getSummary());
    }
  }

  private void judgeVisualTests() {
    facts.records().stream()
        .filter(record -> record.hasVisualTest() && !record.getVisualTest().getPassed())
        .map(HistoryRecord::getVisualTest)
        .findFirst()
        .ifPresent(
            failed ->
                add(
                    Code.VISUAL_TEST_FAILED,
                    Status.FAILED,
                    "It failed its visual test ("
                        + failed.getTest()
                        + ") of "
                        + day(failed.getPerformedAt())
                        + "."));
    int days = facts.policy().getVisualIntervalDays();
    if (days > 0 && !state.hasLastVisualTest()) {
      add(
          Code.VISUAL_TEST_OVERDUE,
          Status.OVERDUE,
          "Its policy asks for a visual test, and it has none on record.");
    } else if (days > 0) {
      long due = Times.millis(state.getLastVisualTest().getPerformedAt()) + days * Times.DAY;
      if (hasPassed(due)) {
        add(
            Code.VISUAL_TEST_OVERDUE,
            Status.OVERDUE,
            "Its visual test was due on " + Times.day(due) + ".");
      }
    }
  }

  private void judgeSilence() {
    facts
        .heardAt()
        .filter(heard -> hasPassed(heard + facts.policy().getSilenceHours() * Times.HOUR))
        .ifPresent(
            heard ->
                add(
                    Code.SILENT,
                    Status.UNKNOWN,
                    "Its workstation has not reported it since " + Times.minute(heard) + "."));
  }

  /** Also notes a deadline that is still to come. */
  private boolean hasPassed(long deadline) {
    if (facts.moment() <= deadline) {
      changesAt = Math.min(changesAt, deadline + 1);
    }
    return facts.moment() > deadline;
  }

  private void add(Code code, Status status, String text) {
    reasons.add(StateReason.newBuilder().setCode(code).setStatus(status).setText(text).build());
  }

  private static String day(Timestamp time) {
    return Times.day(Times.millis(time));
  }
}
