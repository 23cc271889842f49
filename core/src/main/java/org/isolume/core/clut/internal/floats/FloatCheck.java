package org.isolume.core.clut.internal.floats;

import org.isolume.core.clut.internal.block.PixelBlock;

/**
 * Finds whether all of a block's errors are so small that the later stages, at their worst, keep
 * them within the tolerance. Those stages then leave the errors alone, which changes no result.
 */
public record FloatCheck(float harmless) implements FloatStage {
  @Override
  public double worstError(double before, double largestValue) {
    return before;
  }

  @Override
  public void run(PixelBlock block) {
    int span = block.span();
    int[] bits = block.scratch[1];
    for (int i = 0; i < span; i++) {
      bits[i] = Float.floatToRawIntBits(block.errors[i]) & Integer.MAX_VALUE;
    }
    conclude(block, bits, span);
  }

  /** From the bits of some errors, among which is the largest. */
  public void conclude(PixelBlock block, int[] bits, int count) {
    int largest = 0;
    for (int i = 0; i < count; i++) {
      largest = Math.max(largest, bits[i]);
    }
    block.certain = largest <= Float.floatToRawIntBits(harmless);
  }
}
