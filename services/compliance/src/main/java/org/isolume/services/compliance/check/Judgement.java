package org.isolume.services.compliance.check;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.isolume.core.BadInputException;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Xyz;
import org.isolume.core.colorqa.ColorAccuracy;
import org.isolume.core.colorqa.ColorSweeps;
import org.isolume.core.measurement.RoomLight;
import org.isolume.core.qa.GrayAssessment;
import org.isolume.core.qa.GrayResponse;
import org.isolume.core.qa.GrayTracking;
import org.isolume.core.qa.Uniformity;
import org.isolume.v1.Comparison;
import org.isolume.v1.Limit;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.Metric;
import org.isolume.v1.PairedDisplay;
import org.isolume.v1.Policy;
import org.isolume.v1.TestResult;
import org.isolume.v1.TestStatus;
import org.isolume.v1.Verdict;
import org.jspecify.annotations.Nullable;

/** The test results for a policy's limits, and the verdict that follows from them. */
record Judgement(Policy policy, List<TestResult> tests) {
  /** The relative tolerance within which a value equals its limit, for floating-point error. */
  private static final double EQUAL = 1e-12;

  static Judgement of(
      Policy policy,
      GrayAssessment gray,
      @Nullable ColorSweeps sweeps,
      @Nullable RoomLight roomLight) {
    return new Judgement(
        policy,
        policy.getLimitsList().stream()
            .map(limit -> test(limit, value(limit.getMetric(), gray, sweeps, roomLight)))
            .toList());
  }

  /** Returns a judgement in which every test is NOT_MEASURED. */
  static Judgement unmeasured(Policy policy) {
    return new Judgement(
        policy, policy.getLimitsList().stream().map(limit -> test(limit, null)).toList());
  }

  /** Returns a copy with the uniformity limits evaluated, if uniformity was measured. */
  Judgement with(@Nullable Uniformity uniformity) {
    return uniformity == null
        ? this
        : new Judgement(
            policy,
            tests.stream()
                .map(
                    each ->
                        switch (each.getLimit().getMetric()) {
                          case LUMINANCE_UNIFORMITY ->
                              test(
                                  each.getLimit(),
                                  uniformity.percent(UniformityTests.formula(each.getLimit())));
                          case COLOR_UNIFORMITY ->
                              test(each.getLimit(), uniformity.colorDistance());
                          default -> each;
                        })
                .toList());
  }

  /** Returns a copy with the limits on matching and on the illuminance that the file states. */
  Judgement with(MeasurementSet set, @Nullable GrayAssessment gray) {
    List<TestResult> all = new ArrayList<>();
    for (TestResult each : tests) {
      Double value =
          switch (each.getLimit().getMetric()) {
            case ILLUMINANCE -> set.hasStatedLux() ? set.getStatedLux() : null;
            case LUMINANCE_MATCHING -> luminanceMismatch(set.getPartnersList(), gray);
            case COLOR_MATCHING -> colorMismatch(set.getPartnersList(), gray);
            default -> null;
          };
      all.add(value == null ? each : test(each.getLimit(), value));
    }
    return new Judgement(policy, all);
  }

  /** Returns a copy with the limits on colour accuracy evaluated, if it was measured. */
  Judgement withAccuracy(@Nullable ColorAccuracy accuracy) {
    List<TestResult> all = new ArrayList<>();
    for (TestResult each : tests) {
      Double value =
          accuracy == null ? null : ColorAccuracyTests.value(each.getLimit().getMetric(), accuracy);
      all.add(value == null ? each : test(each.getLimit(), value));
    }
    return new Judgement(policy, all);
  }

  /** IEC 62563-1's 100 (highest - lowest) / lowest, against the partner that differs most. */
  private static @Nullable Double luminanceMismatch(
      List<PairedDisplay> partners, @Nullable GrayAssessment gray) {
    if (gray == null || partners.isEmpty()) {
      return null;
    }
    double own = gray.grays().top().seenLuminance();
    return partners.stream()
        .mapToDouble(PairedDisplay::getMaxLuminance)
        .map(other -> 100 * Math.abs(own - other) / Math.min(own, Math.max(0, other)))
        .max()
        .orElseThrow();
  }

  private static @Nullable Double colorMismatch(
      List<PairedDisplay> partners, @Nullable GrayAssessment gray) {
    Xyz own = gray == null ? null : gray.grays().top().seenXyz();
    if (own == null) {
      return null;
    }
    try {
      return partners.stream()
          .filter(PairedDisplay::hasWhite)
          .map(other -> new Chromaticity(other.getWhite().getX(), other.getWhite().getY()))
          .map(own.chromaticity()::distanceTo)
          .max(Comparator.naturalOrder())
          .orElse(null);
    } catch (IllegalArgumentException e) {
      throw new BadInputException("A partner's white: " + e.getMessage() + ".", e);
    }
  }

  Verdict verdict() {
    if (!having(TestStatus.FAILED).isEmpty()) {
      return Verdict.FAIL;
    }
    boolean noResponse =
        having(TestStatus.NOT_MEASURED).stream()
            .map(test -> test.getLimit().getMetric())
            .anyMatch(
                metric ->
                    metric == Metric.CONTRAST_ERROR
                        || metric == Metric.JND_STEP_ERROR
                        || metric == Metric.COLOR_STEP_ERROR
                        || ColorAccuracyTests.METRICS.contains(metric));
    return noResponse || having(TestStatus.PASSED).isEmpty() ? Verdict.INCOMPLETE : Verdict.PASS;
  }

  /** {@code where} says where the display failed, after a space. */
  String summary(String where) {
    List<TestResult> failed = having(TestStatus.FAILED);
    int passed = having(TestStatus.PASSED).size();
    String under = " of " + policy.getId() + " (version " + policy.getVersion() + ")";
    String outcome =
        switch (verdict()) {
          case FAIL ->
              "Outside "
                  + failed.size()
                  + " of the "
                  + (failed.size() + passed)
                  + " measured limits"
                  + under
                  + ": "
                  + names(failed)
                  + ".";
          case PASS ->
              "Within the "
                  + (passed == 1 ? "one measured limit" : passed + " measured limits")
                  + under
                  + ".";
          default -> "Too little was measured for a verdict on the limits" + under + ".";
        };
    return outcome + where + unmeasuredWords();
  }

  /** The end of the summary, or empty. */
  String unmeasuredWords() {
    List<TestResult> missing = having(TestStatus.NOT_MEASURED);
    return missing.isEmpty() ? "" : " Not measured: " + names(missing) + ".";
  }

  /** The tests that count towards the verdict and ended this way. */
  private List<TestResult> having(TestStatus status) {
    return tests.stream()
        .filter(test -> test.getStatus() == status && !test.getLimit().getAdvisory())
        .toList();
  }

  static String names(List<TestResult> tests) {
    return tests.stream()
        .map(test -> test.getName().replaceFirst(" \\(.*", ""))
        .distinct()
        .collect(Collectors.joining(", "));
  }

  private static TestResult test(Limit limit, @Nullable Double value) {
    TestResult.Builder test =
        TestResult.newBuilder().setName(TestTable.name(limit.getMetric())).setLimit(limit);
    if (value == null) {
      return test.setStatus(TestStatus.NOT_MEASURED).build();
    }
    Comparison comparison = limit.getComparison();
    boolean floor = comparison == Comparison.AT_LEAST || comparison == Comparison.ABOVE;
    double margin = floor ? value - limit.getValue() : limit.getValue() - value;
    margin = Math.abs(margin) <= EQUAL * Math.abs(limit.getValue()) ? 0 : margin;
    if (Double.isFinite(value)) {
      test.setValue(value).setMargin(margin);
    }
    boolean met =
        margin > 0
            || (margin == 0
                && (comparison == Comparison.AT_LEAST || comparison == Comparison.AT_MOST));
    return test.setStatus(
            met
                ? TestStatus.PASSED
                : limit.getAdvisory() ? TestStatus.ADVICE_NOT_MET : TestStatus.FAILED)
        .build();
  }

  private static @Nullable Double value(
      Metric metric,
      GrayAssessment gray,
      @Nullable ColorSweeps sweeps,
      @Nullable RoomLight roomLight) {
    GrayResponse response = gray.responses().get(18);
    GrayTracking tracking = gray.tracking();
    return switch (metric) {
      case MIN_LUMINANCE -> gray.grays().black().seenLuminance();
      case MAX_LUMINANCE -> gray.grays().top().seenLuminance();
      case LUMINANCE_RATIO -> gray.luminanceRatio();
      case AMBIENT_RATIO -> gray.ambientRatio();
      case CONTRAST_ERROR -> response == null ? null : 100 * response.maxContrastError();
      case JND_STEP_ERROR -> response == null ? null : 100 * response.maxJndStepError();
      case GRAY_TRACKING -> tracking == null ? null : tracking.fromWhite();
      case WHITE_POINT -> tracking == null ? null : tracking.white().distanceTo(Chromaticity.D65);
      case ILLUMINANCE -> roomLight == null ? null : roomLight.illuminanceLux();
      case COLOR_STEP_ERROR -> sweeps == null ? null : 100 * sweeps.maxDeviation();
      default -> null;
    };
  }
}
