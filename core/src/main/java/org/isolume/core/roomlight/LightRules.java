package org.isolume.core.roomlight;

/**
 * The rules of thumb for the most room light, each in lux.
 *
 * @param black the display's own, in cd/m², as is {@code white}
 * @param reflection Rd, in cd/m² per lux
 */
public record LightRules(double black, double white, double reflection, double calibrationLux) {
  /** Greene's equations were fitted for Rd from 0.0017 to 0.02 and up to 300 lux. */
  public boolean equationsApply() {
    return reflection >= 0.0017 && reflection <= 0.02 && calibrationLux <= 300.001;
  }

  /**
   * The most illuminance for a primary display, in lux (Greene eq. 3). See {@link #equationsApply}.
   */
  public double primaryEquation() {
    return (-521.62 * reflection * reflection + 18.822 * reflection + 1.2511) * calibrationLux
        + 0.2169 * Math.pow(reflection, -1.002);
  }

  /**
   * The most illuminance for a secondary display, in lux (Greene eq. 4). See {@link
   * #equationsApply}.
   */
  public double secondaryEquation() {
    return (-423.03 * reflection * reflection + 22.306 * reflection + 1.5126) * calibrationLux
        + 2.1328 * Math.pow(reflection, -0.753);
  }

  /** The illuminance, in lux, that reflects a quarter of black: TG18's 0.25 Lmin / Rd. */
  public double quarterOfBlack() {
    return 0.25 * black / reflection;
  }

  /**
   * The illuminance, in lux, at which the luminance ratio falls to {@code ratio}, which is above 1.
   * It is zero if the display is below that ratio in the dark.
   */
  public double ratioFloor(double ratio) {
    return Math.max(0, (white - ratio * black) / (ratio - 1) / reflection);
  }
}
