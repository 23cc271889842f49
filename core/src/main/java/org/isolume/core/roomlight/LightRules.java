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

  /** Greene eq. 3. */
  public double primaryEquation() {
    return (-521.62 * reflection * reflection + 18.822 * reflection + 1.2511) * calibrationLux
        + 0.2169 * Math.pow(reflection, -1.002);
  }

  /** Greene eq. 4. */
  public double secondaryEquation() {
    return (-423.03 * reflection * reflection + 22.306 * reflection + 1.5126) * calibrationLux
        + 2.1328 * Math.pow(reflection, -0.753);
  }

  /** TG18's 0.25 Lmin / Rd. */
  public double quarterOfBlack() {
    return 0.25 * black / reflection;
  }

  /** Where the luminance ratio falls to a floor above 1; zero when it is below it in the dark. */
  public double ratioFloor(double ratio) {
    return Math.max(0, (white - ratio * black) / (ratio - 1) / reflection);
  }
}
