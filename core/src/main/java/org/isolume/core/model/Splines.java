package org.isolume.core.model;

/** Uniform cubic B-splines over 0 to 1. */
final class Splines {
  /** How many are not zero at any point. */
  static final int SPAN = 4;

  private Splines() {}

  /** Fills in the four weights at a position, and returns the index of the first. */
  static int weights(double position, int count, double[] weights) {
    double scaled = position * (count - 3);
    int first = Math.min((int) scaled, count - SPAN);
    double t = scaled - first;
    double s = 1 - t;
    weights[0] = s * s * s / 6;
    weights[1] = (4 - 6 * t * t + 3 * t * t * t) / 6;
    weights[2] = (4 - 6 * s * s + 3 * s * s * s) / 6;
    weights[3] = t * t * t / 6;
    return first;
  }

  /** The precision matrix of coefficients that are alike over a share of the range (Matérn 3/2). */
  static double[][] prior(int count, double reach) {
    double[][] covariance = new double[count][count];
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < count; j++) {
        double distance = Math.sqrt(3) * Math.abs(i - j) / (count - 3) / reach;
        covariance[i][j] = (1 + distance) * Math.exp(-distance);
      }
    }
    Cholesky factor = new Cholesky(covariance);
    double[][] precision = new double[count][];
    for (int i = 0; i < count; i++) {
      double[] unit = new double[count];
      unit[i] = 1;
      precision[i] = factor.solve(unit);
    }
    return precision;
  }
}
