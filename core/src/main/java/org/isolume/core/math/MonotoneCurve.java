package org.isolume.core.math;

import java.util.Arrays;

/**
 * A piecewise cubic Hermite interpolant that never overshoots its points: parabolic derivatives,
 * limited as by Fritsch and Carlson. It is constant beyond its ends.
 */
public final class MonotoneCurve {
  private final double[] x;
  private final double[] y;
  private final double[] derivatives;

  /** Copies two or more points, in strictly rising order of x. The order is not checked. */
  public MonotoneCurve(double[] x, double[] y) {
    this.x = x.clone();
    this.y = y.clone();
    int last = x.length - 1;
    derivatives = new double[x.length];
    for (int i = 0; i <= last; i++) {
      double before = secant(Math.max(i - 1, 0));
      double after = secant(Math.min(i, last - 1));
      double slope = before;
      if (last > 1) {
        int first = Math.max(0, Math.min(i - 1, last - 2));
        double bend = (secant(first + 1) - secant(first)) / (x[first + 2] - x[first]);
        slope = secant(first) + bend * (2 * x[i] - x[first] - x[first + 1]);
      }
      double limit = 3 * Math.min(Math.abs(before), Math.abs(after));
      derivatives[i] =
          before * after > 0 && slope * before > 0
              ? Math.copySign(Math.min(Math.abs(slope), limit), before)
              : 0;
    }
  }

  /** The y at an x. Beyond the ends it is the y of the nearer end. */
  public double at(double position) {
    int found = Arrays.binarySearch(x, position);
    if (found >= 0) {
      return y[found];
    }
    int i = -found - 2;
    if (i < 0 || i == x.length - 1) {
      return y[Math.max(i, 0)];
    }
    double width = x[i + 1] - x[i];
    double t = (position - x[i]) / width;
    double secant = secant(i);
    return y[i]
        + width
            * t
            * (derivatives[i]
                + t
                    * (3 * secant
                        - 2 * derivatives[i]
                        - derivatives[i + 1]
                        + t * (derivatives[i] + derivatives[i + 1] - 2 * secant)));
  }

  /** The least x at which a rising curve reaches this y, or the nearer end if it never does. */
  public double inverse(double value) {
    if (value <= y[0] || value > y[y.length - 1]) {
      return x[value <= y[0] ? 0 : x.length - 1];
    }
    double low = x[0];
    double high = x[x.length - 1];
    for (int i = 0; i < 44; i++) {
      double middle = (low + high) / 2;
      if (at(middle) < value) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  private double secant(int i) {
    return (y[i + 1] - y[i]) / (x[i + 1] - x[i]);
  }
}
