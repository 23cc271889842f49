package org.isolume.core.model;

import java.util.stream.IntStream;

/**
 * The functions of one drive level that a tone curve is made of. A channel gives its level times
 * the exponential of their weighted sum, so the first two alone make a power law.
 */
final class ToneBasis {
  static final int GAIN = 0;
  static final int POWER = 1;

  /** Sines of the level's logarithm, longest first: a toe, or a gamma that changes. */
  static final int TOE = 2;

  static final int TOE_COUNT = 16;

  /** Sines that displace the level, longest first: the cell's S-curve, and ripple in its driver. */
  static final int RIPPLE = TOE + TOE_COUNT;

  static final int RIPPLE_COUNT = 44;

  /**
   * Sines that crowd towards white, longest first: a cell that saturates, or a channel that clips.
   */
  static final int SHOULDER = RIPPLE + RIPPLE_COUNT;

  static final int SHOULDER_COUNT = 16;
  static final int COUNT = SHOULDER + SHOULDER_COUNT;

  /** The sines reach this far past both ends, so that they fix neither value nor slope there. */
  private static final double MARGIN = 0.25;

  private static final double DARKEST_TOE = 0.012;
  private static final double BRIGHTEST_SHOULDER = 0.08;
  private static final int CELLS = 1024;
  private static final double[][] BY_ROOT =
      IntStream.rangeClosed(0, CELLS)
          .mapToObj(i -> at((double) i * i / CELLS / CELLS))
          .toArray(double[][]::new);

  private ToneBasis() {}

  static double[] at(double level) {
    double[] values = new double[COUNT];
    values[GAIN] = 1;
    values[POWER] = Math.log(level + 1e-6);
    sines(Math.log1p(level / DARKEST_TOE) / Math.log1p(1 / DARKEST_TOE), 1, values, TOE, TOE_COUNT);
    sines(level, (0.8 - 0.45 * level) / (level + 0.15), values, RIPPLE, RIPPLE_COUNT);
    sines(
        Math.log1p((1 - level) / BRIGHTEST_SHOULDER) / Math.log1p(1 / BRIGHTEST_SHOULDER),
        level * level,
        values,
        SHOULDER,
        SHOULDER_COUNT);
    return values;
  }

  /** A weighted sum of the functions, for {@link #lookUp}. */
  static double[] tabulate(double[] weights) {
    double[] table = new double[CELLS + 1];
    for (int i = 0; i <= CELLS; i++) {
      table[i] = Cholesky.dot(BY_ROOT[i], weights, COUNT);
    }
    return table;
  }

  static double lookUp(double[] table, double level) {
    double position = Math.sqrt(level) * CELLS;
    int cell = Math.min((int) position, CELLS - 1);
    return table[cell] + (position - cell) * (table[cell + 1] - table[cell]);
  }

  private static void sines(double position, double size, double[] values, int first, int count) {
    double angle = Math.PI * (position + MARGIN) / (1 + 2 * MARGIN);
    double twiceCosine = 2 * Math.cos(angle);
    double before = 0;
    double sine = size * Math.sin(angle);
    for (int k = 0; k < count; k++) {
      values[first + k] = sine;
      double next = twiceCosine * sine - before;
      before = sine;
      sine = next;
    }
  }
}
