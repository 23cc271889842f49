package org.isolume.core.clut.internal.floats;

import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.pipeline.Affine;

/** A matrix and an offset in single precision. */
public final class FloatMatrix implements FloatStage {
  /** Those of an input, a coefficient, a product and two sums. */
  private static final int ROUNDINGS = 5;

  /** Three rows, each of three coefficients and an offset. */
  public final float[] cells = new float[12];

  /** The factor on an error. */
  public final float gain;

  /** What rounding adds to an error: for a unit of each input, and then for the offsets. */
  public final float[] roundings = new float[4];

  public FloatMatrix(Affine affine) {
    double[] offset = affine.offset().toArray();
    double norm = 0;
    for (int row = 0; row < 3; row++) {
      double sum = 0;
      for (int column = 0; column < 4; column++) {
        double cell = column < 3 ? affine.matrix().get(row, column) : offset[row];
        cells[4 * row + column] = (float) cell;
        sum += column < 3 ? Math.abs(cell) : 0;
        roundings[column] =
            Math.max(roundings[column], (float) (ROUNDINGS * ROUNDING * Math.abs(cell)));
      }
      norm = Math.max(norm, sum);
    }
    gain = FloatStage.roundedUp(norm);
  }

  /** No less than any result from inputs of up to 1. */
  public double size() {
    return gain + roundings[3] / (double) ROUNDING;
  }

  @Override
  public double worstError(double before, double largestValue) {
    return gain * before
        + largestValue * (roundings[0] + roundings[1] + roundings[2])
        + roundings[3];
  }

  @Override
  public void run(PixelBlock block) {
    float[] first = block.values[0];
    float[] second = block.values[1];
    float[] third = block.values[2];
    addErrors(first, second, third, block.errors, block.span());
    float[][] sums = block.sums;
    for (int row = 0; row < 3; row++) {
      multiply(first, second, third, 4 * row, sums[row], block.span());
    }
    for (int row = 0; row < 3; row++) {
      System.arraycopy(sums[row], 0, block.values[row], 0, block.span());
    }
  }

  /** Loops this plain are turned into vectors by the JIT itself. */
  private void multiply(float[] x, float[] y, float[] z, int row, float[] results, int span) {
    float a = cells[row];
    float b = cells[row + 1];
    float c = cells[row + 2];
    float offset = cells[row + 3];
    for (int i = 0; i < span; i++) {
      results[i] = (x[i] * a + y[i] * b) + (z[i] * c + offset);
    }
  }

  private void addErrors(float[] x, float[] y, float[] z, float[] errors, int span) {
    float a = roundings[0];
    float b = roundings[1];
    float c = roundings[2];
    float least = roundings[3];
    float factor = gain;
    for (int i = 0; i < span; i++) {
      errors[i] =
          (Math.abs(x[i]) * a + Math.abs(y[i]) * b)
              + (Math.abs(z[i]) * c + least)
              + errors[i] * factor;
    }
  }
}
