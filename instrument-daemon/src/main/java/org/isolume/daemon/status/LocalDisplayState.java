package org.isolume.daemon.status;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.isolume.core.Text;
import org.isolume.daemon.store.StoredTimes;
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

  private static final String FAILED_TEST = "It did not pass its last test. ";
  private static final String FAILED_VISUAL_TEST = "It failed its last visual test.";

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
          .addAllReasons(central.getReasonsList());
    }
    if (!live && !status.getServer().isEmpty()) {
      add(own, DisplayFitness.Level.DOUBTFUL, "Central QA has not confirmed this.");
    }
    if (test != null && test.hasMonitorSettings() && !display.getMonitorProblem().isEmpty()) {
      add(
          own,
          DisplayFitness.Level.DOUBTFUL,
          "The monitor has stopped giving its settings, so a change would be missed.");
    }
    if (!warmUpLeft.isZero()) {
      add(
          own,
          DisplayFitness.Level.DOUBTFUL,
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
          "The monitor's settings have changed: "
              + test.getSettingsChange()
              + ". It needs a new test.");
    }
    if (lut.getState() == VideoLutState.VIDEO_LUT_STATE_CHANGED) {
      add(state, DisplayFitness.Level.UNFIT, lut.getDetail());
    } else if (lut.getState() == VideoLutState.VIDEO_LUT_STATE_UNREADABLE) {
      add(state, DisplayFitness.Level.DOUBTFUL, lut.getDetail());
    }
    if (!lut.getDoubt().isEmpty()) {
      add(state, DisplayFitness.Level.DOUBTFUL, lut.getDoubt());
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
          Text.format(
              "Its resolution is %d × %d, and it was tested at %d × %d. Set that again, or verify it.",
              width, height, tested.getWidth(), tested.getHeight()));
    }
  }

  /** A failure that still waits in the spool, or that central QA has refused. */
  private void addUnheardFailures(DisplayFitness.Builder state) {
    if (failedVisualTest && status.getSpooledEvents() > 0 && status.getActivity().isEmpty()) {
      add(state, DisplayFitness.Level.UNFIT, FAILED_VISUAL_TEST);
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
      add(state, DisplayFitness.Level.UNFIT, FAILED_TEST + test.getSummary());
    }
  }

  /** What central QA would otherwise judge. */
  private void addEvidence(DisplayFitness.Builder state, boolean heard) {
    VideoLutStatus lut = display.getLut();
    if (failedVisualTest) {
      add(state, DisplayFitness.Level.UNFIT, FAILED_VISUAL_TEST);
    }
    Instant due = StoredTimes.toInstant(state.getTestDueAt());
    if (state.hasTestDueAt()
        && now.isAfter(due)
        && (test == null || StoredTimes.toInstant(test.getFinishedAt()).isBefore(due))) {
      add(state, DisplayFitness.Level.UNFIT, "Its test is overdue.");
    }
    if (test == null || !test.getCalibrationRunId().equals(lut.getCalibrationRunId())) {
      if (!heard || test != null) {
        add(state, DisplayFitness.Level.UNFIT, "It has no test on record as it is now.");
      }
      return;
    }
    if (test.getVerdict() != Verdict.PASS) {
      add(state, DisplayFitness.Level.UNFIT, FAILED_TEST + test.getSummary());
      return;
    }
    if (lut.hasDerived() && lut.getDerived().getPredicted() != Verdict.PASS) {
      add(state, DisplayFitness.Level.UNFIT, "Its table is no longer predicted to pass.");
    }
    LightRange range = lut.hasDerived() ? lut.getDerived().getRoomLight() : test.getRoomLight();
    double reflected = status.getIlluminanceLux() * reflection;
    boolean bright =
        range.hasMaxReflectedLuminance() && reflected > range.getMaxReflectedLuminance();
    if (status.hasIlluminanceLux() && (bright || reflected < range.getMinReflectedLuminance())) {
      add(
          state,
          DisplayFitness.Level.UNFIT,
          "The room is too " + (bright ? "bright" : "dark") + " for its calibration.");
    }
    add(
        state,
        test.getMarginal() ? DisplayFitness.Level.DOUBTFUL : DisplayFitness.Level.FIT,
        "It passed its test "
            + (test.getMarginal() ? "narrowly " : "")
            + "on "
            + StatusTexts.day(test.getFinishedAt())
            + ".");
    if (lut.hasDerived()) {
      add(
          state,
          DisplayFitness.Level.FIT,
          "Its table has followed the room since, and that it passes is predicted.");
    }
    if (display.getAttached().getSerialAmbiguous()) {
      add(
          state,
          DisplayFitness.Level.FIT,
          "It has no serial number of its own, so a swap with a monitor of the same model could be missed.");
    }
  }

  /** A reason that makes the state worse goes first. */
  private static void add(DisplayFitness.Builder state, DisplayFitness.Level level, String reason) {
    List<String> reasons = new ArrayList<>(state.getReasonsList());
    reasons.add(level.getNumber() > state.getLevelValue() ? 0 : reasons.size(), reason);
    state
        .setLevelValue(Math.max(level.getNumber(), state.getLevelValue()))
        .clearReasons()
        .addAllReasons(reasons);
  }
}
