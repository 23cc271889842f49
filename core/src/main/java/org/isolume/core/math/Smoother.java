package org.isolume.core.math;

import java.util.Arrays;

/** Takes the noise out of a series, and leaves a series without noise as it is. */
public final class Smoother {
  private static final int ORDER = 3;

  private Smoother() {}

  /**
   * Whittaker's smoother on third divided differences, with its strength chosen by generalized
   * cross-validation. Takes points in rising order of x, with noise of about equal size.
   */
  public static double[] smooth(double[] x, double[] y) {
    int n = x.length;
    if (n < 12) {
      return y.clone();
    }
    double[][] penalty = penalty(x);
    double stiffest = Arrays.stream(penalty).mapToDouble(row -> row[0]).max().orElseThrow();
    double[] best = y.clone();
    double bestScore = Double.POSITIVE_INFINITY;
    // Past the upper end the equations lose their precision.
    for (double strength = 1e-3; strength < 1e12; strength *= 2) {
      double[][] factor = factor(penalty, strength / stiffest);
      double[] fit = solve(factor, y);
      double squares = 0;
      for (int i = 0; i < n; i++) {
        squares += (fit[i] - y[i]) * (fit[i] - y[i]);
      }
      double freedom = n - traceOfInverse(factor);
      double score = squares / (freedom * freedom);
      if (score < bestScore) {
        bestScore = score;
        best = fit;
      }
    }
    return best;
  }

  /** The nearest series that never falls, by pooling adjacent violators. */
  public static double[] rising(double[] y) {
    double[] means = new double[y.length];
    int[] starts = new int[y.length + 1];
    int pools = 0;
    for (int i = 0; i < y.length; i++) {
      means[pools++] = y[i];
      starts[pools] = i + 1;
      while (pools > 1 && means[pools - 2] > means[pools - 1]) {
        pools--;
        double share = (double) (i + 1 - starts[pools]) / (i + 1 - starts[pools - 1]);
        means[pools - 1] += share * (means[pools] - means[pools - 1]);
        starts[pools] = i + 1;
      }
    }
    double[] result = new double[y.length];
    for (int pool = 0; pool < pools; pool++) {
      Arrays.fill(result, starts[pool], starts[pool + 1], means[pool]);
    }
    return result;
  }

  /** The correlation about zero of two series; zero when either has no size. */
  public static double correlation(double[] a, double[] b) {
    double ab = 0;
    double aa = 0;
    double bb = 0;
    for (int i = 0; i < a.length; i++) {
      ab += a[i] * b[i];
      aa += a[i] * a[i];
      bb += b[i] * b[i];
    }
    return aa * bb > 0 ? ab / Math.sqrt(aa * bb) : 0;
  }

  /** A symmetric band matrix: {@code [i][k]} is the cell at row i, column i + k. */
  private static double[][] penalty(double[] x) {
    double[][] band = new double[x.length][ORDER + 1];
    for (int i = 0; i + ORDER < x.length; i++) {
      double[] weights = new double[ORDER + 1];
      for (int j = 0; j <= ORDER; j++) {
        weights[j] = Math.sqrt(x[i + ORDER] - x[i]);
        for (int k = 0; k <= ORDER; k++) {
          weights[j] /= j == k ? 1 : x[i + j] - x[i + k];
        }
      }
      for (int j = 0; j <= ORDER; j++) {
        for (int k = j; k <= ORDER; k++) {
          band[i + j][k - j] += weights[j] * weights[k];
        }
      }
    }
    return band;
  }

  /** LDLᵀ of the identity plus the penalty: D in column 0, and Lᵀ beside it. */
  private static double[][] factor(double[][] penalty, double strength) {
    double[][] band = new double[penalty.length][ORDER + 1];
    for (int i = 0; i < band.length; i++) {
      for (int k = 0; k <= ORDER; k++) {
        double cell = strength * penalty[i][k] + (k == 0 ? 1 : 0);
        for (int back = 1; back + k <= ORDER && back <= i; back++) {
          cell -= band[i - back][0] * band[i - back][back] * band[i - back][back + k];
        }
        band[i][k] = k == 0 ? cell : cell / band[i][0];
      }
    }
    return band;
  }

  private static double[] solve(double[][] factor, double[] y) {
    double[] z = y.clone();
    for (int i = 0; i < z.length; i++) {
      for (int k = 1; k <= ORDER && k <= i; k++) {
        z[i] -= factor[i - k][k] * z[i - k];
      }
    }
    for (int i = z.length - 1; i >= 0; i--) {
      z[i] /= factor[i][0];
      for (int k = 1; k <= ORDER && i + k < z.length; k++) {
        z[i] -= factor[i][k] * z[i + k];
      }
    }
    return z;
  }

  /** By Takahashi's recurrence, which needs only the band of the inverse. */
  private static double traceOfInverse(double[][] factor) {
    double[][] inverse = new double[factor.length + ORDER][ORDER + 1];
    double trace = 0;
    for (int i = factor.length - 1; i >= 0; i--) {
      for (int j = ORDER; j >= 0; j--) {
        double cell = j == 0 ? 1 / factor[i][0] : 0;
        for (int k = 1; k <= ORDER; k++) {
          cell -= factor[i][k] * inverse[i + Math.min(j, k)][Math.abs(j - k)];
        }
        inverse[i][j] = cell;
      }
      trace += inverse[i][0];
    }
    return trace;
  }
}
