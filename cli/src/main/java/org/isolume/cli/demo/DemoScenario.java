package org.isolume.cli.demo;

/**
 * The history of an emulated display. Its state is derived from that, and is never set directly.
 */
enum DemoScenario {
  STEADY,
  /** Before its last test it was also read by a reference meter. */
  CROSS_CHECKED,
  /** Its backlight is near the end of its life. */
  FADING,
  /** Its tone curve is moving, and will be out of tolerance in some months. */
  DRIFTING,
  /** Its tone curve has moved too far. A calibration corrects it. */
  DRIFTED,
  /** It drifted out of tolerance, and was calibrated again. */
  MENDED,
  /** Its tests have stopped. */
  FORGOTTEN,
  /** It has never been measured. */
  NEW,
  /** Someone has turned up the lights. */
  BRIGHT_ROOM,
  /** Another program has replaced its video LUT. */
  LUT_OVERWRITTEN,
  /** It failed a visual test. */
  BLEMISHED;

  /** The share of its light that the backlight loses in a year. */
  double fadePerYear() {
    return this == FADING ? 0.24 : 0.03;
  }

  double gammaChangePerYear() {
    return switch (this) {
      case DRIFTING -> 0.11;
      case DRIFTED -> 0.19;
      case MENDED -> 0.24;
      default -> 0;
    };
  }
}
