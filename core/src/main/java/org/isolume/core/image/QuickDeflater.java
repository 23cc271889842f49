package org.isolume.core.image;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * Deflates (RFC 1951) into one Huffman block whose only matches are runs of zeros. Filtered rows of
 * a medical image are noise or zeros, so zlib's search finds nothing more in them, and takes
 * several times as long as the rest of a rendering.
 */
final class QuickDeflater {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final int END = 256;
  private static final int SYMBOLS = 286;
  private static final int LONGEST_RUN = 256;

  /** Four such codes fit in one write. */
  private static final int LONGEST_CODE = 14;

  private final byte[] data;
  private final int[] lengths;
  private final int[] codes = new int[SYMBOLS];
  private final byte[] out;
  private int written;
  private long pending;
  private int pendingBits;

  private QuickDeflater(byte[] data) {
    this.data = data;
    int[] counts = counts();
    lengths = lengths(counts);
    int next = 0;
    for (int length = 1; length <= LONGEST_CODE; length++) {
      next <<= 1;
      for (int symbol = 0; symbol < SYMBOLS; symbol++) {
        if (lengths[symbol] == length) {
          codes[symbol] = Integer.reverse(next++) >>> (Integer.SIZE - length);
        }
      }
    }
    long bits =
        IntStream.range(0, SYMBOLS)
            .mapToLong(s -> (long) counts[s] * (lengths[s] + (s > END ? 6 : 0)))
            .sum();
    out = new byte[(int) (bits / 8) + SYMBOLS];
  }

  /**
   * The block, and an empty stored block that ends on a byte, so that another may follow.
   *
   * @param last whether it ends the stream
   */
  static ByteBuffer deflate(byte[] data, boolean last) {
    QuickDeflater deflater = new QuickDeflater(data);
    deflater.header();
    deflater.body();
    deflater.put(last ? 1 : 0, 3);
    deflater.put(0, -deflater.pendingBits & 7);
    deflater.put(0xFFFF_0000L, 32);
    return ByteBuffer.wrap(deflater.out, 0, deflater.written);
  }

  private int[] counts() {
    int[] counts = new int[SYMBOLS];
    for (int at = 0; at < data.length; ) {
      int run = run(at);
      if (run > 0) {
        counts[runSymbol(run)]++;
        at += run;
      } else {
        for (int end = Math.min(data.length, at + Long.BYTES); at < end; at++) {
          counts[data[at] & 0xFF]++;
        }
      }
    }
    counts[END]++;
    return counts;
  }

  /** A block with its own codes: every length in four plain bits, and one distance. */
  private void header() {
    put(0b100, 3);
    put(SYMBOLS - 257, 5);
    put(0, 5);
    put(15, 4);
    for (int i = 0; i < 19; i++) {
      put(i < 3 ? 0 : 4, 3);
    }
    for (int symbol = 0; symbol <= SYMBOLS; symbol++) {
      put(Integer.reverse(symbol < SYMBOLS ? lengths[symbol] : 1) >>> 28, 4);
    }
  }

  private void body() {
    int at = 0;
    while (at + Long.BYTES <= data.length) {
      int run = run(at);
      if (run > 0) {
        int extra = extraBits(run);
        symbol(runSymbol(run));
        // The last bit, a zero, is the code for a distance of one.
        put((run - 3) & ((1 << extra) - 1), extra + 1);
        at += run;
      } else {
        fourLiterals(at);
        fourLiterals(at + 4);
        at += Long.BYTES;
      }
    }
    for (; at < data.length; at++) {
      symbol(data[at] & 0xFF);
    }
    symbol(END);
  }

  /** How many whole words of zeros follow a zero, in bytes. */
  private int run(int at) {
    int end = at;
    while (end + Long.BYTES <= data.length
        && (long) LONGS.get(data, end) == 0
        && end - at < LONGEST_RUN) {
      end += Long.BYTES;
    }
    return end > at && at > 0 && data[at - 1] == 0 ? end - at : 0;
  }

  private void fourLiterals(int at) {
    long bits = 0;
    int count = 0;
    for (int i = 0; i < 4; i++) {
      int symbol = data[at + i] & 0xFF;
      bits |= (long) codes[symbol] << count;
      count += lengths[symbol];
    }
    put(bits, count);
  }

  private void symbol(int symbol) {
    put(codes[symbol], lengths[symbol]);
  }

  private void put(long bits, int count) {
    long all = pending | bits << pendingBits;
    int total = pendingBits + count;
    LONGS.set(out, written, all);
    written += total >> 3;
    pending = all >>> (total & ~7);
    pendingBits = total & 7;
  }

  private static int extraBits(int run) {
    return Math.max(0, 29 - Integer.numberOfLeadingZeros(run - 3));
  }

  private static int runSymbol(int run) {
    return END + 1 + 4 * extraBits(run) + ((run - 3) >> extraBits(run));
  }

  /** Huffman's lengths, with rare symbols counted as commoner until no code is too long. */
  private static int[] lengths(int[] counts) {
    record Tree(long weight, List<Integer> symbols) {}
    for (long floor = 1; ; floor *= 4) {
      PriorityQueue<Tree> trees = new PriorityQueue<>(Comparator.comparingLong(Tree::weight));
      for (int symbol = 0; symbol < SYMBOLS; symbol++) {
        if (counts[symbol] > 0) {
          trees.add(new Tree(Math.max(floor, counts[symbol]), List.of(symbol)));
        }
      }
      int[] lengths = new int[SYMBOLS];
      while (trees.size() > 1) {
        Tree one = trees.remove();
        Tree other = trees.remove();
        List<Integer> both = new ArrayList<>(one.symbols());
        both.addAll(other.symbols());
        both.forEach(symbol -> lengths[symbol]++);
        trees.add(new Tree(one.weight() + other.weight(), both));
      }
      if (Arrays.stream(lengths).allMatch(length -> length <= LONGEST_CODE)) {
        return lengths;
      }
    }
  }
}
