package org.isolume.core.model;

/** Solves a positive definite system. It reads the lower triangle, and overwrites it. */
final class Cholesky {
  private final double[][] lower;

  Cholesky(double[][] matrix) {
    lower = matrix;
    for (int i = 0; i < lower.length; i++) {
      for (int j = 0; j <= i; j++) {
        double rest = lower[i][j] - dot(lower[i], lower[j], j);
        lower[i][j] = i == j ? Math.sqrt(Math.max(rest, 1e-300)) : rest / lower[j][j];
      }
    }
  }

  double[] solve(double[] right) {
    double[] x = right.clone();
    for (int i = 0; i < x.length; i++) {
      x[i] = (x[i] - dot(lower[i], x, i)) / lower[i][i];
    }
    for (int i = x.length - 1; i >= 0; i--) {
      x[i] /= lower[i][i];
      for (int j = 0; j < i; j++) {
        x[j] -= lower[i][j] * x[i];
      }
    }
    return x;
  }

  /** Two sums, so that the additions overlap. */
  private static double dot(double[] a, double[] b, int length) {
    double even = length % 2 == 1 ? a[length - 1] * b[length - 1] : 0;
    double odd = 0;
    for (int k = 0; k + 1 < length; k += 2) {
      even += a[k] * b[k];
      odd += a[k + 1] * b[k + 1];
    }
    return even + odd;
  }
}
