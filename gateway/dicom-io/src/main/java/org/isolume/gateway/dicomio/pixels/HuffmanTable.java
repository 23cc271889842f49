package org.isolume.gateway.dicomio.pixels;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.IntSupplier;

/** A JPEG Huffman table (T.81 annex C and F.2.2.3). */
final class HuffmanTable {
  private static final int LONGEST = 16;

  private final int[] counts = new int[LONGEST];
  private final byte[] symbols;

  /** Reads the counts and symbols of one table. */
  HuffmanTable(ByteBuffer body) {
    Arrays.setAll(counts, i -> body.get() & 0xFF);
    symbols = new byte[Arrays.stream(counts).sum()];
    body.get(symbols);
  }

  /** Codes of one length are consecutive, and follow on from twice the end of the shorter ones. */
  int decode(IntSupplier bits) throws IOException {
    int offset = 0;
    int passed = 0;
    for (int count : counts) {
      offset = 2 * offset + bits.getAsInt();
      if (offset < count) {
        return symbols[passed + offset];
      }
      offset -= count;
      passed += count;
    }
    throw new IOException("No such code");
  }
}
