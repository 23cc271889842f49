package org.isolume.core.clut.internal.vector;

import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static org.isolume.core.clut.internal.integers.Grid.STRIDE_BITS;
import static org.isolume.core.clut.internal.integers.Grid.STRIDE_MASK;
import static org.isolume.core.clut.internal.vector.VectorSteps.HALF;
import static org.isolume.core.clut.internal.vector.VectorSteps.INTS;
import static org.isolume.core.clut.internal.vector.VectorSteps.INT_VECTOR;
import static org.isolume.core.clut.internal.vector.VectorSteps.LANES;
import static org.isolume.core.clut.internal.vector.VectorSteps.LONGS;
import static org.isolume.core.clut.internal.vector.VectorSteps.LONG_VECTOR;
import static org.isolume.core.clut.internal.vector.VectorSteps.LOW;

import java.util.List;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.clut.internal.block.Step;
import org.isolume.core.clut.internal.integers.Grid;

/** Tetrahedral interpolation in three passes: find the corners, fetch their nodes, blend them. */
final class VectorTetrahedra {
  private VectorTetrahedra() {}

  static Step of(Grid grid) {
    return Step.inTurn(
        List.of(
            block -> locate(grid, block),
            block -> fetch(grid.nodes, block),
            block -> blend(grid, block)));
  }

  private static void locate(Grid grid, PixelBlock block) {
    int span = block.span();
    int[] red = block.out[0];
    int[] green = block.out[1];
    int[] blue = block.out[2];
    long[] corners = block.corners;
    IntVector strideX = IntVector.broadcast(INTS, grid.strideX);
    IntVector strideY = IntVector.broadcast(INTS, grid.strideY);
    IntVector diagonal = IntVector.broadcast(INTS, grid.diagonal);
    for (int i = 0; i < span; i += LANES) {
      IntVector r = IntVector.fromArray(INTS, red, i);
      IntVector g = IntVector.fromArray(INTS, green, i);
      IntVector b = IntVector.fromArray(INTS, blue, i);
      IntVector origin =
          r.lanewise(LSHR, 16)
              .mul(strideX)
              .add(g.lanewise(LSHR, 16).mul(strideY))
              .add(b.lanewise(LSHR, 16));
      IntVector x = r.and(0xFFFF).lanewise(LSHL, STRIDE_BITS).or(strideX);
      IntVector y = g.and(0xFFFF).lanewise(LSHL, STRIDE_BITS).or(strideY);
      IntVector z = b.and(0xFFFF).lanewise(LSHL, STRIDE_BITS).or(1);
      IntVector high = x.max(y);
      IntVector low = x.min(y);
      IntVector most = high.max(z);
      IntVector least = low.min(z);
      IntVector opposite = origin.add(diagonal);
      IntVector second = origin.add(most.and(STRIDE_MASK));
      IntVector third = opposite.sub(least.and(STRIDE_MASK));
      LONG_VECTOR.cast(origin.reinterpretAsLongs()).intoArray(corners, i >> 1);
      LONG_VECTOR.cast(second.reinterpretAsLongs()).intoArray(corners, HALF + (i >> 1));
      LONG_VECTOR.cast(third.reinterpretAsLongs()).intoArray(corners, 2 * HALF + (i >> 1));
      LONG_VECTOR.cast(opposite.reinterpretAsLongs()).intoArray(corners, 3 * HALF + (i >> 1));
      most.lanewise(LSHR, STRIDE_BITS).intoArray(red, i);
      high.min(z).max(low).lanewise(LSHR, STRIDE_BITS).intoArray(green, i);
      least.lanewise(LSHR, STRIDE_BITS).intoArray(blue, i);
    }
  }

  /** All four corners in one loop, so that the processor waits for several of them at once. */
  private static void fetch(long[] nodes, PixelBlock block) {
    long[] even = block.corners;
    long[] odd = block.oddNodes;
    int mask = nodes.length - 1;
    int pairs = block.span() / 2;
    for (int i = 0; i < pairs && mask >= 0; i++) {
      long a = even[i];
      even[i] = nodes[(int) a & mask];
      odd[i] = nodes[(int) (a >>> 32) & mask];
      long b = even[HALF + i];
      even[HALF + i] = nodes[(int) b & mask];
      odd[HALF + i] = nodes[(int) (b >>> 32) & mask];
      long c = even[2 * HALF + i];
      even[2 * HALF + i] = nodes[(int) c & mask];
      odd[2 * HALF + i] = nodes[(int) (c >>> 32) & mask];
      long d = even[3 * HALF + i];
      even[3 * HALF + i] = nodes[(int) d & mask];
      odd[3 * HALF + i] = nodes[(int) (d >>> 32) & mask];
    }
  }

  /** Shifts bring the nodes of even and odd pixels together, in the order of the lanes. */
  private static void blend(Grid grid, PixelBlock block) {
    int span = block.span();
    IntVector half = IntVector.broadcast(INTS, grid.half);
    IntVector dropped = IntVector.broadcast(INTS, grid.dropped);
    long[] even = block.corners;
    long[] odd = block.oddNodes;
    int[] red = block.out[0];
    int[] green = block.out[1];
    int[] blue = block.out[2];
    for (int i = 0; i < span / 2; i += LANES / 2) {
      LongVector aEven = LongVector.fromArray(LONGS, even, i);
      LongVector aOdd = LongVector.fromArray(LONGS, odd, i);
      IntVector a = INT_VECTOR.cast(aEven.and(LOW).or(aOdd.lanewise(LSHL, 32)).reinterpretAsInts());
      IntVector aBlue =
          INT_VECTOR
              .cast(aEven.lanewise(LSHR, 32).or(aOdd.and(~LOW)).reinterpretAsInts())
              .and(0xFFFF);
      LongVector bEven = LongVector.fromArray(LONGS, even, HALF + i);
      LongVector bOdd = LongVector.fromArray(LONGS, odd, HALF + i);
      IntVector b = INT_VECTOR.cast(bEven.and(LOW).or(bOdd.lanewise(LSHL, 32)).reinterpretAsInts());
      IntVector bBlue =
          INT_VECTOR
              .cast(bEven.lanewise(LSHR, 32).or(bOdd.and(~LOW)).reinterpretAsInts())
              .and(0xFFFF);
      LongVector cEven = LongVector.fromArray(LONGS, even, 2 * HALF + i);
      LongVector cOdd = LongVector.fromArray(LONGS, odd, 2 * HALF + i);
      IntVector c = INT_VECTOR.cast(cEven.and(LOW).or(cOdd.lanewise(LSHL, 32)).reinterpretAsInts());
      IntVector cBlue =
          INT_VECTOR
              .cast(cEven.lanewise(LSHR, 32).or(cOdd.and(~LOW)).reinterpretAsInts())
              .and(0xFFFF);
      LongVector dEven = LongVector.fromArray(LONGS, even, 3 * HALF + i);
      LongVector dOdd = LongVector.fromArray(LONGS, odd, 3 * HALF + i);
      IntVector d = INT_VECTOR.cast(dEven.and(LOW).or(dOdd.lanewise(LSHL, 32)).reinterpretAsInts());
      IntVector dBlue =
          INT_VECTOR
              .cast(dEven.lanewise(LSHR, 32).or(dOdd.and(~LOW)).reinterpretAsInts())
              .and(0xFFFF);
      IntVector most = IntVector.fromArray(INTS, red, 2 * i);
      IntVector middle = IntVector.fromArray(INTS, green, 2 * i);
      IntVector wd = IntVector.fromArray(INTS, blue, 2 * i);
      IntVector wa = IntVector.broadcast(INTS, 1 << 16).sub(most);
      IntVector wb = most.sub(middle);
      IntVector wc = middle.sub(wd);
      // Red shares its word with green, whose part of the sum is then taken out.
      IntVector greens =
          a.lanewise(LSHR, 16)
              .mul(wa)
              .add(b.lanewise(LSHR, 16).mul(wb))
              .add(c.lanewise(LSHR, 16).mul(wc))
              .add(d.lanewise(LSHR, 16).mul(wd));
      greens.add(half).lanewise(LSHR, dropped).intoArray(green, 2 * i);
      a.mul(wa)
          .add(b.mul(wb))
          .add(c.mul(wc))
          .add(d.mul(wd))
          .sub(greens.lanewise(LSHL, 16))
          .add(half)
          .lanewise(LSHR, dropped)
          .intoArray(red, 2 * i);
      aBlue
          .mul(wa)
          .add(bBlue.mul(wb))
          .add(cBlue.mul(wc))
          .add(dBlue.mul(wd))
          .add(half)
          .lanewise(LSHR, dropped)
          .intoArray(blue, 2 * i);
    }
  }
}
