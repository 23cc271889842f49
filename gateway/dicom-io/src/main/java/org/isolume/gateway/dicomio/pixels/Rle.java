package org.isolume.gateway.dicomio.pixels;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** RLE Lossless (PS3.5 annex G): one PackBits segment for each byte of each channel. */
final class Rle {
  private Rle() {}

  static byte[] decode(byte[] coded, ImagePixelModule geometry) throws IOException {
    ByteBuffer header = ByteBuffer.wrap(coded).order(ByteOrder.LITTLE_ENDIAN);
    int bytes = geometry.format().bytes();
    int segments = geometry.channels() * bytes;
    if (header.getInt(0) != segments) {
      throw new IOException("Wrong number of segments");
    }
    byte[] frame = new byte[geometry.bytes()];
    for (int segment = 0; segment < segments; segment++) {
      int start = header.getInt(4 + 4 * segment);
      int end = segment + 1 < segments ? header.getInt(8 + 4 * segment) : coded.length;
      int highFirst = segment % bytes;
      unpack(
          ByteBuffer.wrap(coded, start, end - start),
          frame,
          segment - highFirst + bytes - 1 - highFirst,
          segments);
    }
    return frame;
  }

  /** Single bits, which the standard codes as a byte each, and some encoders as packed bytes. */
  static byte[] decodeBits(byte[] coded, ImagePixelModule geometry) throws IOException {
    ByteBuffer header = ByteBuffer.wrap(coded).order(ByteOrder.LITTLE_ENDIAN);
    int start = header.getInt(4);
    // A segment may be padded to an even length, before or after it is coded.
    int surplus = decodedLength(coded, start) - geometry.packedBytes();
    if (header.getInt(0) != 1
        || surplus < 0
        || surplus > 1
        || geometry.packedBytes() + surplus >= geometry.bytes()) {
      byte[] cells = decode(coded, geometry);
      for (int i = 0; i < cells.length; i++) {
        cells[i] = (byte) (cells[i] == 0 ? 0 : 1);
      }
      return cells;
    }
    byte[] bits = new byte[geometry.packedBytes()];
    unpack(ByteBuffer.wrap(coded, start, coded.length - start), bits, 0, 1);
    return geometry.unpack(bits, 0);
  }

  private static int decodedLength(byte[] coded, int start) {
    int length = 0;
    for (int at = start; at < coded.length - 1 && length >= 0; ) {
      int code = coded[at++];
      if (code != Byte.MIN_VALUE) {
        length += Math.abs(code) + 1;
        at += code < 0 ? 1 : code + 1;
      }
    }
    return length;
  }

  private static void unpack(ByteBuffer segment, byte[] frame, int first, int stride) {
    int at = first;
    while (at < frame.length) {
      int code = segment.get();
      if (code != Byte.MIN_VALUE) {
        byte repeated = code < 0 ? segment.get() : 0;
        for (int i = Math.abs(code); i >= 0 && at < frame.length; i--) {
          frame[at] = code < 0 ? repeated : segment.get();
          at += stride;
        }
      }
    }
  }
}
