package org.isolume.gateway.dicomio.pixels;

import java.nio.ByteBuffer;

/** The bits of a JPEG-LS scan, in which a byte after 0xFF carries only seven (T.87 A.1). */
final class JpegLsBits {
  private final ByteBuffer in;
  private int current;
  private int left;

  JpegLsBits(ByteBuffer in) {
    this.in = in;
  }

  int bit() {
    if (left == 0) {
      left = current == 0xFF ? 7 : 8;
      current = in.get() & 0xFF;
      if (current >> left != 0) {
        throw new IllegalStateException("The scan ends early");
      }
    }
    left--;
    return current >> left & 1;
  }

  int bits(int count) {
    int value = 0;
    for (int i = 0; i < count; i++) {
      value = value << 1 | bit();
    }
    return value;
  }

  /** A Golomb code of limited length (A.5.3). */
  int golomb(int k, int limit, int escapeBits) {
    int high = 0;
    while (bit() == 0) {
      high++;
    }
    return high < limit - escapeBits - 1 ? high << k | bits(k) : bits(escapeBits) + 1;
  }
}
