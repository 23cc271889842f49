package org.isolume.daemon.status;

import java.util.Optional;
import org.isolume.rpc.internal.Cause;
import org.isolume.rpc.internal.NextSteps;
import org.isolume.v1.Advice;
import org.isolume.v1.DisplayAdvice;
import org.isolume.v1.DisplayFitness;
import org.isolume.v1.PendingTask;
import org.isolume.v1.VideoLutState;
import org.isolume.v1.VideoLutStatus;

/** Chooses what the person at a display should do next, from the facts behind its state. */
public final class DisplayAdvisor {
  private DisplayAdvisor() {}

  public static DisplayAdvice advise(LocalDisplayState state, DisplayFitness fitness) {
    return switch (fitness.getLevel()) {
      case FIT -> dueTask(state).orElse(step(Cause.PASSED.advice()));
      case DOUBTFUL ->
          dueTask(state)
              .orElse(
                  advice(
                      DisplayAdvice.Action.ACTION_UNSPECIFIED,
                      ("You can read on it. " + fitness.getAdvice().getNextStep()).strip()));
      default -> remedy(state, fitness);
    };
  }

  private static DisplayAdvice remedy(LocalDisplayState state, DisplayFitness fitness) {
    VideoLutStatus lut = state.display().getLut();
    if (lut.getState() == VideoLutState.VIDEO_LUT_STATE_CHANGED) {
      return step(Cause.CALIBRATION_REPLACED.advice());
    }
    if (state.test() == null && lut.getCalibrationRunId().isEmpty()) {
      return step(Cause.NEVER_CALIBRATED.advice());
    }
    // A server before 0.3.0 gives no advice.
    if (!fitness.hasAdvice()) {
      return dueTask(state)
          .orElse(
              advice(
                  DisplayAdvice.Action.VERIFY,
                  "Put right what is named above, then verify the display."));
    }
    Advice advice = fitness.getAdvice();
    DisplayAdvice.Builder step = step(advice).toBuilder();
    if (!fitness.getReasonsList().contains(advice.getCause())) {
      step.setText(NextSteps.text(advice));
    }
    if (advice.equals(Cause.FAILED_BY_EYE.advice())) {
      step.setAction(DisplayAdvice.Action.DAILY_CHECK);
    }
    return step.build();
  }

  /** A next step, with the run of the daemon that carries it out. */
  private static DisplayAdvice step(Advice advice) {
    DisplayAdvice.Action action =
        switch (advice.getRemedy()) {
          case CALIBRATE -> DisplayAdvice.Action.CALIBRATE;
          case TEST -> DisplayAdvice.Action.VERIFY;
          case TEST_BY_EYE -> DisplayAdvice.Action.DAILY_CHECK;
          default -> DisplayAdvice.Action.ACTION_UNSPECIFIED;
        };
    return advice(action, advice.getNextStep());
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
