package org.isolume.services.common;

import org.isolume.v1.Comparison;
import org.isolume.v1.Limit;
import org.isolume.v1.TestResult;
import org.isolume.v1.TestStatus;
import org.jspecify.annotations.Nullable;

/** Compares a value with a policy's limit. */
public final class Limits {
  /** The relative tolerance within which a value equals its limit, for floating-point error. */
  private static final double EQUAL = 1e-12;

  private Limits() {}

  public static boolean isFloor(Limit limit) {
    return limit.getComparison() == Comparison.AT_LEAST
        || limit.getComparison() == Comparison.ABOVE;
  }

  /**
   * A null value was not measured. One that is not finite is judged, but left out of the result.
   */
  public static TestResult test(String name, Limit limit, @Nullable Double value) {
    TestResult.Builder test = TestResult.newBuilder().setName(name).setLimit(limit);
    if (value == null) {
      return test.setStatus(TestStatus.NOT_MEASURED).build();
    }
    double margin = isFloor(limit) ? value - limit.getValue() : limit.getValue() - value;
    margin = Math.abs(margin) <= EQUAL * Math.abs(limit.getValue()) ? 0 : margin;
    if (Double.isFinite(value)) {
      test.setValue(value).setMargin(margin);
    }
    boolean inclusive =
        limit.getComparison() == Comparison.AT_LEAST || limit.getComparison() == Comparison.AT_MOST;
    boolean met = margin > 0 || (margin == 0 && inclusive);
    TestStatus missed = limit.getAdvisory() ? TestStatus.ADVICE_NOT_MET : TestStatus.FAILED;
    return test.setStatus(met ? TestStatus.PASSED : missed).build();
  }
}
