package org.isolume.core.readings.internal.notation;

import org.isolume.core.Text;
import org.isolume.core.color.Chromaticity;

/** Makes chromaticities from a row's values, and refuses those that no light has. */
public final class Colors {
  /** How far noise may carry a dark patch outside the diagram. */
  private static final double NOISE = 0.1;

  private Colors() {}

  public static Chromaticity fromTristimulus(Row row, double x, double y, double z) {
    if (Math.min(x, z) < -NOISE * Math.max(y, 0.5) || x + y + z <= 0) {
      throw row.problem(
          "X or Z is negative (" + Text.number(Math.min(x, z)) + "). Measure it again.");
    }
    return new Chromaticity(x / (x + y + z), y / (x + y + z));
  }

  public static Chromaticity fromUv(Row row, double u, double v) {
    double denominator = 6 * u - 16 * v + 12;
    return fromXy(row, 9 * u / denominator, 4 * v / denominator);
  }

  public static Chromaticity fromXy(Row row, double x, double y) {
    if (!(x > -NOISE && y > 0 && x + y < 1 + NOISE)) {
      throw row.problem(
          "x "
              + Text.number(x)
              + ", y "
              + Text.number(y)
              + " is not a chromaticity. If the columns are X,Y,Z, say so with --columns.");
    }
    return new Chromaticity(x, y);
  }
}
