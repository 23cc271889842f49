package org.isolume.benchmarks.coverage;

import static org.assertj.core.api.Assertions.assertThat;

import org.isolume.cli.common.Connection;
import org.junit.jupiter.api.Test;

class IntervalCoverageTest {
  @Test
  void intervalsHoldTheTruthAboutAsOftenAsTheyClaim() {
    try (Connection services = Connection.inProcess()) {
      IntervalCoverage coverage =
          new IntervalCoverage(services.channel(), 7)
              .ofMeter(IntervalCoverage.POOR, SimulatedDisplay::grays, 200);
      // Three standard errors of 200 trials below 95%. On average they must not be needlessly wide.
      assertThat(coverage.percents().values()).hasSize(10).allMatch(percent -> percent >= 90.4);
      assertThat(
              coverage.percents().values().stream()
                  .mapToDouble(each -> each)
                  .average()
                  .orElseThrow())
          .isBetween(94.0, 98.0);
      assertThat(coverage.turned()).isPositive();
      assertThat(coverage.turnedUnmarked()).isLessThanOrEqualTo(2);
    }
  }
}
