package org.isolume.core.clut.internal.integers;

import java.util.Arrays;
import org.isolume.core.pipeline.ColorTable;

/**
 * A 3D table with each node's three 16-bit values in one long. Positions in it have 16 binary
 * places.
 */
public final class Grid {
  /** A stride shares a word with a 16-bit fraction, so that sorting fractions sorts the axes. */
  public static final int STRIDE_BITS = 15;

  public static final int STRIDE_MASK = (1 << STRIDE_BITS) - 1;
  public static final int MAX_VALUE = 0xFFFF;
  public static final int CELL = 1 << 16;

  /** Red and blue of a node, far enough apart to be multiplied by a weight at once. */
  public static final long RED_AND_BLUE = 0xFFFF_0000_FFFFL;

  /**
   * Padded, because a position on the far faces reads nodes beyond them, with no weight; and to a
   * power of two, so that a mask can stand in for the check of an index.
   */
  public final long[] nodes;

  public final int strideX;
  public final int strideY;

  /** From a cell's origin to its opposite corner. */
  public final int diagonal;

  /** The table's values that 0 and {@link #MAX_VALUE} stand for. */
  public final double low;

  public final double high;

  /** The low bits that are rounded off an interpolated value's 32, and half of what they count. */
  public final int dropped;

  public final int half;

  /** The largest rounding error of a node, as a share of the range. */
  public final double error;

  private final int count;

  public Grid(ColorTable table, int dropped) {
    this.dropped = dropped;
    half = (1 << dropped) >> 1;
    strideY = table.points(2);
    strideX = strideY * table.points(1);
    diagonal = strideX + strideY + 1;
    count = strideX * table.points(0);
    float least = 0;
    float most = 1;
    for (int node = 0; node < count; node++) {
      for (int c = 0; c < 3; c++) {
        float value = table.value(node, c);
        least = value < least ? value : least;
        most = value > most ? value : most;
      }
    }
    low = least;
    high = most;
    nodes = new long[2 * Integer.highestOneBit(count + diagonal - 1)];
    double unit = (high - low) / MAX_VALUE;
    double worst = 0;
    for (int node = 0; node < count; node++) {
      for (int c = 0; c < 3; c++) {
        double exact = (table.value(node, c) - low) / unit;
        long nearest = (long) (exact + 0.5);
        nodes[node] |= nearest << (16 * c);
        worst = Math.max(worst, Math.abs(exact - nearest));
      }
    }
    error = worst / MAX_VALUE;
  }

  public static boolean holds(ColorTable table) {
    return table.tetrahedral() && table.points(1) * table.points(2) <= STRIDE_MASK;
  }

  /**
   * The most that a channel can differ between the corners of a tetrahedron, as a share of the
   * range.
   */
  public double spread(int channel) {
    int[] changes = new int[count];
    int[] strides = {count, strideX, strideY, 1};
    int sum = 0;
    for (int axis = 1; axis <= 3; axis++) {
      changes(channel, strides[axis], strides[axis - 1] / strides[axis], changes);
      int most = 0;
      for (int change : changes) {
        most = Math.max(most, change);
      }
      sum += most;
    }
    return sum / (double) MAX_VALUE;
  }

  /** How much a channel changes from each node to the next along an axis; zero at the far face. */
  public void changes(int channel, int stride, int points, int[] changes) {
    Arrays.fill(changes, 0);
    for (int first = 0; first < count; first += stride * points) {
      changes(16 * channel, stride, first, first + stride * (points - 1), changes);
    }
  }

  private void changes(int shift, int stride, int from, int to, int[] changes) {
    for (int node = from; node < to; node++) {
      changes[node] =
          Math.abs((char) (nodes[node + stride] >> shift) - (char) (nodes[node] >> shift));
    }
  }
}
