package org.isolume.core.clut.internal.floats;

import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.pipeline.Curves;
import org.isolume.core.pipeline.ParametricCurve;
import org.jspecify.annotations.Nullable;

/**
 * A matrix, the curves (ax)^¼ + e and then a table's positions, as in Isolume's own profiles. In
 * one stage, the processor does the rest while it waits for the square roots.
 */
public final class FourthRoots implements FloatStage {
  /** Less three quarters of a float's bits, it leaves the bits of no less than its power of -¾. */
  public static final int SLOPE_BITS = ONE_BITS + 3 * (ONE_BITS >> 2);

  public final FloatMatrix matrix;
  public final float[] factors = new float[3];
  public final float[] offsets = new float[3];

  /** Up to this input every result is clipped to zero, so no slope is steeper than the one here. */
  public float floor = 1;

  /** The largest slope at an input of 1. */
  public float gain;

  public float ownError;

  public final FloatPositions positions;

  private FourthRoots(FloatMatrix matrix, FloatTable table) {
    this.matrix = matrix;
    positions = new FloatPositions(table);
  }

  /** Null if the curves are of another kind. */
  public static @Nullable FourthRoots of(FloatMatrix matrix, Curves curves, FloatTable table) {
    FourthRoots stage = new FourthRoots(matrix, table);
    for (int c = 0; c < 3; c++) {
      if (!(curves.channels().get(c) instanceof ParametricCurve curve)
          || curve.gamma() != 0.25
          || !(curve.a() > 0x1p-8 && curve.e() <= 0 && curve.e() > -Math.pow(curve.a(), 0.25))
          || curve.b() != 0
          || curve.d() > 0) {
        return null;
      }
      double top = Math.pow(curve.a(), 0.25);
      stage.factors[c] = (float) curve.a();
      stage.offsets[c] = (float) curve.e();
      stage.floor = Math.min(stage.floor, (float) (0.999 * Math.pow(curve.e(), 4) / curve.a()));
      stage.gain = Math.max(stage.gain, (float) (1.01 * top / 4));
      stage.ownError = Math.max(stage.ownError, (float) (ROUNDING * (3 * top - curve.e())));
    }
    return stage;
  }

  @Override
  public double worstError(double before, double largestValue) {
    return 4 * gain * Math.pow(matrix.worstError(before, largestValue), 0.25) + ownError;
  }

  @Override
  public void run(PixelBlock block) {
    matrix.run(block);
    addErrors(block.values[0], block.values[1], block.values[2], block.errors, block.span());
    for (int c = 0; c < 3; c++) {
      takeRoots(block.values[c], factors[c], offsets[c], block.span());
    }
    positions.run(block);
  }

  /** The slope is that at the input nearest to zero. One that is surely negative has none. */
  private void addErrors(float[] x, float[] y, float[] z, float[] errors, int span) {
    int floorBits = Float.floatToRawIntBits(floor);
    for (int i = 0; i < span; i++) {
      float nearest = Math.min(Math.min(Math.abs(x[i]), Math.abs(y[i])), Math.abs(z[i]));
      int least = Math.max(Float.floatToRawIntBits(nearest - errors[i]), floorBits);
      errors[i] = errors[i] * gain * Float.intBitsToFloat(SLOPE_BITS - 3 * (least >> 2)) + ownError;
    }
  }

  private static void takeRoots(float[] plane, float factor, float offset, int span) {
    FloatStage.clamp(plane, span);
    for (int i = 0; i < span; i++) {
      plane[i] = (float) Math.sqrt((float) Math.sqrt(plane[i] * factor)) + offset;
    }
  }
}
