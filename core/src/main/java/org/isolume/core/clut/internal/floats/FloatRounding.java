package org.isolume.core.clut.internal.floats;

import org.isolume.core.clut.internal.block.PixelBlock;

/**
 * The last stage: from values to output levels. It lists as doubtful the pixels whose errors pass
 * the tolerance.
 */
public record FloatRounding(int maxLevel, float tolerance) implements FloatStage {
  @Override
  public double worstError(double before, double largestValue) {
    return before;
  }

  @Override
  public void run(PixelBlock block) {
    for (int c = 0; c < 3; c++) {
      FloatPositions.round(block.values[c], (float) maxLevel, block.out[c], block.span());
    }
    block.doubtfulCount = 0;
    if (!block.certain) {
      listDoubtful(block, 0, 1);
    }
  }

  /** Adds to the list from among evenly spaced pixels. */
  public void listDoubtful(PixelBlock block, int first, int step) {
    int span = block.span();
    float[] errors = block.errors;
    int[] list = block.doubtful;
    int count = block.doubtfulCount;
    int limit = Float.floatToRawIntBits(tolerance);
    for (int i = first; i < span; i += step) {
      list[count] = i;
      count += (limit - (Float.floatToRawIntBits(errors[i]) & Integer.MAX_VALUE)) >>> 31;
    }
    block.doubtfulCount = count;
  }
}
