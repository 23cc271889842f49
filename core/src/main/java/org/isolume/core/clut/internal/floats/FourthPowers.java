package org.isolume.core.clut.internal.floats;

import java.util.Arrays;
import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.pipeline.Curves;
import org.isolume.core.pipeline.ParametricCurve;
import org.jspecify.annotations.Nullable;

/** The curves (ax + b)⁴ that follow the table in Isolume's own profiles, worked out directly. */
public final class FourthPowers implements FloatStage {
  /** Two roundings of the base, which count four times, and three in the squares. */
  public static final float RELATIVE_ERROR = 11 * ROUNDING;

  public final float[] factors = new float[3];
  public final float[] offsets = new float[3];
  public float largestFactor;

  private FourthPowers() {}

  /** Null if the curves are of another kind. */
  public static @Nullable FourthPowers of(Curves curves) {
    FourthPowers stage = new FourthPowers();
    for (int c = 0; c < 3; c++) {
      if (!(curves.channels().get(c) instanceof ParametricCurve curve)
          || curve.gamma() != 4
          || !(curve.a() > 0x1p-8 && curve.a() < 0x1p8 && curve.b() >= 0 && curve.b() < 0x1p8)
          || (float) curve.a() != curve.a()
          || (float) curve.b() != curve.b()
          || curve.d() > 0
          || curve.e() != 0) {
        return null;
      }
      stage.factors[c] = (float) curve.a();
      stage.offsets[c] = (float) curve.b();
      stage.largestFactor = Math.max(stage.largestFactor, FloatStage.roundedUp(curve.a()));
    }
    return stage;
  }

  @Override
  public double worstError(double before, double largestValue) {
    return 4.1 * largestFactor * before + RELATIVE_ERROR;
  }

  @Override
  public void run(PixelBlock block) {
    int span = block.span();
    float[] largest = block.sums[0];
    Arrays.fill(largest, 0);
    for (int c = 0; c < 3; c++) {
      FloatStage.clamp(block.values[c], block.span());
      raise(block.values[c], factors[c], offsets[c], largest, block.span());
    }
    float[] errors = block.errors;
    float factor = largestFactor;
    for (int i = 0; i < span; i++) {
      float error = errors[i] * factor;
      float top = largest[i] + error;
      errors[i] = top * top * top * (error * 4 + top * RELATIVE_ERROR);
    }
  }

  private static void raise(float[] plane, float factor, float offset, float[] largest, int span) {
    for (int i = 0; i < span; i++) {
      float base = Math.min(plane[i] * factor + offset, 1f);
      plane[i] = (base * base) * (base * base);
      largest[i] = Math.max(largest[i], base);
    }
  }
}
