package org.isolume.core.color;

/** CIE 1931 tristimulus values. For light from a display, {@code y} is in cd/m². */
public record Xyz(double x, double y, double z) {
  public static final Xyz ZERO = new Xyz(0, 0, 0);

  /** The white of the ICC connection space. */
  public static final Xyz D50 = new Xyz(0.9642, 1, 0.8249);

  /** The values of an array in the order X, Y, Z. */
  public static Xyz of(double[] values) {
    return new Xyz(values[0], values[1], values[2]);
  }

  public Xyz plus(Xyz other) {
    return new Xyz(x + other.x, y + other.y, z + other.z);
  }

  public Xyz minus(Xyz other) {
    return new Xyz(x - other.x, y - other.y, z - other.z);
  }

  public Xyz times(double factor) {
    return new Xyz(x * factor, y * factor, z * factor);
  }

  /**
   * The CIE 1931 chromaticity.
   *
   * @throws IllegalArgumentException if it has no positive y, as for {@link #ZERO}
   */
  public Chromaticity chromaticity() {
    double sum = x + y + z;
    return new Chromaticity(x / sum, y / sum);
  }

  public double[] toArray() {
    return new double[] {x, y, z};
  }
}
