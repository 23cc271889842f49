package org.isolume.core.clut.internal.floats;

import java.util.Arrays;
import org.isolume.core.pipeline.Curve;
import org.isolume.core.pipeline.SampledCurve;

/**
 * A curve as straight segments in single precision, each with bounds on its errors.
 *
 * <p>A value's segment is found by the top bits of {@code value * scale + bias}. A large bias keeps
 * that within one octave, so that the segments are even; a small one crowds them towards zero, for
 * a curve that is steep there. The first and last segments go on for ever.
 *
 * <p>A segment is one long: the intercept below the slope. The slope's low bits are also two small
 * floating-point numbers, the segment's gain and its own error. For an input that is out by no more
 * than the reach, the result is out by no more than that times the gain, plus the own error.
 */
public final class Segments {
  /** Five bits of exponent and two of mantissa, from 2^-15. */
  public static final int GAIN_MASK = 0x7F;

  public static final int GAIN_SHIFT = 21;
  public static final int GAIN_BASE = Float.floatToRawIntBits(0x1p-15f);

  /** Five bits of exponent and one of mantissa, from 2^-31 to more than the whole range. */
  public static final int ERROR_MASK = 0x3F << 7;

  public static final int ERROR_SHIFT = 15;
  public static final int ERROR_BASE = Float.floatToRawIntBits(0x1p-31f);

  private static final int CODES = GAIN_MASK | ERROR_MASK;
  private static final int FEWEST_EVEN = 2040;
  private static final int OCTAVE_BITS = 8;
  private static final double WORD = 1.0 / 65_535;

  public final float scale;
  public final float bias;

  /** The bits of the least and the greatest biased value. */
  public final int lowest;

  public final int highest;
  public final int shift;

  /** Indexed by the shifted bits, wrapped around its length, which is a power of two. */
  public final long[] entries;

  private final Curve curve;
  private final boolean rounded;
  private final int count;
  private double worstGain;
  private double worstOwnError;

  Segments(Curve original, double reach) {
    rounded = original instanceof SampledCurve sampled && sampled.isInSixteenBits();
    curve = original instanceof SampledCurve sampled ? sampled.unrounded() : original;
    double window = reach + (rounded ? WORD : 0);
    if (!(curve instanceof SampledCurve) && isSteepAtZero(curve)) {
      scale = 1;
      bias = (float) Math.scalb(1.0, Math.getExponent(Math.max(window, 0x1p-22)) + 2);
      shift = 23 - OCTAVE_BITS;
      lowest = Float.floatToRawIntBits(bias / 2);
      count = ((Float.floatToRawIntBits(2.25f) - lowest) >> shift) + 1;
    } else {
      int cells = curve instanceof SampledCurve sampled ? sampled.size() - 1 : 2 * FEWEST_EVEN;
      scale = cells * ((FEWEST_EVEN + cells - 1) / cells);
      int guard = (int) Math.ceil(window * scale) + 2;
      count = ((int) scale) * (curve.apply(1) == curve.apply(2) ? 1 : 2) + 2 * guard;
      int octave = 2 * Integer.highestOneBit(count);
      bias = octave + guard;
      shift = 23 - Integer.numberOfTrailingZeros(octave);
      lowest = Float.floatToRawIntBits(octave);
    }
    highest = lowest + ((count - 1) << shift);
    entries = new long[2 * Integer.highestOneBit(count - 1)];
    fit(window);
  }

  long entry(float value) {
    int bits = Math.min(Math.max(Float.floatToRawIntBits(value * scale + bias), lowest), highest);
    return entries[(bits >>> shift) & (entries.length - 1)];
  }

  public static float gain(int code) {
    return Float.intBitsToFloat((code << GAIN_SHIFT) + GAIN_BASE);
  }

  public static float ownError(int code) {
    return Float.intBitsToFloat((code << ERROR_SHIFT) + ERROR_BASE);
  }

  public double worstError(double before) {
    return worstGain * before + worstOwnError;
  }

  private static boolean isSteepAtZero(Curve curve) {
    return Math.abs(curve.apply(0x1p-12) - curve.apply(0)) > 0x1p-10;
  }

  private void fit(double window) {
    double[] knots = new double[count + 1];
    double[] values = new double[count + 1];
    Arrays.setAll(
        knots, i -> (Float.intBitsToFloat(lowest + (i << shift)) - (double) bias) / scale);
    Arrays.setAll(values, i -> curve.apply(knots[i]));
    double[] slopes = new double[count];
    double[] bows = new double[count];
    for (int i = 0; i < count; i++) {
      slopes[i] = (values[i + 1] - values[i]) / (knots[i + 1] - knots[i]);
      bows[i] = bow(knots[i], knots[i + 1], values[i], slopes[i]);
    }
    bows[0] = isFlat(-Double.MAX_VALUE, knots[0], values[1]) ? 0 : Double.POSITIVE_INFINITY;
    bows[count - 1] =
        isFlat(Double.MAX_VALUE, knots[count], values[count - 1]) ? 0 : Double.POSITIVE_INFINITY;
    double[] steepness = new double[count];
    double[] leaps = new double[count];
    for (int i = 0; i < count; i++) {
      steepness[i] = Math.abs(slopes[i]) + 4 * bows[i] / (knots[i + 1] - knots[i]);
      // A bow that stands out from its neighbours' may be a leap, which no slope bounds.
      double beside = Math.min(bows[Math.max(i - 1, 0)], bows[Math.min(i + 1, count - 1)]);
      leaps[i] = bows[i] > 4 * beside ? 4 * bows[i] : 0;
    }
    for (int i = 0; i < count; i++) {
      // Rounding can give a value at either end to the next segment.
      double slack = 2 * FloatStage.ROUNDING * (bias / scale + Math.abs(knots[i + 1]));
      int from = i;
      int to = i;
      while (from > 0 && knots[from] >= knots[i] - window - slack) {
        from--;
      }
      while (to < count - 1 && knots[to + 1] <= knots[i + 1] + window + slack) {
        to++;
      }
      double gain = largest(steepness, from, to);
      double bend =
          Math.max(
              Math.abs(slopes[i] - slopes[Math.max(i - 1, 0)]),
              Math.abs(slopes[i] - slopes[Math.min(i + 1, count - 1)]));
      double error = bows[i] + largest(leaps, from, to) + bend * slack;
      entries[((lowest >>> shift) + i) & (entries.length - 1)] =
          pack(
              knots[i],
              knots[i + 1],
              values[i],
              slopes[i],
              gain,
              error + (rounded ? WORD * (1 + gain) : 0));
    }
  }

  /** How far the curve leaves its chord, with room for what lies between the places tried. */
  private double bow(double from, double to, double start, double slope) {
    double most = 0;
    for (int quarter = 1; quarter < 4 && !(curve instanceof SampledCurve); quarter++) {
      double along = (to - from) * quarter / 4;
      most = Math.max(most, Math.abs(curve.apply(from + along) - start - slope * along));
    }
    return 1.35 * most;
  }

  private boolean isFlat(double far, double near, double value) {
    return curve.apply(far) == value && curve.apply(near) == value;
  }

  private long pack(double from, double to, double start, double slope, double gain, double error) {
    double half = (to - from) / 2;
    double middle = start + slope * half;
    double lost = Math.ulp((float) slope) * (double) (CODES + 1) * half / 2;
    double product = Math.abs(slope) * Math.max(Math.abs(from), Math.abs(to));
    // The intercept, the product and their sum are each rounded.
    double own =
        error
            + lost
            + FloatStage.ROUNDING
                * (Math.abs(start - slope * from) + product + Math.abs(middle) + gain * half);
    int codes =
        gain <= gain(GAIN_MASK) && own <= ownError(ERROR_MASK)
            ? code(gain, GAIN_BASE, GAIN_SHIFT) | code(own, ERROR_BASE, ERROR_SHIFT + 7) << 7
            : CODES;
    worstGain = Math.max(worstGain, gain(codes & GAIN_MASK));
    worstOwnError = Math.max(worstOwnError, ownError(codes & ERROR_MASK));
    // The nearest slope that ends in the codes; never a subnormal one, which would be slow.
    int bits = Float.floatToRawIntBits(Math.abs(slope) > 0x1p-100 ? (float) slope : 0x1p-100f);
    bits = ((bits - codes + (CODES + 1) / 2) & ~CODES) | codes;
    float intercept = (float) (middle - Float.intBitsToFloat(bits) * (from + half));
    if (!Float.isFinite(intercept)) {
      return (long) (Float.floatToRawIntBits(1) | CODES) << 32;
    }
    return (long) bits << 32 | Integer.toUnsignedLong(Float.floatToRawIntBits(intercept));
  }

  /** The least code that stands for the value or more. */
  private static int code(double value, int base, int shift) {
    int above = Float.floatToRawIntBits((float) value) - base;
    return Math.max(0, (above + (1 << shift) - 1) >> shift);
  }

  private static double largest(double[] values, int from, int to) {
    double most = 0;
    for (int i = from; i <= to; i++) {
      if (!(values[i] <= most)) {
        most = Double.isNaN(values[i]) ? Double.POSITIVE_INFINITY : values[i];
      }
    }
    return most;
  }
}
