package org.isolume.services.compliance.check;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Xyz;
import org.isolume.core.colorqa.ColorAccuracy;
import org.isolume.core.colorqa.ColorSweeps;
import org.isolume.core.measurement.RoomLight;
import org.isolume.core.qa.GrayAssessment;
import org.isolume.core.qa.GrayResponse;
import org.isolume.core.qa.GrayTracking;
import org.isolume.core.qa.Uniformity;
import org.isolume.services.common.Limits;
import org.isolume.services.common.MeasurementMessages;
import org.isolume.services.common.Pairs;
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

  /** Returns a copy with the limits on matching and on the illuminance that the readings give. */
  Judgement with(MeasurementSet set, @Nullable GrayAssessment gray) {
    List<PairedDisplay> partners = set.getPartnersList();
    Xyz white = gray == null || partners.isEmpty() ? null : gray.grays().top().seenXyz();
    List<TestResult> all = new ArrayList<>();
    for (TestResult each : tests) {
      Double value =
          switch (each.getLimit().getMetric()) {
            case ILLUMINANCE -> illuminance(set);
            case LUMINANCE_MATCHING ->
                gray == null
                    ? null
                    : Pairs.luminanceDifferencePercent(
                        gray.grays().top().seenLuminance(), partners);
            case COLOR_MATCHING ->
                white == null ? null : Pairs.colorDistance(white.chromaticity(), partners);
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

  /**
   * In lux: as it is stated, or else from the reflected luminance and the reflection coefficient.
   */
  private static @Nullable Double illuminance(MeasurementSet set) {
    if (set.hasStatedLux()) {
      return set.getStatedLux();
    }
    RoomLight light = MeasurementMessages.roomLight(set.getAmbient(), null);
    return light == null ? null : light.illuminanceLux();
  }

  private static TestResult test(Limit limit, @Nullable Double value) {
    return Limits.test(TestTable.name(limit.getMetric()), limit, value);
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
