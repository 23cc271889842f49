package org.isolume.core.gsdf;

import java.util.Locale;
import org.isolume.core.BadInputException;

/** The DICOM Grayscale Standard Display Function. Luminances are as seen (L′), in cd/m². */
public final class Gsdf {
  public static final int MIN_JND = 1;

  private static final double[] NUMERATOR = {
    -1.3011877, 8.0242636e-2, 1.3646699e-1, -2.5468404e-2, 1.3635334e-3
  };
  private static final double[] DENOMINATOR = {
    1, -2.5840191e-2, -1.0320229e-1, 2.8745620e-2, -3.1978977e-3, 1.2992634e-4
  };
  private static final double[] APPROXIMATE_INVERSE = {
    71.498068,
    94.593053,
    41.912053,
    9.8247004,
    0.28175407,
    -1.1878455,
    -0.18014349,
    0.14710899,
    -0.017046845
  };

  /** The luminance at the first JND index, 0.05 cd/m² to the standard's precision. */
  public static final double MIN_LUMINANCE = luminance(MIN_JND);

  /** The top of the range that PS3.14 states for the function. */
  public static final double MAX_LUMINANCE = 4000;

  private Gsdf() {}

  /** PS3.14 eq. 7-1. */
  public static double luminance(double jnd) {
    double x = Math.log(jnd);
    return Math.pow(10, value(NUMERATOR, x) / value(DENOMINATOR, x));
  }

  /**
   * The exact inverse of eq. 7-1, by Newton's method from eq. 7-2.
   *
   * @throws BadInputException outside the function's range: callers decide what that means, and
   *     tell the user
   */
  public static double jnd(double luminance) {
    if (!(luminance >= MIN_LUMINANCE * (1 - 1e-9) && luminance <= MAX_LUMINANCE)) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "A luminance of %.4g cd/m² is outside the GSDF's range of 0.05 to 4000 cd/m².",
              luminance));
    }
    double wanted = Math.log10(luminance);
    double x = Math.log(value(APPROXIMATE_INVERSE, wanted));
    for (int i = 0; i < 8; i++) {
      double denominator = value(DENOMINATOR, x);
      double found = value(NUMERATOR, x) / denominator;
      double step =
          (found - wanted) * denominator / (slope(NUMERATOR, x) - found * slope(DENOMINATOR, x));
      x -= step;
      if (Math.abs(step) < 1e-8) {
        break;
      }
    }
    return Math.exp(x);
  }

  /** As {@link #jnd}, with everything darker than the function's range at its first index. */
  public static double jndOrFirst(double luminance) {
    return jnd(Math.max(luminance, MIN_LUMINANCE));
  }

  private static double value(double[] coefficients, double x) {
    double sum = 0;
    for (int i = coefficients.length - 1; i >= 0; i--) {
      sum = sum * x + coefficients[i];
    }
    return sum;
  }

  private static double slope(double[] coefficients, double x) {
    double sum = 0;
    for (int i = coefficients.length - 1; i >= 1; i--) {
      sum = sum * x + i * coefficients[i];
    }
    return sum;
  }
}
