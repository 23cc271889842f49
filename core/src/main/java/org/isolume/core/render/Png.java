package org.isolume.core.render;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.isolume.core.image.PieceLayout;
import org.isolume.core.image.PngWriter;

/** Encodes a picture as a PNG file in memory. */
public final class Png {
  public static final String MEDIA_TYPE = "image/png";

  private Png() {}

  /**
   * @param bits 8 or 16
   * @param srgb says so in the file; without it a viewer leaves the values alone
   */
  public static byte[] encode(Picture picture, int bits, boolean srgb) {
    int width = picture.width();
    int height = picture.height();
    PieceLayout oneBand =
        new PieceLayout(width, height, picture.channels(), bits, width, height, false);
    byte[] samples = picture.toBytes(bits);
    ByteArrayOutputStream file = new ByteArrayOutputStream(samples.length / 2);
    try {
      new PngWriter(file, oneBand, srgb).encode(0, samples).write();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return file.toByteArray();
  }
}
