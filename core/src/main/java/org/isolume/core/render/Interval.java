package org.isolume.core.render;

/** The values that a stage can give, both ends included. */
public record Interval(double min, double max) {
  public static Interval between(double one, double other) {
    return new Interval(Math.min(one, other), Math.max(one, other));
  }

  /** From 0 at the lower end to 1 at the upper. */
  double share(double value) {
    return max > min ? Math.max(0, Math.min(1, (value - min) / (max - min))) : 0;
  }
}
