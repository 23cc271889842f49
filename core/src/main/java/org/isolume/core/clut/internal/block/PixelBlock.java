package org.isolume.core.clut.internal.block;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.isolume.core.pipeline.Curve;
import org.jspecify.annotations.Nullable;

/**
 * One thread's working space for a run of pixels, small enough to stay in the nearest cache. Steps
 * may work on all of it, so pixels past {@link #count} are black.
 */
public final class PixelBlock {
  public static final int PIXELS = 512;
  public static final int MARK_WORDS = PIXELS / Integer.SIZE;
  public static final int[] NO_ENTRIES = {};

  /** Room for the widest vectors to be read or written at the last pixel. */
  public static final int SLACK_BYTES = 512;

  private static final VarHandle CHARS =
      MethodHandles.byteArrayViewVarHandle(char[].class, ByteOrder.LITTLE_ENDIAN);

  public int count;

  /** The first pixel's number in its tile. */
  public int start;

  /** The tile's place in its image, and its width. */
  public int left;

  public int top;
  public int width;

  /**
   * A bit for each pixel, set for those that a step has picked out, such as the neutral ones. Bit k
   * of word w stands for pixel {@code k * MARK_WORDS + w}, so that vectors can set them.
   */
  public final int[] marks = new int[MARK_WORDS];

  /**
   * Copies of the pixels, in the input's layout and in the output's, where a frame cannot serve.
   */
  public final byte[] sourceCopy = new byte[8 * PIXELS + SLACK_BYTES];

  public final byte[] targetCopy = new byte[8 * PIXELS + SLACK_BYTES];

  /** Where the steps read and write the pixels: in those copies, or in the frames themselves. */
  public byte[] source = sourceCopy;

  public int sourceAt;
  public byte[] target = targetCopy;
  public int targetAt;

  /** A plane of levels for each channel. */
  public final int[][] in = new int[4][PIXELS];

  /**
   * Grid positions, then sorted fractions of a cell, interpolated values, and at last output
   * levels.
   */
  public final int[][] out = new int[4][PIXELS];

  /**
   * A plane for each of the four corners: the node numbers of two pixels in each long, and then the
   * even pixel's node.
   */
  public final long[] corners = new long[2 * PIXELS];

  public final long[] oddNodes = new long[2 * PIXELS];

  /** The staged kernel's values, the corners of their tetrahedra, and the values interleaved. */
  public final double[][] reals = new double[3][PIXELS];

  public final int[] realCorners = new int[3 * PIXELS];
  public final double[] triples = new double[3 * PIXELS];
  public final int[][] scratch = new int[3][PIXELS];

  /** The single-precision stages' values, and the most that each pixel's can be out. */
  public final float[][] values = new float[3][PIXELS];

  public final float[] errors = new float[PIXELS];
  public final float[][] sums = new float[3][PIXELS];

  /** Whether the errors are known to stay within the tolerance, and so are no longer kept. */
  public boolean certain;

  /** The pixels that need a second look. */
  public final int[] doubtful = new int[PIXELS];

  public int doubtfulCount;

  /** The table of the colour cache in use; empty between uses, so as not to keep it alive. */
  public int[] entries = NO_ENTRIES;

  /** The pixels that the colour cache did not find: number above colour. */
  public final long[] missed = new long[2 * PIXELS + 1];

  public int missCount;

  private @Nullable PixelBlock spare;

  /** The count, rounded up to whole vectors. A step may leave the pixels past it undone. */
  public int span() {
    return (count + 15) & ~15;
  }

  /** Also lets go of the frames. */
  public void useCopies() {
    source = sourceCopy;
    target = targetCopy;
    sourceAt = 0;
    targetAt = 0;
  }

  /** Writes the numbers of the marked pixels, in no order, and gives how many they are. */
  public int listMarked(int[] list) {
    int listed = 0;
    for (int word = 0; word < MARK_WORDS; word++) {
      for (int bits = marks[word]; bits != 0; bits &= bits - 1) {
        list[listed++] = Integer.numberOfTrailingZeros(bits) * MARK_WORDS + word;
      }
    }
    return listed;
  }

  /** A second block, for some of this one's pixels. */
  public PixelBlock spare() {
    if (spare == null) {
      spare = new PixelBlock();
    }
    return spare;
  }

  /** An answer that is not the colour's has bits above its 24. */
  public void noteIfMissed(int pixel, int color, int answer) {
    missed[missCount] = (long) (start + pixel) << 32 | color;
    missCount += -(answer >>> 24) >>> 31;
  }

  /** The sample of so many bytes that starts at a byte. */
  public static int sampleAt(byte[] samples, int at, int width) {
    return width == 1 ? samples[at] & 0xFF : (char) CHARS.get(samples, at);
  }

  public static void setSampleAt(byte[] samples, int at, int width, int level) {
    if (width == 1) {
      samples[at] = (byte) level;
    } else {
      CHARS.set(samples, at, (char) level);
    }
  }

  public static int level(double value, int maxLevel) {
    return (int) (Curve.clamp(value) * maxLevel + 0.5);
  }

  public static int oneIfNeutral(int red, int green, int blue) {
    return (((red ^ green) | (green ^ blue)) - 1) >>> 31;
  }
}
