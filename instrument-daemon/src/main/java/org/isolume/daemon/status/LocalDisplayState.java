package org.isolume.daemon.status;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.isolume.core.Text;
import org.isolume.daemon.store.StoredTimes;
import org.isolume.rpc.internal.Cause;
import org.isolume.v1.Advice;
import org.isolume.v1.DaemonStatus;
import org.isolume.v1.DisplayFitness;
import org.isolume.v1.LastLuminanceTest;
import org.isolume.v1.LightRange;
import org.isolume.v1.Verdict;
import org.isolume.v1.VideoLutState;
import org.isolume.v1.VideoLutStatus;
import org.jspecify.annotations.Nullable;

/**
 * What a workstation knows of one display, and the state that its reader is told from that. The
 * state is the worse of central QA's last word and the workstation's own findings, so it holds
 * while the network is down.
 *
 * @param status the daemon's, for its link to central QA and the room's light
 * @param test null when the daemon has made none
 * @param reflection the screen's, in cd/m² per lux
 * @param warmUpLeft zero once the display has been on for long enough
 */
public record LocalDisplayState(
    DaemonStatus status,
    DaemonStatus.Display display,
    @Nullable LastLuminanceTest test,
    boolean failedVisualTest,
    double reflection,
    Duration warmUpLeft,
    Instant now) {
  /** Without central QA's schedule: no guideline allows longer between two tests. */
  private static final Duration LONGEST_INTERVAL = Duration.ofDays(365);

  public DisplayFitness fitness() {
    DisplayFitness central = display.getKnown().getFitness();
    boolean heard = central.getLevelValue() > 0;
    boolean live = heard && status.getConnected();
    DisplayFitness.Builder own = DisplayFitness.newBuilder();
    if (central.hasTestDueAt()) {
      own.setTestDueAt(central.getTestDueAt());
    } else if (test != null && !heard) {
      own.setTestDueAt(
          StoredTimes.toMessage(
              StoredTimes.toInstant(test.getFinishedAt()).plus(LONGEST_INTERVAL)));
    }
    addConfiguration(own);
    if (!live) {
      addEvidence(own, heard);
    } else {
      addUnheardFailures(own);
    }
    if (heard && central.getLevelValue() >= own.getLevelValue()) {
      own.setLevelValue(central.getLevelValue())
          .clearReasons()
          .addAllReasons(central.getReasonsList())
          .clearAdvice();
      if (central.hasAdvice()) {
        own.setAdvice(central.getAdvice());
      }
    }
    if (!live && !status.getServer().isEmpty()) {
      add(own, DisplayFitness.Level.DOUBTFUL, Cause.NOT_CONFIRMED);
    }
    if (test != null && test.hasMonitorSettings() && !display.getMonitorProblem().isEmpty()) {
      add(own, DisplayFitness.Level.DOUBTFUL, Cause.SETTINGS_UNREADABLE);
    }
    if (!warmUpLeft.isZero()) {
      add(
          own,
          DisplayFitness.Level.DOUBTFUL,
          Cause.WARMING_UP.advice(),
          Text.format(
              "It may still be warming up, for another %d min.",
              warmUpLeft.plusSeconds(59).toMinutes()));
    }
    return own.build();
  }

  /** What the workstation sees before central QA does. */
  private void addConfiguration(DisplayFitness.Builder state) {
    VideoLutStatus lut = display.getLut();
    if (test != null && !test.getSettingsChange().isEmpty()) {
      add(
          state,
          DisplayFitness.Level.UNFIT,
          Cause.SETTINGS_CHANGED.advice(),
          "The monitor's settings have changed: " + test.getSettingsChange() + ".");
    }
    if (lut.getState() == VideoLutState.VIDEO_LUT_STATE_CHANGED) {
      add(state, DisplayFitness.Level.UNFIT, Cause.CALIBRATION_REPLACED.advice(), lut.getDetail());
    } else if (lut.getState() == VideoLutState.VIDEO_LUT_STATE_UNREADABLE) {
      add(
          state,
          DisplayFitness.Level.DOUBTFUL,
          Cause.CALIBRATION_UNREADABLE.advice(),
          lut.getDetail());
    }
    if (!lut.getDoubt().isEmpty()) {
      add(state, DisplayFitness.Level.DOUBTFUL, Cause.NOT_WATCHED.advice(), lut.getDoubt());
    }
    if (test != null && test.getWidth() > 0) {
      addResolution(state, test);
    }
  }

  /** Turning a monitor on its side changes no resolution. */
  private void addResolution(DisplayFitness.Builder state, LastLuminanceTest tested) {
    int width = display.getAttached().getWidth();
    int height = display.getAttached().getHeight();
    List<Integer> then = List.of(tested.getWidth(), tested.getHeight());
    if (!then.equals(List.of(width, height)) && !then.equals(List.of(height, width))) {
      add(
          state,
          DisplayFitness.Level.DOUBTFUL,
          Cause.RESOLUTION_CHANGED.advice(),
          Text.format(
              "Its resolution is %d × %d, and it was tested at %d × %d.",
              width, height, tested.getWidth(), tested.getHeight()));
    }
  }

  /** A failure that still waits in the spool, or that central QA has refused. */
  private void addUnheardFailures(DisplayFitness.Builder state) {
    if (failedVisualTest && status.getSpooledEvents() > 0 && status.getActivity().isEmpty()) {
      add(state, DisplayFitness.Level.UNFIT, Cause.FAILED_BY_EYE);
    }
    if (test != null
        && test.getVerdict() != Verdict.PASS
        && display.getKnown().getRecentRunsList().stream()
            .noneMatch(
                run ->
                    run.getRunId().equals(test.getRunId())
                        || (run.getVerdict() != Verdict.VERDICT_UNSPECIFIED
                            && StoredTimes.toInstant(run.getFinishedAt())
                                .isAfter(StoredTimes.toInstant(test.getFinishedAt()))))) {
      addFailure(state, test);
    }
  }

  /** What central QA would otherwise judge. */
  private void addEvidence(DisplayFitness.Builder state, boolean heard) {
    VideoLutStatus lut = display.getLut();
    if (failedVisualTest) {
      add(state, DisplayFitness.Level.UNFIT, Cause.FAILED_BY_EYE);
    }
    Instant due = StoredTimes.toInstant(state.getTestDueAt());
    if (state.hasTestDueAt()
        && now.isAfter(due)
        && (test == null || StoredTimes.toInstant(test.getFinishedAt()).isBefore(due))) {
      add(state, DisplayFitness.Level.UNFIT, Cause.TEST_OVERDUE);
    }
    if (test == null || !test.getCalibrationRunId().equals(lut.getCalibrationRunId())) {
      if (!heard || test != null) {
        add(state, DisplayFitness.Level.UNFIT, Cause.NEVER_TESTED);
      }
      return;
    }
    if (test.getVerdict() != Verdict.PASS) {
      addFailure(state, test);
      return;
    }
    if (lut.hasDerived() && lut.getDerived().getPredicted() != Verdict.PASS) {
      add(
          state,
          DisplayFitness.Level.UNFIT,
          Cause.CALIBRATION_NOT_TESTED.advice(),
          "Its table is no longer predicted to pass.");
    }
    LightRange range = lut.hasDerived() ? lut.getDerived().getRoomLight() : test.getRoomLight();
    double reflected = status.getIlluminanceLux() * reflection;
    boolean bright =
        range.hasMaxReflectedLuminance() && reflected > range.getMaxReflectedLuminance();
    if (status.hasIlluminanceLux() && (bright || reflected < range.getMinReflectedLuminance())) {
      add(
          state,
          DisplayFitness.Level.UNFIT,
          bright ? Cause.ROOM_TOO_BRIGHT : Cause.CALIBRATED_FOR_A_BRIGHTER_ROOM);
    }
    add(
        state,
        test.getMarginal() ? DisplayFitness.Level.DOUBTFUL : DisplayFitness.Level.FIT,
        (test.getMarginal() ? Cause.PASSED_NARROWLY : Cause.PASSED).advice(),
        "It passed its test "
            + (test.getMarginal() ? "narrowly " : "")
            + "on "
            + StatusTexts.day(test.getFinishedAt())
            + ".");
    if (lut.hasDerived()) {
      add(state, DisplayFitness.Level.FIT, Cause.CALIBRATION_PREDICTED);
    }
    if (display.getAttached().getSerialAmbiguous()) {
      add(state, DisplayFitness.Level.FIT, Cause.SERIAL_AMBIGUOUS);
    }
  }

  private static void addFailure(DisplayFitness.Builder state, LastLuminanceTest failed) {
    Cause otherwise =
        failed.getVerdict() == Verdict.FAIL ? Cause.OUTSIDE_A_LIMIT : Cause.TEST_INCOMPLETE;
    add(
        state,
        DisplayFitness.Level.UNFIT,
        failed.getAdviceCount() > 0 ? failed.getAdvice(0) : otherwise.advice(),
        "It did not pass its last test. " + failed.getSummary());
  }

  private static void add(DisplayFitness.Builder state, DisplayFitness.Level level, Cause cause) {
    add(state, level, cause.advice(), cause.advice().getCause());
  }

  /** A reason that makes the state worse goes first, and its advice becomes the state's. */
  private static void add(
      DisplayFitness.Builder state, DisplayFitness.Level level, Advice advice, String reason) {
    if (level.getNumber() > state.getLevelValue()) {
      state.setAdvice(advice);
    }
    List<String> reasons = new ArrayList<>(state.getReasonsList());
    reasons.add(level.getNumber() > state.getLevelValue() ? 0 : reasons.size(), reason);
    state
        .setLevelValue(Math.max(level.getNumber(), state.getLevelValue()))
        .clearReasons()
        .addAllReasons(reasons);
  }
}
