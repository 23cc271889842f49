package org.isolume.core.render;

import java.util.Arrays;
import java.util.function.DoublePredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The range that holds the bulk of an image's values. The outer half percent at each end is left
 * out, so that burnt-in text or a hot pixel does not set it.
 */
public final class Spreads {
  private static final double TAIL = 0.005;
  private static final int MAX_SAMPLES = 1 << 14;

  /** Multiples of the golden ratio fall evenly on an image of any width. */
  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  private Spreads() {}

  /** Of a frame's stored values, leaving out those that are padding. */
  public static Interval of(Frame frame, DoublePredicate padding) {
    return of(frame.count(), i -> frame.format().value(frame.cell(i)), padding);
  }

  /** Of a picture's samples, from 0 to 65535. */
  public static Interval of(Picture picture) {
    return of(picture.samples().length, i -> picture.samples()[i], value -> false);
  }

  private static Interval of(int count, IntToDoubleFunction sample, DoublePredicate padding) {
    double[] values =
        IntStream.range(0, Math.min(count, MAX_SAMPLES))
            .map(i -> count <= MAX_SAMPLES ? i : (int) (i * GOLDEN % 1 * count))
            .mapToDouble(sample)
            .filter(value -> Double.isFinite(value) && !padding.test(value))
            .toArray();
    if (values.length == 0) {
      return new Interval(0, 0);
    }
    Arrays.sort(values);
    int tail = (int) (TAIL * values.length);
    return new Interval(values[tail], values[values.length - 1 - tail]);
  }

  /** The least and the greatest of a frame's stored values. */
  public static Interval extremes(Frame frame) {
    return frame.extremes().orElse(new Interval(0, 0));
  }
}
