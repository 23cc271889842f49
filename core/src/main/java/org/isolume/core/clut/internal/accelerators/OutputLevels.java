package org.isolume.core.clut.internal.accelerators;

import java.util.List;
import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.clut.internal.block.Step;
import org.isolume.core.pipeline.Curve;
import org.isolume.core.pipeline.Curves;
import org.isolume.core.pipeline.SampledCurve;
import org.isolume.core.pipeline.Stage;
import org.jspecify.annotations.Nullable;

/**
 * A pipeline's last curves as tables of 8-bit levels, looked up in place in the output planes. It
 * takes sampled curves only, whose steepest slope is known exactly.
 *
 * @param tolerance the most that a value may be out before it is rounded to an index
 */
record OutputLevels(byte[][] tables, double tolerance) implements Step {
  private static final double WORD = 1.0 / 65_535;
  private static final int FEWEST_ENTRIES = 1 << 12;
  private static final int MOST_ENTRIES = 1 << 16;

  /**
   * Null if the stage is of another kind, or so steep that a table would use most of the tolerance.
   */
  static @Nullable OutputLevels of(Stage stage, int maxLevel, double tolerance) {
    if (maxLevel > 255 || !(stage instanceof Curves curves)) {
      return null;
    }
    List<Curve> channels = curves.channels();
    double slope = channels.stream().mapToDouble(OutputLevels::steepest).max().orElseThrow();
    // A curve that works in 16-bit numbers rounds its input, place, samples and result.
    double room = (tolerance - 2 * WORD) / Math.max(slope, 1);
    int entries = FEWEST_ENTRIES;
    while (entries < MOST_ENTRIES && 0.5 / entries > room / 16) {
      entries *= 2;
    }
    double left = room - 0.51 / (entries - 1) - 0.51 * WORD;
    if (!(left >= room / 4)) {
      return null;
    }
    byte[][] tables = new byte[3][entries];
    for (int c = 0; c < 3; c++) {
      Curve curve = ((SampledCurve) channels.get(c)).unrounded();
      for (int i = 0; i < entries; i++) {
        tables[c][i] = (byte) PixelBlock.level(curve.apply(i / (entries - 1.0)), maxLevel);
      }
    }
    return new OutputLevels(tables, left);
  }

  int lastIndex() {
    return tables[0].length - 1;
  }

  long bytes() {
    return 3L * tables[0].length;
  }

  @Override
  public void run(PixelBlock block) {
    for (int c = 0; c < 3; c++) {
      lookUp(tables[c], block.out[c], block.span());
    }
  }

  /** The mask, once it is known to fit the array, spares the check of each index. */
  private static void lookUp(byte[] table, int[] plane, int span) {
    int mask = table.length - 1;
    for (int i = 0; i < span && mask >= 0; i++) {
      plane[i] = table[plane[i] & mask] & 0xFF;
    }
  }

  private static double steepest(Curve curve) {
    if (!(curve instanceof SampledCurve sampled)) {
      return Double.POSITIVE_INFINITY;
    }
    Curve exact = sampled.unrounded();
    double cells = sampled.size() - 1;
    double most = 0;
    for (int i = 0; i < cells; i++) {
      most = Math.max(most, Math.abs(exact.apply((i + 1) / cells) - exact.apply(i / cells)));
    }
    return most * cells;
  }
}
