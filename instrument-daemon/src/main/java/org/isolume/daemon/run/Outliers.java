package org.isolume.daemon.run;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Outlier detection for a gray ramp, by each gray's distance from the curve through its neighbours.
 */
final class Outliers {
  private static final double SUSPECT = 0.03;
  private static final double FAR_OUT = 0.1;
  private static final int NEIGHBORS = 4;

  private Outliers() {}

  /**
   * Returns the worst outlier among the grays with too few agreeing readings: two are needed, or
   * three if it is far out. The grays must be in rising order.
   */
  static Optional<MeasuredPatch> worst(List<MeasuredPatch> grays) {
    if (grays.size() <= NEIGHBORS) {
      return Optional.empty();
    }
    // Power laws are nearly straight on these axes, and a meter's noise is even.
    double[] x =
        grays.stream().mapToDouble(gray -> Math.log(gray.input().green() + 0.15)).toArray();
    double[] y = grays.stream().mapToDouble(gray -> Math.log(gray.luminance() + 0.5)).toArray();
    return IntStream.range(0, x.length)
        .filter(i -> grays.get(i).counted().size() < readingsRequired(departure(x, y, i)))
        .boxed()
        .max(Comparator.comparingDouble(i -> departure(x, y, i)))
        .map(grays::get);
  }

  private static int readingsRequired(double departure) {
    return departure > FAR_OUT ? 3 : departure > SUSPECT ? 2 : 1;
  }

  /**
   * Returns the residual from the cubic through the four nearest grays, allowing for their noise.
   */
  private static double departure(double[] x, double[] y, int at) {
    int first = Math.max(0, Math.min(at - NEIGHBORS / 2, x.length - NEIGHBORS - 1));
    double expected = 0;
    double variance = 1;
    for (int i = first; i <= first + NEIGHBORS; i++) {
      double weight = i == at ? 0 : 1;
      for (int k = first; k <= first + NEIGHBORS && i != at; k++) {
        weight *= k == i || k == at ? 1 : (x[at] - x[k]) / (x[i] - x[k]);
      }
      expected += weight * y[i];
      variance += weight * weight;
    }
    return Math.abs(y[at] - expected) / Math.sqrt(variance / 2);
  }
}
