package org.isolume.core.color;

/** The sRGB colour space (IEC 61966-2-1). */
public final class Srgb {
  /** Linear sRGB to XYZ, with D65 white at Y = 1. */
  public static final Matrix3 TO_XYZ =
      Matrix3.ofPrimaries(
          new Chromaticity(0.64, 0.33),
          new Chromaticity(0.30, 0.60),
          new Chromaticity(0.15, 0.06),
          Chromaticity.D65);

  private Srgb() {}

  /** The linear light, from 0 to 1, of an sRGB value from 0 to 1. It is not clamped. */
  public static double decode(double encoded) {
    return encoded <= 0.04045 ? encoded / 12.92 : Math.pow((encoded + 0.055) / 1.055, 2.4);
  }

  /** The sRGB value, from 0 to 1, of linear light from 0 to 1. It is not clamped. */
  public static double encode(double linear) {
    return linear <= 0.04045 / 12.92 ? linear * 12.92 : 1.055 * Math.pow(linear, 1 / 2.4) - 0.055;
  }
}
