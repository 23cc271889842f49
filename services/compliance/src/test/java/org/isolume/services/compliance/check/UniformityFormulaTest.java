package org.isolume.services.compliance.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.services.common.FileDisplays;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.Comparison;
import org.isolume.v1.DriveLevel;
import org.isolume.v1.Limit;
import org.isolume.v1.Metric;
import org.isolume.v1.ScreenSpot;
import org.isolume.v1.Trust;
import org.isolume.v1.Verdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Spots of 80, 100, 100, 100 and 120 cd/m² are 20% from their median and 40% apart. */
class UniformityFormulaTest {
  private static final List<ScreenSpot> SPOTS =
      List.of(
          ScreenSpot.SCREEN_SPOT_CENTER,
          ScreenSpot.SCREEN_SPOT_TOP_LEFT,
          ScreenSpot.SCREEN_SPOT_TOP_RIGHT,
          ScreenSpot.SCREEN_SPOT_BOTTOM_LEFT,
          ScreenSpot.SCREEN_SPOT_BOTTOM_RIGHT);

  @ParameterizedTest
  @CsvSource({
    "AAPM TG-270, FROM_MEDIAN, 20, PASS, false",
    "AAPM TG18 (we do not use TG270), EXTREMES, 40, FAIL, false",
    "AAPM TG270, UNIFORMITY_FORMULA_UNSPECIFIED, 20, PASS, true",
    "AAPM TG-270, UNIFORMITY_FORMULA_UNSPECIFIED, 40, FAIL, true"
  })
  void theSourceDecidesOnlyWhereNoFormulaIsNamedAndTheNotesSaySo(
      String source,
      Limit.UniformityFormula formula,
      double percent,
      Verdict verdict,
      boolean assumed) {
    CheckResponse result = check(limit().setSource(source).setUniformityFormula(formula));

    assertThat(result.getTests(0).getValue()).isCloseTo(percent, within(1e-9));
    assertThat(result.getVerdict()).isEqualTo(verdict);
    assertThat(
            result.getNotesList().stream().anyMatch(note -> note.contains("formula was assumed")))
        .isEqualTo(assumed);
  }

  @Test
  void anUnknownOrMisplacedFormulaIsRefused() {
    for (Limit.Builder limit :
        List.of(
            limit().setUniformityFormulaValue(9),
            limit()
                .setMetric(Metric.COLOR_UNIFORMITY)
                .setUniformityFormula(Limit.UniformityFormula.EXTREMES))) {
      assertThatThrownBy(() -> check(limit))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("limit 1: a uniformityFormula");
    }
  }

  private static Limit.Builder limit() {
    return Limit.newBuilder()
        .setMetric(Metric.LUMINANCE_UNIFORMITY)
        .setComparison(Comparison.AT_MOST)
        .setValue(30)
        .setSource("QA manual")
        .setTrust(Trust.CHECKED);
  }

  private static CheckResponse check(Limit.Builder limit) {
    CheckRequest.Builder draft = CheckRequest.newBuilder();
    draft.getPolicyBuilder().setId("own").setVersion(1).addLimits(limit);
    double[] luminances = {80, 100, 100, 100, 120};
    for (int i = 0; i < luminances.length; i++) {
      draft
          .getInputBuilder()
          .getMeasurementsBuilder()
          .addUniformityBuilder()
          .setDrive(DriveLevel.newBuilder().setRed(0.8).setGreen(0.8).setBlue(0.8))
          .setSpot(SPOTS.get(i))
          .setLuminance(luminances[i]);
    }
    CheckRequest request = draft.build();
    return CheckedDisplay.orRefusal(request, FileDisplays.read(request.getInput()).get(0)).reply();
  }
}
