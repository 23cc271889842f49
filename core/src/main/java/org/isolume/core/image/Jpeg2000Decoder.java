package org.isolume.core.image;

import java.io.IOException;

/** Decodes the JPEG 2000 tiles or strips of a TIFF file. This library has no decoder of its own. */
@FunctionalInterface
public interface Jpeg2000Decoder {
  /**
   * A decoded codestream.
   *
   * @param samples interleaved, with the low byte of two first, and every component at full size
   * @param rgb whether the codestream has a colour transform of its own, which leaves RGB
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Components(byte[] samples, boolean rgb) {}

  /**
   * Decodes one codestream, on any thread.
   *
   * @param bits 8 or 16
   * @throws IOException if it is damaged, or has another size, other channels or other bits
   */
  Components decode(byte[] coded, int width, int height, int channels, int bits) throws IOException;
}
