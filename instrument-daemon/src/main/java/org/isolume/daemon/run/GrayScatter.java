package org.isolume.daemon.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Srgb;
import org.isolume.daemon.store.VideoLuts;
import org.isolume.v1.PatchReading;

/**
 * How far readings on and beside gray lie from the curve through their neighbours. Each figure is a
 * root mean square, as a share of the luminance, and equals the meter's noise on a smooth display.
 *
 * @param dark over the lowest third of the levels, where a level is worth most
 * @param bright over the rest
 */
record GrayScatter(double dark, double bright) {
  private static final int NEIGHBORS = 8;
  private static final double DARK_LEVELS = 1 / 3.0;

  /** In cd/m². Noise is a share of the reading plus a floor, and is even in log(L + this). */
  private static final double NOISE_KNEE = 0.5;

  /** In cd/m². Closer to black, noise hides a gray's own light. */
  private static final double ABOVE_BLACK = 0.05;

  private record Gray(double level, double luminance) {}

  /** {@code noise} is that of y, where a reading's is 1. */
  private record Point(double x, double y, double noise) {}

  static GrayScatter of(List<PatchReading> readings) {
    List<Gray> all = new ArrayList<>();
    for (PatchReading reading : readings) {
      double[] drive = VideoLuts.rgb(reading.getDrive()).toArray();
      double[] sorted = Arrays.stream(drive).sorted().toArray();
      if (sorted[2] - sorted[0] < 2.5 / 255) {
        all.add(new Gray(Srgb.TO_XYZ.apply(drive)[1], reading.getLuminance()));
      }
    }
    all.sort(Comparator.comparingDouble(Gray::level));
    double black = all.get(0).luminance();
    List<Gray> grays =
        all.stream()
            .filter(gray -> gray.level() > 0 && gray.luminance() > black + ABOVE_BLACK)
            .toList();
    if (grays.size() <= 2 * NEIGHBORS) {
      return new GrayScatter(0, 0);
    }
    // A power law is straight on the first axes, and a curve with a linear toe nearly so on the
    // second. A reading is off only as far as it is off both.
    double[] fromPowerLaw =
        residuals(
            grays,
            gray ->
                new Point(
                    Math.log(gray.level()),
                    Math.log(gray.luminance() - black),
                    (gray.luminance() + NOISE_KNEE) / (gray.luminance() - black)));
    double[] fromToe =
        residuals(
            grays,
            gray ->
                new Point(
                    Math.log(gray.level() + 0.15), Math.log(gray.luminance() + NOISE_KNEE), 1));
    Function<DoublePredicate, Double> over =
        levels ->
            Math.sqrt(
                IntStream.range(1, grays.size() - 1)
                    .filter(i -> levels.test(grays.get(i).level()))
                    .mapToDouble(i -> Math.pow(Math.min(fromPowerLaw[i], fromToe[i]), 2))
                    .average()
                    .orElse(0));
    return new GrayScatter(
        over.apply(level -> level < DARK_LEVELS), over.apply(level -> level >= DARK_LEVELS));
  }

  private static double[] residuals(List<Gray> grays, Function<Gray, Point> axes) {
    List<Point> points = grays.stream().map(axes).toList();
    return IntStream.range(0, points.size()).mapToDouble(i -> residual(points, i)).toArray();
  }

  /**
   * A point's distance from the parabola fitted to its neighbours, scaled so that noise alone gives
   * it the standard deviation of one reading.
   */
  private static double residual(List<Point> points, int at) {
    int first = Math.max(0, Math.min(at - NEIGHBORS / 2, points.size() - NEIGHBORS - 1));
    List<Point> near = new ArrayList<>(points.subList(first, first + NEIGHBORS + 1));
    double span = near.get(NEIGHBORS).x() - near.get(0).x() + 1e-9;
    Point point = near.remove(at - first);
    // The start keeps the equations solvable where the neighbours share their levels.
    double[] sums = {0, 0, 1e-9, 0, 1e-9};
    double[] moments = new double[3];
    for (Point each : near) {
      for (int power = 0; power < sums.length; power++) {
        double term = Math.pow((each.x() - point.x()) / span, power) / Math.pow(each.noise(), 2);
        sums[power] += term;
        if (power < moments.length) {
          moments[power] += term * (each.y() - point.y());
        }
      }
    }
    Matrix3 covariance =
        new Matrix3(sums[0], sums[1], sums[2], sums[1], sums[2], sums[3], sums[2], sums[3], sums[4])
            .inverse();
    return Math.abs(covariance.apply(moments)[0])
        / Math.sqrt(Math.pow(point.noise(), 2) + covariance.get(0, 0));
  }
}
