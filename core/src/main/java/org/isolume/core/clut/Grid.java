package org.isolume.core.clut;

import org.isolume.core.pipeline.ColorTable;

/**
 * A 3D table with each node's three 16-bit values in one long. Positions in it have 16 binary
 * places.
 */
final class Grid {
  /** A stride shares a word with a 16-bit fraction, so that sorting fractions sorts the axes. */
  static final int STRIDE_BITS = 15;

  static final int STRIDE_MASK = (1 << STRIDE_BITS) - 1;
  static final int MAX_VALUE = 0xFFFF;

  /**
   * Padded, because a position on the far faces reads nodes beyond them, with no weight; and to a
   * power of two, so that a mask can stand in for the check of an index.
   */
  final long[] nodes;

  final int strideX;
  final int strideY;

  /** From a cell's origin to its opposite corner. */
  final int diagonal;

  /** The table's values that 0 and {@link #MAX_VALUE} stand for. */
  final double low;

  final double high;

  /** The low bits that are rounded off an interpolated value's 32, and half of what they count. */
  final int dropped;

  final int half;

  /** The largest rounding error of a node, as a share of the range. */
  final double error;

  /** For each channel, its largest changes in one cell along the three axes, added up. */
  private final double[] spreads = new double[3];

  Grid(ColorTable table, int dropped) {
    this.dropped = dropped;
    half = (1 << dropped) >> 1;
    strideY = table.points(2);
    strideX = strideY * table.points(1);
    diagonal = strideX + strideY + 1;
    int count = strideX * table.points(0);
    float least = 0;
    float most = 1;
    for (int i = 0; i < 3 * count; i++) {
      least = Math.min(least, table.value(i / 3, i % 3));
      most = Math.max(most, table.value(i / 3, i % 3));
    }
    low = least;
    high = most;
    nodes = new long[2 * Integer.highestOneBit(count + diagonal - 1)];
    double unit = (high - low) / MAX_VALUE;
    double worst = 0;
    for (int node = 0; node < count; node++) {
      for (int c = 0; c < 3; c++) {
        double exact = (table.value(node, c) - low) / unit;
        nodes[node] |= Math.round(exact) << (16 * c);
        worst = Math.max(worst, Math.abs(exact - Math.round(exact)));
      }
    }
    error = worst / MAX_VALUE;
    int[] strides = {strideX, strideY, 1};
    for (int axis = 0; axis < 3; axis++) {
      addChanges(count, strides[axis], table.points(axis));
    }
  }

  static boolean holds(ColorTable table) {
    return table.tetrahedral() && table.points(1) * table.points(2) <= STRIDE_MASK;
  }

  /**
   * The most that a channel can differ between the corners of a tetrahedron, as a share of the
   * range.
   */
  double spread(int channel) {
    return spreads[channel];
  }

  private void addChanges(int count, int stride, int points) {
    int[] most = new int[3];
    for (int node = 0; node < count; node++) {
      if (node / stride % points > 0) {
        for (int c = 0; c < 3; c++) {
          int change = (char) (nodes[node] >> (16 * c)) - (char) (nodes[node - stride] >> (16 * c));
          most[c] = Math.max(most[c], Math.abs(change));
        }
      }
    }
    for (int c = 0; c < 3; c++) {
      spreads[c] += most[c] / (double) MAX_VALUE;
    }
  }
}
