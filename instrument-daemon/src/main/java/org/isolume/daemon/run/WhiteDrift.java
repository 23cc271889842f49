package org.isolume.daemon.run;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A model of white's drift during a run: local linear regression, with the bandwidth chosen by
 * leave-one-out cross-validation. Interpolating between the readings would add their noise to every
 * patch.
 */
final class WhiteDrift {
  /** The weights' half-widths to choose from, as shares of the time that the readings span. */
  private static final double[] WIDTHS = {10, 0.4, 0.2, 0.1};

  private final List<MeasuredPatch.Sample> whites;
  private final double width;

  /** Takes at least one reading, in the order of their moments. */
  WhiteDrift(List<MeasuredPatch.Sample> whites) {
    this.whites = List.copyOf(whites);
    double span = Math.max(1, last() - whites.get(0).moment());
    double best = WIDTHS[0];
    for (double share : WIDTHS) {
      // A narrower bandwidth must be clearly better, since few readings can favour it by chance.
      if (whites.size() > 4 && missed(share * span) < 0.7 * missed(best * span)) {
        best = share;
      }
    }
    width = best * span;
  }

  /**
   * Returns the factor that corrects a reading at this time to the display's state at the last
   * white.
   */
  double factorAt(double moment) {
    return Math.exp(logWhite(last(), width, -1) - logWhite(Math.min(moment, last()), width, -1));
  }

  /** Returns the relative change from the first white to the last. */
  double total() {
    return factorAt(whites.get(0).moment()) - 1;
  }

  private int last() {
    return whites.get(whites.size() - 1).moment();
  }

  private double missed(double halfWidth) {
    return IntStream.range(0, whites.size())
        .mapToDouble(i -> Math.pow(logWhite(whites.get(i).moment(), halfWidth, i) - log(i), 2))
        .sum();
  }

  private double logWhite(double moment, double halfWidth, int leftOut) {
    double weights = 0;
    double x = 0;
    double y = 0;
    double xx = 0;
    double xy = 0;
    for (int i = 0; i < whites.size(); i++) {
      double distance = whites.get(i).moment() - moment;
      double weight = i == leftOut ? 0 : 1 / (1 + Math.pow(distance / halfWidth, 4));
      weights += weight;
      x += weight * distance;
      y += weight * log(i);
      xx += weight * distance * distance;
      xy += weight * distance * log(i);
    }
    // The added term keeps readings that were taken together from setting a slope.
    double slope = (xy - x * y / weights) / (xx - x * x / weights + weights);
    return (y - slope * x) / weights;
  }

  private double log(int index) {
    return Math.log(whites.get(index).light().luminance());
  }
}
