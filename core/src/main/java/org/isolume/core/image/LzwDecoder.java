package org.isolume.core.image;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/**
 * Decodes TIFF's LZW (TIFF 6.0, section 13), one stretch between clear codes at a time. A code then
 * stands for bytes that the stretch has already given, and is copied from there.
 */
final class LzwDecoder extends InputStream {
  static final int CLEAR = 256;
  static final int END = 257;
  static final int FIRST_CODE = 258;
  static final int FEWEST_BITS = 9;
  static final int MOST_BITS = 12;

  /** Some writers clear the table late, and libtiff allows for that. */
  private static final int MAX_CODES = (1 << MOST_BITS) + 1024;

  private final InputStream in;
  private final byte[] input = new byte[1 << 13];
  private int inputAt;
  private int inputEnd;
  private long bits;
  private int bitCount;

  /** Where the bytes of the stretch's codes begin. A table entry is those of one, and one more. */
  private final int[] starts = new int[MAX_CODES];

  private byte[] output = new byte[1 << 14];
  private int outputAt;
  private int outputEnd;
  private boolean ended;

  LzwDecoder(InputStream in) {
    this.in = in;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    while (outputAt == outputEnd) {
      if (ended) {
        return -1;
      }
      decodeStretch();
    }
    int count = Math.min(length, outputEnd - outputAt);
    System.arraycopy(output, outputAt, bytes, offset, count);
    outputAt += count;
    return count;
  }

  private void decodeStretch() throws IOException {
    int end = 0;
    int width = FEWEST_BITS;
    byte[] out = output;
    for (int count = 0; ; count++) {
      int code = nextCode(width);
      if (code == CLEAR || code == END) {
        ended = code == END;
        break;
      }
      if (code - FIRST_CODE >= count || count == MAX_CODES) {
        throw new IOException("its LZW codes make no sense");
      }
      starts[count] = end;
      if (out.length - end < MAX_CODES + 2) {
        out = Arrays.copyOf(out, 2 * out.length);
      }
      if (code < CLEAR) {
        out[end++] = (byte) code;
      } else {
        int from = starts[code - FIRST_CODE];
        int length = starts[code - FIRST_CODE + 1] - from;
        System.arraycopy(out, from, out, end, length);
        // Apart, because for the newest code it is the byte that was just copied first.
        out[end + length] = out[from + length];
        end += length + 1;
      }
      if (FIRST_CODE + count + 1 >= 1 << width && width < MOST_BITS) {
        width++;
      }
    }
    output = out;
    outputAt = 0;
    outputEnd = end;
  }

  private int nextCode(int width) throws IOException {
    if (bitCount < width && !fill(width)) {
      return END;
    }
    bitCount -= width;
    return (int) (bits >>> bitCount) & ((1 << width) - 1);
  }

  private boolean fill(int width) throws IOException {
    while (bitCount <= Long.SIZE - 8) {
      if (inputAt == inputEnd) {
        inputAt = 0;
        inputEnd = Math.max(0, in.read(input));
        if (inputEnd == 0) {
          break;
        }
      }
      bits = bits << 8 | (input[inputAt++] & 0xFF);
      bitCount += 8;
    }
    return bitCount >= width;
  }
}
