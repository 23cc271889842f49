package org.isolume.core.image;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** PackBits (TIFF 6.0, section 9). An instance decodes. */
final class PackBits extends InputStream {
  private static final int LONGEST = 128;

  private final InputStream in;
  private int remaining;

  /** Negative in a run of literal bytes. */
  private int repeated;

  PackBits(InputStream in) {
    this.in = new BufferedInputStream(in);
  }

  /** Each row is packed by itself. */
  static byte[] encode(byte[] rows, int rowBytes) {
    byte[] out = new byte[rows.length + rows.length / rowBytes * (rowBytes / LONGEST + 1)];
    int end = 0;
    for (int at = 0; at < rows.length; ) {
      int limit = Math.min(at + LONGEST, (at / rowBytes + 1) * rowBytes);
      int next = at + 1;
      if (startsRun(rows, at, limit)) {
        while (next < limit && rows[next] == rows[at]) {
          next++;
        }
        out[end++] = (byte) (at + 1 - next);
        out[end++] = rows[at];
      } else {
        while (next < limit && !startsRun(rows, next, limit)) {
          next++;
        }
        out[end++] = (byte) (next - at - 1);
        System.arraycopy(rows, at, out, end, next - at);
        end += next - at;
      }
      at = next;
    }
    return Arrays.copyOf(out, end);
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    while (remaining == 0) {
      int header = in.read();
      repeated = header > LONGEST ? in.read() : -1;
      if (header < 0 || (header > LONGEST && repeated < 0)) {
        return -1;
      }
      remaining = header < LONGEST ? header + 1 : header == LONGEST ? 0 : 257 - header;
    }
    int count = Math.min(length, remaining);
    if (repeated < 0) {
      count = in.read(bytes, offset, count);
    } else {
      Arrays.fill(bytes, offset, offset + count, (byte) repeated);
    }
    remaining -= Math.max(count, 0);
    return count;
  }

  private static boolean startsRun(byte[] bytes, int at, int limit) {
    return at + 2 < limit && bytes[at] == bytes[at + 1] && bytes[at] == bytes[at + 2];
  }
}
