package org.isolume.core.render;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Interleaved gray or RGB samples from 0 to 65535. The array is shared, not copied. */
@SuppressWarnings("ArrayRecordComponent") // Pixels are too many to copy.
public record Picture(int width, int height, int channels, char[] samples) {
  public static final int WHITE = 0xFFFF;

  public Picture {
    if ((channels != 1 && channels != 3) || (long) width * height * channels != samples.length) {
      throw new IllegalArgumentException("The samples do not fill the picture");
    }
  }

  /** A black picture. */
  public Picture(int width, int height, int channels) {
    this(width, height, channels, new char[Math.multiplyExact(width * height, channels)]);
  }

  /** From samples of 8 bits, or of 16 with the low byte first. */
  public static Picture ofBytes(int width, int height, int channels, int bits, ByteBuffer bytes) {
    Picture picture = new Picture(width, height, channels);
    char[] samples = picture.samples;
    if (bits == 16) {
      bytes.order(ByteOrder.LITTLE_ENDIAN).asCharBuffer().get(samples);
    } else {
      for (int i = 0; i < samples.length; i++) {
        samples[i] = (char) ((bytes.get() & 0xFF) * 257);
      }
    }
    return picture;
  }

  /** The sample for a share from 0 to 1. */
  static int level(double share) {
    return (int) (share * WHITE + 0.5);
  }

  /** Rounded to 8 bits, or as 16 with the low byte first. */
  public byte[] toBytes(int bits) {
    byte[] bytes = new byte[samples.length * (bits / 8)];
    if (bits == 16) {
      ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asCharBuffer().put(samples);
    } else {
      for (int i = 0; i < bytes.length; i++) {
        // Divides by 257, rounding.
        bytes[i] = (byte) ((samples[i] * 255 + 32_895) >>> 16);
      }
    }
    return bytes;
  }

  /** This picture, or if it is gray a copy with three equal channels. */
  public Picture inColor() {
    if (channels == 3) {
      return this;
    }
    Picture color = new Picture(width, height, 3);
    for (int i = 0; i < color.samples.length; i++) {
      color.samples[i] = samples[i / 3];
    }
    return color;
  }

  /** Lays a colour, given as three samples, over one pixel with a share from 0 to 1. */
  void blend(int pixel, int[] color, double share) {
    for (int c = 0; c < channels; c++) {
      int at = pixel * channels + c;
      samples[at] = (char) (samples[at] + share * (color[c] - samples[at]) + 0.5);
    }
  }
}
