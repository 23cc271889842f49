package org.isolume.core.model;

/**
 * MacKay's fixed-point update of a variance towards the greatest marginal likelihood, under a wide
 * log-normal prior. Where the readings say nothing, the variance stays typical.
 */
final class Evidence {
  /** Two over the prior's variance of the logarithm: a factor of 4.5 in standard deviation. */
  private static final double PULL = 2 / 9.0;

  private Evidence() {}

  /**
   * @param squares the sum of squares that the variance is to explain, over the variance
   * @param freedom what that sum should be
   */
  static double update(double variance, double typical, double squares, double freedom) {
    double above = Math.log(variance / typical);
    return variance
        * (Math.max(0, squares) + PULL * (1 + Math.max(0, -above)))
        / (Math.max(0, freedom) + PULL * (1 + Math.max(0, above)));
  }
}
