package org.isolume.services.compliance.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.LabelledValue;
import org.isolume.v1.Limit;
import org.isolume.v1.Metric;
import org.isolume.v1.Policy;
import org.isolume.v1.Trust;
import org.isolume.v1.VisualFinding;
import org.junit.jupiter.api.Test;

class PolicyRevisionTest {
  @Test
  void everyEarlierVersionOfABuiltInPolicyIsKeptAndAccepted() {
    assertThat(Policies.SUPERSEDED)
        .isNotEmpty()
        .allSatisfy(old -> assertThat(chosen(old)).isEqualTo(old));
    for (Policy newest : Policies.BUILT_IN) {
      assertThat(
              Policies.SUPERSEDED.stream()
                  .filter(old -> old.getId().equals(newest.getId()))
                  .map(Policy::getVersion))
          .as(newest.getId())
          .doesNotHaveDuplicates()
          .hasSize(newest.getVersion() - 1)
          .allMatch(version -> version < newest.getVersion());
    }
  }

  @Test
  void ranzcrAsksMoreLightOfMammography() {
    assertThat(Policies.BUILT_IN)
        .filteredOn(policy -> policy.getId().startsWith("ranzcr-"))
        .flatExtracting(Policy::getLimitsList)
        .filteredOn(limit -> limit.getMetric() == Metric.MAX_LUMINANCE)
        .extracting(Limit::getValue)
        .containsExactly(350.0, 450.0);
  }

  @Test
  void aSecondHandLimitSaysWhoQuotedIt() {
    assertThat(Policies.BUILT_IN)
        .flatExtracting(Policy::getLimitsList)
        .filteredOn(limit -> limit.getTrust() == Trust.SECOND_HAND)
        .allMatch(limit -> limit.getSource().contains(", as "));
  }

  @Test
  void anIdAloneMeansTheNewestVersion() {
    assertThat(Policies.chosenBy(CheckRequest.getDefaultInstance())).isIn(Policies.BUILT_IN);
  }

  @Test
  void otherLimitsOrAnUnknownVersionCannotBorrowABuiltInId() {
    Policy old = Policies.SUPERSEDED.get(0);
    for (Policy.Builder changed :
        List.of(
            old.toBuilder().removeLimits(0),
            old.toBuilder().setVersion(2),
            old.toBuilder().setVersion(99))) {
      assertThatThrownBy(() -> chosen(changed.build()))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("differs from the built-in");
    }
  }

  @Test
  void theCopyInAResultWithColourSweepsIsAccepted() {
    Policy inResult = Policies.withColorLimit(Policies.BUILT_IN.get(0), false);
    assertThat(chosen(inResult)).isEqualTo(inResult);
  }

  @Test
  void everyBuiltInUniformityLimitNamesItsFormula() {
    assertThat(
            Policies.BUILT_IN.stream()
                .flatMap(policy -> policy.getLimitsList().stream())
                .filter(limit -> limit.getMetric() == Metric.LUMINANCE_UNIFORMITY))
        .isNotEmpty()
        .noneMatch(
            limit ->
                limit.getUniformityFormula()
                    == Limit.UniformityFormula.UNIFORMITY_FORMULA_UNSPECIFIED);
  }

  @Test
  void whatAStandardAsksBeyondTheLimitsIsListedUntilItIsAnswered() {
    assertThat(Policies.BUILT_IN)
        .filteredOn(policy -> !policy.getId().startsWith("isolume-"))
        .allMatch(policy -> !UnjudgedTests.note(policy, List.of()).isEmpty());
    assertThat(Policies.SUPERSEDED)
        .filteredOn(policy -> policy.getId().equals("din6868-157-mammography"))
        .allMatch(old -> UnjudgedTests.of(old, List.of()).contains("the room's illuminance"));
    VisualFinding.Builder noise =
        VisualFinding.newBuilder().setAnswer(LabelledValue.newBuilder().setLabel("Visual: noise"));
    Policy tg18 = Policies.builtIn("tg18-primary");
    assertThat(
            UnjudgedTests.of(
                tg18, List.of(noise.setOutcome(VisualFinding.Outcome.NOT_DONE).build())))
        .contains("noise");
    assertThat(
            UnjudgedTests.of(tg18, List.of(noise.setOutcome(VisualFinding.Outcome.PASSED).build())))
        .contains("resolution", "specular reflection", "geometric distortion")
        .doesNotContain("noise");
  }

  private static Policy chosen(Policy policy) {
    return Policies.chosenBy(CheckRequest.newBuilder().setPolicy(policy).build());
  }
}
