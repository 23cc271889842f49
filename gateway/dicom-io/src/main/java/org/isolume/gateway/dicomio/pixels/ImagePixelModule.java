package org.isolume.gateway.dicomio.pixels;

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
