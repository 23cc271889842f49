package org.isolume.core.color;

/** Linear Bradford chromatic adaptation (ICC.1 annex E). */
public final class Bradford {
  private static final Matrix3 CONES =
      new Matrix3(0.8951, 0.2664, -0.1614, -0.7502, 1.7135, 0.0367, 0.0389, -0.0685, 1.0296);

  private Bradford() {}

  /**
   * The XYZ-to-XYZ matrix that maps the white {@code from} to the white {@code to} exactly,
   * luminance included. Both must have positive cone responses.
   */
  public static Matrix3 adaptation(Xyz from, Xyz to) {
    Xyz source = CONES.apply(from);
    Xyz target = CONES.apply(to);
    Matrix3 gains =
        Matrix3.diagonal(target.x() / source.x(), target.y() / source.y(), target.z() / source.z());
    return CONES.inverse().times(gains).times(CONES);
  }
}
