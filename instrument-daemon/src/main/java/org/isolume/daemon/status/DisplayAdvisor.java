package org.isolume.daemon.status;

import java.util.Optional;
import org.isolume.rpc.internal.Cause;
import org.isolume.rpc.internal.NextSteps;
import org.isolume.v1.Advice;
import org.isolume.v1.DisplayAdvice;
import org.isolume.v1.DisplayFitness;
import org.isolume.v1.LastLuminanceTest;
import org.isolume.v1.PendingTask;
import org.isolume.v1.Verdict;
import org.isolume.v1.VideoLutState;
import org.isolume.v1.VideoLutStatus;

/** Chooses what the person at a display should do next, from the facts behind its state. */
public final class DisplayAdvisor {
  private DisplayAdvisor() {}

  public static DisplayAdvice advise(LocalDisplayState state, DisplayFitness fitness) {
    boolean unfit =
        fitness.getLevel() != DisplayFitness.Level.FIT
            && fitness.getLevel() != DisplayFitness.Level.DOUBTFUL;
    if (unfit) {
      return remedy(state)
          .or(() -> dueTask(state))
          .orElse(
              advice(
                  DisplayAdvice.Action.VERIFY,
                  "Put right what is named above, then verify the display."));
    }
    return dueTask(state)
        .orElse(
            advice(
                DisplayAdvice.Action.ACTION_UNSPECIFIED,
                fitness.getLevel() == DisplayFitness.Level.FIT
                    ? "Nothing needs doing."
                    : "You can read on it. If the doubt stays, tell the physicist who is responsible for it."));
  }

  private static Optional<DisplayAdvice> remedy(LocalDisplayState state) {
    VideoLutStatus lut = state.display().getLut();
    LastLuminanceTest test = state.test();
    if (lut.getState() == VideoLutState.VIDEO_LUT_STATE_CHANGED) {
      return Optional.of(
          advice(
              DisplayAdvice.Action.ACTION_UNSPECIFIED,
              "Switch off whatever changes the screen's colours, such as a night light or HDR. \"Check this computer\" may name it."));
    }
    if (test == null && lut.getCalibrationRunId().isEmpty()) {
      return Optional.of(
          advice(
              DisplayAdvice.Action.CALIBRATE,
              "Calibrate this display. If the monitor has a DICOM calibration of its own, verify it instead."));
    }
    if (test == null
        || !test.getSettingsChange().isEmpty()
        || !test.getCalibrationRunId().equals(lut.getCalibrationRunId())) {
      return Optional.of(advice(DisplayAdvice.Action.VERIFY, "Verify this display."));
    }
    if (test.getVerdict() != Verdict.PASS && test.getAdviceCount() > 0) {
      Advice first = test.getAdvice(0);
      return Optional.of(
          advice(
              first.getRemedy() == Advice.Remedy.CALIBRATE
                  ? DisplayAdvice.Action.CALIBRATE
                  : DisplayAdvice.Action.ACTION_UNSPECIFIED,
              NextSteps.text(first)));
    }
    return state.failedVisualTest()
        ? Optional.of(
            advice(DisplayAdvice.Action.DAILY_CHECK, Cause.FAILED_BY_EYE.advice().getNextStep()))
        : Optional.empty();
  }

  private static Optional<DisplayAdvice> dueTask(LocalDisplayState state) {
    return state.status().getTasksList().stream()
        .map(PendingTask::getTask)
        .filter(task -> task.getDisplayKey().equals(state.display().getAttached().getKey()))
        .findFirst()
        .map(
            task ->
                advice(
                    DisplayAdvice.Action.ACTION_UNSPECIFIED,
                    "Central QA has asked for "
                        + StatusTexts.what(task)
                        + ". Choose \"Start now\" when its notice appears on the display."));
  }

  private static DisplayAdvice advice(DisplayAdvice.Action action, String text) {
    return DisplayAdvice.newBuilder().setAction(action).setText(text).build();
  }
}
