package org.isolume.services.fleet.state;

import org.isolume.v1.Comparison;
import org.isolume.v1.Limit;
import org.isolume.v1.TestResult;
import org.isolume.v1.TestStatus;
import org.jspecify.annotations.Nullable;

/** Compares a value with a limit, for the tests that no single display's Check can make. */
final class Limits {
  /** The relative tolerance within which a value equals its limit, for floating-point error. */
  private static final double EQUAL = 1e-12;

  private Limits() {}

  static boolean isFloor(Limit limit) {
    return limit.getComparison() == Comparison.AT_LEAST
        || limit.getComparison() == Comparison.ABOVE;
  }

  static TestResult test(String name, Limit limit, @Nullable Double value) {
    TestResult.Builder test = TestResult.newBuilder().setName(name).setLimit(limit);
    if (value == null) {
      return test.setStatus(TestStatus.NOT_MEASURED).build();
    }
    double margin = (isFloor(limit) ? 1 : -1) * (value - limit.getValue());
    boolean met =
        Math.abs(margin) <= EQUAL * Math.abs(limit.getValue())
            ? limit.getComparison() == Comparison.AT_LEAST
                || limit.getComparison() == Comparison.AT_MOST
            : margin > 0;
    TestStatus missed = limit.getAdvisory() ? TestStatus.ADVICE_NOT_MET : TestStatus.FAILED;
    return test.setValue(value)
        .setMargin(margin)
        .setStatus(met ? TestStatus.PASSED : missed)
        .build();
  }
}
