package org.isolume.core.camera;

import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Xyz;

/** CIECAM02 (CIE 159) for one set of viewing conditions, fully adapted to a white of Y = 1. */
final class Ciecam02 {
  private static final Matrix3 CAT02 =
      new Matrix3(0.7328, 0.4296, -0.1624, -0.7036, 1.6975, 0.0061, 0.0030, 0.0136, 0.9834);
  private static final Matrix3 HUNT_POINTER_ESTEVEZ =
      new Matrix3(0.38971, 0.68898, -0.07868, -0.22981, 1.18340, 0.04641, 0, 0, 1);

  /** From the three compressed responses to their achromatic sum, a and b. */
  private static final Matrix3 OPPONENTS =
      new Matrix3(2, 1, 0.05, 1, -12 / 11.0, 1 / 11.0, 1 / 9.0, 1 / 9.0, -2 / 9.0);

  private static final Matrix3 FROM_OPPONENTS = OPPONENTS.inverse();

  enum Surround {
    AVERAGE(0.69, 1),
    DIM(0.59, 0.9);

    final double impact;
    final double induction;

    Surround(double impact, double induction) {
      this.impact = impact;
      this.induction = induction;
    }
  }

  /** J, M and h. */
  record Appearance(double lightness, double colorfulness, double hueRadians) {}

  private final Matrix3 toCones;
  private final Matrix3 fromCones;
  private final double exponent;
  private final double colorfulnessScale;
  private final double chromaticInduction;
  private final double whiteSum;

  /** Takes La in cd/m², and Yb in percent. */
  Ciecam02(Xyz white, double adaptingLuminance, double backgroundPercent, Surround surround) {
    double k4 = Math.pow(5 * adaptingLuminance + 1, -4);
    double fl =
        k4 * adaptingLuminance + 0.1 * (1 - k4) * (1 - k4) * Math.cbrt(5 * adaptingLuminance);
    double n = backgroundPercent / 100;
    Xyz sharp = CAT02.apply(white);
    toCones =
        HUNT_POINTER_ESTEVEZ
            .times(CAT02.inverse())
            .times(Matrix3.diagonal(fl / sharp.x(), fl / sharp.y(), fl / sharp.z()))
            .times(CAT02);
    fromCones = toCones.inverse();
    exponent = surround.impact * (1.48 + Math.sqrt(n));
    colorfulnessScale = Math.pow(1.64 - Math.pow(0.29, n), 0.73) * Math.pow(fl, 0.25);
    chromaticInduction = 50_000 / 13.0 * surround.induction * 0.725 * Math.pow(n, -0.2);
    whiteSum = OPPONENTS.apply(responses(white))[0];
  }

  Appearance appearance(Xyz color) {
    double[] responses = responses(color);
    double[] opponents = OPPONENTS.apply(responses);
    double hue = Math.atan2(opponents[2], opponents[1]);
    double j = Math.pow(Math.max(0, opponents[0]) / whiteSum, exponent);
    double strength = Math.sqrt(opponents[1] * opponents[1] + opponents[2] * opponents[2]);
    double t = eccentricity(hue) * strength / Math.max(0.305, total(responses) + 0.305);
    return new Appearance(100 * j, Math.pow(t, 0.9) * Math.sqrt(j) * colorfulnessScale, hue);
  }

  Xyz color(Appearance appearance) {
    double j = appearance.lightness / 100;
    if (j <= 0) {
      return Xyz.ZERO;
    }
    double t = Math.pow(appearance.colorfulness / (Math.sqrt(j) * colorfulnessScale), 1 / 0.9);
    double[] gray = FROM_OPPONENTS.apply(whiteSum * Math.pow(j, 1 / exponent), 0, 0);
    double hue = appearance.hueRadians;
    double[] tint = FROM_OPPONENTS.apply(0, Math.cos(hue), Math.sin(hue));
    double strength = t * (total(gray) + 0.305) / (eccentricity(hue) - t * total(tint));
    double[] cones = new double[3];
    for (int c = 0; c < 3; c++) {
      double response = gray[c] + strength * tint[c];
      double size = Math.min(399, Math.abs(response));
      cones[c] = Math.copySign(Math.pow(27.13 * size / (400 - size), 1 / 0.42), response);
    }
    return Xyz.of(fromCones.apply(cones));
  }

  /** Without the 0.1 that the standard adds to each, which comes to 0.305 in both of its sums. */
  private double[] responses(Xyz color) {
    double[] cones = toCones.apply(color.toArray());
    for (int c = 0; c < 3; c++) {
      double power = Math.pow(Math.abs(cones[c]), 0.42);
      cones[c] = Math.copySign(400 * power / (27.13 + power), cones[c]);
    }
    return cones;
  }

  private double eccentricity(double hueRadians) {
    return chromaticInduction * (Math.cos(hueRadians + 2) + 3.8) / 4;
  }

  private static double total(double[] responses) {
    return responses[0] + responses[1] + 1.05 * responses[2];
  }
}
