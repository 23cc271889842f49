package org.isolume.core.model;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.isolume.core.Text;
import org.isolume.core.color.Rgb;
import org.isolume.core.model.ResponseFit.Withheld;

/**
 * How much worse than it expects a fit predicts the display's own withheld readings. The ranges of
 * a calibration are widened by this, for gray and each sweep apart, and by level.
 */
final class Surprises {
  /** The readings that count for a level lie within about this much of its square root. */
  private static final double REACH = 0.12;

  /** The fit's own expectation counts as this many readings. */
  private static final double PRIOR_READINGS = 3;

  /** A wild reading counts as no more than this many standard deviations. */
  private static final double WILDEST = 5;

  /** The fourth moment of a standard normal value. */
  private static final double NORMAL = 3;

  /** The factor from which a note says so. Chance alone seldom reaches it. */
  private static final double NOTED = 2;

  private static final int PLACES = 32;

  /** Channels differ, so a reading of other channels counts for this much. */
  private static final double OTHER_CHANNELS = 0.1;

  /** By the channels that dominate a drive, and then by level. Gray has all three. */
  private final double[][] factors = new double[8][];

  Surprises(List<Withheld> withheld) {
    Arrays.setAll(factors, channels -> byLevel(withheld, channels));
  }

  /** The factor on the errors at a drive, which is at least 1. */
  double at(Rgb drive) {
    return factors[dominant(drive)][(int) Math.round(PLACES * root(drive))];
  }

  /** A sentence if readings are missed by clearly more than their noise, or none. */
  List<String> notes() {
    IntToDoubleFunction largest =
        place -> Arrays.stream(factors).mapToDouble(each -> each[place]).max().orElseThrow();
    int worst =
        IntStream.rangeClosed(0, PLACES)
            .boxed()
            .max(Comparator.comparingDouble(largest::applyAsDouble))
            .orElseThrow();
    if (largest.applyAsDouble(worst) < NOTED) {
      return List.of();
    }
    return List.of(
        Text.format(
            "Near level %d the fit misses withheld readings by more than their noise, so the ranges are wider. 'isolume patches --for' lists a second round that helps.",
            255 * worst * worst / PLACES / PLACES));
  }

  /** By fourth powers, since a display is judged by its worst step. */
  private static double[] byLevel(List<Withheld> withheld, int channels) {
    double[] sums = new double[PLACES + 1];
    double[] counts = new double[PLACES + 1];
    for (Withheld each : withheld) {
      double share = dominant(each.patch().drive()) == channels ? 1 : OTHER_CHANNELS;
      double square = Math.min(WILDEST * WILDEST, each.surprise() * each.surprise());
      double root = root(each.patch().drive());
      for (int place = 0; place <= PLACES; place++) {
        double distance = (root - (double) place / PLACES) / REACH;
        double weight = share / (1 + distance * distance * distance * distance);
        sums[place] += weight * square * square / NORMAL;
        counts[place] += weight;
      }
    }
    Arrays.setAll(
        sums,
        place ->
            Math.max(
                1,
                Math.pow((sums[place] + PRIOR_READINGS) / (counts[place] + PRIOR_READINGS), 0.25)));
    return sums;
  }

  /** A bit for each channel that has at least half of the highest level. */
  private static int dominant(Rgb drive) {
    double half = Math.max(drive.red(), Math.max(drive.green(), drive.blue())) / 2;
    return (drive.red() >= half ? 4 : 0)
        + (drive.green() >= half ? 2 : 0)
        + (drive.blue() >= half ? 1 : 0);
  }

  private static double root(Rgb drive) {
    return Math.sqrt(Math.max(drive.red(), Math.max(drive.green(), drive.blue())));
  }
}
