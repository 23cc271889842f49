package org.isolume.core.math;

import java.util.Arrays;

/**
 * Smoothing and isotonic regression. Each method leaves its arguments unchanged, and a smoothed
 * series is in the unit of y.
 */
public final class Smoother {
  private static final int ORDER = 3;

  private Smoother() {}

  /**
   * Whittaker's smoother on third divided differences, with its strength chosen by generalized
   * cross-validation. A series without noise is left as it is, and so is one of fewer than 12
   * points.
   *
   * @param x strictly rising
   * @param y the value at each x, with noise of about equal size
   */
  public static double[] smooth(double[] x, double[] y) {
    int n = x.length;
    if (n < 12) {
      return y.clone();
    }
    double[][] penalty = penalty(x);
    double stiffest = Arrays.stream(penalty).mapToDouble(row -> row[0]).max().orElseThrow();
    double[] even = new double[n];
    Arrays.fill(even, 1);
    double[] best = y.clone();
    double bestScore = Double.POSITIVE_INFINITY;
    // Past the upper end the equations lose their precision.
    for (double strength = 1e-3; strength < 1e12; strength *= 2) {
      double[][] factor = factor(penalty, strength / stiffest, even);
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

  /**
   * As {@link #smooth}, for few points that may each have a real irregularity beside their noise.
   * The strength and the size of the irregularities are chosen by restricted maximum likelihood,
   * which unlike cross-validation seldom mistakes noise for shape. The irregularities are kept.
   *
   * @param irregularity how large each point's may be, relative to the others'; zero or more, and
   *     not all zero
   */
  public static double[] smoothKeeping(double[] x, double[] y, double[] irregularity) {
    int n = x.length;
    if (n < 12) {
      return y.clone();
    }
    double[][] penalty = penalty(x);
    double stiffest = Arrays.stream(penalty).mapToDouble(row -> row[0]).max().orElseThrow();
    double typical = Arrays.stream(irregularity).average().orElseThrow();
    double[] best = y.clone();
    double bestScore = Double.POSITIVE_INFINITY;
    for (double size = 0.1; size < 100; size *= 1.6) {
      double scale = size / typical;
      double[] weights =
          Arrays.stream(irregularity).map(each -> 1 / (1 + Math.pow(scale * each, 2))).toArray();
      double[] weighted = new double[n];
      Arrays.setAll(weighted, i -> weights[i] * y[i]);
      for (double strength = 1; strength < 1e12; strength *= 2) {
        double[][] factor = factor(penalty, strength / stiffest, weights);
        double[] fit = solve(factor, weighted);
        double squares = strength / stiffest * roughness(x, fit);
        double score = -(n - ORDER) * Math.log(strength);
        for (int i = 0; i < n; i++) {
          squares += weights[i] * Math.pow(y[i] - fit[i], 2);
          score += Math.log(factor[i][0] / weights[i]);
        }
        score += (n - ORDER) * Math.log(squares);
        if (score < bestScore) {
          bestScore = score;
          Arrays.setAll(best, i -> y[i] + weights[i] * (fit[i] - y[i]));
        }
      }
    }
    return best;
  }

  /**
   * Isotonic regression: the non-decreasing series nearest in least squares, by pooling adjacent
   * violators.
   */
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

  /**
   * The uncentred correlation (cosine similarity) of two series of one length, from −1 to 1. It is
   * zero if either is all zeros.
   */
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
      double[] weights = difference(x, i);
      for (int j = 0; j <= ORDER; j++) {
        for (int k = j; k <= ORDER; k++) {
          band[i + j][k - j] += weights[j] * weights[k];
        }
      }
    }
    return band;
  }

  /** The weights of the divided difference that begins at a point. */
  private static double[] difference(double[] x, int first) {
    double[] weights = new double[ORDER + 1];
    for (int j = 0; j <= ORDER; j++) {
      weights[j] = Math.sqrt(x[first + ORDER] - x[first]);
      for (int k = 0; k <= ORDER; k++) {
        weights[j] /= j == k ? 1 : x[first + j] - x[first + k];
      }
    }
    return weights;
  }

  /** The penalty on a series, summed from its differences, which keeps its precision. */
  private static double roughness(double[] x, double[] y) {
    double sum = 0;
    for (int i = 0; i + ORDER < x.length; i++) {
      double[] weights = difference(x, i);
      double value = 0;
      for (int j = 0; j <= ORDER; j++) {
        value += weights[j] * y[i + j];
      }
      sum += value * value;
    }
    return sum;
  }

  /** LDLᵀ of the weights plus the penalty: D in column 0, and Lᵀ beside it. */
  private static double[][] factor(double[][] penalty, double strength, double[] weights) {
    double[][] band = new double[penalty.length][ORDER + 1];
    for (int i = 0; i < band.length; i++) {
      for (int k = 0; k <= ORDER; k++) {
        double cell = strength * penalty[i][k] + (k == 0 ? weights[i] : 0);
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
