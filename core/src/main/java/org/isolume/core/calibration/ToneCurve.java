package org.isolume.core.calibration;

import java.util.Arrays;
import java.util.function.BinaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.isolume.core.math.MonotoneCurve;
import org.isolume.core.math.Smoother;

/** A rising fit of luminance against drive. */
public final class ToneCurve {
  /** Meter noise is a share of the reading plus a floor; log(L + this) evens it out. */
  private static final double NOISE_KNEE = 0.5;

  /** With the first gray above this level, the curve below it is an estimate. */
  static final double WIDE_FIRST_GAP = 8.5 / 255;

  private final double black;
  private final double exponent;
  private final MonotoneCurve curve;

  private ToneCurve(double[] levels, double[] luminances) {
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

  /** Through the readings themselves, but for any that fall. Levels rise from 0 to 1. */
  public static ToneCurve through(double[] levels, double[] luminances) {
    return new ToneCurve(levels, Smoother.rising(luminances));
  }

  /** Through the readings with their noise taken out. */
  public static ToneCurve fit(double[] levels, double[] luminances) {
    return through(levels, smooth(levels, luminances));
  }

  /**
   * Through sparse readings, with their noise taken out and the display's own rounding kept. That
   * is a share of a level, and so shows most in the dark, where a level is worth most.
   */
  static ToneCurve fitKeepingRounding(double[] levels, double[] luminances) {
    ToneCurve plain = fit(levels, luminances);
    double[] worth =
        Arrays.stream(levels)
            .map(
                level ->
                    level == 0
                        ? 0
                        : Math.log(
                            (plain.at(level) + NOISE_KNEE)
                                / (plain.at(Math.max(0, level - 2 / 255.0)) + NOISE_KNEE)))
            .toArray();
    return through(
        levels, smooth(levels, luminances, (x, y) -> Smoother.smoothKeeping(x, y, worth)));
  }

  static double[] smooth(double[] levels, double[] luminances) {
    return smooth(levels, luminances, Smoother::smooth);
  }

  private static double[] smooth(
      double[] levels, double[] luminances, BinaryOperator<double[]> smoother) {
    // Power laws are nearly straight on these axes, so that smoothing does not bend them.
    double[] x = Arrays.stream(levels).map(level -> Math.log(level + 0.15)).toArray();
    double[] y =
        Arrays.stream(luminances).map(luminance -> Math.log(luminance + NOISE_KNEE)).toArray();
    return Arrays.stream(smoother.apply(x, y))
        .map(value -> Math.max(0, Math.exp(value) - NOISE_KNEE))
        .toArray();
  }

  /** How far each reading is from its fit, on the scale on which noise is even. */
  static double[] residuals(double[] readings, double[] fitted) {
    return IntStream.range(0, readings.length)
        .mapToDouble(i -> (readings[i] - fitted[i]) / (fitted[i] + NOISE_KNEE))
        .toArray();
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
