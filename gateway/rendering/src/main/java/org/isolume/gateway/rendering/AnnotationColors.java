package org.isolume.gateway.rendering;

import java.util.Arrays;
import java.util.Optional;
import org.isolume.core.color.Bradford;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Lab;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Srgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.render.Picture;
import org.isolume.gateway.dicomio.DataSet;

/** The colours that DICOM recommends for layers, lines, text and shutters. */
final class AnnotationColors {
  private static final double NEUTRAL_CHROMA = 2;

  /** From the connection space to linear sRGB. */
  static final Matrix3 PCS_TO_SRGB =
      Srgb.TO_XYZ.inverse().times(Bradford.adaptation(Xyz.D50, Chromaticity.D65.withLuminance(1)));

  private AnnotationColors() {}

  /** A CIELab value (PS3.3 C.10.7.1.1) as sRGB. One that is nearly neutral becomes gray. */
  static Optional<Rgb> lab(DataSet source, String name) {
    double[] coded = source.numbers(name);
    if (coded.length != 3) {
      return Optional.empty();
    }
    Lab lab = new Lab(coded[0] * 100 / Picture.WHITE, coded[1] / 257 - 128, coded[2] / 257 - 128);
    Xyz light = lab.toXyz(Xyz.D50);
    return Optional.of(
        Math.hypot(lab.a(), lab.b()) < NEUTRAL_CHROMA
            ? encoded(light.y(), light.y(), light.y())
            : encoded(PCS_TO_SRGB.apply(light.toArray())));
  }

  /** A colour where there is one; otherwise the P-Value, or failing that a neutral colour. */
  static Optional<Rgb> choose(Optional<Rgb> color, DataSet source, String pValue) {
    return color
        .filter(given -> !given.isGray())
        .or(() -> samples(source.numbers(pValue)))
        .or(() -> color);
  }

  /** One gray or three channels of 16 bits. */
  static Optional<Rgb> samples(double[] levels) {
    if (levels.length != 1 && levels.length != 3) {
      return Optional.empty();
    }
    return Optional.of(
        Rgb.clamped(
            levels[0] / Picture.WHITE,
            levels[1 % levels.length] / Picture.WHITE,
            levels[2 % levels.length] / Picture.WHITE));
  }

  private static Rgb encoded(double... linear) {
    double[] levels = Arrays.stream(linear).map(level -> Srgb.encode(Math.max(0, level))).toArray();
    return Rgb.clamped(levels[0], levels[1], levels[2]);
  }
}
