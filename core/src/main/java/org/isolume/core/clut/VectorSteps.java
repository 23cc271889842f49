package org.isolume.core.clut;

import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static org.isolume.core.clut.PixelBlock.PIXELS;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The steps on the Vector API, a pixel to each 32-bit lane. Loads from tables stay scalar: gather
 * instructions are no faster where they exist.
 *
 * <p>The compiler puts vectors on the heap, at many times the cost, if it loses track of their
 * class or runs out of room to inline. Hence the casts to {@link #INT_VECTOR} and its like, and the
 * short loops that call no helper method.
 */
final class VectorSteps implements Steps {
  static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED;
  static final VectorSpecies<Byte> BYTES = INTS.withLanes(byte.class);
  static final VectorSpecies<Long> LONGS = INTS.withLanes(long.class);
  static final Class<? extends IntVector> INT_VECTOR = IntVector.zero(INTS).getClass();
  static final Class<? extends ByteVector> BYTE_VECTOR = ByteVector.zero(BYTES).getClass();
  static final Class<? extends LongVector> LONG_VECTOR = LongVector.zero(LONGS).getClass();
  static final int LANES = INTS.length();

  VectorSteps() {
    if (LANES < 4) {
      throw new UnsupportedOperationException("The processor has no 128-bit vectors");
    }
  }

  @Override
  public Step split(PixelLayout layout) {
    return new VectorSplit(layout);
  }

  @Override
  public Step merge(PixelLayout layout) {
    return VectorMerge.of(layout);
  }

  @Override
  public Step countNeutrals() {
    return VectorSteps::countNeutrals;
  }

  @Override
  public Step shape(Shaper[] curves, boolean fromInput) {
    return VectorCurves.of(curves, fromInput);
  }

  @Override
  public Step interpolate(Grid grid) {
    return VectorTetrahedra.of(grid);
  }

  private static void countNeutrals(PixelBlock block) {
    int[] red = block.in[0];
    int[] green = block.in[1];
    int[] blue = block.in[2];
    IntVector counts = IntVector.zero(INTS);
    for (int i = 0; i < PIXELS; i += LANES) {
      IntVector g = IntVector.fromArray(INTS, green, i);
      IntVector fromRed = IntVector.fromArray(INTS, red, i).sub(g).abs();
      IntVector fromBlue = IntVector.fromArray(INTS, blue, i).sub(g).abs();
      counts = counts.sub(fromRed.or(fromBlue).sub(1).lanewise(ASHR, 31));
    }
    block.neutralCount = counts.reduceLanes(ADD);
  }
}
