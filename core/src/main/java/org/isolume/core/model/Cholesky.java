package org.isolume.core.model;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The factor L of a positive definite matrix LLᵀ. It reads the lower triangle, and overwrites it.
 */
final class Cholesky {
  /** Four vectors are multiplied by two at once, which saves five in eight reads of memory. */
  private static final int TOGETHER = 4;

  /** The columns that are finished before the threads meet again. A multiple of four. */
  private static final int PANEL = 96;

  private final double[][] lower;

  Cholesky(double[][] matrix) {
    lower = matrix;
    for (int left = 0; left < lower.length; left += PANEL) {
      int first = left;
      int end = Math.min(lower.length, left + PANEL);
      for (int top = first; top < end; top += TOGETHER) {
        eliminate(top, first, top);
        for (int i = top; i < Math.min(end, top + TOGETHER); i++) {
          finishRow(i, top);
        }
      }
      if (end < lower.length) {
        IntStream.range(end / TOGETHER, (lower.length + TOGETHER - 1) / TOGETHER)
            .parallel()
            .forEach(block -> eliminate(TOGETHER * block, first, end));
      }
    }
  }

  /** Finishes an even number of columns in four rows. Rows past the last count as zeros. */
  private void eliminate(int top, int from, int to) {
    if (from == to) {
      return;
    }
    double[][] rows = new double[TOGETHER][];
    for (int m = 0; m < TOGETHER; m++) {
      rows[m] = top + m < lower.length ? lower[top + m] : new double[to];
    }
    double[] sums = new double[2 * TOGETHER];
    for (int j = from; j < to; j += 2) {
      double[] one = lower[j];
      double[] next = lower[j + 1];
      dots(rows, one, next, 0, j, sums);
      for (int m = 0; m < TOGETHER; m++) {
        double[] row = rows[m];
        row[j] = (row[j] - sums[m]) / one[j];
        row[j + 1] = (row[j + 1] - (sums[TOGETHER + m] + row[j] * next[j])) / next[j + 1];
      }
    }
  }

  private void finishRow(int i, int from) {
    double[] row = lower[i];
    for (int j = from; j < i; j++) {
      row[j] = (row[j] - dot(row, lower[j], j)) / lower[j][j];
    }
    // Rounding can leave nothing of a pivot where readings are free of noise.
    row[i] = Math.sqrt(Math.max(row[i] - dot(row, row, i), 1e-15 * row[i] + 1e-300));
  }

  double[] solve(double[] right) {
    return solveUpper(solveLower(right));
  }

  /** L⁻¹ times a vector. */
  double[] solveLower(double[] right) {
    double[] x = Arrays.copyOf(right, right.length);
    for (int i = 0; i < x.length; i++) {
      x[i] = (x[i] - dot(lower[i], x, i)) / lower[i][i];
    }
    return x;
  }

  /** L⁻ᵀ times a vector. Of standard normal values it makes some with the inverse's covariance. */
  double[] solveUpper(double[] right) {
    double[] x = Arrays.copyOf(right, right.length);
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

  /** The diagonal of the matrix's inverse. */
  double[] inverseDiagonal() {
    double[] diagonal = new double[lower.length];
    IntStream.range(0, (lower.length + TOGETHER - 1) / TOGETHER)
        .parallel()
        .forEach(block -> invertColumns(TOGETHER * block, diagonal));
    return diagonal;
  }

  /** The squared lengths of four neighbouring columns of L⁻¹. */
  private void invertColumns(int first, double[] diagonal) {
    double[][] columns = new double[TOGETHER][lower.length];
    for (int m = 0; m < TOGETHER && first + m < lower.length; m++) {
      columns[m][first + m] = 1;
    }
    solveFour(columns, first);
    for (int m = 0; m < TOGETHER && first + m < lower.length; m++) {
      diagonal[first + m] = dot(columns[m], columns[m], first + m, lower.length);
    }
  }

  /** Overwrites up to four vectors with L⁻¹ times each. */
  void solveLowerInPlace(double[][] vectors) {
    double[][] four = Arrays.copyOf(vectors, TOGETHER);
    Arrays.fill(four, vectors.length, TOGETHER, new double[lower.length]);
    solveFour(four, 0);
  }

  /** Forward substitution, two rows at a time, in vectors that are zero before {@code first}. */
  private void solveFour(double[][] four, int first) {
    double[] sums = new double[2 * TOGETHER];
    for (int i = first; i < lower.length; i += 2) {
      boolean pair = i + 1 < lower.length;
      double[] one = lower[i];
      double[] next = pair ? lower[i + 1] : one;
      dots(four, one, next, first, i, sums);
      for (int m = 0; m < TOGETHER; m++) {
        double[] x = four[m];
        x[i] = (x[i] - sums[m]) / one[i];
        if (pair) {
          x[i + 1] = (x[i + 1] - (sums[TOGETHER + m] + x[i] * next[i])) / next[i + 1];
        }
      }
    }
  }

  /** Four vectors' products with {@code a}, and then those with {@code b}. */
  private static void dots(
      double[][] four, double[] a, double[] b, int from, int to, double[] sums) {
    double[] p = four[0];
    double[] q = four[1];
    double[] r = four[2];
    double[] s = four[3];
    double pa = 0;
    double qa = 0;
    double ra = 0;
    double sa = 0;
    double pb = 0;
    double qb = 0;
    double rb = 0;
    double sb = 0;
    for (int k = from; k < to; k++) {
      double ofA = a[k];
      double ofB = b[k];
      pa += p[k] * ofA;
      pb += p[k] * ofB;
      qa += q[k] * ofA;
      qb += q[k] * ofB;
      ra += r[k] * ofA;
      rb += r[k] * ofB;
      sa += s[k] * ofA;
      sb += s[k] * ofB;
    }
    sums[0] = pa;
    sums[1] = qa;
    sums[2] = ra;
    sums[3] = sa;
    sums[4] = pb;
    sums[5] = qb;
    sums[6] = rb;
    sums[7] = sb;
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
