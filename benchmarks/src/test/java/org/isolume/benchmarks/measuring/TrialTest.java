package org.isolume.benchmarks.measuring;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.isolume.cli.common.Connection;
import org.isolume.core.display.IdealPanel;
import org.junit.jupiter.api.Test;

class TrialTest {
  @Test
  void noisyDriftingPanelsEndWithinFivePercentFromAHundredReadings() {
    try (Connection services = Connection.inProcess()) {
      assertThat(
              IntStream.rangeClosed(1, 20)
                  .mapToObj(seed -> Trial.run(new RandomPanel(seed), seed, services.channel()))
                  .toList())
          .allMatch(trial -> trial.passed() && trial.readings() <= 100)
          .filteredOn(Trial::isWithinFivePercent)
          .hasSizeGreaterThanOrEqualTo(19);
    }
  }

  @Test
  void everyIdealPanelPassesOnceCalibrated() {
    try (Connection services = Connection.inProcess()) {
      assertThat(
              Arrays.stream(IdealPanel.values())
                  .map(panel -> Trial.run(panel, 1, services.channel())))
          .allMatch(trial -> trial.passed() && trial.trueErrorPercent() < 6);
    }
  }
}
