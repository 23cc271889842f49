package org.isolume.core.measurement;

import org.isolume.core.BadInputException;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.jspecify.annotations.Nullable;

/**
 * What a meter reported for one patch. Whether that holds room light is for {@link Measurements} to
 * say.
 *
 * @param luminance in cd/m²; zero when the patch was too dark to measure
 * @param chromaticity null from a meter that reads luminance alone
 * @param row where it stands in its file or run, from 1, for messages
 */
public record Reading(Rgb drive, double luminance, @Nullable Chromaticity chromaticity, int row) {
  /**
   * Validates the luminance.
   *
   * @throws BadInputException if it is negative or not finite
   */
  public Reading {
    if (!(luminance >= 0) || Double.isInfinite(luminance)) {
      throw new BadInputException(
          "Row " + row + ": the luminance is " + luminance + ", but must be zero or more.");
    }
  }

  /**
   * A reading from tristimulus values, with Y in cd/m². It has no chromaticity if Y is zero.
   *
   * @throws BadInputException if Y is negative or NaN
   * @throws IllegalArgumentException if Y is positive but the values give no chromaticity
   */
  public static Reading of(Rgb drive, Xyz light, int row) {
    return new Reading(drive, light.y(), light.y() > 0 ? light.chromaticity() : null, row);
  }

  /** The tristimulus values, with Y in cd/m², or null for light of unknown colour. */
  public @Nullable Xyz xyz() {
    if (chromaticity == null) {
      return luminance == 0 ? Xyz.ZERO : null;
    }
    return chromaticity.withLuminance(luminance);
  }
}
