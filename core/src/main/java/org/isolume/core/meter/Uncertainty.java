package org.isolume.core.meter;

import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/**
 * How far a meter may be from the truth. Each part is a standard uncertainty (k = 1).
 *
 * @param scale a share of the reading, at 100 cd/m²
 * @param linearity how much that share changes over a factor of ten in luminance
 * @param zero in cd/m²
 * @param repeatability from one reading to the next, as a share of the reading
 * @param darkNoise the same in cd/m², whatever the reading
 * @param colorBias of u′ and of v′, the same in every reading
 * @param colorRepeatability of u′ and of v′, from one reading to the next
 */
public record Uncertainty(
    double scale,
    double linearity,
    double zero,
    double repeatability,
    double darkNoise,
    double colorBias,
    double colorRepeatability) {
  public static final Uncertainty NONE = new Uncertainty(0, 0, 0, 0, 0, 0, 0);

  public Uncertainty {
    require("scale, in percent,", 100 * scale, 50);
    require("linearity, in percent,", 100 * linearity, 20);
    require("zero, in cd/m²,", zero, 10);
    require("repeatability, in percent,", 100 * repeatability, 20);
    require("dark noise, in cd/m²,", darkNoise, 10);
    require("colour bias", colorBias, 0.1);
    require("colour repeatability", colorRepeatability, 0.1);
  }

  /** The standard deviation of a reading's own noise, in cd/m². */
  double noiseAt(double luminance) {
    return Math.hypot(repeatability * luminance, darkNoise);
  }

  private static void require(String what, double value, double most) {
    if (!(value >= 0 && value <= most)) {
      throw new BadInputException(
          "The uncertainty of a meter's "
              + what
              + " must be from 0 to "
              + Text.number(most)
              + ", not "
              + Text.number(value)
              + ".");
    }
  }
}
