package org.isolume.core.calibration;

import java.util.Arrays;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import org.isolume.core.math.Smoother;
import org.isolume.core.math.internal.GrayCurve;

/** A rising fit of luminance against drive. */
public final class ToneCurve {
  /** Meter noise is a share of the reading plus a floor; log(L + this) evens it out. */
  private static final double NOISE_KNEE = 0.5;

  private final GrayCurve curve;

  private ToneCurve(GrayCurve curve) {
    this.curve = curve;
  }

  /** Through the readings themselves, but for any that fall. Levels rise from 0 to 1. */
  public static ToneCurve through(double[] levels, double[] luminances) {
    return new ToneCurve(new GrayCurve(levels, luminances));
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
    return curve.at(level);
  }

  /** The lowest level that gives a luminance, or the nearer end. */
  public double levelFor(double luminance) {
    return curve.levelFor(luminance);
  }
}
