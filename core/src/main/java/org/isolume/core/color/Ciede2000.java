package org.isolume.core.color;

/** CIE 142-2001, with all three parametric factors at 1. */
final class Ciede2000 {
  private static final double OPPOSITE_HUES = Math.PI + 1e-11;

  private Ciede2000() {}

  static double difference(Lab first, Lab second) {
    double meanChromaAb = (length(first.a(), first.b()) + length(second.a(), second.b())) / 2;
    double scale = 1 + (1 - saturation(meanChromaAb)) / 2;
    double chroma1 = length(first.a() * scale, first.b());
    double chroma2 = length(second.a() * scale, second.b());
    double meanChroma = (chroma1 + chroma2) / 2;
    double fromMidGray = (first.l() + second.l()) / 2 - 50;
    double squared = fromMidGray * fromMidGray;
    double lightness = (second.l() - first.l()) / (1 + 0.015 * squared / Math.sqrt(20 + squared));
    double chroma = (chroma2 - chroma1) / (1 + 0.045 * meanChroma);
    if (chroma1 * chroma2 == 0) {
      return length(lightness, chroma);
    }
    double hue1 = wrap(Math.atan2(first.b(), first.a() * scale));
    double hueStep = wrap(Math.atan2(second.b(), second.a() * scale)) - hue1;
    if (Math.abs(hueStep) > OPPOSITE_HUES) {
      hueStep -= Math.copySign(2 * Math.PI, hueStep);
    }
    double meanHue = wrap(hue1 + hueStep / 2);
    double hue =
        2
            * Math.sqrt(chroma1 * chroma2)
            * Math.sin(hueStep / 2)
            / (1 + 0.015 * meanChroma * hueWeight(meanHue));
    double fromBlue = (Math.toDegrees(meanHue) - 275) / 25;
    double rotation =
        -2 * saturation(meanChroma) * Math.sin(Math.PI / 3 * Math.exp(-fromBlue * fromBlue));
    return Math.sqrt(lightness * lightness + chroma * chroma + hue * hue + rotation * chroma * hue);
  }

  private static double hueWeight(double hue) {
    return 1
        - 0.17 * Math.cos(hue - Math.toRadians(30))
        + 0.24 * Math.cos(2 * hue)
        + 0.32 * Math.cos(3 * hue + Math.toRadians(6))
        - 0.20 * Math.cos(4 * hue - Math.toRadians(63));
  }

  private static double saturation(double chroma) {
    double cube = chroma * chroma * chroma;
    double seventh = cube * cube * chroma;
    return Math.sqrt(seventh / (seventh + 6_103_515_625.0));
  }

  private static double wrap(double angle) {
    return angle - 2 * Math.PI * Math.floor(angle / (2 * Math.PI));
  }

  private static double length(double a, double b) {
    return Math.sqrt(a * a + b * b);
  }
}
