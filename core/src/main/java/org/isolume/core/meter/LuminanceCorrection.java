package org.isolume.core.meter;

import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/**
 * Takes a meter's luminance L to 100 × gain × ((L - offset) / 100) ^ exponent.
 *
 * @param offset in cd/m²
 */
public record LuminanceCorrection(double gain, double offset, double exponent) {
  /** In cd/m²: where the gain alone applies. */
  static final double PIVOT = 100;

  public LuminanceCorrection {
    if (!(gain >= 0.1
        && gain <= 10
        && Math.abs(offset) <= 10
        && exponent >= 0.7
        && exponent <= 1.3)) {
      throw new BadInputException(
          "A gain of "
              + Text.number(gain)
              + ", an offset of "
              + Text.number(offset)
              + " cd/m² and an exponent of "
              + Text.number(exponent)
              + " cannot be a meter's correction. The limits are 0.1 to 10, ±10 and 0.7 to 1.3.");
    }
  }

  /** What was too dark to measure stays zero. */
  public double apply(double luminance) {
    return luminance == 0
        ? 0
        : PIVOT * gain * Math.pow(Math.max(0, luminance - offset) / PIVOT, exponent);
  }
}
