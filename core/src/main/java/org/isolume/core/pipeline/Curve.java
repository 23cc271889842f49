package org.isolume.core.pipeline;

/** A function of one channel, from 0..1 to 0..1. */
@FunctionalInterface
public interface Curve {
  /** Passes every value through, even one outside 0..1. */
  Curve IDENTITY = x -> x;

  double apply(double x);

  /** The inverse of a monotone curve, found by bisection. Values out of reach give an end. */
  default Curve inverse() {
    boolean rising = apply(1) >= apply(0);
    return y -> {
      double low = 0;
      double high = 1;
      for (int i = 0; i < 44; i++) {
        double middle = (low + high) / 2;
        if ((apply(middle) <= y) == rising) {
          low = middle;
        } else {
          high = middle;
        }
      }
      return high == 1 ? 1 : low;
    };
  }

  /** The nearest value in 0..1; zero for NaN. */
  static double clamp(double x) {
    return x > 0 ? (x < 1 ? x : 1) : 0;
  }
}
