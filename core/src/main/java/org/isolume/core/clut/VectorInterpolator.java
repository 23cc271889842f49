package org.isolume.core.clut;

import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.MUL;
import static jdk.incubator.vector.VectorOperators.SUB;
import static org.isolume.core.clut.Block.PIXELS;
import static org.isolume.core.clut.OutputCurves.ROUNDER;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Finds tetrahedra for many pixels at once, then blends each pixel's channels in one 128-bit
 * vector, which needs no gather. Loops run past the last pixel into stale but valid values.
 *
 * <p>The compiler puts vectors on the heap, at several times the cost, if it loses track of their
 * class or runs out of room to inline. Hence the casts, the loops without helper methods, and the
 * list of steps, which keeps each loop a compilation of its own.
 */
final class VectorInterpolator implements Interpolator {
  private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Float> NODE = FloatVector.SPECIES_128;
  private static final Class<? extends FloatVector> WIDE = FloatVector.zero(FLOATS).getClass();
  private static final Class<? extends IntVector> WHOLE = IntVector.zero(INTS).getClass();
  private static final Class<? extends FloatVector> NARROW = FloatVector.zero(NODE).getClass();
  private static final int LANES = FLOATS.length();
  private static final int ROUNDER_BITS = Float.floatToRawIntBits(ROUNDER);

  private interface Step {
    void run(Grid grid, OutputCurves curves, Block block);
  }

  private final Step[] steps = {
    (grid, curves, block) -> split(block.positions, block.corners, 0, grid.pointsX, grid.strideX()),
    (grid, curves, block) ->
        split(block.positions, block.corners, PIXELS, grid.pointsY, grid.strideY()),
    (grid, curves, block) -> split(block.positions, block.corners, 2 * PIXELS, grid.pointsZ, 4),
    (grid, curves, block) ->
        findCorners(block.positions, block.corners, grid.strideX(), grid.strideY()),
    (grid, curves, block) -> weigh(block.positions, block.weights),
    (grid, curves, block) ->
        blend(grid.nodes, grid.diagonal(), block.corners, block.weights, block.blended),
    (grid, curves, block) -> place(block.blended, block.places, curves)
  };

  VectorInterpolator() {
    if (LANES < NODE.length()) {
      throw new UnsupportedOperationException("The processor has no 128-bit vectors");
    }
  }

  @Override
  public void interpolate(Grid grid, OutputCurves curves, Block block, int pixels) {
    for (Step step : steps) {
      step.run(grid, curves, block);
    }
  }

  /** Turns one plane of positions into fractions of a cell, and the cells' table offsets. */
  private static void split(float[] positions, int[] offsets, int plane, int points, int stride) {
    FloatVector half = FloatVector.broadcast(FLOATS, 0.5f);
    FloatVector rounder = FloatVector.broadcast(FLOATS, ROUNDER);
    for (int i = 0; i < PIXELS; i += LANES) {
      FloatVector position = FloatVector.fromArray(FLOATS, positions, plane + i);
      IntVector cell =
          WHOLE
              .cast(
                  WIDE.cast(position.lanewise(SUB, half).lanewise(ADD, rounder))
                      .reinterpretAsInts())
              .min(ROUNDER_BITS + points - 2);
      FloatVector floor = WHOLE.cast(cell).reinterpretAsFloats().lanewise(SUB, rounder);
      WIDE.cast(position.lanewise(SUB, floor)).intoArray(positions, plane + i);
      cell.sub(ROUNDER_BITS).mul(stride).intoArray(offsets, plane + i);
    }
  }

  /** Floats that are not negative sort as their bits do, and integers compare faster. */
  private static void findCorners(float[] fractions, int[] corners, int strideX, int strideY) {
    for (int i = 0; i < PIXELS; i += LANES) {
      IntVector x = WIDE.cast(FloatVector.fromArray(FLOATS, fractions, i)).reinterpretAsInts();
      IntVector y =
          WIDE.cast(FloatVector.fromArray(FLOATS, fractions, PIXELS + i)).reinterpretAsInts();
      IntVector z =
          WIDE.cast(FloatVector.fromArray(FLOATS, fractions, 2 * PIXELS + i)).reinterpretAsInts();
      IntVector xBelowY = x.sub(y).lanewise(ASHR, 31);
      IntVector yBelowZ = y.sub(z).lanewise(ASHR, 31);
      IntVector xBelowZ = x.sub(z).lanewise(ASHR, 31);
      IntVector origin =
          IntVector.fromArray(INTS, corners, i)
              .add(IntVector.fromArray(INTS, corners, PIXELS + i))
              .add(IntVector.fromArray(INTS, corners, 2 * PIXELS + i));
      origin.intoArray(corners, i);
      // The second corner is one step along the largest fraction; the third lacks only the least.
      IntVector alongX = origin.add(strideX);
      IntVector yForX = xBelowY.and(strideY - strideX);
      IntVector zFirst =
          xBelowZ.and(yBelowZ).and(IntVector.broadcast(INTS, 4 - strideX).sub(yForX));
      IntVector zNotLast = xBelowZ.or(yBelowZ).and(yForX.add(4 - strideY));
      alongX.add(yForX).add(zFirst).intoArray(corners, PIXELS + i);
      alongX.add(strideY).add(zNotLast).intoArray(corners, 2 * PIXELS + i);
    }
  }

  private static void weigh(float[] fractions, float[] weights) {
    FloatVector one = FloatVector.broadcast(FLOATS, 1f);
    for (int i = 0; i < PIXELS; i += LANES) {
      IntVector x = WIDE.cast(FloatVector.fromArray(FLOATS, fractions, i)).reinterpretAsInts();
      IntVector y =
          WIDE.cast(FloatVector.fromArray(FLOATS, fractions, PIXELS + i)).reinterpretAsInts();
      IntVector z =
          WIDE.cast(FloatVector.fromArray(FLOATS, fractions, 2 * PIXELS + i)).reinterpretAsInts();
      IntVector high = x.max(y);
      IntVector low = x.min(y);
      FloatVector most = WHOLE.cast(high.max(z)).reinterpretAsFloats();
      FloatVector middle = WHOLE.cast(high.min(z).max(low)).reinterpretAsFloats();
      FloatVector least = WHOLE.cast(low.min(z)).reinterpretAsFloats();
      WIDE.cast(one.lanewise(SUB, most)).intoArray(weights, i);
      WIDE.cast(most.lanewise(SUB, middle)).intoArray(weights, PIXELS + i);
      WIDE.cast(middle.lanewise(SUB, least)).intoArray(weights, 2 * PIXELS + i);
      WIDE.cast(least).intoArray(weights, 3 * PIXELS + i);
    }
  }

  private static void blend(
      float[] nodes, int diagonal, int[] corners, float[] weights, float[] blended) {
    for (int i = 0; i < PIXELS; i++) {
      int origin = corners[i];
      FloatVector a =
          FloatVector.fromArray(NODE, nodes, origin)
              .lanewise(MUL, FloatVector.broadcast(NODE, weights[i]));
      FloatVector b =
          FloatVector.fromArray(NODE, nodes, corners[PIXELS + i])
              .lanewise(MUL, FloatVector.broadcast(NODE, weights[PIXELS + i]));
      FloatVector c =
          FloatVector.fromArray(NODE, nodes, corners[2 * PIXELS + i])
              .lanewise(MUL, FloatVector.broadcast(NODE, weights[2 * PIXELS + i]));
      FloatVector d =
          FloatVector.fromArray(NODE, nodes, origin + diagonal)
              .lanewise(MUL, FloatVector.broadcast(NODE, weights[3 * PIXELS + i]));
      NARROW.cast(a.lanewise(ADD, b).lanewise(ADD, c).lanewise(ADD, d)).intoArray(blended, 4 * i);
    }
  }

  private static void place(float[] blended, int[] places, OutputCurves curves) {
    FloatVector scale = FloatVector.broadcast(FLOATS, curves.scale);
    FloatVector bias = FloatVector.broadcast(FLOATS, curves.bias);
    int shift = curves.shift;
    int first = curves.first;
    int last = curves.last;
    for (int i = 0; i < 4 * PIXELS; i += LANES) {
      FloatVector value =
          FloatVector.fromArray(FLOATS, blended, i).lanewise(MUL, scale).lanewise(ADD, bias);
      WIDE.cast(value)
          .reinterpretAsInts()
          .lanewise(ASHR, shift)
          .max(first)
          .sub(first)
          .min(last)
          .intoArray(places, i);
    }
  }
}
