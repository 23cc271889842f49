package org.isolume.gateway.dicomio.pixels;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.isolume.core.BadInputException;

/** A marker and its parameters, as JPEG and JPEG-LS both frame them (ITU-T T.81 B.1.1). */
record JpegSegment(int marker, ByteBuffer body) {
  static final int BASELINE_FRAME = 0xFFC0;
  static final int EXTENDED_FRAME = 0xFFC1;
  static final int PROGRESSIVE_FRAME = 0xFFC2;
  static final int HUFFMAN_TABLES = 0xFFC4;
  static final int SCAN = 0xFFDA;
  static final int RESTART_INTERVAL = 0xFFDD;

  private static final int START = 0xFFD8;

  /** The stream after its start marker. */
  static ByteBuffer open(byte[] coded) throws IOException {
    ByteBuffer in = ByteBuffer.wrap(coded);
    if (in.getChar() != START) {
      throw new IOException("No start marker");
    }
    return in;
  }

  static JpegSegment next(ByteBuffer in) {
    int marker = nextMarker(in);
    int length = in.getChar() - 2;
    ByteBuffer body = in.slice(in.position(), length);
    in.position(in.position() + length);
    return new JpegSegment(marker, body);
  }

  static int nextMarker(ByteBuffer in) {
    int pair = 0;
    while (pair < 0xFF80 || pair == 0xFFFF) {
      pair = (pair << 8 | (in.get() & 0xFF)) & 0xFFFF;
    }
    return pair;
  }

  /** Refuses a rare feature of a stream. */
  static void supported(boolean condition, String feature) {
    if (!condition) {
      throw new BadInputException(
          "A compressed frame with " + feature + " cannot be decoded. Decompress the image first.");
    }
  }
}
