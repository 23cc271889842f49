package org.isolume.services.compliance.check;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.isolume.core.Text;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Lab;
import org.isolume.core.colorqa.AccuracyPatch;
import org.isolume.core.colorqa.ColorAccuracy;
import org.isolume.core.measurement.Measurements;
import org.isolume.services.common.MeasurementMessages;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.ColorAccuracyResult;
import org.isolume.v1.Limit;
import org.isolume.v1.Metric;
import org.isolume.v1.Policy;
import org.jspecify.annotations.Nullable;

/** The tests of colour accuracy against sRGB. */
final class ColorAccuracyTests {
  static final String POLICY = "isolume-pathology";

  /** The metrics that need the patches. */
  static final Set<Metric> METRICS =
      Set.of(
          Metric.MEAN_COLOR_ERROR,
          Metric.MAX_COLOR_ERROR,
          Metric.STAIN_COLOR_ERROR,
          Metric.SRGB_COVERAGE);

  private static final int MAX_NAMED = 6;

  private ColorAccuracyTests() {}

  static boolean areIn(Policy policy) {
    return policy.getLimitsList().stream().anyMatch(limit -> METRICS.contains(limit.getMetric()));
  }

  static boolean areBindingIn(Policy policy) {
    return policy.getLimitsList().stream()
        .anyMatch(limit -> METRICS.contains(limit.getMetric()) && !limit.getAdvisory());
  }

  /** Whether a policy asks for sRGB in place of the GSDF, whose figures then mean nothing. */
  static boolean replaceGsdfIn(Policy policy) {
    return areBindingIn(policy)
        && policy.getLimitsList().stream()
            .map(Limit::getMetric)
            .noneMatch(each -> each == Metric.CONTRAST_ERROR || each == Metric.JND_STEP_ERROR);
  }

  /** Adds Isolume's limits on colour and white, unless the policy binds colour accuracy itself. */
  static Policy addedTo(Policy policy) {
    if (areBindingIn(policy)) {
      return policy;
    }
    return policy.toBuilder()
        .setId(policy.getId() + ".srgb")
        .addAllLimits(
            Policies.builtIn(POLICY).getLimitsList().stream()
                .filter(
                    limit ->
                        METRICS.contains(limit.getMetric())
                            || limit.getMetric() == Metric.WHITE_POINT)
                .toList())
        .build();
  }

  /** Null for any other metric. */
  static @Nullable Double value(Metric metric, ColorAccuracy accuracy) {
    return switch (metric) {
      case MEAN_COLOR_ERROR -> accuracy.meanError();
      case MAX_COLOR_ERROR -> accuracy.maxError();
      case STAIN_COLOR_ERROR -> accuracy.maxStainError();
      case SRGB_COVERAGE -> 100 * accuracy.gamutCoverage();
      case WHITE_POINT -> accuracy.white().distanceTo(Chromaticity.D65);
      default -> null;
    };
  }

  /** Adds the figures to a reply, or a note on what is missing. */
  static void describe(
      @Nullable ColorAccuracy accuracy, Measurements measurements, CheckResponse.Builder reply) {
    if (replaceGsdfIn(reply.getPolicy()) && reply.hasLuminanceResponse()) {
      reply
          .getLuminanceResponseBuilder()
          .clearErrors()
          .clearSteps()
          .clearMaxContrastErrorPercent()
          .clearMaxJndStepErrorPercent()
          .clearTotalJnds()
          .clearMeanJndsPerLevel();
    }
    if (accuracy == null) {
      reply.addNotes(missing(ColorAccuracy.missing(measurements)));
      return;
    }
    ColorAccuracyResult.Builder result =
        reply
            .getColorAccuracyBuilder()
            .setMeanError(accuracy.meanError())
            .setMaxError(accuracy.maxError())
            .setMaxStainError(accuracy.maxStainError())
            .setSrgbCoveragePercent(100 * accuracy.gamutCoverage())
            .setWhite(MeasurementMessages.toMessage(accuracy.white()))
            .addAllPrimaries(
                accuracy.primaries().stream().map(MeasurementMessages::toMessage).toList());
    for (ColorAccuracy.Result each : accuracy.patches()) {
      result
          .addPatchesBuilder()
          .setName(each.patch().name())
          .setGroup(ColorAccuracyResult.Group.valueOf(each.patch().group().name()))
          .setPixel(MeasurementMessages.toMessage(each.patch().pixel()))
          .setLuminance(each.seen().y())
          .setReference(message(each.reference()))
          .setMeasured(message(each.measured()))
          .setError(each.error());
    }
  }

  private static String missing(List<AccuracyPatch> patches) {
    return "Colour accuracy needs "
        + AccuracyPatch.ALL.size()
        + " patches, read in colour, which 'isolume patches --target srgb' lists. Missing: "
        + patches.stream()
            .limit(MAX_NAMED)
            .map(
                patch ->
                    Text.format(
                        "%s (%.0f, %.0f, %.0f)",
                        patch.name(),
                        255 * patch.pixel().red(),
                        255 * patch.pixel().green(),
                        255 * patch.pixel().blue()))
            .collect(Collectors.joining(", "))
        + (patches.size() > MAX_NAMED ? " and " + (patches.size() - MAX_NAMED) + " more." : ".");
  }

  private static ColorAccuracyResult.CieLab message(Lab color) {
    return ColorAccuracyResult.CieLab.newBuilder()
        .setL(color.l())
        .setA(color.a())
        .setB(color.b())
        .build();
  }
}
