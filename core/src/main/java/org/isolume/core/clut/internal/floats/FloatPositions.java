package org.isolume.core.clut.internal.floats;

import org.isolume.core.clut.internal.block.PixelBlock;

/** From values to a table's grid positions, in the output planes. The table counts the error. */
public record FloatPositions(FloatTable table) implements FloatStage {
  /** Adding it rounds a position, and leaves that in the mantissa. */
  public static final float WHOLE = 0x1p23f;

  public static final int MANTISSA = (1 << 23) - 1;

  @Override
  public double worstError(double before, double largestValue) {
    return before;
  }

  @Override
  public void run(PixelBlock block) {
    for (int c = 0; c < 3; c++) {
      round(block.values[c], table.ends[c], block.out[c], block.span());
    }
  }

  /** From 0..1 to the whole numbers up to an end. */
  public static void round(float[] plane, float end, int[] numbers, int span) {
    FloatStage.clamp(plane, span);
    for (int i = 0; i < span; i++) {
      plane[i] = plane[i] * end + WHOLE;
    }
    for (int i = 0; i < span; i++) {
      numbers[i] = Float.floatToRawIntBits(plane[i]) & MANTISSA;
    }
  }
}
