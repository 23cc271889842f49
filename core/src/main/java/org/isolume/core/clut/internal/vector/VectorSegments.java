package org.isolume.core.clut.internal.vector;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static org.isolume.core.clut.internal.floats.Segments.ERROR_MASK;
import static org.isolume.core.clut.internal.floats.Segments.GAIN_MASK;
import static org.isolume.core.clut.internal.vector.VectorSteps.FLOATS;
import static org.isolume.core.clut.internal.vector.VectorSteps.FLOAT_VECTOR;
import static org.isolume.core.clut.internal.vector.VectorSteps.HALF;
import static org.isolume.core.clut.internal.vector.VectorSteps.INTS;
import static org.isolume.core.clut.internal.vector.VectorSteps.INT_VECTOR;
import static org.isolume.core.clut.internal.vector.VectorSteps.LANES;
import static org.isolume.core.clut.internal.vector.VectorSteps.LONGS;
import static org.isolume.core.clut.internal.vector.VectorSteps.LONG_VECTOR;
import static org.isolume.core.clut.internal.vector.VectorSteps.LOW;

import java.util.List;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.clut.internal.block.Step;
import org.isolume.core.clut.internal.floats.FloatCurves;
import org.isolume.core.clut.internal.floats.FloatStage;
import org.isolume.core.clut.internal.floats.Segments;

/** {@link FloatCurves} in passes: find the segments, fetch them, follow them, add the errors. */
final class VectorSegments {
  private VectorSegments() {}

  static Step of(FloatCurves curves) {
    return Step.inTurn(
        List.of(
            block -> locate(curves, block),
            block -> {
              for (int c = 0; c < 3; c++) {
                VectorSteps.fetch(curves.channels[c].entries, block, c);
              }
            },
            VectorSegments::follow,
            Step.unlessCertain(block -> addErrors(curves, block))));
  }

  private static void locate(FloatCurves curves, PixelBlock block) {
    int span = block.span();
    long[] places = block.corners;
    for (int c = 0; c < 3; c++) {
      float[] plane = block.values[c];
      Segments curve = curves.channels[c];
      FloatVector scale = FloatVector.broadcast(FLOATS, curve.scale);
      FloatVector bias = FloatVector.broadcast(FLOATS, curve.bias);
      IntVector lowest = IntVector.broadcast(INTS, curve.lowest);
      IntVector highest = IntVector.broadcast(INTS, curve.highest);
      IntVector shift = IntVector.broadcast(INTS, curve.shift);
      for (int i = 0; i < span / 2; i += LANES / 2) {
        IntVector place =
            INT_VECTOR
                .cast(
                    FloatVector.fromArray(FLOATS, plane, 2 * i)
                        .mul(scale)
                        .add(bias)
                        .reinterpretAsInts())
                .max(lowest)
                .min(highest)
                .lanewise(LSHR, shift);
        LONG_VECTOR.cast(place.reinterpretAsLongs()).intoArray(places, c * HALF + i);
      }
    }
  }

  private static void follow(PixelBlock block) {
    int span = block.span();
    long[] evens = block.corners;
    long[] odds = block.oddNodes;
    for (int c = 0; c < 3; c++) {
      float[] plane = block.values[c];
      int[] slopes = block.scratch[c];
      for (int i = 0; i < span / 2; i += LANES / 2) {
        LongVector even = LongVector.fromArray(LONGS, evens, c * HALF + i);
        LongVector odd = LongVector.fromArray(LONGS, odds, c * HALF + i);
        FloatVector intercept =
            FLOAT_VECTOR.cast(even.and(LOW).or(odd.lanewise(LSHL, 32)).reinterpretAsFloats());
        IntVector slope =
            INT_VECTOR.cast(even.lanewise(LSHR, 32).or(odd.and(~LOW)).reinterpretAsInts());
        slope.intoArray(slopes, 2 * i);
        FloatVector.fromArray(FLOATS, plane, 2 * i)
            .mul(FLOAT_VECTOR.cast(slope.reinterpretAsFloats()))
            .add(intercept)
            .intoArray(plane, 2 * i);
      }
    }
  }

  private static void addErrors(FloatCurves curves, PixelBlock block) {
    int span = block.span();
    int[] first = block.scratch[0];
    int[] second = block.scratch[1];
    int[] third = block.scratch[2];
    float[] errors = block.errors;
    FloatVector reach = FloatVector.broadcast(FLOATS, curves.reach);
    for (int i = 0; i < span; i += LANES) {
      IntVector x = IntVector.fromArray(INTS, first, i);
      IntVector y = IntVector.fromArray(INTS, second, i);
      IntVector z = IntVector.fromArray(INTS, third, i);
      IntVector gain = x.and(GAIN_MASK).max(y.and(GAIN_MASK)).max(z.and(GAIN_MASK));
      IntVector own = x.and(ERROR_MASK).max(y.and(ERROR_MASK)).max(z.and(ERROR_MASK));
      FloatVector error = FloatVector.fromArray(FLOATS, errors, i);
      FloatVector after =
          error
              .mul(
                  FLOAT_VECTOR.cast(
                      gain.lanewise(LSHL, Segments.GAIN_SHIFT)
                          .add(Segments.GAIN_BASE)
                          .reinterpretAsFloats()))
              .add(
                  FLOAT_VECTOR.cast(
                      own.lanewise(LSHL, Segments.ERROR_SHIFT)
                          .add(Segments.ERROR_BASE)
                          .reinterpretAsFloats()));
      IntVector beyond =
          INT_VECTOR
              .cast(reach.sub(error).reinterpretAsInts())
              .or(IntVector.broadcast(INTS, ERROR_MASK - 1).sub(own));
      FLOAT_VECTOR
          .cast(
              INT_VECTOR
                  .cast(after.reinterpretAsInts())
                  .max(beyond.lanewise(ASHR, 31).and(FloatStage.INFINITY_BITS))
                  .reinterpretAsFloats())
          .intoArray(errors, i);
    }
  }
}
