package org.isolume.core.clut;

import java.util.Arrays;
import org.isolume.core.pipeline.Curves;
import org.isolume.core.pipeline.ParametricCurve;
import org.jspecify.annotations.Nullable;

/**
 * The curves (ax)^¼ + e and then a table's positions, as in Isolume's own profiles. In one stage,
 * the processor does the rest while it waits for the square roots.
 */
final class FourthRoots implements FloatStage {
  /** Less three quarters of a float's bits, it leaves the bits of no less than its power of -¾. */
  static final int SLOPE_BITS = ONE_BITS + 3 * (ONE_BITS >> 2);

  static final float LARGE = 0x1p60f;

  final float[] factors = new float[3];
  final float[] offsets = new float[3];

  /** The inputs up to which the results are clipped to zero. */
  final float[] floors = new float[3];

  /** The largest slope at an input of 1. */
  float gain;

  float ownError;

  final FloatPositions positions;

  private FourthRoots(FloatTable table) {
    positions = new FloatPositions(table);
  }

  /** Null if the curves are of another kind. */
  static @Nullable FourthRoots of(Curves curves, FloatTable table) {
    FourthRoots stage = new FourthRoots(table);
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
      stage.floors[c] = (float) (0.999 * Math.pow(curve.e(), 4) / curve.a());
      stage.gain = Math.max(stage.gain, (float) (1.01 * top / 4));
      stage.ownError = Math.max(stage.ownError, (float) (ROUNDING * (3 * top - curve.e())));
    }
    return stage;
  }

  @Override
  public double worstError(double before, double largestValue) {
    return 4 * gain * Math.pow(before, 0.25) + ownError;
  }

  @Override
  public void run(PixelBlock block) {
    float[] errors = block.errors;
    float[] steepest = block.sums[0];
    Arrays.fill(steepest, 1);
    for (int c = 0; c < 3; c++) {
      findSteepest(block.values[c], errors, floors[c], steepest);
      takeRoots(block.values[c], factors[c], offsets[c]);
    }
    for (int i = 0; i < PixelBlock.PIXELS; i++) {
      float slope =
          Float.intBitsToFloat(SLOPE_BITS - 3 * (Float.floatToRawIntBits(steepest[i]) >> 2));
      errors[i] = errors[i] * gain * slope + ownError;
    }
    positions.run(block);
  }

  /** The least input that a channel may really have, among those that may not be clipped. */
  private static void findSteepest(float[] plane, float[] errors, float floor, float[] least) {
    for (int i = 0; i < PixelBlock.PIXELS; i++) {
      float clipped = (floor - plane[i] - errors[i]) * LARGE;
      least[i] = Math.min(least[i], Math.max(Math.max(plane[i] - errors[i], floor), clipped));
    }
  }

  private static void takeRoots(float[] plane, float factor, float offset) {
    FloatStage.clamp(plane);
    for (int i = 0; i < PixelBlock.PIXELS; i++) {
      plane[i] = (float) Math.sqrt((float) Math.sqrt(plane[i] * factor)) + offset;
    }
  }
}
