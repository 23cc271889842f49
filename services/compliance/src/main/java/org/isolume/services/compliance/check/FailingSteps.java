package org.isolume.services.compliance.check;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.core.Text;
import org.isolume.core.measurement.SeenReading;
import org.isolume.core.measurement.Spot;
import org.isolume.core.qa.GrayAssessment;
import org.isolume.core.qa.GrayResponse;
import org.isolume.core.qa.Uniformity;
import org.isolume.v1.Limit;
import org.isolume.v1.Metric;
import org.isolume.v1.TestResult;
import org.isolume.v1.TestStatus;
import org.jspecify.annotations.Nullable;

/** Where a display failed: between which gray levels, or at which spots. */
final class FailingSteps {
  /** The two measures of a step's error. */
  static final List<Metric> METRICS = List.of(Metric.CONTRAST_ERROR, Metric.JND_STEP_ERROR);

  private FailingSteps() {}

  /** The indices of the steps that miss a limit on this metric. Empty if no such test failed. */
  static List<Integer> of(List<TestResult> tests, Metric metric, GrayResponse response) {
    Limit limit = strictestMissed(tests, metric);
    if (limit == null) {
      return List.of();
    }
    int worst = worst(metric, response);
    return IntStream.range(0, response.steps().size())
        .filter(i -> i == worst || Math.abs(percent(metric, response, i)) > limit.getValue())
        .boxed()
        .toList();
  }

  /** A sentence for each failed test of steps or spots, each after a space. */
  static String describe(
      List<TestResult> tests, @Nullable GrayAssessment gray, @Nullable Uniformity uniformity) {
    GrayResponse response = gray == null ? null : gray.responses().get(18);
    String steps =
        response == null
            ? ""
            : METRICS.stream()
                .map(metric -> describe(tests, metric, response))
                .collect(Collectors.joining());
    Limit limit = strictestMissed(tests, Metric.LUMINANCE_UNIFORMITY);
    return limit == null || uniformity == null ? steps : steps + describe(limit, uniformity);
  }

  /** The signed error of a step. */
  static double percent(Metric metric, GrayResponse response, int index) {
    GrayResponse.Step step = response.steps().get(index);
    return 100 * (metric == Metric.CONTRAST_ERROR ? step.contrastError() : step.jndStepError());
  }

  /** The levels of one of the 17 steps, such as "0 to 15". */
  static String levels(int index) {
    return 15 * index + " to " + 15 * (index + 1);
  }

  static int worst(Metric metric, GrayResponse response) {
    return IntStream.range(0, response.steps().size())
        .boxed()
        .max(Comparator.comparingDouble(i -> Math.abs(percent(metric, response, i))))
        .orElseThrow();
  }

  static @Nullable Limit strictestMissed(List<TestResult> tests, Metric metric) {
    return tests.stream()
        .filter(test -> test.getStatus() == TestStatus.FAILED)
        .map(TestResult::getLimit)
        .filter(limit -> limit.getMetric() == metric)
        .min(Comparator.comparingDouble(Limit::getValue))
        .orElse(null);
  }

  private static String describe(List<TestResult> tests, Metric metric, GrayResponse response) {
    int count = of(tests, metric, response).size();
    int worst = worst(metric, response);
    return count == 0
        ? ""
        : Text.format(
            " The %s fails in %s from level %s (%+.2f%%).",
            metric == Metric.CONTRAST_ERROR ? "contrast" : "JND step",
            count == 1 ? "the step" : count + " of the 17 steps, worst",
            levels(worst),
            percent(metric, response, worst));
  }

  private static String describe(Limit limit, Uniformity uniformity) {
    Uniformity.Formula formula = UniformityTests.formula(limit);
    Uniformity.Field field =
        uniformity.fields().stream()
            .max(Comparator.comparingDouble(each -> each.percent(formula)))
            .orElseThrow();
    List<Map.Entry<Spot, SeenReading>> spots =
        field.spots().entrySet().stream()
            .sorted(Comparator.comparingDouble(spot -> spot.getValue().seenLuminance()))
            .toList();
    return Text.format(
        " The uniformity is worst at gray %s: darkest at the %s, brightest at the %s.",
        Text.number(255 * field.level()),
        spots.get(0).getKey().label(),
        spots.get(spots.size() - 1).getKey().label());
  }
}
