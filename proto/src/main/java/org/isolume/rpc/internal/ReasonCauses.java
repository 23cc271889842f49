package org.isolume.rpc.internal;

import org.isolume.v1.Advice;
import org.isolume.v1.DisplayState;
import org.isolume.v1.StateReason;

/** Gives each reason of a display's state its {@link Cause}, and words it for people. */
public final class ReasonCauses {
  private ReasonCauses() {}

  /** A reason with its code's usual cause. Where the evidence shows more, {@link #explain} it. */
  public static StateReason.Builder reason(
      StateReason.Code code, DisplayState.Status status, String text) {
    return explain(
        StateReason.newBuilder().setCode(code).setStatus(status).setText(text),
        usualCause(code).advice());
  }

  /** Sets a reason's cause and next step, and returns it. */
  public static StateReason.Builder explain(StateReason.Builder reason, Advice advice) {
    return reason
        .setCause(advice.getCause())
        .setNextStep(advice.getNextStep())
        .setRemedy(advice.getRemedy());
  }

  public static Advice advice(StateReason reason) {
    return Advice.newBuilder()
        .setCause(reason.getCause())
        .setNextStep(reason.getNextStep())
        .setRemedy(reason.getRemedy())
        .build();
  }

  /**
   * A reason as running text. A failure begins with its cause and next step, and the figures
   * follow. Any other reason's own text is plain enough, and is followed by the step.
   */
  public static String text(StateReason reason) {
    if (reason.getCause().isEmpty() || reason.getCode() == StateReason.Code.TEST_PASSED) {
      return reason.getText();
    }
    return reason.getStatus() == DisplayState.Status.FAILED
        ? NextSteps.text(advice(reason)) + " " + reason.getText()
        : reason.getText() + " " + reason.getNextStep();
  }

  private static Cause usualCause(StateReason.Code code) {
    return switch (code) {
      case TEST_PASSED -> Cause.PASSED;
      case TEST_MARGINAL -> Cause.PASSED_NARROWLY;
      case METER_EXPIRED, METER_RETIRED -> Cause.METER_NOT_VALID;
      case NEVER_TESTED -> Cause.NEVER_TESTED;
      case TEST_INCOMPLETE -> Cause.TEST_INCOMPLETE;
      case TEST_OVERDUE -> Cause.TEST_OVERDUE;
      case TEST_DUE_SOON -> Cause.TEST_DUE_SOON;
      case VISUAL_TEST_OVERDUE -> Cause.VISUAL_TEST_OVERDUE;
      case UNIFORMITY_OVERDUE -> Cause.UNIFORMITY_OVERDUE;
      case ROOM_LIGHT_OVERDUE -> Cause.ROOM_LIGHT_OVERDUE;
      case ROOM_LIGHT_OUT_OF_RANGE -> Cause.ROOM_LIGHT_CHANGED;
      case ROOM_LIGHT_NOT_JUDGED -> Cause.ROOM_LIGHT_UNKNOWN;
      case LUT_CHANGED -> Cause.CALIBRATION_REPLACED;
      case LUT_UNREADABLE -> Cause.CALIBRATION_UNREADABLE;
      case NOT_WATCHED -> Cause.NOT_WATCHED;
      case CALIBRATION_NOT_VERIFIED -> Cause.CALIBRATION_NOT_TESTED;
      case TABLE_PREDICTED -> Cause.CALIBRATION_PREDICTED;
      case CONFIGURATION_CHANGED, POLICY_CHANGED -> Cause.CHANGED_SINCE_TEST;
      case SETTINGS_CHANGED -> Cause.SETTINGS_CHANGED;
      case SETTINGS_UNREADABLE -> Cause.SETTINGS_UNREADABLE;
      case BASELINE_EXCEEDED -> Cause.CHANGED_FROM_BASELINE;
      case NO_BASELINE -> Cause.NO_BASELINE;
      case DRIFTING -> Cause.DRIFTING;
      case FAULT_REPORTED -> Cause.FAULT_REPORTED;
      case SILENT -> Cause.SILENT;
      case DISCONNECTED -> Cause.DISCONNECTED;
      case REPLACED -> Cause.REPLACED;
      case SEEN_ELSEWHERE -> Cause.SEEN_ELSEWHERE;
      case SERIAL_AMBIGUOUS -> Cause.SERIAL_AMBIGUOUS;
      case CLOCK_WRONG -> Cause.CLOCK_WRONG;
      case RETIRED -> Cause.RETIRED;
      case DICOM_UNDELIVERED -> Cause.DICOM_UNDELIVERED;
      case VISUAL_TEST_FAILED -> Cause.FAILED_BY_EYE;
      case UNIFORMITY_FAILED -> Cause.UNEVEN_LUMINANCE;
      case MISMATCHED -> Cause.UNLIKE_IN_LUMINANCE;
      case TEST_FAILED, CODE_UNSPECIFIED, UNRECOGNIZED -> Cause.OUTSIDE_A_LIMIT;
    };
  }
}
