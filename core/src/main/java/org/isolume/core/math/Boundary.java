package org.isolume.core.math;

import java.util.function.DoublePredicate;

/** Bisection, to find where a condition stops holding. */
public final class Boundary {
  private static final int HALVINGS = 24;

  private Boundary() {}

  /**
   * The last value at which a condition holds, to within 2^−24 of the distance between the ends.
   * Either end may be the larger, and neither is tested.
   *
   * @param holding a value at which it holds
   * @param failing a value at which it does not
   */
  public static double between(double holding, double failing, DoublePredicate holds) {
    double inside = holding;
    double outside = failing;
    for (int i = 0; i < HALVINGS; i++) {
      double middle = (inside + outside) / 2;
      if (holds.test(middle)) {
        inside = middle;
      } else {
        outside = middle;
      }
    }
    return inside;
  }
}
