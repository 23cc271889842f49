package org.isolume.core.calibration;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isolume.core.math.Smoother;
import org.isolume.core.measurement.Ramp;

/**
 * Fits the gray ramp. Small irregularities are either the meter's noise, which must go, or the
 * display's own rounding, which the table must know. They are kept as far as other readings show
 * them too.
 */
final class GrayFit {
  /**
   * A ramp this dense that never falls has less noise than its own steps, so its fit stays within a
   * small share of a step of each reading.
   */
  static final int DENSE = 200;

  private static final double TRUSTED_SHIFT = 0.1;

  private GrayFit() {}

  static ToneCurve fit(Ramp gray, List<Ramp> channels) {
    double[] levels = gray.levels();
    double[] readings = gray.luminances();
    double[] fitted = ToneCurve.smooth(levels, readings);
    double[] residuals = ToneCurve.residuals(readings, fitted);
    double agreement = 0;
    if (!channels.isEmpty()
        && channels.stream().allMatch(ramp -> Arrays.equals(ramp.levels(), levels))) {
      double[] sum =
          IntStream.range(0, levels.length)
              .mapToDouble(
                  i ->
                      channels.stream()
                          .mapToDouble(ramp -> ramp.steps().get(i).seenLuminance())
                          .sum())
              .toArray();
      agreement =
          Smoother.correlation(residuals, ToneCurve.residuals(sum, ToneCurve.smooth(levels, sum)));
    }
    double kept = keptShare(agreement, levels.length);
    Arrays.setAll(fitted, i -> fitted[i] + kept * (readings[i] - fitted[i]));
    if (levels.length >= DENSE && Arrays.equals(readings, Smoother.rising(readings))) {
      for (int i = 0; i < levels.length; i++) {
        double step =
            (readings[Math.min(i + 1, levels.length - 1)] - readings[Math.max(i - 1, 0)]) / 2;
        double room = TRUSTED_SHIFT * step;
        fitted[i] = Math.max(readings[i] - room, Math.min(readings[i] + room, fitted[i]));
      }
    }
    // A run of equal readings is a clipped end or the meter's last digit, and not noise.
    for (int i = 1; i < levels.length && readings[i] == readings[0]; i++) {
      fitted[0] = readings[0];
      fitted[i] = readings[0];
    }
    return ToneCurve.through(levels, fitted);
  }

  /** Nothing while chance could explain the agreement, and all once it is twice that. */
  static double keptShare(double correlation, int count) {
    double chance = 3 / Math.sqrt(count);
    return Math.max(0, Math.min(1, correlation / chance - 1));
  }
}
