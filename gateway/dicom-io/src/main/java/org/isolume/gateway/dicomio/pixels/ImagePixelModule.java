package org.isolume.gateway.dicomio.pixels;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.render.Frame;
import org.isolume.core.render.SampleFormat;

/** The shape of every frame of an image (PS3.3 C.7.6.3). */
record ImagePixelModule(int width, int height, int channels, SampleFormat format) {
  int pixels() {
    return width * height;
  }

  int bytes() {
    return pixels() * channels * format.bytes();
  }

  Frame frame(byte[] data, int offset) {
    return new Frame(width, height, channels, format, data, offset);
  }

  /** Sets one sample of a frame's bytes. */
  void put(byte[] data, int sample, int value) {
    for (int i = 0; i < format.bytes(); i++) {
      data[sample * format.bytes() + i] = (byte) (value >> (8 * i));
    }
  }

  /** The bytes of a frame of single bits. */
  int packedBytes() {
    return (bytes() + Byte.SIZE - 1) / Byte.SIZE;
  }

  /** Gives each bit of a frame a byte of its own (PS3.5 8.1.1). */
  byte[] unpack(byte[] bits, long firstBit) {
    byte[] cells = new byte[bytes()];
    for (int i = 0; i < cells.length; i++) {
      cells[i] = (byte) (bits[(int) ((firstBit + i) / 8)] >> (int) ((firstBit + i) % 8) & 1);
    }
    return cells;
  }

  /**
   * Limits a lossy stream's samples to what BitsStored can hold. A decoder overshoots at edges, and
   * masking would turn the brightest white into black. A stream without a sign is left alone in a
   * signed image, since it may hold two's complement of either width.
   */
  void clampOvershoot(byte[] samples, int precision, boolean signedStream) {
    int stored = format.bitsStored();
    boolean signed = format.kind() == SampleFormat.Kind.SIGNED;
    if (Math.min(precision, format.bitsAllocated()) <= stored
        || format.bytes() > 2
        || format.highBit() != stored - 1
        || (signed && !signedStream)) {
      return;
    }
    int least = signed ? -(1 << (stored - 1)) : 0;
    int most = least + (1 << stored) - 1;
    int mask = signedStream ? -1 : (1 << format.bitsAllocated()) - 1;
    ByteBuffer cells = ByteBuffer.wrap(samples).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < pixels() * channels; i++) {
      int value = (format.bytes() == 1 ? cells.get() : cells.getShort()) & mask;
      put(samples, i, Math.max(least, Math.min(most, value)));
    }
  }

  /** Refuses a compressed frame that is not what the attributes describe. */
  void require(int codedWidth, int codedHeight, int codedChannels) {
    if (codedWidth != width || codedHeight != height || codedChannels != channels) {
      throw new BadInputException(
          Text.format(
              "The compressed frame is %d by %d by %d, where the attributes say %d by %d by %d.",
              codedWidth, codedHeight, codedChannels, width, height, channels));
    }
  }
}
