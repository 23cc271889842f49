package org.isolume.rpc.internal;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.isolume.v1.Advice;
import org.isolume.v1.CheckResponseOrBuilder;
import org.isolume.v1.Comparison;
import org.isolume.v1.DriveLevel;
import org.isolume.v1.GrayStep;
import org.isolume.v1.LightRange;
import org.isolume.v1.LuminanceResponse;
import org.isolume.v1.Metric;
import org.isolume.v1.TestResult;
import org.isolume.v1.TestStatus;
import org.isolume.v1.VisualFinding;

/**
 * Chooses the {@link Cause} of each failed test from the figures of its result. It needs nothing
 * but the result, so it also explains one that an earlier release stored.
 */
public final class NextSteps {
  /** The levels up to which grays count as the darkest, and from which as the brightest. */
  private static final int DARK = 60;

  private static final int BRIGHT = 195;

  /** A step of less than this share of the mean step shows no difference at all. */
  private static final double FLAT = 0.05;

  /** About how luminance follows the drive, to estimate what a loaded table takes from white. */
  private static final double GAMMA = 2.2;

  /** The ambient ratio that TG18 advises. A room within it is not to blame for a low ratio. */
  private static final double DIM_ROOM = 0.25;

  private final CheckResponseOrBuilder result;
  private final LuminanceResponse response;

  private NextSteps(CheckResponseOrBuilder result) {
    this.result = result;
    response = result.getLuminanceResponse();
  }

  /**
   * What is wrong and what to do, with each cause once. The room and the monitor come before a
   * calibration, since changing them would undo it. Empty if nothing failed.
   */
  public static List<Advice> of(CheckResponseOrBuilder result) {
    NextSteps steps = new NextSteps(result);
    Map<Cause, Advice.Builder> causes = new LinkedHashMap<>();
    for (TestResult test : result.getTestsList()) {
      if (test.getStatus() == TestStatus.FAILED) {
        Advice.Builder advice =
            causes.computeIfAbsent(steps.cause(test), cause -> cause.advice().toBuilder());
        if (!advice.getMetricsList().contains(test.getLimit().getMetric())) {
          advice.addMetrics(test.getLimit().getMetric());
        }
      }
    }
    if (result.getVisualFindingsList().stream()
        .anyMatch(finding -> finding.getOutcome() == VisualFinding.Outcome.FAILED)) {
      causes.put(Cause.FAILED_BY_EYE, Cause.FAILED_BY_EYE.advice().toBuilder());
    }
    return causes.values().stream()
        .map(Advice.Builder::build)
        .sorted(Comparator.comparingInt(Advice::getRemedyValue))
        .toList();
  }

  /** The causes and their steps as running text. Empty if nothing failed. */
  public static String text(CheckResponseOrBuilder result) {
    return of(result).stream().map(NextSteps::text).collect(Collectors.joining(" "));
  }

  /** Such as "The darkest grays are too close together. Calibrate this display." */
  public static String text(Advice advice) {
    return advice.getCause() + " " + advice.getNextStep();
  }

  private Cause cause(TestResult test) {
    Comparison comparison = test.getLimit().getComparison();
    boolean tooLow = comparison == Comparison.AT_LEAST || comparison == Comparison.ABOVE;
    double limit = test.getLimit().getValue();
    return switch (test.getLimit().getMetric()) {
      case MIN_LUMINANCE -> tooLow ? Cause.BLACK_TOO_DARK : brightBlack(limit);
      case MAX_LUMINANCE -> tooLow ? dimWhite(limit) : Cause.WHITE_TOO_BRIGHT;
      case LUMINANCE_RATIO -> tooLow ? lowRatio(limit) : Cause.BLACK_TOO_DARK;
      case AMBIENT_RATIO, ILLUMINANCE -> tooLow ? Cause.ROOM_TOO_DARK : Cause.ROOM_TOO_BRIGHT;
      case CONTRAST_ERROR, JND_STEP_ERROR -> grayCurve();
      case GRAY_TRACKING -> Cause.TINTED_GRAYS;
      case WHITE_POINT -> Cause.TINTED_WHITE;
      case LUMINANCE_UNIFORMITY -> Cause.UNEVEN_LUMINANCE;
      case COLOR_UNIFORMITY -> Cause.UNEVEN_COLOR;
      case LUMINANCE_MATCHING -> Cause.UNLIKE_IN_LUMINANCE;
      case COLOR_MATCHING -> Cause.UNLIKE_IN_COLOR;
      case COLOR_STEP_ERROR -> Cause.UNEVEN_COLOR_STEPS;
      case SRGB_COVERAGE -> Cause.NARROW_GAMUT;
      case MEAN_COLOR_ERROR, MAX_COLOR_ERROR, STAIN_COLOR_ERROR ->
          failed(Metric.SRGB_COVERAGE) ? Cause.NARROW_GAMUT : Cause.WRONG_COLORS;
      case METRIC_UNSPECIFIED, UNRECOGNIZED -> Cause.OUTSIDE_A_LIMIT;
    };
  }

  private Cause dimWhite(double limit) {
    List<DriveLevel> table = result.getMeasurements().getMeasuredThroughList();
    double top = table.isEmpty() ? 1 : strongest(table.get(table.size() - 1));
    boolean withinReach = top < 1 && response.getMaxLuminance() >= limit * Math.pow(top, GAMMA);
    return withinReach ? Cause.WHITE_HELD_DOWN : Cause.WHITE_TOO_DIM;
  }

  /** A white that is too dim explains a low ratio if the white that is asked for would reach it. */
  private Cause lowRatio(double limit) {
    Cause black = brightBlack(response.getMaxLuminance() / limit);
    if (black == Cause.ROOM_TOO_BRIGHT && roomFailed()) {
      return black;
    }
    boolean roomIsDim = black == Cause.ROOM_TOO_BRIGHT && response.getAmbientRatio() <= DIM_ROOM;
    return result.getTestsList().stream()
        .filter(test -> test.getStatus() == TestStatus.FAILED)
        .map(TestResult::getLimit)
        .filter(each -> each.getMetric() == Metric.MAX_LUMINANCE)
        .filter(white -> white.getValue() >= response.getMaxLuminance())
        .filter(white -> white.getValue() / response.getMinLuminance() >= limit)
        .findFirst()
        .map(white -> dimWhite(white.getValue()))
        .orElse(roomIsDim ? Cause.WHITE_TOO_DIM : black);
  }

  /** Black is the room's fault if it would be dark enough with the lights off. */
  private Cause brightBlack(double allowed) {
    boolean darkEnoughItself = response.getMinLuminance() - reflectedLuminance() <= allowed;
    List<DriveLevel> table = result.getMeasurements().getMeasuredThroughList();
    boolean heldUp = !table.isEmpty() && strongest(table.get(0)) > 0;
    if (darkEnoughItself && (roomFailed() || !heldUp)) {
      return Cause.ROOM_TOO_BRIGHT;
    }
    return heldUp ? Cause.BLACK_HELD_UP : Cause.BLACK_TOO_BRIGHT;
  }

  /**
   * A curve that would pass in other room light is explained by the room, any other by its worst
   * step.
   */
  private Cause grayCurve() {
    if (result.hasAmbientHeadroom() && result.getMeasurements().hasAmbient()) {
      LightRange passes = result.getAmbientHeadroom();
      if (passes.hasMaxReflectedLuminance()
          && reflectedLuminance() > passes.getMaxReflectedLuminance()) {
        return roomFailed() ? Cause.ROOM_TOO_BRIGHT : Cause.CALIBRATED_FOR_A_DARKER_ROOM;
      }
      if (reflectedLuminance() < passes.getMinReflectedLuminance()) {
        return Cause.CALIBRATED_FOR_A_BRIGHTER_ROOM;
      }
    }
    List<GrayStep> steps = response.getStepsList();
    if (steps.isEmpty()) {
      return Cause.UNEVEN_GRAYS;
    }
    if (isFlat(steps.get(0)) || isFlat(steps.get(steps.size() - 1))) {
      return Cause.GRAYS_CLIPPED;
    }
    ToDoubleFunction<GrayStep> error =
        failed(Metric.CONTRAST_ERROR)
            ? GrayStep::getContrastErrorPercent
            : GrayStep::getJndStepErrorPercent;
    GrayStep worst =
        steps.stream()
            .max(Comparator.comparingDouble(step -> Math.abs(error.applyAsDouble(step))))
            .orElseThrow();
    boolean tooClose = error.applyAsDouble(worst) < 0;
    if (worst.getToLevel() <= DARK) {
      return tooClose ? Cause.DARK_GRAYS_TOO_CLOSE : Cause.DARK_GRAYS_TOO_FAR;
    }
    if (worst.getFromLevel() >= BRIGHT) {
      return tooClose ? Cause.BRIGHT_GRAYS_TOO_CLOSE : Cause.BRIGHT_GRAYS_TOO_FAR;
    }
    return tooClose ? Cause.MIDDLE_GRAYS_TOO_CLOSE : Cause.MIDDLE_GRAYS_TOO_FAR;
  }

  private boolean isFlat(GrayStep step) {
    return step.getJndsPerLevel() < FLAT * response.getMeanJndsPerLevel();
  }

  /** The room light's part of black as it is seen, in cd/m². */
  private double reflectedLuminance() {
    if (!response.hasAmbientRatio()) {
      // With room light, the ratio is absent only when the display's own black is zero.
      return result.getMeasurements().hasAmbient() ? response.getMinLuminance() : 0;
    }
    return response.getMinLuminance()
        * response.getAmbientRatio()
        / (1 + response.getAmbientRatio());
  }

  private boolean roomFailed() {
    return failed(Metric.AMBIENT_RATIO) || failed(Metric.ILLUMINANCE);
  }

  private boolean failed(Metric metric) {
    return result.getTestsList().stream()
        .anyMatch(
            test -> test.getLimit().getMetric() == metric && test.getStatus() == TestStatus.FAILED);
  }

  private static double strongest(DriveLevel drive) {
    return Math.max(drive.getRed(), Math.max(drive.getGreen(), drive.getBlue()));
  }
}
