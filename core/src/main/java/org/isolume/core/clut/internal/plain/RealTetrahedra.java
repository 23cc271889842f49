package org.isolume.core.clut.internal.plain;

import static org.isolume.core.clut.internal.block.PixelBlock.PIXELS;

import java.util.List;
import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.clut.internal.block.Step;
import org.isolume.core.pipeline.ColorTable;
import org.isolume.core.pipeline.Curve;

/** Tetrahedral interpolation in double precision, with no branch that a colour could mispredict. */
final class RealTetrahedra {
  private static final int PLACES = 40;
  private static final int STRIDE_BITS = 20;
  private static final int STRIDE_MASK = (1 << STRIDE_BITS) - 1;

  /** Adding it leaves a position in a double's mantissa, with {@link #PLACES} binary places. */
  private static final double SHIFTER = 0x1p12;

  private static final long SHIFTER_BITS = Double.doubleToRawLongBits(SHIFTER);

  private RealTetrahedra() {}

  static Step of(ColorTable table) {
    return Step.inTurn(
        List.of(
            block -> locate(table, block),
            block -> blend(table, block.realCorners, block.reals, block.count)));
  }

  /** Finds each pixel's corners, and replaces its values by its fractions, the largest first. */
  private static void locate(ColorTable table, PixelBlock block) {
    double cellsX = table.points(0) - 1 - 0x1p-40;
    double cellsY = table.points(1) - 1 - 0x1p-40;
    double cellsZ = table.points(2) - 1 - 0x1p-40;
    int strideY = table.points(2);
    int strideX = strideY * table.points(1);
    double[] first = block.reals[0];
    double[] second = block.reals[1];
    double[] third = block.reals[2];
    int[] corners = block.realCorners;
    for (int i = 0; i < block.count; i++) {
      long x = position(first[i], cellsX);
      long y = position(second[i], cellsY);
      long z = position(third[i], cellsZ);
      int origin =
          (int) (x >> PLACES) * strideX + (int) (y >> PLACES) * strideY + (int) (z >> PLACES);
      x = key(x, strideX);
      y = key(y, strideY);
      z = key(z, 1);
      long high = larger(x, y);
      long most = larger(high, z);
      long middle = larger(x ^ y ^ high, high ^ z ^ most);
      long least = x ^ y ^ z ^ most ^ middle;
      corners[i] = origin;
      corners[PIXELS + i] = origin + ((int) most & STRIDE_MASK);
      corners[2 * PIXELS + i] = corners[PIXELS + i] + ((int) middle & STRIDE_MASK);
      first[i] = fraction(most);
      second[i] = fraction(middle);
      third[i] = fraction(least);
    }
  }

  private static void blend(ColorTable table, int[] corners, double[][] planes, int count) {
    int diagonal = (table.points(1) + 1) * table.points(2) + 1;
    double[] first = planes[0];
    double[] second = planes[1];
    double[] third = planes[2];
    for (int i = 0; i < count; i++) {
      int a = corners[i];
      int b = corners[PIXELS + i];
      int c = corners[2 * PIXELS + i];
      int d = a + diagonal;
      double wa = 1 - first[i];
      double wb = first[i] - second[i];
      double wc = second[i] - third[i];
      double wd = third[i];
      first[i] =
          wa * table.value(a, 0)
              + wb * table.value(b, 0)
              + wc * table.value(c, 0)
              + wd * table.value(d, 0);
      second[i] =
          wa * table.value(a, 1)
              + wb * table.value(b, 1)
              + wc * table.value(c, 1)
              + wd * table.value(d, 1);
      third[i] =
          wa * table.value(a, 2)
              + wb * table.value(b, 2)
              + wc * table.value(c, 2)
              + wd * table.value(d, 2);
    }
  }

  private static long position(double value, double cells) {
    return Double.doubleToRawLongBits(Curve.clamp(value) * cells + SHIFTER) - SHIFTER_BITS;
  }

  /** A position's fraction above the stride of its axis. */
  private static long key(long position, int stride) {
    return ((position & ((1L << PLACES) - 1)) << STRIDE_BITS) | stride;
  }

  private static double fraction(long key) {
    return Double.longBitsToDouble(SHIFTER_BITS | (key >> STRIDE_BITS)) - SHIFTER;
  }

  private static long larger(long a, long b) {
    return a - ((a - b) & ((a - b) >> 63));
  }
}
