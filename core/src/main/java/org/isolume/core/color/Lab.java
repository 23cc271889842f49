package org.isolume.core.color;

/** A CIELAB colour. L* is 0 at black and 100 at the reference white; a* and b* are 0 on gray. */
public record Lab(double l, double a, double b) {
  private static final double KNEE = 6.0 / 29;

  /** Converts from XYZ. Both arguments are in one unit, and the white's values are above 0. */
  public static Lab of(Xyz color, Xyz white) {
    double x = compress(color.x() / white.x());
    double y = compress(color.y() / white.y());
    double z = compress(color.z() / white.z());
    return new Lab(116 * y - 16, 500 * (x - y), 200 * (y - z));
  }

  /** Converts to XYZ, in the unit of the reference white. */
  public Xyz toXyz(Xyz white) {
    double y = (l + 16) / 116;
    return new Xyz(
        white.x() * expand(y + a / 500), white.y() * expand(y), white.z() * expand(y - b / 200));
  }

  /** The CIE 1976 colour difference, ΔE*ab. */
  public double deltaEab(Lab other) {
    return Math.sqrt(
        Math.pow(l - other.l, 2) + Math.pow(a - other.a, 2) + Math.pow(b - other.b, 2));
  }

  /** The CIEDE2000 colour difference (CIE 142-2001), with kL, kC and kH at 1. */
  public double deltaE2000(Lab other) {
    return Ciede2000.difference(this, other);
  }

  private static double compress(double ratio) {
    return ratio > KNEE * KNEE * KNEE ? Math.cbrt(ratio) : ratio / (3 * KNEE * KNEE) + 4.0 / 29;
  }

  private static double expand(double value) {
    return value > KNEE ? value * value * value : 3 * KNEE * KNEE * (value - 4.0 / 29);
  }
}
