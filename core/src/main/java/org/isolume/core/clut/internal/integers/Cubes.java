package org.isolume.core.clut.internal.integers;

import org.isolume.core.clut.internal.block.PixelBlock;

/** Trilinear interpolation in whole numbers, which tables with Lab input take. */
public final class Cubes {
  private Cubes() {}

  /**
   * From grid positions to values, in place. Each weight is split in two along each axis, so that
   * the eight add up exactly.
   */
  public static void blend(Grid grid, PixelBlock block) {
    int span = block.span();
    int[] first = block.out[0];
    int[] second = block.out[1];
    int[] third = block.out[2];
    int[] origins = block.scratch[0];
    long[] nodes = grid.nodes;
    for (int i = 0; i < span; i++) {
      int at =
          (first[i] >> 16) * grid.strideX + (second[i] >> 16) * grid.strideY + (third[i] >> 16);
      origins[i] = at;
      long far = first[i] & 0xFFFF;
      long y = second[i] & 0xFFFF;
      long z = third[i] & 0xFFFF;
      long near = (1L << 16) - far;
      long nearUp = share(near, y);
      long farUp = share(far, y);
      long all = 0;
      long outer = 0;
      for (int edge = 0; edge < 4; edge++) {
        long weight =
            edge == 0 ? near - nearUp : edge == 1 ? nearUp : edge == 2 ? far - farUp : farUp;
        int start = at + (edge >> 1) * grid.strideX + (edge & 1) * grid.strideY;
        long a = nodes[start];
        long b = nodes[start + 1];
        long toB = share(weight, z);
        all += a * (weight - toB) + b * toB;
        outer += (a & Grid.RED_AND_BLUE) * (weight - toB) + (b & Grid.RED_AND_BLUE) * toB;
      }
      first[i] = ((int) outer + grid.half) >>> grid.dropped;
      second[i] = ((int) ((all - outer) >>> 16) + grid.half) >>> grid.dropped;
      third[i] = ((int) (outer >>> 32) + grid.half) >>> grid.dropped;
    }
  }

  private static long share(long weight, long fraction) {
    return (weight * fraction + 0x8000) >> 16;
  }
}
