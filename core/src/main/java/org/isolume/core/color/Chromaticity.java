package org.isolume.core.color;

/** A point of the CIE 1931 xy diagram. */
public record Chromaticity(double x, double y) {
  public static final Chromaticity D65 = new Chromaticity(0.3127, 0.3290);
  public static final Chromaticity D50 = Xyz.D50.chromaticity();

  /**
   * Validates the coordinates. Points outside the spectral locus are accepted.
   *
   * @throws IllegalArgumentException unless both are finite and y is above 0
   */
  public Chromaticity {
    if (!Double.isFinite(x) || !Double.isFinite(y) || y <= 0) {
      throw new IllegalArgumentException("Not a chromaticity: x " + x + ", y " + y);
    }
  }

  /**
   * The chromaticity with these CIE 1976 u′ and v′.
   *
   * @throws IllegalArgumentException if they give no finite x and positive y
   */
  public static Chromaticity ofUv(double u, double v) {
    double scale = 6 * u - 16 * v + 12;
    return new Chromaticity(9 * u / scale, 4 * v / scale);
  }

  /** The tristimulus values with this Y, in the unit of {@code luminance}. */
  public Xyz withLuminance(double luminance) {
    return new Xyz(x / y * luminance, luminance, (1 - x - y) / y * luminance);
  }

  /** CIE 1976 u′. */
  public double u() {
    return 4 * x / (-2 * x + 12 * y + 3);
  }

  /** CIE 1976 v′. */
  public double v() {
    return 9 * y / (-2 * x + 12 * y + 3);
  }

  /** The Euclidean distance in CIE 1976 u′v′. */
  public double distanceTo(Chromaticity other) {
    return Math.hypot(u() - other.u(), v() - other.v());
  }
}
