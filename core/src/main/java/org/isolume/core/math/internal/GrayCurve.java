package org.isolume.core.math.internal;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.isolume.core.math.MonotoneCurve;
import org.isolume.core.math.Smoother;

/** Interpolates the luminance between the readings of a gray ramp. */
public final class GrayCurve {
  /** With the first gray above this level, the curve below it is an estimate. */
  public static final double WIDE_FIRST_GAP = 8.5 / 255;

  private final double black;
  private final double exponent;
  private final MonotoneCurve curve;

  /** Levels rise from 0 to 1. Readings that fall are levelled first. */
  public GrayCurve(double[] levels, double[] readings) {
    double[] luminances = Smoother.rising(readings);
    black = luminances[0];
    // The curve is drawn through the root that makes its dark end straight, which is where sparse
    // readings say least.
    double darkGamma = gamma(levels, luminances, 1);
    exponent = Double.isFinite(darkGamma) ? Math.max(1, Math.min(4, darkGamma)) : 2.2;
    DoubleStream x = Arrays.stream(levels);
    DoubleStream y = Arrays.stream(luminances);
    double bend = gamma(levels, luminances, 2) - darkGamma;
    if (levels[1] > WIDE_FIRST_GAP && Double.isFinite(bend)) {
      // A gamma that falls towards black, as sRGB's does, is taken to go on falling.
      double toe = Math.max(1, Math.min(4, darkGamma - 1.5 * bend));
      x = DoubleStream.concat(x, DoubleStream.of(levels[1] / 3)).sorted();
      y =
          DoubleStream.concat(
                  y, DoubleStream.of(black + (luminances[1] - black) / Math.pow(3, toe)))
              .sorted();
    }
    curve = new MonotoneCurve(x.toArray(), y.map(this::root).toArray());
  }

  /** The power law above black from one reading to the next; not finite where there is none. */
  private static double gamma(double[] levels, double[] luminances, int from) {
    return from + 1 >= levels.length
        ? Double.NaN
        : Math.log((luminances[from + 1] - luminances[0]) / (luminances[from] - luminances[0]))
            / Math.log(levels[from + 1] / levels[from]);
  }

  public double at(double level) {
    return black + Math.pow(Math.max(0, curve.at(level)), exponent);
  }

  /** The lowest level that gives a luminance, or the nearer end. */
  public double levelFor(double luminance) {
    return curve.inverse(root(luminance));
  }

  private double root(double luminance) {
    return Math.pow(Math.max(0, luminance - black), 1 / exponent);
  }
}
