package org.isolume.core.meter;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.isolume.core.calibration.ToneCurve;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.RoomLight;
import org.isolume.core.measurement.SeenReading;
import org.isolume.core.qa.GrayAssessment;
import org.isolume.core.qa.GrayResponse;
import org.isolume.core.qa.GrayTracking;
import org.jspecify.annotations.Nullable;

/**
 * Where a display's true figures lie, given what a meter read. Each is null where nothing is known.
 */
public final class Intervals {
  private final Measurements measurements;
  private final GrayAssessment gray;
  private final Uncertainty meter;
  private final double added;
  private final double black;
  private final double white;

  public Intervals(Measurements measurements, GrayAssessment gray, Uncertainty meter) {
    this.measurements = measurements;
    this.gray = gray;
    this.meter = meter;
    added = measurements.missingRoomLight().y();
    black = raw(gray.grays().black().seenLuminance());
    white = raw(gray.grays().top().seenLuminance());
  }

  public Interval minLuminance() {
    return ofOne(ends -> ends[0] + added).notBelowZero();
  }

  public Interval maxLuminance() {
    return ofOne(ends -> ends[1] + added).notBelowZero();
  }

  /** By way of its inverse, which stays well behaved when black is near zero. */
  public Interval luminanceRatio() {
    Interval ratio = ofOne(ends -> (ends[0] + added) / (ends[1] + added)).dividing(1);
    return new Interval(
        Math.min(ratio.low(), gray.luminanceRatio()),
        Math.max(ratio.high(), gray.luminanceRatio()));
  }

  /** The room light is taken as exact. */
  public @Nullable Interval ambientRatio() {
    RoomLight light = measurements.roomLight();
    return light == null || light.reflectedLuminance() == 0
        ? null
        : ofOne(ends -> ends[0] + added - light.reflectedLuminance())
            .notBelowZero()
            .dividing(light.reflectedLuminance());
  }

  public @Nullable Interval contrastErrorPercent() {
    return ofSteps(GrayResponse.Step::contrastError);
  }

  public @Nullable Interval jndStepErrorPercent() {
    return ofSteps(GrayResponse.Step::jndStepError);
  }

  public @Nullable Interval grayTracking() {
    GrayTracking tracking = gray.tracking();
    long judged =
        gray.grays().steps().stream()
            .filter(step -> step.seenLuminance() >= GrayTracking.DARKEST_JUDGED)
            .count();
    return tracking == null
        ? null
        : Propagation.betweenColors(tracking.fromWhite(), (int) judged - 1, meter);
  }

  public @Nullable Interval whitePoint() {
    GrayTracking tracking = gray.tracking();
    double deviation = Math.hypot(meter.colorBias(), meter.colorRepeatability());
    return tracking == null || deviation == 0
        ? null
        : Interval.ofLargestDistance(tracking.white().distanceTo(Chromaticity.D65), 1, deviation);
  }

  public @Nullable Interval colorStepErrorPercent() {
    return SweepInterval.of(measurements, meter);
  }

  private Interval ofOne(ToDoubleFunction<double[]> ofBlackAndWhite) {
    return Propagation.ofLargest(
        new double[] {black, white},
        meter,
        ends -> new double[] {ofBlackAndWhite.applyAsDouble(ends)});
  }

  private @Nullable Interval ofSteps(ToDoubleFunction<GrayResponse.Step> error) {
    if (!gray.responses().containsKey(18)) {
      return null;
    }
    List<SeenReading> measured = gray.grays().evenlySpaced(18);
    DoubleStream levels;
    if (measured == null) {
      ToneCurve curve = ToneCurve.through(gray.grays().levels(), gray.grays().luminances());
      levels = IntStream.range(0, 18).mapToDouble(i -> curve.at(i / 17.0));
    } else {
      levels = measured.stream().mapToDouble(SeenReading::seenLuminance);
    }
    return Propagation.ofLargest(
            levels.map(this::raw).toArray(),
            meter,
            moved ->
                Propagation.eitherWay(
                    GrayResponse.of(seen(moved)).steps().stream()
                        .mapToDouble(step -> 100 * error.applyAsDouble(step))))
        .notBelowZero();
  }

  private double raw(double seenLuminance) {
    return Math.max(0, seenLuminance - added);
  }

  private double[] seen(double[] raw) {
    return Arrays.stream(raw)
        .map(each -> Math.min(Gsdf.MAX_LUMINANCE, Math.max(0, each + added)))
        .toArray();
  }
}
