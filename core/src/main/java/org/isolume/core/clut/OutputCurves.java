package org.isolume.core.clut;

import java.util.Arrays;
import java.util.List;
import org.isolume.core.pipeline.Curve;
import org.isolume.core.pipeline.Curves;
import org.jspecify.annotations.Nullable;

/**
 * Output curves as tables of levels, looked up by the bits of a float, which needs no conversion to
 * an integer: the place of v is {@code (bits(v * scale + bias) >> shift) - first}, within 0 to
 * {@code last}. With a large bias the places are evenly spaced. With a tiny one they crowd towards
 * black, as a steep curve needs.
 */
final class OutputCurves {
  /** Adding this rounds a float to a whole number and leaves that in the low bits. */
  static final float ROUNDER = 0x1.8p23f;

  final float scale;
  final float bias;
  final int shift;
  final int first;
  final int last;
  final char[][] levels = new char[3][];

  private OutputCurves(float scale, float bias, int shift) {
    this.scale = scale;
    this.bias = bias;
    this.shift = shift;
    first = Float.floatToRawIntBits(bias) >> shift;
    last = (Float.floatToRawIntBits(scale + bias) >> shift) - first;
  }

  /** The smallest tables that are accurate enough; null if a curve is too steep for any. */
  static @Nullable OutputCurves of(Curves curves, PixelLayout output) {
    int max = output.maxLevel();
    int steps = Math.max(1, Math.min(16, 65_535 / max));
    for (OutputCurves candidate :
        List.of(
            new OutputCurves(max * steps, ROUNDER, 0),
            new OutputCurves(max * steps * 4, ROUNDER, 0),
            new OutputCurves(1, 0x1p-40f, Math.max(9, 20 - output.bits())))) {
      if (candidate.fill(curves, max)) {
        return candidate;
      }
    }
    return null;
  }

  int place(float value) {
    return Math.max(
        0,
        Math.min(
            last, (Math.max(0, Float.floatToRawIntBits(value * scale + bias)) >> shift) - first));
  }

  private boolean fill(Curves curves, int maxLevel) {
    double largestStep = Math.max(0.5, 6.0 * maxLevel / 65_535);
    for (int c = 0; c < 3; c++) {
      Curve curve = curves.channels().get(c);
      char[] table = new char[last + 1];
      double previous = Curve.clamp(curve.apply(0));
      for (int place = 0; place <= last; place++) {
        float middle = Float.intBitsToFloat(((first + place) << shift) + (1 << shift) / 2);
        double value = Curve.clamp(curve.apply(place == 0 ? 0 : (middle - (double) bias) / scale));
        if (Math.abs(value - previous) * maxLevel > largestStep) {
          return false;
        }
        table[place] = (char) Block.level(value, maxLevel);
        previous = value;
      }
      levels[c] = c > 0 && Arrays.equals(table, levels[0]) ? levels[0] : table;
    }
    return true;
  }
}
