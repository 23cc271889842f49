package org.isolume.services.compliance.check;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.isolume.core.colorqa.ColorAccuracy;
import org.isolume.core.colorqa.ColorSweeps;
import org.isolume.core.measurement.Geometry;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.RoomLight;
import org.isolume.core.qa.GrayAssessment;
import org.isolume.core.qa.GrayResponse;
import org.isolume.core.roomlight.LightRules;
import org.isolume.core.roomlight.LightSpan;
import org.isolume.core.roomlight.RelitGrays;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.Comparison;
import org.isolume.v1.Limit;
import org.isolume.v1.Metric;
import org.isolume.v1.Policy;
import org.isolume.v1.TestResult;
import org.isolume.v1.TestStatus;
import org.isolume.v1.Verdict;

/** The range of room light in which a display still meets a policy. */
final class LightLimits {
  private LightLimits() {}

  /** Adds the ranges and the rules to a reply. */
  static void describe(
      Policy policy,
      GrayAssessment gray,
      Measurements measurements,
      boolean csdf,
      CheckResponse.Builder reply) {
    RoomLight present = measurements.roomLight();
    if (present == null && measurements.geometry() == Geometry.TELESCOPIC) {
      return;
    }
    Double reflection = present == null ? null : present.reflectionCoefficient();
    RelitGrays grays = new RelitGrays(gray, present == null ? 0 : present.reflectedLuminance());
    DoubleFunction<List<TestResult>> failures =
        light -> {
          RoomLight room = new RoomLight(light, reflection);
          return Judgement.of(
                  policy,
                  grays.under(light),
                  csdf ? ColorSweeps.measured(measurements.relit(room)) : null,
                  room)
              .withAccuracy(
                  reply.hasColorAccuracy()
                      ? ColorAccuracy.measured(measurements.relit(room))
                      : null)
              .tests()
              .stream()
              .filter(test -> test.getStatus() == TestStatus.FAILED)
              .toList();
        };
    // No room light mends a screen that is uneven, or unlike its partner.
    boolean uneven =
        reply.getTestsList().stream()
            .filter(test -> test.getStatus() == TestStatus.FAILED)
            .map(test -> test.getLimit().getMetric())
            .anyMatch(
                each ->
                    each == Metric.LUMINANCE_UNIFORMITY
                        || each == Metric.COLOR_UNIFORMITY
                        || each == Metric.LUMINANCE_MATCHING
                        || each == Metric.COLOR_MATCHING);
    LightSpan whole =
        reply.getVerdict() == Verdict.INCOMPLETE || uneven
            ? null
            : grays.where(light -> failures.apply(light).isEmpty());
    if (whole != null) {
      reply.setRoomLight(
          LightMessages.range(
              whole,
              reflection,
              light ->
                  failures.apply(light).stream().map(TestResult::getName).findFirst().orElse("")));
    }
    Metric metric =
        binding(policy, Metric.CONTRAST_ERROR).isEmpty()
            ? Metric.JND_STEP_ERROR
            : Metric.CONTRAST_ERROR;
    Optional<Double> limit = binding(policy, metric).stream().min(Comparator.naturalOrder());
    if (limit.isEmpty() || !grays.levelCounts().contains(18)) {
      return;
    }
    LightSpan contrast =
        grays.where(
            light -> {
              GrayResponse response = grays.response(18, light);
              return 100
                      * (metric == Metric.CONTRAST_ERROR
                          ? response.maxContrastError()
                          : response.maxJndStepError())
                  <= limit.get();
            });
    if (contrast != null) {
      reply.setAmbientHeadroom(
          LightMessages.range(contrast, reflection, light -> TestTable.name(metric)));
    }
    if (present != null && reflection != null) {
      reply.addAllLightRules(
          LightMessages.rules(
              new LightRules(
                  grays.black(),
                  grays.white(),
                  reflection,
                  present.reflectedLuminance() / reflection),
              contrast,
              limit.get(),
              policy.getLimitsList().stream()
                  .filter(
                      each ->
                          each.getMetric() == Metric.LUMINANCE_RATIO
                              && !each.getAdvisory()
                              && (each.getComparison() == Comparison.AT_LEAST
                                  || each.getComparison() == Comparison.ABOVE))
                  .mapToDouble(Limit::getValue)
                  .max()
                  .orElse(0)));
    }
  }

  private static List<Double> binding(Policy policy, Metric metric) {
    return policy.getLimitsList().stream()
        .filter(limit -> limit.getMetric() == metric && !limit.getAdvisory())
        .map(Limit::getValue)
        .toList();
  }
}
