package org.isolume.core.clut.internal.floats;

import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.clut.internal.block.Step;

/**
 * A step in single precision on {@link PixelBlock#values}, which also carries {@link
 * PixelBlock#errors} forward: for each pixel, the most that any of its three values can differ from
 * the reference evaluator's. An error that cannot be bounded becomes infinite, and stays so.
 *
 * <p>Its {@link #run} is the scalar form. The vector form does the same operations in the same
 * order, and neither fuses a multiplication with an addition, so both give the same bits.
 */
public sealed interface FloatStage extends Step
    permits FloatMatrix,
        FloatCurves,
        FourthPowers,
        FourthRoots,
        FloatPositions,
        FloatTable,
        FloatCheck,
        FloatRounding {
  /** The largest relative error of one operation. */
  float ROUNDING = 0x1p-24f;

  int ONE_BITS = 0x3F80_0000;
  int INFINITY_BITS = 0x7F80_0000;

  /** The most that an error can be afterwards, from the most that it and a value can be before. */
  double worstError(double before, double largestValue);

  /** The memory that the stage holds. */
  default long bytes() {
    return 0;
  }

  /** To 0..1, in a loop that the JIT turns into vectors by itself. */
  static void clamp(float[] plane, int span) {
    for (int i = 0; i < span; i++) {
      plane[i] = Math.min(Math.max(plane[i], 0f), 1f);
    }
  }

  /** The larger of two values, not negative. Their bits sort as they do, and faster. */
  static float larger(float a, float b) {
    return Float.intBitsToFloat(Math.max(Float.floatToRawIntBits(a), Float.floatToRawIntBits(b)));
  }

  /** Never so small that its powers would be subnormal, and so slow. */
  static float roundedUp(double value) {
    return Math.nextUp((float) Math.max(value, 0x1p-30));
  }
}
