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

  /**
   * The luminance at a JND index, in cd/m² (PS3.14 eq. 7-1).
   *
   * @param jnd from 1 to 1023, and not necessarily whole; the range is not checked
   */
  public static double luminance(double jnd) {
    double x = Math.log(jnd);
    return Math.pow(10, value(NUMERATOR, x) / value(DENOMINATOR, x));
  }

  /**
   * The JND index of a luminance: the exact inverse of eq. 7-1, by Newton's method from eq. 7-2.
   *
   * @param luminance in cd/m², from {@link #MIN_LUMINANCE} to {@link #MAX_LUMINANCE}
   * @throws BadInputException outside that range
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
          (found - wanted)
              * denominator
              / (derivative(NUMERATOR, x) - found * derivative(DENOMINATOR, x));
      x -= step;
      if (Math.abs(step) < 1e-8) {
        break;
      }
    }
    return Math.exp(x);
  }

  /**
   * As {@link #jnd}, but a luminance below {@link #MIN_LUMINANCE} gives index 1.
   *
   * @throws BadInputException above 4000 cd/m², or for NaN
   */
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

  private static double derivative(double[] coefficients, double x) {
    double sum = 0;
    for (int i = coefficients.length - 1; i >= 1; i--) {
      sum = sum * x + i * coefficients[i];
    }
    return sum;
  }
}
