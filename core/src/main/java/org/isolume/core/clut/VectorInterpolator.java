package org.isolume.core.clut;

import static org.isolume.core.clut.Block.PIXELS;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * Finds tetrahedra for many pixels at once, then blends each pixel's channels in one 128-bit
 * vector, which needs no gather. Each loop is a small method, so that the compiler inlines all of
 * its vector calls and allocates nothing. Loops run past the last pixel into stale but valid
 * values.
 */
final class VectorInterpolator implements Interpolator {
  private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Float> NODE = FloatVector.SPECIES_128;
  private static final int LANES = FLOATS.length();
  private static final int ROUNDER_BITS = Float.floatToRawIntBits(OutputCurves.ROUNDER);

  VectorInterpolator() {
    if (LANES < NODE.length()) {
      throw new UnsupportedOperationException("The processor has no 128-bit vectors");
    }
  }

  @Override
  public void interpolate(Grid grid, OutputCurves curves, Block block, int pixels) {
    split(block.positions, block.corners, 0, grid.pointsX, grid.strideX());
    split(block.positions, block.corners, PIXELS, grid.pointsY, grid.strideY());
    split(block.positions, block.corners, 2 * PIXELS, grid.pointsZ, 4);
    findCorners(block.positions, block.corners, grid.strideX(), grid.strideY());
    weigh(block.positions, block.weights);
    blend(grid.nodes, grid.diagonal(), block.corners, block.weights, block.blended);
    place(block.blended, block.places, curves);
  }

  /** Turns one plane of positions into fractions of a cell, and the cells' table offsets. */
  private static void split(float[] positions, int[] offsets, int plane, int points, int stride) {
    for (int i = 0; i < PIXELS; i += LANES) {
      FloatVector position = FloatVector.fromArray(FLOATS, positions, plane + i);
      IntVector cell =
          position
              .sub(all(0.5f))
              .add(all(OutputCurves.ROUNDER))
              .reinterpretAsInts()
              .min(all(ROUNDER_BITS + points - 2));
      position
          .sub(cell.reinterpretAsFloats().sub(all(OutputCurves.ROUNDER)))
          .intoArray(positions, plane + i);
      cell.sub(all(ROUNDER_BITS)).mul(all(stride)).intoArray(offsets, plane + i);
    }
  }

  private static void findCorners(float[] fractions, int[] corners, int strideX, int strideY) {
    for (int i = 0; i < PIXELS; i += LANES) {
      IntVector x = bits(fractions, i);
      IntVector y = bits(fractions, PIXELS + i);
      IntVector z = bits(fractions, 2 * PIXELS + i);
      IntVector xBelowY = x.sub(y).lanewise(VectorOperators.ASHR, 31);
      IntVector yBelowZ = y.sub(z).lanewise(VectorOperators.ASHR, 31);
      IntVector xBelowZ = x.sub(z).lanewise(VectorOperators.ASHR, 31);
      IntVector origin =
          ints(corners, i).add(ints(corners, PIXELS + i)).add(ints(corners, 2 * PIXELS + i));
      origin.intoArray(corners, i);
      // The second corner is one step along the largest fraction; the third lacks only the least.
      IntVector alongX = origin.add(all(strideX));
      alongX
          .add(xBelowY.and(all(strideY - strideX)))
          .add(xBelowZ.and(yBelowZ).and(xBelowY.and(all(strideX - strideY)).add(all(4 - strideX))))
          .intoArray(corners, PIXELS + i);
      alongX
          .add(all(strideY))
          .add(xBelowZ.or(yBelowZ).and(xBelowY.and(all(strideY - strideX)).add(all(4 - strideY))))
          .intoArray(corners, 2 * PIXELS + i);
    }
  }

  private static void weigh(float[] fractions, float[] weights) {
    for (int i = 0; i < PIXELS; i += LANES) {
      IntVector x = bits(fractions, i);
      IntVector y = bits(fractions, PIXELS + i);
      IntVector z = bits(fractions, 2 * PIXELS + i);
      IntVector high = x.max(y);
      IntVector low = x.min(y);
      FloatVector most = high.max(z).reinterpretAsFloats();
      FloatVector middle = high.min(z).max(low).reinterpretAsFloats();
      FloatVector least = low.min(z).reinterpretAsFloats();
      all(1f).sub(most).intoArray(weights, i);
      most.sub(middle).intoArray(weights, PIXELS + i);
      middle.sub(least).intoArray(weights, 2 * PIXELS + i);
      least.intoArray(weights, 3 * PIXELS + i);
    }
  }

  private static void blend(
      float[] nodes, int diagonal, int[] corners, float[] weights, float[] blended) {
    for (int i = 0; i < PIXELS; i++) {
      int origin = corners[i];
      FloatVector.fromArray(NODE, nodes, origin)
          .mul(FloatVector.broadcast(NODE, weights[i]))
          .add(
              FloatVector.fromArray(NODE, nodes, corners[PIXELS + i])
                  .mul(FloatVector.broadcast(NODE, weights[PIXELS + i])))
          .add(
              FloatVector.fromArray(NODE, nodes, corners[2 * PIXELS + i])
                  .mul(FloatVector.broadcast(NODE, weights[2 * PIXELS + i])))
          .add(
              FloatVector.fromArray(NODE, nodes, origin + diagonal)
                  .mul(FloatVector.broadcast(NODE, weights[3 * PIXELS + i])))
          .intoArray(blended, 4 * i);
    }
  }

  private static void place(float[] blended, int[] places, OutputCurves curves) {
    float scale = curves.scale;
    float bias = curves.bias;
    int shift = curves.shift;
    int first = curves.first;
    int last = curves.last;
    for (int i = 0; i < 4 * PIXELS; i += LANES) {
      FloatVector.fromArray(FLOATS, blended, i)
          .mul(all(scale))
          .add(all(bias))
          .reinterpretAsInts()
          .lanewise(VectorOperators.ASHR, shift)
          .max(all(first))
          .sub(all(first))
          .min(all(last))
          .intoArray(places, i);
    }
  }

  /** Floats that are not negative sort as their bits do, and integers compare faster. */
  private static IntVector bits(float[] values, int at) {
    return FloatVector.fromArray(FLOATS, values, at).reinterpretAsInts();
  }

  private static FloatVector all(float value) {
    return FloatVector.broadcast(FLOATS, value);
  }

  private static IntVector all(int value) {
    return IntVector.broadcast(IntVector.SPECIES_PREFERRED, value);
  }

  private static IntVector ints(int[] values, int at) {
    return IntVector.fromArray(IntVector.SPECIES_PREFERRED, values, at);
  }
}
