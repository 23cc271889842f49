package org.isolume.core.clut.internal.plain;

import org.isolume.core.pipeline.Curve;
import org.jspecify.annotations.Nullable;

/**
 * A costly curve as parabolas, found by the top bits of a double so that they crowd towards black.
 * Where one would be out by a billionth, as at a knee, the curve itself answers.
 */
final class CurveTable {
  /** Leaves 256 parabolas to an octave. */
  private static final int SHIFT = 44;

  private static final double TOLERANCE = 1e-9;
  private static final int FIRST = place(0x1p-48);
  private static final int LAST = place(2) - FIRST;

  private final Curve curve;

  /** Made when a pixel first needs them, which in many images none does. */
  private volatile double @Nullable [] made;

  CurveTable(Curve curve) {
    this.curve = curve;
  }

  private double[] fit() {
    double[] terms = new double[3 * (LAST + 1)];
    terms[0] = constant(-Double.MAX_VALUE, at(0, 1), 2e-5);
    terms[3 * LAST] = constant(Double.MAX_VALUE, 2, 0);
    for (int i = 1; i < LAST; i++) {
      double start = curve.apply(at(i, 0));
      double rise = curve.apply(at(i, 1)) - start;
      double bow = 4 * (curve.apply(at(i, 0.5)) - start) - 2 * rise;
      double width = at(i, 1) - at(i, 0);
      double error = 0;
      for (double t = 0.25; t < 1; t += 0.5) {
        error =
            Math.max(error, Math.abs(start + t * (rise + bow * (1 - t)) - curve.apply(at(i, t))));
      }
      terms[3 * i] = error <= TOLERANCE ? start : Double.NaN;
      terms[3 * i + 1] = (rise + bow) / width;
      terms[3 * i + 2] = -bow / (width * width);
    }
    return terms;
  }

  void apply(double[] plane, int count) {
    double[] terms = made;
    if (terms == null) {
      terms = fit();
      made = terms;
    }
    for (int i = 0; i < count; i++) {
      long bits = Double.doubleToRawLongBits(plane[i]);
      int at = 3 * Math.max(0, Math.min(LAST, (int) (bits >> SHIFT) - FIRST));
      double t = plane[i] - Double.longBitsToDouble(bits & (-1L << SHIFT));
      double value = terms[at] + t * (terms[at + 1] + t * terms[at + 2]);
      plane[i] = Double.isNaN(value) ? curve.apply(plane[i]) : value;
    }
  }

  long bytes() {
    return 24L * (LAST + 1);
  }

  /** The curve's value at one end, if it is still that at the other point. */
  private double constant(double end, double other, double tolerance) {
    double value = curve.apply(end);
    return Math.abs(curve.apply(other) - value) <= tolerance ? value : Double.NaN;
  }

  private static double at(int place, double fraction) {
    return Double.longBitsToDouble(
        ((long) (FIRST + place) << SHIFT) + (long) Math.scalb(fraction, SHIFT));
  }

  private static int place(double x) {
    return (int) (Double.doubleToRawLongBits(x) >> SHIFT);
  }
}
