package org.isolume.core.clut.internal.floats;

import java.util.Arrays;
import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.clut.internal.integers.Grid;
import org.isolume.core.pipeline.ColorTable;
import org.isolume.core.pipeline.Curve;
import org.isolume.core.pipeline.RoundedTable;

/**
 * A 3D table among the single-precision stages. It is interpolated in whole numbers, from the grid
 * positions that the stage before leaves in the output planes, and its results become floats.
 *
 * <p>The top 16 bits of each node hold the top half of a float: the most that an error can grow in
 * the node's cell and in those around it.
 */
public final class FloatTable implements FloatStage {
  /** Of a node's own value, and of a result's conversion, scaling and offset. */
  public static final float RELATIVE_ERROR = 4 * ROUNDING;

  private static final double WORD = 1.0 / Grid.MAX_VALUE;

  /** With more, positions would not fit the mantissa of a float. */
  private static final int MAX_POINTS = 128;

  /** Beyond it, a node's 16 bits would leave every pixel doubtful. */
  private static final float MAX_VALUE = 16;

  public final Grid grid;
  public final boolean tetrahedral;

  /** The last position on each axis. */
  public final float[] ends = new float[3];

  /** A result is an interpolated number times the unit, plus the low value. */
  public final float unit;

  public final float low;

  /** An error of more than this could reach past the cells around. */
  public final float reach;

  /** What is added to an error before the gain, and after it. */
  public final float positionError;

  public final float ownError;

  private final boolean rounded;
  private final float largestGain;

  /**
   * @param rounded whether the reference evaluator works in 16-bit numbers here
   * @param first whether the positions come from {@link #position}, and not from floats
   */
  public FloatTable(ColorTable table, boolean rounded, boolean first) {
    this.rounded = rounded;
    grid = new Grid(table, 1);
    tetrahedral = table.tetrahedral();
    for (int axis = 0; axis < 3; axis++) {
      ends[axis] = (table.points(axis) - 1) * Grid.CELL;
    }
    double range = grid.high - grid.low;
    unit = (float) (2 * range * WORD / Grid.CELL);
    low = (float) grid.low;
    reach = 0.5f * Grid.CELL / Math.max(ends[0], Math.max(ends[1], ends[2]));
    double step = 1 / (double) Math.min(ends[0], Math.min(ends[1], ends[2]));
    positionError =
        FloatStage.roundedUp(
            step * (tetrahedral && !rounded ? 0.5 : first && rounded ? 1.01 : 4)
                + (first ? 0 : 2 * ROUNDING + (rounded ? WORD / 2 : 0)));
    // A profile's values are 16-bit numbers rounded to floats, which the relative error covers.
    double nodeError = range == 1 && holdsWords(table) ? 0 : range * (grid.error + ROUNDING);
    ownError =
        FloatStage.roundedUp(
            nodeError + unit - low * RELATIVE_ERROR + (rounded ? 0.501 * WORD + nodeError : 0));
    largestGain = addGains(table, range * WORD, nodeError == 0 ? 0 : 1);
  }

  public static boolean holds(ColorTable table) {
    return Math.max(table.points(0), Math.max(table.points(1), table.points(2))) <= MAX_POINTS
        && liesWithin(table, -MAX_VALUE, MAX_VALUE);
  }

  public static boolean liesWithin(ColorTable table, float least, float most) {
    int count = table.points(0) * table.points(1) * table.points(2);
    for (int node = 0; node < count; node++) {
      for (int c = 0; c < 3; c++) {
        if (!(table.value(node, c) >= least && table.value(node, c) <= most)) {
          return false;
        }
      }
    }
    return true;
  }

  /** The grid position of an exact value. */
  public int position(int axis, double value) {
    return (int)
        (rounded
            ? RoundedTable.position(value, (int) ends[axis] / Grid.CELL)
            : Math.round(Curve.clamp(value) * ends[axis]));
  }

  @Override
  public double worstError(double before, double largestValue) {
    return before > reach
        ? Double.POSITIVE_INFINITY
        : largestGain * (before + positionError)
            + RELATIVE_ERROR * Math.max(grid.high, -grid.low)
            + ownError;
  }

  @Override
  public long bytes() {
    return 8L * grid.nodes.length;
  }

  @Override
  public void run(PixelBlock block) {
    int span = block.span();
    for (int c = 0; c < 3; c++) {
      int[] words = block.out[c];
      float[] plane = block.values[c];
      for (int i = 0; i < span; i++) {
        plane[i] = words[i] * unit + low;
      }
    }
    if (!block.certain) {
      addErrors(block);
    }
  }

  /** The scalar interpolations leave each pixel's first node in the first scratch plane. */
  public void addErrors(PixelBlock block) {
    int span = block.span();
    float[] x = block.values[0];
    float[] y = block.values[1];
    float[] z = block.values[2];
    float[] errors = block.errors;
    int[] origins = block.scratch[0];
    long[] nodes = grid.nodes;
    for (int i = 0; i < span; i++) {
      float gain = Float.intBitsToFloat((int) (nodes[origins[i]] >> 48) << 16);
      float largest =
          FloatStage.larger(FloatStage.larger(Math.abs(x[i]), Math.abs(y[i])), Math.abs(z[i]));
      errors[i] =
          errors[i] <= reach
              ? (errors[i] + positionError) * gain + (largest * RELATIVE_ERROR + ownError)
              : Float.POSITIVE_INFINITY;
    }
  }

  private boolean holdsWords(ColorTable table) {
    for (int node = 0; node < grid.strideX * table.points(0); node++) {
      for (int c = 0; c < 3; c++) {
        if (table.value(node, c) != (float) ((char) (grid.nodes[node] >> (16 * c)) / 65_535.0)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Gives the largest. A change between two nodes may be out by so many of their units. */
  private float addGains(ColorTable table, double nodeUnit, int slack) {
    int[] strides = {grid.strideX, grid.strideY, 1};
    int count = grid.strideX * table.points(0);
    int[] slopes = new int[count + grid.diagonal];
    int[] sums = new int[slopes.length];
    int[] changes = new int[slopes.length];
    int[] spare = new int[slopes.length];
    for (int c = 0; c < 3; c++) {
      Arrays.fill(sums, 0);
      for (int axis = 0; axis < 3; axis++) {
        grid.changes(c, strides[axis], table.points(axis), changes);
        // A cell has four edges along each axis.
        widen(changes, strides[(axis + 1) % 3], spare);
        widen(changes, strides[(axis + 2) % 3], spare);
        addScaled(changes, slack, table.points(axis) - 1, sums);
      }
      keepLarger(sums, slopes);
    }
    for (int stride : strides) {
      widen(slopes, stride, spare);
      widen(slopes, -stride, spare);
    }
    int largest = 0;
    for (int node = 0; node < count; node++) {
      int top = (Float.floatToRawIntBits((float) ((slopes[node] + 1) * nodeUnit)) >> 16) + 1;
      grid.nodes[node] |= (long) top << 48;
      largest = Math.max(largest, top);
    }
    return Float.intBitsToFloat(largest << 16);
  }

  /** Each value becomes the larger of itself and the one so far on. */
  private static void widen(int[] values, int stride, int[] spare) {
    int distance = Math.abs(stride);
    System.arraycopy(values, 0, spare, 0, values.length);
    System.arraycopy(
        values, Math.max(stride, 0), spare, Math.max(-stride, 0), values.length - distance);
    keepLarger(spare, values);
  }

  private static void keepLarger(int[] others, int[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = Math.max(values[i], others[i]);
    }
  }

  private static void addScaled(int[] changes, int slack, int cells, int[] sums) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += (changes[i] + slack) * cells;
    }
  }
}
