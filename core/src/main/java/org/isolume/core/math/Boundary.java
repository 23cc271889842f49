package org.isolume.core.math;

import java.util.function.DoublePredicate;

/** Finds where a condition stops holding. */
public final class Boundary {
  private static final int HALVINGS = 24;

  private Boundary() {}

  /** The last value that holds, on the way from one that does to one that does not. */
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
