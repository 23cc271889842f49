package org.isolume.core.qa;

import org.isolume.core.BadInputException;
import org.isolume.core.gsdf.Gsdf;

/** The theoretically achievable and the realized JNDs of PS3.14 annex E. */
public record JndRange(int theoretical, int realized) {
  private static final double ROUNDING = 1e-6;

  /**
   * Counts a display's JNDs.
   *
   * @param seen L′ in cd/m² at every drive level, from black to white
   * @throws BadInputException if a luminance is above 4000 cd/m², or NaN
   */
  public static JndRange of(double[] seen) {
    double first = Gsdf.jndOrFirst(seen[0]);
    int realized = 0;
    double reached = first;
    for (double luminance : seen) {
      double jnd = Gsdf.jndOrFirst(luminance);
      if (jnd - reached >= 1 - ROUNDING) {
        realized++;
        reached = jnd;
      }
    }
    double last = Gsdf.jndOrFirst(seen[seen.length - 1]);
    return new JndRange(
        (int) (Math.floor(last + ROUNDING) - Math.ceil(first - ROUNDING)) + 1, realized);
  }
}
