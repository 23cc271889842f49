package org.isolume.core.clut.internal.vector;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static org.isolume.core.clut.internal.block.PixelBlock.PIXELS;
import static org.isolume.core.clut.internal.floats.FloatPositions.MANTISSA;
import static org.isolume.core.clut.internal.floats.FloatPositions.WHOLE;
import static org.isolume.core.clut.internal.floats.FloatStage.ONE_BITS;
import static org.isolume.core.clut.internal.vector.VectorSteps.FLOATS;
import static org.isolume.core.clut.internal.vector.VectorSteps.FLOAT_VECTOR;
import static org.isolume.core.clut.internal.vector.VectorSteps.INTS;
import static org.isolume.core.clut.internal.vector.VectorSteps.INT_VECTOR;
import static org.isolume.core.clut.internal.vector.VectorSteps.LANES;
import static org.isolume.core.clut.internal.vector.VectorSteps.LONGS;
import static org.isolume.core.clut.internal.vector.VectorSteps.LOW;

import java.util.List;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.clut.internal.block.Step;
import org.isolume.core.clut.internal.floats.FloatCheck;
import org.isolume.core.clut.internal.floats.FloatCurves;
import org.isolume.core.clut.internal.floats.FloatMatrix;
import org.isolume.core.clut.internal.floats.FloatPositions;
import org.isolume.core.clut.internal.floats.FloatRounding;
import org.isolume.core.clut.internal.floats.FloatStage;
import org.isolume.core.clut.internal.floats.FloatTable;
import org.isolume.core.clut.internal.floats.FourthPowers;
import org.isolume.core.clut.internal.floats.FourthRoots;

/** The vector forms of the {@link FloatStage}s but for the curves. */
final class VectorFloats {
  private static final int[] ZEROS = new int[PIXELS];

  private VectorFloats() {}

  static Step of(FloatStage stage) {
    if (stage instanceof FloatMatrix matrix) {
      return Step.inTurn(
          List.of(block -> addErrors(matrix, block), block -> multiply(matrix, block)));
    }
    if (stage instanceof FourthPowers powers) {
      return block -> raise(powers, block);
    }
    if (stage instanceof FourthRoots roots) {
      return block -> VectorRoots.take(roots, block);
    }
    if (stage instanceof FloatPositions positions) {
      float[] ends = positions.table().ends;
      return block -> round(ends, block);
    }
    if (stage instanceof FloatCheck check) {
      return block -> {
        findLargestErrors(block);
        check.conclude(block, block.scratch[1], LANES);
      };
    }
    if (stage instanceof FloatRounding rounding) {
      float[] ends = {rounding.maxLevel(), rounding.maxLevel(), rounding.maxLevel()};
      return Step.inTurn(
          List.of(
              block -> round(ends, block),
              block -> block.doubtfulCount = 0,
              Step.unlessCertain(VectorFloats::findLargestErrors),
              Step.unlessCertain(block -> listDoubtful(rounding, block))));
    }
    if (stage instanceof FloatTable table) {
      Step errors = table.tetrahedral ? block -> addErrors(table, block) : table::addErrors;
      return Step.inTurn(List.of(block -> toFloats(table, block), Step.unlessCertain(errors)));
    }
    return VectorSegments.of((FloatCurves) stage);
  }

  private static void multiply(FloatMatrix matrix, PixelBlock block) {
    int span = block.span();
    float[] first = block.values[0];
    float[] second = block.values[1];
    float[] third = block.values[2];
    FloatVector m0 = FloatVector.broadcast(FLOATS, matrix.cells[0]);
    FloatVector m1 = FloatVector.broadcast(FLOATS, matrix.cells[1]);
    FloatVector m2 = FloatVector.broadcast(FLOATS, matrix.cells[2]);
    FloatVector m3 = FloatVector.broadcast(FLOATS, matrix.cells[3]);
    FloatVector m4 = FloatVector.broadcast(FLOATS, matrix.cells[4]);
    FloatVector m5 = FloatVector.broadcast(FLOATS, matrix.cells[5]);
    FloatVector m6 = FloatVector.broadcast(FLOATS, matrix.cells[6]);
    FloatVector m7 = FloatVector.broadcast(FLOATS, matrix.cells[7]);
    FloatVector m8 = FloatVector.broadcast(FLOATS, matrix.cells[8]);
    FloatVector m9 = FloatVector.broadcast(FLOATS, matrix.cells[9]);
    FloatVector m10 = FloatVector.broadcast(FLOATS, matrix.cells[10]);
    FloatVector m11 = FloatVector.broadcast(FLOATS, matrix.cells[11]);
    for (int i = 0; i < span; i += LANES) {
      FloatVector x = FloatVector.fromArray(FLOATS, first, i);
      FloatVector y = FloatVector.fromArray(FLOATS, second, i);
      FloatVector z = FloatVector.fromArray(FLOATS, third, i);
      x.mul(m0).add(y.mul(m1)).add(z.mul(m2).add(m3)).intoArray(first, i);
      x.mul(m4).add(y.mul(m5)).add(z.mul(m6).add(m7)).intoArray(second, i);
      x.mul(m8).add(y.mul(m9)).add(z.mul(m10).add(m11)).intoArray(third, i);
    }
  }

  private static void addErrors(FloatMatrix matrix, PixelBlock block) {
    int span = block.span();
    float[] first = block.values[0];
    float[] second = block.values[1];
    float[] third = block.values[2];
    float[] errors = block.errors;
    FloatVector r0 = FloatVector.broadcast(FLOATS, matrix.roundings[0]);
    FloatVector r1 = FloatVector.broadcast(FLOATS, matrix.roundings[1]);
    FloatVector r2 = FloatVector.broadcast(FLOATS, matrix.roundings[2]);
    FloatVector r3 = FloatVector.broadcast(FLOATS, matrix.roundings[3]);
    FloatVector gain = FloatVector.broadcast(FLOATS, matrix.gain);
    for (int i = 0; i < span; i += LANES) {
      FloatVector x = FloatVector.fromArray(FLOATS, first, i);
      FloatVector y = FloatVector.fromArray(FLOATS, second, i);
      FloatVector z = FloatVector.fromArray(FLOATS, third, i);
      x.abs()
          .mul(r0)
          .add(y.abs().mul(r1))
          .add(z.abs().mul(r2).add(r3))
          .add(FloatVector.fromArray(FLOATS, errors, i).mul(gain))
          .intoArray(errors, i);
    }
  }

  private static void raise(FourthPowers powers, PixelBlock block) {
    int span = block.span();
    float[] errors = block.errors;
    int[] largest = block.scratch[0];
    for (int c = 0; c < 3; c++) {
      float[] plane = block.values[c];
      int[] before = c == 0 ? ZEROS : largest;
      FloatVector factor = FloatVector.broadcast(FLOATS, powers.factors[c]);
      FloatVector offset = FloatVector.broadcast(FLOATS, powers.offsets[c]);
      for (int i = 0; i < span; i += LANES) {
        IntVector x =
            INT_VECTOR
                .cast(FloatVector.fromArray(FLOATS, plane, i).reinterpretAsInts())
                .max(0)
                .min(ONE_BITS);
        IntVector bits =
            INT_VECTOR
                .cast(
                    FLOAT_VECTOR
                        .cast(x.reinterpretAsFloats())
                        .mul(factor)
                        .add(offset)
                        .reinterpretAsInts())
                .min(ONE_BITS);
        FloatVector base = FLOAT_VECTOR.cast(bits.reinterpretAsFloats());
        FloatVector square = base.mul(base);
        square.mul(square).intoArray(plane, i);
        bits.max(IntVector.fromArray(INTS, before, i)).intoArray(largest, i);
      }
    }
    FloatVector factor = FloatVector.broadcast(FLOATS, powers.largestFactor);
    for (int i = 0; i < span; i += LANES) {
      FloatVector error = FloatVector.fromArray(FLOATS, errors, i).mul(factor);
      FloatVector top =
          FLOAT_VECTOR.cast(IntVector.fromArray(INTS, largest, i).reinterpretAsFloats()).add(error);
      top.mul(top)
          .mul(top)
          .mul(error.mul(4).add(top.mul(FourthPowers.RELATIVE_ERROR)))
          .intoArray(errors, i);
    }
  }

  private static void toFloats(FloatTable table, PixelBlock block) {
    int span = block.span();
    FloatVector unit = FloatVector.broadcast(FLOATS, table.unit);
    FloatVector low = FloatVector.broadcast(FLOATS, table.low);
    for (int c = 0; c < 3; c++) {
      int[] words = block.out[c];
      float[] plane = block.values[c];
      for (int i = 0; i < span; i += LANES) {
        FLOAT_VECTOR
            .cast(IntVector.fromArray(INTS, words, i).convert(I2F, 0))
            .mul(unit)
            .add(low)
            .intoArray(plane, i);
      }
    }
  }

  /** The interpolation has left the first corner's node, with its cell's gain. */
  private static void addErrors(FloatTable table, PixelBlock block) {
    int span = block.span();
    long[] even = block.corners;
    long[] odd = block.oddNodes;
    float[] first = block.values[0];
    float[] second = block.values[1];
    float[] third = block.values[2];
    float[] errors = block.errors;
    FloatVector reach = FloatVector.broadcast(FLOATS, table.reach);
    FloatVector position = FloatVector.broadcast(FLOATS, table.positionError);
    FloatVector own = FloatVector.broadcast(FLOATS, table.ownError);
    for (int i = 0; i < span / 2; i += LANES / 2) {
      LongVector tops =
          LongVector.fromArray(LONGS, even, i)
              .lanewise(LSHR, 32)
              .or(LongVector.fromArray(LONGS, odd, i).and(~LOW));
      IntVector largest =
          INT_VECTOR
              .cast(FloatVector.fromArray(FLOATS, first, 2 * i).abs().reinterpretAsInts())
              .max(
                  INT_VECTOR.cast(
                      FloatVector.fromArray(FLOATS, second, 2 * i).abs().reinterpretAsInts()))
              .max(
                  INT_VECTOR.cast(
                      FloatVector.fromArray(FLOATS, third, 2 * i).abs().reinterpretAsInts()));
      FloatVector error = FloatVector.fromArray(FLOATS, errors, 2 * i);
      FloatVector after =
          error
              .add(position)
              .mul(
                  FLOAT_VECTOR.cast(
                      INT_VECTOR
                          .cast(tops.reinterpretAsInts())
                          .and(0xFFFF_0000)
                          .reinterpretAsFloats()))
              .add(
                  FLOAT_VECTOR
                      .cast(largest.reinterpretAsFloats())
                      .mul(FloatTable.RELATIVE_ERROR)
                      .add(own));
      IntVector beyond =
          INT_VECTOR
              .cast(reach.sub(error).reinterpretAsInts())
              .lanewise(ASHR, 31)
              .and(FloatStage.INFINITY_BITS);
      FLOAT_VECTOR
          .cast(INT_VECTOR.cast(after.reinterpretAsInts()).max(beyond).reinterpretAsFloats())
          .intoArray(errors, 2 * i);
    }
  }

  /** From values to whole numbers, in the output planes. */
  private static void round(float[] ends, PixelBlock block) {
    int span = block.span();
    for (int c = 0; c < 3; c++) {
      float[] plane = block.values[c];
      int[] numbers = block.out[c];
      FloatVector end = FloatVector.broadcast(FLOATS, ends[c]);
      for (int i = 0; i < span; i += LANES) {
        IntVector x =
            INT_VECTOR
                .cast(FloatVector.fromArray(FLOATS, plane, i).reinterpretAsInts())
                .max(0)
                .min(ONE_BITS);
        INT_VECTOR
            .cast(
                FLOAT_VECTOR.cast(x.reinterpretAsFloats()).mul(end).add(WHOLE).reinterpretAsInts())
            .and(MANTISSA)
            .intoArray(numbers, i);
      }
    }
  }

  /** Leaves the bits of each lane's largest error in the second scratch plane. */
  private static void findLargestErrors(PixelBlock block) {
    int span = block.span();
    float[] errors = block.errors;
    int[] lanes = block.scratch[1];
    IntVector largest = IntVector.zero(INTS);
    for (int i = 0; i < span; i += LANES) {
      largest =
          largest.max(
              INT_VECTOR
                  .cast(FloatVector.fromArray(FLOATS, errors, i).reinterpretAsInts())
                  .and(Integer.MAX_VALUE));
    }
    largest.intoArray(lanes, 0);
  }

  private static void listDoubtful(FloatRounding rounding, PixelBlock block) {
    int limit = Float.floatToRawIntBits(rounding.tolerance());
    for (int lane = 0; lane < LANES; lane++) {
      if (block.scratch[1][lane] > limit) {
        rounding.listDoubtful(block, lane, LANES);
      }
    }
  }
}
