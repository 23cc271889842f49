package org.isolume.core.image;

import static org.isolume.core.image.LzwDecoder.CLEAR;
import static org.isolume.core.image.LzwDecoder.END;
import static org.isolume.core.image.LzwDecoder.FEWEST_BITS;
import static org.isolume.core.image.LzwDecoder.FIRST_CODE;
import static org.isolume.core.image.LzwDecoder.MOST_BITS;

import java.util.Arrays;

/** Encodes TIFF's LZW (TIFF 6.0, section 13). */
final class LzwEncoder {
  private static final int LAST_CODE = (1 << MOST_BITS) - 2;
  private static final int HASH_BITS = 14;

  private final byte[] out;
  private int end;
  private long bits;
  private int bitCount;

  private LzwEncoder(int inputLength) {
    out = new byte[inputLength + inputLength / 2 + inputLength / 1000 + 16];
  }

  static byte[] encode(byte[] bytes) {
    LzwEncoder encoder = new LzwEncoder(bytes.length);
    encoder.put(CLEAR, FEWEST_BITS);
    // Each entry is a string's prefix code and last byte, above the string's own code.
    int[] table = new int[1 << HASH_BITS];
    for (int at = 0; at < bytes.length; ) {
      Arrays.fill(table, 0);
      at = encoder.encodeStretch(bytes, at, table);
    }
    encoder.put(0, 7);
    encoder.flush();
    return Arrays.copyOf(encoder.out, encoder.end);
  }

  /** Goes on until the table is full or the bytes end, and gives the next byte's place. */
  private int encodeStretch(byte[] bytes, int from, int[] table) {
    int width = FEWEST_BITS;
    int next = FIRST_CODE;
    int prefix = bytes[from] & 0xFF;
    for (int at = from + 1; at < bytes.length; at++) {
      int string = prefix << 8 | (bytes[at] & 0xFF);
      int slot = (string * 0x9E37_79B1) >>> -HASH_BITS;
      int entry = table[slot];
      while (entry != 0 && entry >>> MOST_BITS != string) {
        slot = (slot + 1) & (table.length - 1);
        entry = table[slot];
      }
      if (entry != 0) {
        prefix = entry & ((1 << MOST_BITS) - 1);
        continue;
      }
      put(prefix, width);
      table[slot] = string << MOST_BITS | next++;
      if (next == LAST_CODE) {
        put(CLEAR, width);
        return at;
      }
      width += next >> width;
      prefix = bytes[at] & 0xFF;
    }
    put(prefix, width);
    put(END, width + ((next + 1) >> width));
    return bytes.length;
  }

  private void put(int code, int width) {
    bits = bits << width | code;
    bitCount += width;
    if (bitCount >= Integer.SIZE) {
      flush();
    }
  }

  private void flush() {
    while (bitCount >= 8) {
      bitCount -= 8;
      out[end++] = (byte) (bits >>> bitCount);
    }
  }
}
