package org.isolume.core.model;

/**
 * The factor L of a positive definite matrix LLᵀ. It reads the lower triangle, and overwrites it.
 */
final class Cholesky {
  private final double[][] lower;

  Cholesky(double[][] matrix) {
    lower = matrix;
    for (int i = 0; i < lower.length; i++) {
      double[] row = lower[i];
      for (int j = 0; j < i; j++) {
        row[j] = (row[j] - dot(row, lower[j], j)) / lower[j][j];
      }
      // Rounding can leave nothing of a pivot where readings are free of noise.
      row[i] = Math.sqrt(Math.max(row[i] - dot(row, row, i), 1e-15 * row[i] + 1e-300));
    }
  }

  double[] solve(double[] right) {
    return solveUpper(solveLower(right));
  }

  /** L⁻¹ times a vector. */
  double[] solveLower(double[] right) {
    double[] x = right.clone();
    for (int i = 0; i < x.length; i++) {
      x[i] = (x[i] - dot(lower[i], x, i)) / lower[i][i];
    }
    return x;
  }

  /** L⁻ᵀ times a vector. Of standard normal values it makes some with the inverse's covariance. */
  double[] solveUpper(double[] right) {
    double[] x = right.clone();
    for (int i = x.length - 1; i >= 0; i--) {
      double[] row = lower[i];
      double value = x[i] / row[i];
      x[i] = value;
      for (int j = 0; j < i; j++) {
        x[j] -= row[j] * value;
      }
    }
    return x;
  }

  /** One cell of the diagonal of the matrix's inverse. */
  double inverseAt(int index) {
    double[] x = new double[lower.length];
    x[index] = 1 / lower[index][index];
    for (int i = index + 1; i < x.length; i++) {
      x[i] = -dot(lower[i], x, index, i) / lower[i][i];
    }
    return dot(x, x, index, x.length);
  }

  static double dot(double[] a, double[] b, int length) {
    return dot(a, b, 0, length);
  }

  /** Four sums, so that the additions overlap. */
  private static double dot(double[] a, double[] b, int from, int to) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int k = from;
    for (; k + 3 < to; k += 4) {
      first += a[k] * b[k];
      second += a[k + 1] * b[k + 1];
      third += a[k + 2] * b[k + 2];
      fourth += a[k + 3] * b[k + 3];
    }
    for (; k < to; k++) {
      first += a[k] * b[k];
    }
    return first + second + third + fourth;
  }
}
