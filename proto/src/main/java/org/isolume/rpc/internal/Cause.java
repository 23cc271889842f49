package org.isolume.rpc.internal;

import static org.isolume.v1.Advice.Remedy.ADJUST_THE_MONITOR;
import static org.isolume.v1.Advice.Remedy.CALIBRATE;
import static org.isolume.v1.Advice.Remedy.DIM_THE_ROOM;
import static org.isolume.v1.Advice.Remedy.SERVICE;

import org.isolume.v1.Advice;

/**
 * The table of what can be wrong with a display, each in plain words and with its next step. Every
 * front end takes its wording from here, and {@link NextSteps} chooses the rows from a result.
 */
public enum Cause {
  ROOM_TOO_BRIGHT(
      "The room is too bright for this display.",
      "Dim the lights or shade the screen, then measure the room light again.",
      DIM_THE_ROOM),
  ROOM_TOO_DARK(
      "The room is darker than the policy allows.",
      "Add some indirect light, then measure the room light again.",
      Advice.Remedy.REMEDY_UNSPECIFIED),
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
      Advice.Remedy.REMEDY_UNSPECIFIED);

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
