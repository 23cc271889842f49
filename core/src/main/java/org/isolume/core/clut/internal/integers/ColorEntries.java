package org.isolume.core.clut.internal.integers;

import static org.isolume.core.clut.internal.block.PixelBlock.PIXELS;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.clut.internal.block.Step;

/**
 * Reads and writes {@link PixelBlock#entries}, a table of answers for 8-bit colours.
 *
 * <p>A colour has one place, and an entry's top byte is its blue, which with the place names the
 * colour. The entry is the answer, exclusive-or the colour moved up a byte, so the same operation
 * gives the answer back, with a top byte of zero unless it is another colour's. An entry is thus
 * never mistaken, and an int is written whole, so threads share the table with no lock.
 */
public final class ColorEntries {
  /**
   * A place is the colour times this, plus its blue times {@link #BLUE_FACTOR}. It is odd, so that
   * colours with the same blue never share a place.
   */
  public static final int FACTOR = 261;

  /**
   * Puts a colour next to the one that is a level lighter in all three channels. Neighbouring
   * pixels mostly differ so, and then share a line of the processor's cache.
   */
  public static final int BLUE_FACTOR = 1 - 0x01_0101 * FACTOR;

  public static final int COLOR = 0xFF_FFFF;

  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private ColorEntries() {}

  /** Four pixels at a time, which are three words. */
  public static void lookUpRgb(PixelBlock block) {
    int[] entries = block.entries;
    byte[] in = block.source;
    byte[] out = block.target;
    int from = block.sourceAt;
    int to = block.targetAt;
    int mask = entries.length - 1;
    for (int at = 0; at < 3 * PIXELS && mask >= 0; at += 12) {
      long front = (long) LONGS.get(in, from + at);
      int back = (int) INTS.get(in, from + at + 8);
      int a = answer(entries, mask, (int) front & COLOR);
      int b = answer(entries, mask, (int) (front >>> 24) & COLOR);
      int c = answer(entries, mask, ((int) (front >>> 48) | back << 16) & COLOR);
      int d = answer(entries, mask, back >>> 8);
      if ((a | b | c | d) >>> 24 != 0) {
        noteMisses(block, at / 3, a, b, c, d);
        a &= COLOR;
        b &= COLOR;
        c &= COLOR;
      }
      LONGS.set(out, to + at, a | (long) b << 24 | (long) c << 48);
      INTS.set(out, to + at + 8, c >>> 16 | d << 8);
    }
  }

  private static void noteMisses(PixelBlock block, int first, int a, int b, int c, int d) {
    for (int i = first; i < Math.min(first + 4, block.count); i++) {
      int answer = i == first ? a : i == first + 1 ? b : i == first + 2 ? c : d;
      block.noteIfMissed(i, (int) INTS.get(block.source, block.sourceAt + 3 * i) & COLOR, answer);
    }
  }

  public static void lookUpRgba(PixelBlock block) {
    int[] entries = block.entries;
    byte[] in = block.source;
    byte[] out = block.target;
    int from = block.sourceAt;
    int to = block.targetAt;
    int mask = entries.length - 1;
    int count = block.count;
    for (int i = 0; i < count && mask >= 0; i++) {
      int pixel = (int) INTS.get(in, from + 4 * i);
      int answer = answer(entries, mask, pixel & COLOR);
      INTS.set(out, to + 4 * i, (answer & COLOR) | (pixel & ~COLOR));
      if (answer >>> 24 != 0) {
        block.noteIfMissed(i, pixel & COLOR, answer);
      }
    }
  }

  private static int answer(int[] entries, int mask, int color) {
    return entries[place(color) & mask] ^ (color << 8);
  }

  /** Puts listed colours through the step, and the answers into the table and their pixels. */
  public static void learn(
      byte[] target, int pixelBytes, Step step, PixelBlock block, int first, int count) {
    int[] entries = block.entries;
    block.useCopies();
    long[] missed = block.missed;
    for (int i = 0; i < PIXELS; i++) {
      INTS.set(block.source, pixelBytes * i, i < count ? (int) missed[first + i] : 0);
    }
    block.count = count;
    step.run(block);
    for (int i = 0; i < count; i++) {
      int color = (int) missed[first + i];
      int answer = (int) INTS.get(block.target, pixelBytes * i) & COLOR;
      entries[place(color) & (entries.length - 1)] = (color << 8) ^ answer;
      int at = pixelBytes * (int) (missed[first + i] >> 32);
      target[at] = (byte) answer;
      target[at + 1] = (byte) (answer >> 8);
      target[at + 2] = (byte) (answer >> 16);
    }
  }

  public static int place(int color) {
    return color * FACTOR + (color >>> 16) * BLUE_FACTOR;
  }
}
