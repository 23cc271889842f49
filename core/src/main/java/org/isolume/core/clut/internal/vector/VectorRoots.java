package org.isolume.core.clut.internal.vector;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static org.isolume.core.clut.internal.floats.FloatPositions.MANTISSA;
import static org.isolume.core.clut.internal.floats.FloatPositions.WHOLE;
import static org.isolume.core.clut.internal.floats.FloatStage.ONE_BITS;
import static org.isolume.core.clut.internal.vector.VectorSteps.FLOATS;
import static org.isolume.core.clut.internal.vector.VectorSteps.FLOAT_VECTOR;
import static org.isolume.core.clut.internal.vector.VectorSteps.INTS;
import static org.isolume.core.clut.internal.vector.VectorSteps.INT_VECTOR;
import static org.isolume.core.clut.internal.vector.VectorSteps.LANES;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.clut.internal.floats.FloatMatrix;
import org.isolume.core.clut.internal.floats.FourthRoots;

/** The vector form of {@link FourthRoots}. */
final class VectorRoots {
  private VectorRoots() {}

  static void take(FourthRoots roots, PixelBlock block) {
    float[] first = block.values[0];
    float[] second = block.values[1];
    float[] third = block.values[2];
    float[] errors = block.errors;
    int[] redPositions = block.out[0];
    int[] greenPositions = block.out[1];
    int[] bluePositions = block.out[2];
    FloatMatrix matrix = roots.matrix;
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
    FloatVector r0 = FloatVector.broadcast(FLOATS, matrix.roundings[0]);
    FloatVector r1 = FloatVector.broadcast(FLOATS, matrix.roundings[1]);
    FloatVector r2 = FloatVector.broadcast(FLOATS, matrix.roundings[2]);
    FloatVector r3 = FloatVector.broadcast(FLOATS, matrix.roundings[3]);
    FloatVector factor0 = FloatVector.broadcast(FLOATS, roots.factors[0]);
    FloatVector factor1 = FloatVector.broadcast(FLOATS, roots.factors[1]);
    FloatVector factor2 = FloatVector.broadcast(FLOATS, roots.factors[2]);
    FloatVector offset0 = FloatVector.broadcast(FLOATS, roots.offsets[0]);
    FloatVector offset1 = FloatVector.broadcast(FLOATS, roots.offsets[1]);
    FloatVector offset2 = FloatVector.broadcast(FLOATS, roots.offsets[2]);
    FloatVector end0 = FloatVector.broadcast(FLOATS, roots.positions.table().ends[0]);
    FloatVector end1 = FloatVector.broadcast(FLOATS, roots.positions.table().ends[1]);
    FloatVector end2 = FloatVector.broadcast(FLOATS, roots.positions.table().ends[2]);
    FloatVector matrixGain = FloatVector.broadcast(FLOATS, matrix.gain);
    FloatVector gain = FloatVector.broadcast(FLOATS, roots.gain);
    FloatVector own = FloatVector.broadcast(FLOATS, roots.ownError);
    IntVector floor = IntVector.broadcast(INTS, Float.floatToRawIntBits(roots.floor));
    int span = block.span();
    for (int i = 0; i < span; i += LANES) {
      FloatVector x = FloatVector.fromArray(FLOATS, first, i);
      FloatVector y = FloatVector.fromArray(FLOATS, second, i);
      FloatVector z = FloatVector.fromArray(FLOATS, third, i);
      IntVector red =
          INT_VECTOR.cast(x.mul(m0).add(y.mul(m1)).add(z.mul(m2).add(m3)).reinterpretAsInts());
      IntVector green =
          INT_VECTOR.cast(x.mul(m4).add(y.mul(m5)).add(z.mul(m6).add(m7)).reinterpretAsInts());
      IntVector blue =
          INT_VECTOR.cast(x.mul(m8).add(y.mul(m9)).add(z.mul(m10).add(m11)).reinterpretAsInts());
      IntVector redRoot =
          INT_VECTOR.cast(
              FLOAT_VECTOR
                  .cast(red.max(0).min(ONE_BITS).reinterpretAsFloats())
                  .mul(factor0)
                  .sqrt()
                  .sqrt()
                  .add(offset0)
                  .reinterpretAsInts());
      IntVector greenRoot =
          INT_VECTOR.cast(
              FLOAT_VECTOR
                  .cast(green.max(0).min(ONE_BITS).reinterpretAsFloats())
                  .mul(factor1)
                  .sqrt()
                  .sqrt()
                  .add(offset1)
                  .reinterpretAsInts());
      IntVector blueRoot =
          INT_VECTOR.cast(
              FLOAT_VECTOR
                  .cast(blue.max(0).min(ONE_BITS).reinterpretAsFloats())
                  .mul(factor2)
                  .sqrt()
                  .sqrt()
                  .add(offset2)
                  .reinterpretAsInts());
      FloatVector error =
          x.abs()
              .mul(r0)
              .add(y.abs().mul(r1))
              .add(z.abs().mul(r2).add(r3))
              .add(FloatVector.fromArray(FLOATS, errors, i).mul(matrixGain));
      IntVector nearest =
          red.and(Integer.MAX_VALUE)
              .min(green.and(Integer.MAX_VALUE))
              .min(blue.and(Integer.MAX_VALUE));
      IntVector least =
          INT_VECTOR
              .cast(FLOAT_VECTOR.cast(nearest.reinterpretAsFloats()).sub(error).reinterpretAsInts())
              .max(floor);
      IntVector slope = least.lanewise(ASHR, 2).mul(-3).add(FourthRoots.SLOPE_BITS);
      error
          .mul(gain)
          .mul(FLOAT_VECTOR.cast(slope.reinterpretAsFloats()))
          .add(own)
          .intoArray(errors, i);
      INT_VECTOR
          .cast(
              FLOAT_VECTOR
                  .cast(redRoot.max(0).min(ONE_BITS).reinterpretAsFloats())
                  .mul(end0)
                  .add(WHOLE)
                  .reinterpretAsInts())
          .and(MANTISSA)
          .intoArray(redPositions, i);
      INT_VECTOR
          .cast(
              FLOAT_VECTOR
                  .cast(greenRoot.max(0).min(ONE_BITS).reinterpretAsFloats())
                  .mul(end1)
                  .add(WHOLE)
                  .reinterpretAsInts())
          .and(MANTISSA)
          .intoArray(greenPositions, i);
      INT_VECTOR
          .cast(
              FLOAT_VECTOR
                  .cast(blueRoot.max(0).min(ONE_BITS).reinterpretAsFloats())
                  .mul(end2)
                  .add(WHOLE)
                  .reinterpretAsInts())
          .and(MANTISSA)
          .intoArray(bluePositions, i);
    }
  }
}
