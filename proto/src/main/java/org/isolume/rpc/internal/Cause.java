package org.isolume.rpc.internal;

import static org.isolume.v1.Advice.Remedy.ADJUST_THE_MONITOR;
import static org.isolume.v1.Advice.Remedy.CALIBRATE;
import static org.isolume.v1.Advice.Remedy.DIM_THE_ROOM;
import static org.isolume.v1.Advice.Remedy.REMEDY_UNSPECIFIED;
import static org.isolume.v1.Advice.Remedy.SERVICE;
import static org.isolume.v1.Advice.Remedy.TEST;
import static org.isolume.v1.Advice.Remedy.TEST_BY_EYE;

import org.isolume.v1.Advice;

/**
 * The table of what can be wrong with a display, each in plain words and with its next step. Every
 * front end takes its wording from here. {@link NextSteps} chooses the rows for a result, and
 * {@link ReasonCauses} for a state.
 */
public enum Cause {
  ROOM_TOO_BRIGHT(
      "The room is too bright for this display.",
      "Dim the lights or shade the screen, then measure the room light again.",
      DIM_THE_ROOM),
  ROOM_TOO_DARK(
      "The room is darker than the policy allows.",
      "Add some indirect light, then measure the room light again.",
      REMEDY_UNSPECIFIED),
  CALIBRATED_FOR_A_DARKER_ROOM(
      "Room light hides the differences between the darkest grays.",
      "Calibrate this display in the room's present light, or dim the room.",
      CALIBRATE),
  CALIBRATED_FOR_A_BRIGHTER_ROOM(
      "The grays are set for a brighter room than this one.",
      "Calibrate this display in the room's present light.",
      CALIBRATE),
  DARK_GRAYS_TOO_CLOSE("The darkest grays are too close together."),
  DARK_GRAYS_TOO_FAR("The darkest grays are too far apart."),
  MIDDLE_GRAYS_TOO_CLOSE("The middle grays are too close together."),
  MIDDLE_GRAYS_TOO_FAR("The middle grays are too far apart."),
  BRIGHT_GRAYS_TOO_CLOSE("The brightest grays are too close together."),
  BRIGHT_GRAYS_TOO_FAR("The brightest grays are too far apart."),
  UNEVEN_GRAYS("The steps between the grays are uneven."),
  GRAYS_CLIPPED(
      "The darkest or the brightest grays all look the same.",
      "Set the monitor's contrast, black level and video range so that none is cut off, then calibrate it.",
      ADJUST_THE_MONITOR),
  WHITE_TOO_DIM(
      "White is too dim.",
      "Raise the monitor's brightness, then calibrate it. If it is at its highest, the backlight is too weak: replace the display.",
      ADJUST_THE_MONITOR),
  WHITE_HELD_DOWN(
      "The calibration holds white below what the display can give.",
      "Calibrate this display to a brighter white.",
      CALIBRATE),
  WHITE_TOO_BRIGHT(
      "White is too bright.",
      "Lower the monitor's brightness, then calibrate it.",
      ADJUST_THE_MONITOR),
  BLACK_TOO_DARK(
      "Black is too dark for the eye to see detail in it.",
      "Calibrate this display to a brighter black.",
      CALIBRATE),
  BLACK_HELD_UP(
      "The calibration holds black above what the display can give.",
      "Calibrate this display to a darker black.",
      CALIBRATE),
  BLACK_TOO_BRIGHT(
      "Black is too bright.",
      "Lower the monitor's black level and check its video range, then calibrate it. If black stays as bright, replace the display.",
      ADJUST_THE_MONITOR),
  TINTED_GRAYS(
      "The grays do not all have the same colour.",
      "Calibrate this display with a meter that reads colour.",
      CALIBRATE),
  TINTED_WHITE(
      "White has the wrong colour.",
      "Set the monitor's colour temperature to 6500 K, then calibrate it.",
      ADJUST_THE_MONITOR),
  UNEVEN_LUMINANCE(
      "Part of the screen is darker than the rest.",
      "Clean the screen, let it warm up and measure again. If it is still uneven, have the display repaired or replaced.",
      SERVICE),
  UNEVEN_COLOR(
      "Part of the screen has another colour than the rest.",
      "Clean the screen, let it warm up and measure again. If it is still uneven, have the display repaired or replaced.",
      SERVICE),
  UNLIKE_IN_LUMINANCE(
      "The displays of this workstation are not equally bright.",
      "Set them to the same brightness, then calibrate each.",
      ADJUST_THE_MONITOR),
  UNLIKE_IN_COLOR(
      "The displays of this workstation have whites of different colours.",
      "Set them to the same colour temperature, then calibrate each.",
      ADJUST_THE_MONITOR),
  UNEVEN_COLOR_STEPS(
      "The steps between the colours are uneven.",
      "Calibrate this display to the CSDF.",
      CALIBRATE),
  WRONG_COLORS("Colours are not shown truly.", "Calibrate this display to sRGB.", CALIBRATE),
  NARROW_GAMUT(
      "The display cannot show all the colours that are needed.",
      "Choose the monitor's widest colour mode, then calibrate it. If it has no wider one, replace the display.",
      ADJUST_THE_MONITOR),
  FAILED_BY_EYE(
      "A fault was seen in a test pattern.",
      "Clean the screen and look again. If the fault is still there, have the display serviced.",
      SERVICE),
  OUTSIDE_A_LIMIT(
      "A figure is outside a limit of the policy.",
      "Ask the physicist who is responsible for this display.",
      REMEDY_UNSPECIFIED),
  PASSED("It passed its test.", "Nothing needs doing.", REMEDY_UNSPECIFIED),
  PASSED_NARROWLY(
      "It passed, but close to a limit.",
      "Test it again soon, and put right the figure that is close before it fails.",
      TEST),
  METER_PAST_ITS_DATE(
      "It passed, but the meter was overdue for its own calibration.",
      "Have the meter calibrated, and record its new certificate.",
      REMEDY_UNSPECIFIED),
  METER_NOT_VALID(
      "Its last test was made with a meter that is out of date or retired.",
      "Test this display with a meter that has a valid certificate.",
      TEST),
  NEVER_TESTED("It has no test on record as it is now.", "Test this display.", TEST),
  NEVER_CALIBRATED(
      "It has not been calibrated or tested.",
      "Calibrate this display. If the monitor has a DICOM calibration of its own, verify it instead.",
      CALIBRATE),
  TEST_INCOMPLETE(
      "Its last test does not show whether it passes.",
      "Test this display again, in full and with a real meter.",
      TEST),
  TEST_OVERDUE("Its test is overdue.", "Test this display.", TEST),
  TEST_DUE_SOON("Its next test is due soon.", "Test this display before that day.", TEST),
  VISUAL_TEST_OVERDUE(
      "Its visual test is overdue.", "Do a visual test on this display.", TEST_BY_EYE),
  UNIFORMITY_OVERDUE(
      "Its uniformity test is overdue.", "Measure its uniformity.", REMEDY_UNSPECIFIED),
  ROOM_LIGHT_OVERDUE(
      "The reading of the room's light is overdue.",
      "Measure the room light at this display.",
      REMEDY_UNSPECIFIED),
  ROOM_LIGHT_CHANGED(
      "The room's light is not what this display was tested in.",
      "Put the lights back as they were, or calibrate it in the room's present light.",
      REMEDY_UNSPECIFIED),
  ROOM_LIGHT_UNKNOWN(
      "It is not known whether the room's light suits this display.",
      "Test this display, with the room light and the screen's reflection.",
      TEST),
  ROOM_LIGHT_NOT_MEASURED(
      "The room's present light has not been measured.",
      "Measure the room light at this display, and check its light meter if it has one.",
      REMEDY_UNSPECIFIED),
  CALIBRATION_REPLACED(
      "Something has replaced its calibration.",
      "Switch off whatever changes the screen's colours, such as a night light or HDR. \"Check this computer\" in Isolume's window may name it.",
      REMEDY_UNSPECIFIED),
  CALIBRATION_UNREADABLE(
      "It is not known whether its calibration is loaded.",
      "Choose \"Check this computer\" in Isolume's window on the workstation, and follow what it says.",
      REMEDY_UNSPECIFIED),
  NOT_WATCHED(
      "Its workstation cannot tell whether it is still as it was tested.",
      "Choose \"Check this computer\" in Isolume's window on the workstation, and follow what it says.",
      REMEDY_UNSPECIFIED),
  CALIBRATION_NOT_TESTED(
      "No test has confirmed its present calibration.", "Test this display.", TEST),
  CALIBRATION_PREDICTED(
      "Its calibration has followed the room's light, and that it passes is predicted.",
      "Test this display if you need a measurement.",
      TEST),
  CHANGED_SINCE_TEST("Something has changed since its last test.", "Test this display.", TEST),
  SETTINGS_CHANGED(
      "The monitor's settings have changed since its last test.", "Test this display.", TEST),
  SETTINGS_UNREADABLE(
      "The monitor has stopped giving its settings, so a change would be missed.",
      "Switch on DDC/CI in the monitor's menu, and check its cable.",
      REMEDY_UNSPECIFIED),
  RESOLUTION_CHANGED(
      "Its resolution is not the one that it was tested at.",
      "Set that resolution again, or test this display.",
      TEST),
  CHANGED_FROM_BASELINE(
      "It has changed too much since its baseline test.",
      "Put the monitor's settings and the room's light back as they were, then test it. If the change stays, have it serviced or ask the physicist for a new baseline.",
      SERVICE),
  NO_BASELINE(
      "It has no baseline to compare its tests with.",
      "Choose one of its passed tests as the baseline.",
      REMEDY_UNSPECIFIED),
  DRIFTING(
      "It is drifting towards a limit.",
      "Plan a calibration before it fails, or a replacement if its white is fading.",
      REMEDY_UNSPECIFIED),
  FAULT_REPORTED(
      "Somebody has reported a fault.",
      "Have the display repaired, then clear the report and test it.",
      SERVICE),
  SILENT(
      "Its workstation has stopped reporting.",
      "Check that the workstation is on and connected, and that Isolume's daemon runs.",
      REMEDY_UNSPECIFIED),
  DISCONNECTED(
      "It is switched off or unplugged.",
      "Switch it on, or retire it if it is no longer used.",
      REMEDY_UNSPECIFIED),
  REPLACED(
      "Another monitor has taken its place.",
      "Connect it again, or retire it.",
      REMEDY_UNSPECIFIED),
  SEEN_ELSEWHERE(
      "It seems to have been moved.",
      "Merge its two records, or say that they are different.",
      REMEDY_UNSPECIFIED),
  SERIAL_AMBIGUOUS(
      "It has no serial number of its own, so a swap with a monitor of the same model could be missed.",
      "Test it after any change of cables.",
      REMEDY_UNSPECIFIED),
  CLOCK_WRONG(
      "Its workstation's clock is wrong.",
      "Set the workstation's clock, best from a time server.",
      REMEDY_UNSPECIFIED),
  RETIRED("It is retired.", "Read on another display.", REMEDY_UNSPECIFIED),
  WARMING_UP("It may still be warming up.", "Wait until it is warm.", REMEDY_UNSPECIFIED),
  NOT_CONFIRMED(
      "Central QA has not confirmed this.",
      "If that lasts, check the workstation's network.",
      REMEDY_UNSPECIFIED),
  HISTORY_DAMAGED("Its history cannot be read.", "Run 'isolume fleet verify'.", REMEDY_UNSPECIFIED),
  DICOM_UNDELIVERED(
      "The gateway holds DICOM instances that it cannot deliver.",
      "Check the destination. 'isolume dicom queues' gives the cause for each instance.",
      REMEDY_UNSPECIFIED);

  private final String words;
  private final String nextStep;
  private final Advice.Remedy remedy;

  /** A fault of the gray curve, which a calibration mends. */
  Cause(String words) {
    this(words, "Calibrate this display.", CALIBRATE);
  }

  Cause(String words, String nextStep, Advice.Remedy remedy) {
    this.words = words;
    this.nextStep = nextStep;
    this.remedy = remedy;
  }

  /** This row as a message, which names no test. */
  public Advice advice() {
    return Advice.newBuilder().setCause(words).setNextStep(nextStep).setRemedy(remedy).build();
  }
}
