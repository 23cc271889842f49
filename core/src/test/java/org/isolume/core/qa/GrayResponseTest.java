package org.isolume.core.qa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.isolume.core.gsdf.GsdfRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GrayResponseTest {
  @Test
  void aGammaDisplayIsFarOffInItsSecondAndThirdSteps() {
    var response =
        GrayResponse.of(
            IntStream.range(0, 18).mapToDouble(i -> 1 + 349 * Math.pow(i / 17.0, 2.2)).toArray());
    assertThat(100 * response.maxContrastError()).isCloseTo(50.9, within(0.1));
    assertThat(100 * response.maxJndStepError()).isCloseTo(65.0, within(0.1));
    assertThat(response.steps().get(1).contrastError()).isEqualTo(response.maxContrastError());
    assertThat(response.steps().get(2).jndStepError()).isEqualTo(response.maxJndStepError());
  }

  @ParameterizedTest
  @CsvSource({"0, 0, 0", "0.25, 6.9, 8.2", "0.5, 12.7, 14.7", "1.0, 21.9, 24.4"})
  void unplannedRoomLightFlattensTheFirstStep(double light, double contrast, double jnd) {
    GsdfRange range = GsdfRange.between(1, 350);
    var response =
        GrayResponse.of(
            IntStream.range(0, 18).mapToDouble(i -> range.luminanceAt(i / 17.0) + light).toArray());
    assertThat(100 * response.maxContrastError()).isCloseTo(contrast, within(0.1));
    assertThat(100 * response.steps().get(0).jndStepError()).isCloseTo(-jnd, within(0.1));
  }
}
