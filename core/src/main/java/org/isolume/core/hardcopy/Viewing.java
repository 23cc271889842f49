package org.isolume.core.hardcopy;

import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/**
 * The light that a print is seen in, in cd/m².
 *
 * @param lightLuminance L0: the bare light box, or a perfect white under the lamps
 * @param ambientLuminance La: room light that film reflects; zero for paper
 */
public record Viewing(double lightLuminance, double ambientLuminance) {
  /**
   * Validates the luminances.
   *
   * @throws BadInputException unless L0 is above 0, La is zero or more, and both are finite
   */
  public Viewing {
    if (!(lightLuminance > 0 && ambientLuminance >= 0)
        || Double.isInfinite(lightLuminance + ambientLuminance)) {
      throw new BadInputException(
          "The light must be above 0 cd/m² and the room light zero or more, not "
              + Text.number(lightLuminance)
              + " and "
              + Text.number(ambientLuminance)
              + ".");
    }
  }

  /** The luminance of an optical density, in cd/m² (PS3.14 eq. 7-3 and 7-6). */
  public double luminance(double density) {
    return ambientLuminance + lightLuminance * Math.pow(10, -density);
  }

  /**
   * The optical density of a luminance (PS3.14 eq. 7-5 and 7-8).
   *
   * @param luminance in cd/m², above La; otherwise the result is not finite
   */
  public double density(double luminance) {
    return -Math.log10((luminance - ambientLuminance) / lightLuminance);
  }
}
