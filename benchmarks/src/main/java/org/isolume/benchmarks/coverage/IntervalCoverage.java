package org.isolume.benchmarks.coverage;

import io.grpc.Channel;
import java.util.EnumMap;
import java.util.IntSummaryStatistics;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.Comparison;
import org.isolume.v1.ComplianceGrpc;
import org.isolume.v1.DeriveCorrectionRequest;
import org.isolume.v1.Limit;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.MeterRecord;
import org.isolume.v1.MeterTrustGrpc;
import org.isolume.v1.MeterUncertainty;
import org.isolume.v1.Metric;
import org.isolume.v1.Policy;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.TestResult;
import org.isolume.v1.Trust;

/**
 * A simulation that checks displays by their true light and by a meter, and counts how often an
 * interval holds the truth.
 */
final class IntervalCoverage {
  /** A calibrated colorimeter. */
  static final MeterUncertainty GOOD = kind(2, 0.3, 0.005, 0.2, 0.002, 0.0002);

  /** Ten percent off at worst, as the meters of Greene's figure 17 were, and noisy too. */
  static final MeterUncertainty POOR = kind(5, 1.5, 0.03, 0.5, 0.005, 0.0005);

  private static final Policy POLICY =
      Policy.newBuilder()
          .setId("simulation")
          .setVersion(1)
          .setTitle("A limit on everything")
          .addLimits(limit(Metric.MIN_LUMINANCE, Comparison.AT_LEAST, 0.5))
          .addLimits(limit(Metric.MAX_LUMINANCE, Comparison.AT_LEAST, 170))
          .addLimits(limit(Metric.LUMINANCE_RATIO, Comparison.AT_LEAST, 150))
          .addLimits(limit(Metric.AMBIENT_RATIO, Comparison.AT_MOST, 1))
          .addLimits(limit(Metric.CONTRAST_ERROR, Comparison.AT_MOST, 10))
          .addLimits(limit(Metric.JND_STEP_ERROR, Comparison.AT_MOST, 10))
          .addLimits(limit(Metric.GRAY_TRACKING, Comparison.AT_MOST, 0.01))
          .addLimits(limit(Metric.WHITE_POINT, Comparison.AT_MOST, 0.01))
          .addLimits(limit(Metric.LUMINANCE_UNIFORMITY, Comparison.AT_MOST, 30))
          .addLimits(limit(Metric.COLOR_UNIFORMITY, Comparison.AT_MOST, 0.01))
          .build();

  private final Channel services;
  private final Random random;
  private final Map<Metric, IntSummaryStatistics> held = new EnumMap<>(Metric.class);
  private int turned;
  private int turnedUnmarked;
  private int marked;

  IntervalCoverage(Channel services, long seed) {
    this.services = services;
    random = new Random(seed);
  }

  IntervalCoverage ofMeter(
      MeterUncertainty kind, Function<Random, MeasurementSet> displays, int trials) {
    for (int i = 0; i < trials; i++) {
      MeasurementSet truth = displays.apply(random);
      count(truth, new SimulatedMeter(kind, random).read(truth));
    }
    return this;
  }

  /**
   * A poor sensor is corrected to a good meter, and judges later with what the correction states.
   */
  IntervalCoverage ofCorrectedSensor(int trials) {
    for (int i = 0; i < trials; i++) {
      SimulatedMeter sensor = new SimulatedMeter(POOR, random);
      MeasurementSet then = SimulatedDisplay.grays(random);
      MeterRecord record =
          MeterTrustGrpc.newBlockingStub(services)
              .deriveCorrection(
                  DeriveCorrectionRequest.newBuilder()
                      .setSensor(sensor.read(then))
                      .setReference(new SimulatedMeter(GOOD, random).read(then))
                      .build())
              .getRecord();
      MeasurementSet now = SimulatedDisplay.grays(random);
      count(now, sensor.read(now).toBuilder().setMeter(record).build());
    }
    return this;
  }

  /** For each metric that had intervals, how many of them held the truth, in percent. */
  Map<Metric, Double> percents() {
    Map<Metric, Double> percents = new EnumMap<>(Metric.class);
    held.forEach((metric, counts) -> percents.put(metric, 100 * counts.getAverage()));
    return percents;
  }

  /** The verdicts that differ from the true one. */
  int turned() {
    return turned;
  }

  int turnedUnmarked() {
    return turnedUnmarked;
  }

  int marked() {
    return marked;
  }

  private void count(MeasurementSet light, ReadingsInput read) {
    CheckResponse truth = check(ReadingsInput.newBuilder().setMeasurements(light).build());
    CheckResponse stated = check(read);
    for (int i = 0; i < stated.getTestsCount(); i++) {
      TestResult test = stated.getTests(i);
      double value = truth.getTests(i).getValue();
      if (test.hasIntervalLow()) {
        held.computeIfAbsent(test.getLimit().getMetric(), metric -> new IntSummaryStatistics())
            .accept(
                test.getIntervalLow() <= value
                        && (!test.hasIntervalHigh() || value <= test.getIntervalHigh())
                    ? 1
                    : 0);
      }
    }
    boolean wrong = stated.getVerdict() != truth.getVerdict();
    turned += wrong ? 1 : 0;
    turnedUnmarked += wrong && !stated.getMarginal() ? 1 : 0;
    marked += stated.getMarginal() ? 1 : 0;
  }

  private CheckResponse check(ReadingsInput input) {
    return ComplianceGrpc.newBlockingStub(services)
        .check(CheckRequest.newBuilder().setPolicy(POLICY).setInput(input).build());
  }

  private static Limit.Builder limit(Metric metric, Comparison comparison, double value) {
    return Limit.newBuilder()
        .setMetric(metric)
        .setComparison(comparison)
        .setValue(value)
        .setSource("This simulation")
        .setTrust(Trust.CHECKED);
  }

  private static MeterUncertainty kind(
      double scale,
      double linearity,
      double zero,
      double noise,
      double darkNoise,
      double colorNoise) {
    return MeterUncertainty.newBuilder()
        .setScalePercent(scale)
        .setLinearityPercent(linearity)
        .setZeroOffset(zero)
        .setRepeatabilityPercent(noise)
        .setDarkNoise(darkNoise)
        .setColorBias(5 * colorNoise)
        .setColorRepeatability(colorNoise)
        .build();
  }
}
