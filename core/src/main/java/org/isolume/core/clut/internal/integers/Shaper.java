package org.isolume.core.clut.internal.integers;

import java.util.Arrays;
import org.isolume.core.clut.internal.block.PixelBlock;

/**
 * A curve from whole numbers to whole numbers, as straight segments of equal width. Each segment is
 * one word: the word is the value at its start, and its low bits are also the segment's rise.
 */
public final class Shaper {
  /** As few as two 512-bit registers hold, which makes a look-up two permutations. */
  static final int FEWEST_SEGMENTS = 32;

  public final int[] words;

  /** Moves an input's top bit to the top of a word. */
  public final int alignment;

  public final int segmentBits;

  /** The bits of a rise, and of a place within a segment. */
  public final int riseBits;

  /** The binary places of a value, which the result drops. */
  public final int places;

  public final int max;

  /** Every input's result, where those are few enough to stay in the nearest cache; else empty. */
  private final int[] tabulated;

  private Shaper(double[] samples, int inputBits, int segmentBits, int max) {
    this.segmentBits = segmentBits;
    this.max = max;
    alignment = 32 - inputBits;
    places = Integer.numberOfLeadingZeros(max) - 2;
    words = new int[1 << segmentBits];
    int width = 1 << (sampleBits(samples) - segmentBits);
    double[] starts = new double[words.length];
    double[] rises = new double[words.length];
    double steepest = 0;
    for (int i = 0; i < words.length; i++) {
      int first = Math.min(i * width, samples.length - 1);
      int last = Math.min(first + width, samples.length) - 1;
      starts[i] = Math.scalb(samples[first] + 0.5, places);
      double rise = last == first ? 0 : (samples[last] - samples[first]) * width / (last - first);
      rises[i] = Math.scalb(rise, places);
      steepest = Math.max(steepest, Math.abs(rises[i]));
    }
    riseBits = Math.max(1, (Math.getExponent(1.01 * steepest + 2) + 3) / 2);
    long unit = 1L << riseBits;
    for (int i = 0; i < words.length; i++) {
      long rise = Math.round(rises[i] / unit);
      words[i] = (int) (Math.round((starts[i] - rise) / unit) * unit + rise);
    }
    tabulated = new int[inputBits <= 10 ? 1 << inputBits : 0];
    Arrays.setAll(tabulated, i -> result(words[i >> (inputBits - segmentBits)], i << alignment));
  }

  /**
   * The fewest segments that keep within a tolerance, or else as many as are allowed.
   *
   * @param samples the results, from 0 to max, for inputs evenly spaced from zero. Their number,
   *     rounded up to a power of two, spans all that the input's bits can hold
   */
  public static Shaper fit(
      double[] samples, int inputBits, int max, int mostBits, double tolerance) {
    for (int bits = Integer.numberOfTrailingZeros(FEWEST_SEGMENTS); ; bits++) {
      Shaper shaper = new Shaper(samples, inputBits, bits, max);
      if (bits == mostBits || shaper.error(samples, tolerance) <= tolerance) {
        return shaper;
      }
    }
  }

  /** Copies out the word of each input's segment. */
  public void lookUp(int[] inputs, int[] found) {
    lookUp(words, 32 - alignment - segmentBits, inputs, found, PixelBlock.PIXELS);
  }

  public void apply(int[] inputs, int[] scratch, int[] results) {
    if (isTabulated()) {
      lookUp(tabulated, 0, inputs, results, PixelBlock.PIXELS);
      return;
    }
    lookUp(inputs, scratch);
    for (int i = 0; i < PixelBlock.PIXELS; i++) {
      results[i] = result(scratch[i], inputs[i] << alignment);
    }
  }

  /** Whether {@link #apply} is one load for each input, which vectors cannot better. */
  public boolean isTabulated() {
    return tabulated.length > 0;
  }

  /** The largest error before rounding. It stops at the first that is above the limit. */
  public double error(double[] samples, double limit) {
    int shift = 32 - sampleBits(samples);
    double scale = Math.scalb(1.0, -places);
    double worst = 0;
    for (int i = 0; i < samples.length && worst <= limit; i++) {
      int value = unrounded(words[(i << shift) >>> -segmentBits], i << shift);
      worst = Math.max(worst, Math.abs(value * scale - 0.5 - samples[i]));
    }
    return worst;
  }

  /** What an input between two samples can lose besides, as its place in a segment is cut short. */
  public double grain() {
    return Math.scalb(0.5, riseBits - places);
  }

  public static long bytes(Shaper[] curves) {
    return Arrays.stream(curves)
        .distinct()
        .mapToLong(curve -> 4L * (curve.words.length + curve.tabulated.length))
        .sum();
  }

  /** The mask, once it is known to fit the array, spares the check of each index. */
  public static void lookUp(int[] table, int shift, int[] inputs, int[] found, int count) {
    int mask = table.length - 1;
    for (int i = 0; i < count && mask >= 0; i++) {
      found[i] = table[(inputs[i] >>> shift) & mask];
    }
  }

  private int result(int word, int aligned) {
    return Math.max(0, Math.min(max, unrounded(word, aligned) >> places));
  }

  private int unrounded(int word, int aligned) {
    return word + ((word << -riseBits) >> -riseBits) * ((aligned << segmentBits) >>> -riseBits);
  }

  private static int sampleBits(double[] samples) {
    return 32 - Integer.numberOfLeadingZeros(samples.length - 1);
  }

  /**
   * A straight curve. The slope has 16 binary places, and is taken in halves so that 32 bits are
   * enough.
   */
  public static int scaled(int level, long slope) {
    return level * (int) (slope >> 16) + ((level * ((int) slope & 0xFFFF) + 0x8000) >>> 16);
  }
}
