package org.isolume.core.clut.internal.floats;

import static org.isolume.core.clut.internal.floats.Segments.ERROR_MASK;
import static org.isolume.core.clut.internal.floats.Segments.GAIN_MASK;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.pipeline.Curve;
import org.isolume.core.pipeline.Curves;

/** Any three curves in single precision, as {@link Segments}. */
public final class FloatCurves implements FloatStage {
  public final Segments[] channels = new Segments[3];

  /** The largest error for which the segments' gains hold. */
  public final float reach;

  public FloatCurves(Curves curves, double reach) {
    this.reach = (float) reach;
    Map<Curve, Segments> made = new HashMap<>();
    Arrays.setAll(
        channels,
        c -> made.computeIfAbsent(curves.channels().get(c), curve -> new Segments(curve, reach)));
  }

  @Override
  public double worstError(double before, double largestValue) {
    return before > reach
        ? Double.POSITIVE_INFINITY
        : Arrays.stream(channels).mapToDouble(curve -> curve.worstError(before)).max().orElse(0);
  }

  @Override
  public long bytes() {
    return Arrays.stream(channels).distinct().mapToLong(curve -> 8L * curve.entries.length).sum();
  }

  @Override
  public void run(PixelBlock block) {
    int[][] slopes = block.scratch;
    for (int c = 0; c < 3; c++) {
      follow(channels[c], block.values[c], slopes[c], block.span());
    }
    if (!block.certain) {
      addErrors(slopes[0], slopes[1], slopes[2], block.errors, block.span());
    }
  }

  private static void follow(Segments curve, float[] plane, int[] slopes, int span) {
    for (int i = 0; i < span; i++) {
      long entry = curve.entry(plane[i]);
      slopes[i] = (int) (entry >> 32);
      plane[i] = plane[i] * Float.intBitsToFloat(slopes[i]) + Float.intBitsToFloat((int) entry);
    }
  }

  private void addErrors(int[] x, int[] y, int[] z, float[] errors, int span) {
    for (int i = 0; i < span; i++) {
      int gain = Math.max(Math.max(x[i] & GAIN_MASK, y[i] & GAIN_MASK), z[i] & GAIN_MASK);
      int own = Math.max(Math.max(x[i] & ERROR_MASK, y[i] & ERROR_MASK), z[i] & ERROR_MASK);
      errors[i] =
          errors[i] <= reach && own < ERROR_MASK
              ? errors[i] * Segments.gain(gain) + Segments.ownError(own)
              : Float.POSITIVE_INFINITY;
    }
  }
}
