package org.isolume.services.compliance.check;

import java.util.List;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.meter.Interval;
import org.isolume.core.meter.Intervals;
import org.isolume.core.meter.Uncertainty;
import org.isolume.core.meter.UniformityIntervals;
import org.isolume.core.qa.GrayAssessment;
import org.isolume.core.qa.Uniformity;
import org.isolume.services.common.StoredMeter;
import org.isolume.services.compliance.meter.MeterWords;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.Limit;
import org.isolume.v1.Metric;
import org.isolume.v1.TestResult;
import org.isolume.v1.TestStatus;
import org.isolume.v1.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * Propagates the meter's uncertainty to each test, and flags marginal results. The verdict itself
 * does not change.
 */
final class Marginality {
  private Marginality() {}

  /**
   * Adds each test's interval to a reply, and marks the results that the meter's uncertainty could
   * reverse.
   */
  static void describe(
      Measurements measurements,
      @Nullable GrayAssessment gray,
      @Nullable Uniformity uniformity,
      CheckResponse.Builder reply) {
    Uncertainty meter =
        StoredMeter.uncertainty(reply.getMeasurements().getMeter().getUncertainty());
    if (meter.equals(Uncertainty.NONE)) {
      return;
    }
    Intervals intervals = gray == null ? null : new Intervals(measurements, gray, meter);
    UniformityIntervals spots =
        uniformity == null
            ? null
            : new UniformityIntervals(uniformity, measurements.missingRoomLight().y(), meter);
    for (TestResult.Builder test : reply.getTestsBuilderList()) {
      Interval interval =
          test.getStatus() == TestStatus.NOT_MEASURED
              ? null
              : interval(test.getLimit(), intervals, spots);
      if (interval != null && Double.isFinite(interval.low())) {
        test.setIntervalLow(interval.low())
            .setMarginal(interval.contains(test.getLimit().getValue()));
        if (Double.isFinite(interval.high())) {
          test.setIntervalHigh(interval.high());
        }
      }
    }
    // One limit that could be missed reverses a pass. A failure is reversed only if every missed
    // limit
    // could.
    TestStatus deciding =
        reply.getVerdict() == Verdict.PASS ? TestStatus.PASSED : TestStatus.FAILED;
    List<TestResult> tests =
        reply.getTestsList().stream()
            .filter(test -> test.getStatus() == deciding && !test.getLimit().getAdvisory())
            .toList();
    List<TestResult> doubtful = tests.stream().filter(TestResult::getMarginal).toList();
    if (!doubtful.isEmpty() && (deciding == TestStatus.PASSED || doubtful.size() == tests.size())) {
      reply
          .setMarginal(true)
          .setSummary(
              reply.getSummary()
                  + " MARGINAL: the meter's uncertainty could have turned "
                  + Judgement.names(doubtful)
                  + ".");
    }
    reply.addNotes(
        "The intervals hold the true value with 95% probability, for a meter with these standard uncertainties: "
            + MeterWords.of(reply.getMeasurements().getMeter().getUncertainty())
            + ". All else, the room light included, is taken as exact.");
    List<TestResult> without =
        reply.getTestsList().stream()
            .filter(test -> test.getStatus() != TestStatus.NOT_MEASURED && !test.hasIntervalLow())
            .toList();
    if (!without.isEmpty()) {
      reply.addNotes(
          "That gives no interval for "
              + Judgement.names(without)
              + ", which could be marginal unmarked.");
    }
  }

  private static @Nullable Interval interval(
      Limit limit, @Nullable Intervals intervals, @Nullable UniformityIntervals spots) {
    return switch (limit.getMetric()) {
      case LUMINANCE_UNIFORMITY ->
          spots == null ? null : spots.luminancePercent(UniformityTests.formula(limit));
      case COLOR_UNIFORMITY -> spots == null ? null : spots.color();
      default -> intervals == null ? null : interval(limit.getMetric(), intervals);
    };
  }

  private static @Nullable Interval interval(Metric metric, Intervals intervals) {
    return switch (metric) {
      case MIN_LUMINANCE -> intervals.minLuminance();
      case MAX_LUMINANCE -> intervals.maxLuminance();
      case LUMINANCE_RATIO -> intervals.luminanceRatio();
      case AMBIENT_RATIO -> intervals.ambientRatio();
      case CONTRAST_ERROR -> intervals.contrastErrorPercent();
      case JND_STEP_ERROR -> intervals.jndStepErrorPercent();
      case GRAY_TRACKING -> intervals.grayTracking();
      case WHITE_POINT -> intervals.whitePoint();
      case COLOR_STEP_ERROR -> intervals.colorStepErrorPercent();
      default -> null;
    };
  }
}
