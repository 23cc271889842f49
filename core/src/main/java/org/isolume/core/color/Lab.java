package org.isolume.core.color;

/** A CIELAB colour. */
public record Lab(double l, double a, double b) {
  private static final double KNEE = 6.0 / 29;

  public static Lab of(Xyz color, Xyz white) {
    double x = compress(color.x() / white.x());
    double y = compress(color.y() / white.y());
    double z = compress(color.z() / white.z());
    return new Lab(116 * y - 16, 500 * (x - y), 200 * (y - z));
  }

  public Xyz toXyz(Xyz white) {
    double y = (l + 16) / 116;
    return new Xyz(
        white.x() * expand(y + a / 500), white.y() * expand(y), white.z() * expand(y - b / 200));
  }

  /** The CIE 1976 difference. */
  public double deltaEab(Lab other) {
    return Math.sqrt(
        Math.pow(l - other.l, 2) + Math.pow(a - other.a, 2) + Math.pow(b - other.b, 2));
  }

  /** The CIEDE2000 difference. */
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
