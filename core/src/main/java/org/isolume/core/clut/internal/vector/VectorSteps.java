package org.isolume.core.clut.internal.vector;

import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.isolume.core.clut.internal.block.PixelBlock.PIXELS;

import java.util.List;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;
import org.isolume.core.clut.internal.block.Packing;
import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.clut.internal.block.Step;
import org.isolume.core.clut.internal.floats.FloatStage;
import org.isolume.core.clut.internal.integers.Grid;
import org.isolume.core.clut.internal.integers.Shaper;
import org.isolume.core.clut.internal.steps.Steps;

/**
 * The steps on the Vector API, a pixel to each 32-bit lane. Loads from tables stay scalar: gather
 * instructions are no faster where they exist.
 *
 * <p>The compiler puts vectors on the heap, at many times the cost, if it loses track of their
 * class or runs out of room to inline. Hence the casts to {@link #INT_VECTOR} and its like, and the
 * short loops that call no helper method.
 */
public final class VectorSteps implements Steps {
  static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED;
  static final VectorSpecies<Byte> BYTES = INTS.withLanes(byte.class);
  static final VectorSpecies<Long> LONGS = INTS.withLanes(long.class);
  static final Class<? extends IntVector> INT_VECTOR = IntVector.zero(INTS).getClass();
  static final Class<? extends ByteVector> BYTE_VECTOR = ByteVector.zero(BYTES).getClass();
  static final Class<? extends LongVector> LONG_VECTOR = LongVector.zero(LONGS).getClass();
  static final VectorSpecies<Float> FLOATS = INTS.withLanes(float.class);
  static final Class<? extends FloatVector> FLOAT_VECTOR = FloatVector.zero(FLOATS).getClass();
  static final int LANES = INTS.length();

  /** The longs in a plane of {@link PixelBlock#corners}. */
  static final int HALF = PIXELS / 2;

  static final long LOW = 0xFFFF_FFFFL;

  private static final Step LOOK_UP =
      Step.inTurn(
          List.of(
              VectorRgb::placeColors,
              block -> fetch(block.entries, block.scratch[1]),
              VectorRgb::writeAnswers,
              VectorRgb::markMisses,
              VectorRgb::listMisses));

  public VectorSteps() {
    if (LANES < 4 || LANES > PixelBlock.MARK_WORDS) {
      throw new UnsupportedOperationException("The processor has no vectors of 128 to 512 bits");
    }
  }

  @Override
  public Step split(Packing layout) {
    if (!isInterleavedRgb(layout)) {
      return new VectorSplit(layout);
    }
    return layout.sampleBytes() == 2 ? VectorRgb::splitWide : VectorRgb::splitNarrow;
  }

  @Override
  public Step merge(Packing layout) {
    if (!isInterleavedRgb(layout)) {
      return VectorMerge.of(layout);
    }
    return layout.sampleBytes() == 2 ? VectorRgb::mergeWide : VectorRgb::mergeNarrow;
  }

  @Override
  public Step markNeutrals() {
    return VectorSteps::markNeutrals;
  }

  @Override
  public Step shape(Shaper[] curves, boolean fromInput) {
    return VectorCurves.of(curves, fromInput);
  }

  @Override
  public Step scale(long[] slopes) {
    return block -> VectorCurves.scale(slopes, block);
  }

  @Override
  public Step interpolate(Grid grid) {
    return VectorTetrahedra.of(grid);
  }

  @Override
  public Step form(FloatStage stage) {
    return VectorFloats.of(stage);
  }

  @Override
  public Step lookUpRgb() {
    return LOOK_UP;
  }

  private static boolean isInterleavedRgb(Packing layout) {
    return layout.sampleStep() == 3;
  }

  private static void fetch(int[] table, int[] places) {
    int mask = table.length - 1;
    for (int i = 0; i < PIXELS && mask >= 0; i++) {
      places[i] = table[places[i] & mask];
    }
  }

  /**
   * Replaces the indices in a plane of corners by what the table holds there. The mask, once it is
   * known to fit the array, spares the check of each index.
   */
  static void fetch(long[] table, PixelBlock block, int plane) {
    long[] corners = block.corners;
    long[] odd = block.oddNodes;
    int mask = table.length - 1;
    int end = plane * HALF + block.span() / 2;
    for (int i = plane * HALF; i < end && mask >= 0; i++) {
      long pair = corners[i];
      corners[i] = table[(int) pair & mask];
      odd[i] = table[(int) (pair >>> 32) & mask];
    }
  }

  private static void markNeutrals(PixelBlock block) {
    int[] red = block.in[0];
    int[] green = block.in[1];
    int[] blue = block.in[2];
    for (int word = 0; word < PixelBlock.MARK_WORDS; word += LANES) {
      IntVector bits = IntVector.zero(INTS);
      for (int i = word; i < PIXELS; i += PixelBlock.MARK_WORDS) {
        IntVector g = IntVector.fromArray(INTS, green, i);
        IntVector fromRed = IntVector.fromArray(INTS, red, i).lanewise(XOR, g);
        IntVector fromBlue = IntVector.fromArray(INTS, blue, i).lanewise(XOR, g);
        bits = bits.lanewise(LSHR, 1).or(fromRed.or(fromBlue).sub(1).and(Integer.MIN_VALUE));
      }
      bits.intoArray(block.marks, word);
    }
  }
}
