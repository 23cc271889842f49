package org.isolume.gateway.dicomio.pixels;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.IntSupplier;

/** The bits of a Huffman-coded JPEG scan, without its stuffed bytes (ITU-T T.81 F.2.2.5). */
final class JpegBits implements IntSupplier {
  private static final int FIRST_RESTART = 0xFFD0;

  private final ByteBuffer in;
  private int current;
  private int bitsLeft;

  JpegBits(ByteBuffer in) {
    this.in = in;
  }

  /** Passes the marker that ends a restart interval, counted from 0. */
  void restart(int interval) throws IOException {
    bitsLeft = 0;
    if (JpegSegment.nextMarker(in) != FIRST_RESTART + interval % 8) {
      throw new IOException("A restart marker is missing");
    }
  }

  /** A signed value of this many bits (figure F.12). */
  int signed(int size) {
    int value = 0;
    for (int i = 0; i < size; i++) {
      value = value << 1 | getAsInt();
    }
    return size == 0 || value >> (size - 1) == 1 ? value : value - (1 << size) + 1;
  }

  @Override
  public int getAsInt() {
    if (bitsLeft == 0) {
      current = in.get() & 0xFF;
      if (current == 0xFF && in.get() != 0) {
        throw new IllegalStateException("The scan ends early");
      }
      bitsLeft = Byte.SIZE;
    }
    bitsLeft--;
    return current >> bitsLeft & 1;
  }
}
