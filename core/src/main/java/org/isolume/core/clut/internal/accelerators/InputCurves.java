package org.isolume.core.clut.internal.accelerators;

import java.util.Arrays;
import java.util.List;
import org.isolume.core.clut.internal.integers.Shaper;
import org.isolume.core.clut.internal.plain.Decoding;
import org.isolume.core.clut.internal.steps.Kernel;
import org.isolume.core.pipeline.Curve;
import org.isolume.core.pipeline.Stage;

/**
 * The curves before a table, from input levels to grid positions in the output planes.
 *
 * @param error the most that a position can be out
 */
record InputCurves(Kernel kernel, double error) {
  /**
   * @param ends the last position on each axis
   * @param tolerance the error to aim for
   */
  static InputCurves fit(List<Stage> stages, int[] ends, int inputBits, double tolerance) {
    int last = (1 << inputBits) - 1;
    Shaper[] curves = new Shaper[3];
    long[] slopes = new long[3];
    double curved = 0;
    double straight = 0;
    double[] before = {};
    for (int c = 0; c < 3; c++) {
      Curve curve = Decoding.joined(stages, c);
      int max = ends[c];
      double[] samples = new double[last + 1];
      Arrays.setAll(samples, i -> max * Curve.clamp(curve.apply(i / (double) last)));
      // One table for channels that are alike leaves more of the processor's cache to the others.
      if (Arrays.equals(samples, before) && max == ends[c - 1]) {
        curves[c] = curves[c - 1];
        slopes[c] = slopes[c - 1];
        continue;
      }
      before = samples;
      curves[c] = Shaper.fit(samples, inputBits, max, inputBits, tolerance - 0.5);
      curved = Math.max(curved, curves[c].error(samples, Double.MAX_VALUE) + 0.5);
      slopes[c] = Math.round(0x1p16 * max / last);
      for (int i = 0; i <= last; i++) {
        straight = Math.max(straight, Math.abs(Shaper.scaled(i, slopes[c]) - samples[i]));
      }
    }
    return straight <= curved
        ? new InputCurves(new Kernel(steps -> steps.scale(slopes), 0), straight)
        : new InputCurves(
            new Kernel(steps -> steps.shape(curves, true), Shaper.bytes(curves)), curved);
  }
}
