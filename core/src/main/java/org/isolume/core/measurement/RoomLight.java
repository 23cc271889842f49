package org.isolume.core.measurement;

import org.isolume.core.BadInputException;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Xyz;
import org.jspecify.annotations.Nullable;

/**
 * Room light that the screen reflects.
 *
 * @param reflectedLuminance Lamb, in cd/m²
 * @param reflectionCoefficient Rd, in cd/m² per lux, where it is known
 */
public record RoomLight(double reflectedLuminance, @Nullable Double reflectionCoefficient) {
  /**
   * Validates the values.
   *
   * @throws BadInputException if Lamb is negative or not finite, or Rd is not above 0 and below 1
   */
  public RoomLight {
    if (reflectionCoefficient != null
        && !(reflectionCoefficient > 0 && reflectionCoefficient < 1)) {
      throw new BadInputException(
          "The reflection coefficient is "
              + reflectionCoefficient
              + ", but must be above 0 and below 1 cd/m² per lux (0.002 to 0.02 is usual).");
    }
    if (!(reflectedLuminance >= 0) || Double.isInfinite(reflectedLuminance)) {
      throw new BadInputException(
          "The room light is " + reflectedLuminance + " cd/m², but must be zero or more.");
    }
  }

  /**
   * Room light from its reflected luminance, in cd/m².
   *
   * @throws BadInputException if that is negative or not finite
   */
  public static RoomLight ofLuminance(double reflectedLuminance) {
    return new RoomLight(reflectedLuminance, null);
  }

  /**
   * Room light from the illuminance on the screen, in lux, and Rd, in cd/m² per lux.
   *
   * @throws BadInputException if the illuminance is negative or not finite, or Rd is not above 0
   *     and below 1
   */
  public static RoomLight ofIlluminance(double illuminanceLux, double reflectionCoefficient) {
    if (!(illuminanceLux >= 0)) {
      throw new BadInputException(
          "The illuminance is " + illuminanceLux + " lux, but must be zero or more.");
    }
    return new RoomLight(illuminanceLux * reflectionCoefficient, reflectionCoefficient);
  }

  /** The illuminance in lux, or null if the reflection coefficient is not known. */
  public @Nullable Double illuminanceLux() {
    return reflectionCoefficient == null ? null : reflectedLuminance / reflectionCoefficient;
  }

  /** The reflection as an offset in D50 light, with Y in cd/m² (White Paper 44, 8.5). */
  public Xyz xyz() {
    return Chromaticity.D50.withLuminance(reflectedLuminance);
  }
}
