package org.isolume.core.meter;

import org.hipparchus.special.Erf;

/** Where a true value lies with a probability of at least 95%. The upper end may be infinite. */
public record Interval(double low, double high) {
  private static final double MISSED = 0.05;

  /**
   * For the largest of some quantities, each measured with a normal error. The largest of noisy
   * values is too large on average, so the interval reaches further down than up. The truth is
   * below it if any of them was measured far too high, and above it only if the one that is truly
   * largest was measured far too low: the 5% is shared evenly among those chances.
   */
  static Interval ofLargest(double[] values, double[] deviations) {
    double each = MISSED / (values.length + 1);
    return ofLargest(values, deviations, beyond(each), beyond(MISSED - each));
  }

  /** For the largest of some distances in a plane, whose error each way has this deviation. */
  static Interval ofLargestDistance(double distance, int count, double deviation) {
    double each = MISSED / (count + 1);
    // Noise lengthens a short distance whichever way it points: Rayleigh's tail, not Gauss's.
    double down = Math.sqrt(-2 * Math.log(each));
    return new Interval(
        Math.max(0, distance - down * deviation), distance + beyond(MISSED - each) * deviation);
  }

  public boolean contains(double value) {
    return low <= value && value <= high;
  }

  Interval notBelowZero() {
    return new Interval(Math.max(0, low), Math.max(0, high));
  }

  /** For this numerator over the quantity. */
  Interval dividing(double numerator) {
    return new Interval(numerator / high, low > 0 ? numerator / low : Double.POSITIVE_INFINITY);
  }

  private static Interval ofLargest(double[] values, double[] deviations, double down, double up) {
    double low = Double.NEGATIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < values.length; i++) {
      low = Math.max(low, values[i] - down * deviations[i]);
      high = Math.max(high, values[i] + up * deviations[i]);
    }
    return new Interval(low, high);
  }

  /** The standard normal value that is exceeded with this probability. */
  private static double beyond(double probability) {
    return Math.sqrt(2) * Erf.erfcInv(2 * probability);
  }
}
