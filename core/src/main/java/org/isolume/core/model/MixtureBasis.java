package org.isolume.core.model;

/** The functions of a whole drive that describe how a display's channels fail to add up. */
final class MixtureBasis {
  static final int ONE = 0;

  static final int SHIFT_COUNT = 6;
  static final int VICTIM_COUNT = 4;
  static final int NEIGHBOUR_COUNT = 3;
  static final int OVERLAP_COUNT = 3;
  static final int GRAYNESS_COUNT = 9;

  /** Red and green, green and blue, blue and red, and all three. */
  static final int OVERLAPS = 4;

  private static final int SHIFT = 1;
  private static final int CROSSTALK = SHIFT + 3 * SHIFT_COUNT;
  private static final int OVERLAP = CROSSTALK + 6 * VICTIM_COUNT * NEIGHBOUR_COUNT;
  private static final int GRAYNESS = OVERLAP + OVERLAPS * OVERLAP_COUNT;
  private static final int CUBE = GRAYNESS + GRAYNESS_COUNT;

  /** The basis of a model whose channels add up. It holds {@link #ONE} alone. */
  static final MixtureBasis CONSTANT = new MixtureBasis(0);

  private final int degree;

  /**
   * @param degree the highest total degree of the polynomials over the cube, 4 or more; 0 for
   *     {@link #CONSTANT}
   */
  MixtureBasis(int degree) {
    this.degree = degree;
  }

  /** A function of one channel's level, by which its primary changes colour. */
  static int shift(int channel, int order) {
    return SHIFT + channel * SHIFT_COUNT + order;
  }

  /**
   * A function of a channel's level times one of a neighbour's, which is zero while that is off.
   * The last of the victim's is a displaced level, which counts for most in the dark.
   *
   * @param side 0 for the next channel, and 1 for the one before
   */
  static int crosstalk(int channel, int side, int victim, int neighbour) {
    return CROSSTALK + ((2 * channel + side) * VICTIM_COUNT + victim) * NEIGHBOUR_COUNT + neighbour;
  }

  /** A function of the lowest of several channels, as a scaler's colour controls have it. */
  static int overlap(int channels, int order) {
    return OVERLAP + channels * OVERLAP_COUNT + order;
  }

  /** A function by which gray differs from the sum of its channels. */
  static int grayness(int order) {
    return GRAYNESS + order;
  }

  /** Where the polynomials of a total degree begin. */
  static int cube(int totalDegree) {
    return CUBE + totalDegree * (totalDegree + 1) * (totalDegree + 2) / 6;
  }

  int degree() {
    return degree;
  }

  int count() {
    return degree == 0 ? 1 : cube(degree + 1);
  }

  double[] at(double[] drive) {
    if (degree == 0) {
      return new double[] {1};
    }
    double[] values = new double[count()];
    double[][] legendre = {legendre(drive[0]), legendre(drive[1]), legendre(drive[2])};
    values[ONE] = 1;
    for (int c = 0; c < 3; c++) {
      double dark = 0.05 / (drive[c] + 0.05);
      System.arraycopy(legendre[c], 0, values, shift(c, 0), SHIFT_COUNT - 1);
      values[shift(c, SHIFT_COUNT - 1)] = dark;
      int at = crosstalk(c, 0, 0, 0);
      for (int side = 0; side < 2; side++) {
        int other = (c + 1 + side) % 3;
        for (int i = 0; i < VICTIM_COUNT; i++) {
          double victim = drive[other] * (i < VICTIM_COUNT - 1 ? legendre[c][i] : dark);
          for (int j = 0; j < NEIGHBOUR_COUNT; j++) {
            values[at++] = victim * legendre[other][j];
          }
        }
      }
      overlaps(c, Math.min(drive[c], drive[(c + 1) % 3]), values);
    }
    double lowest = Math.min(drive[0], Math.min(drive[1], drive[2]));
    overlaps(3, lowest, values);
    grayness(lowest, Math.max(drive[0], Math.max(drive[1], drive[2])), values);
    // Like the light itself, these fade towards black.
    double size = (drive[0] * drive[0] + drive[1] * drive[1] + drive[2] * drive[2]) / 3;
    int at = CUBE;
    for (int total = 0; total <= degree; total++) {
      for (int red = 0; red <= total; red++) {
        double outer = size * legendre[0][red];
        for (int green = 0; red + green <= total; green++) {
          values[at++] = outer * legendre[1][green] * legendre[2][total - red - green];
        }
      }
    }
    return values;
  }

  private static void overlaps(int channels, double lowest, double[] values) {
    double x = 2 * lowest - 1;
    int first = overlap(channels, 0);
    values[first] = lowest * lowest;
    values[first + 1] = lowest * lowest * x;
    values[first + 2] = lowest * lowest * (1.5 * x * x - 0.5);
  }

  /** Chebyshev polynomials of the lowest channel's root, which fade away from gray. */
  private static void grayness(double lowest, double highest, double[] values) {
    double x = 2 * Math.sqrt(lowest) - 1;
    values[GRAYNESS] = lowest == 0 ? 0 : lowest / highest;
    values[GRAYNESS + 1] = x * values[GRAYNESS];
    for (int at = GRAYNESS + 2; at < CUBE; at++) {
      values[at] = 2 * x * values[at - 1] - values[at - 2];
    }
  }

  private double[] legendre(double level) {
    double[] values = new double[degree + 1];
    values[0] = 1;
    values[1] = 2 * level - 1;
    for (int k = 2; k <= degree; k++) {
      values[k] = ((2 * k - 1) * values[1] * values[k - 1] - (k - 1) * values[k - 2]) / k;
    }
    return values;
  }
}
