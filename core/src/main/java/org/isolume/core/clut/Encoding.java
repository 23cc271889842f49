package org.isolume.core.clut;

import java.util.Arrays;
import java.util.List;
import org.isolume.core.pipeline.Curve;
import org.isolume.core.pipeline.Curves;
import org.jspecify.annotations.Nullable;

/**
 * The last curves of a staged kernel, from real values to levels. It looks them up by the top bits
 * of a double, which spread 32 octaves over a word and so follow a curve that is steep at black.
 */
final class Encoding {
  private static final double LEAST = 0x1p-31;
  private static final long LEAST_BITS = Double.doubleToRawLongBits(LEAST);

  /** Leaves 5 bits of the exponent and 26 of the mantissa. */
  private static final int SHIFT = 26;

  private static final int SAMPLE_BITS = 17;
  private static final double TOLERANCE_LEVELS = 0.1;

  private Encoding() {}

  /** Null if the levels are too fine for it. */
  static @Nullable Kernel of(Curves curves, int maxLevel) {
    Shaper[] shapers = new Shaper[3];
    for (int c = 0; c < 3; c++) {
      Curve curve = curves.channels().get(c);
      Curve levels = x -> maxLevel * Curve.clamp(curve.apply(x));
      if (Math.abs(levels.apply(-Double.MAX_VALUE) - levels.apply(LEAST)) > TOLERANCE_LEVELS
          || levels.apply(Double.MAX_VALUE) != levels.apply(1.99)) {
        return null;
      }
      double[] samples = new double[1 << SAMPLE_BITS];
      Arrays.setAll(
          samples,
          i ->
              levels.apply(Double.longBitsToDouble(LEAST_BITS + ((long) i << (57 - SAMPLE_BITS)))));
      shapers[c] = Shaper.fit(samples, 31, maxLevel, SAMPLE_BITS - 2, TOLERANCE_LEVELS);
      if (shapers[c].error(samples, TOLERANCE_LEVELS) > TOLERANCE_LEVELS) {
        return null;
      }
    }
    return new Kernel(
        steps -> Step.inTurn(List.of(Encoding::takeBits, steps.shape(shapers, false))),
        Shaper.bytes(shapers));
  }

  private static void takeBits(PixelBlock block) {
    for (int c = 0; c < 3; c++) {
      double[] plane = block.reals[c];
      int[] words = block.out[c];
      for (int i = 0; i < PixelBlock.PIXELS; i++) {
        long place = (Double.doubleToRawLongBits(plane[i]) >> SHIFT) - (LEAST_BITS >> SHIFT);
        long beyond = (Integer.MAX_VALUE - place) >> 63;
        words[i] = (int) ((place | beyond) & ~(place >> 63)) & Integer.MAX_VALUE;
      }
    }
  }
}
