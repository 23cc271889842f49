package org.isolume.gateway.dicomio.pixels;

import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.isolume.core.image.JdkCodecs;

/** Decodes 8-bit lossy JPEG with the JDK's reader. */
final class BaselineJpeg {
  private BaselineJpeg() {}

  /** The components as they were coded: the image's attributes say what they mean. */
  static byte[] decode(byte[] coded, ImagePixelModule geometry) throws IOException {
    requireEndMarker(coded);
    ImageReader reader = JdkCodecs.reader("jpeg");
    List<String> warnings = new ArrayList<>();
    try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(coded))) {
      reader.setInput(in, true, true);
      reader.addIIOReadWarningListener((source, warning) -> warnings.add(warning));
      geometry.require(reader.getWidth(0), reader.getHeight(0), geometry.channels());
      Raster raster = reader.readRaster(0, null);
      geometry.require(raster.getWidth(), raster.getHeight(), raster.getNumBands());
      if (warnings.stream()
          .anyMatch(warning -> warning.matches("(?i).*(premature|truncated|bad huffman).*"))) {
        throw new IOException(warnings.get(0));
      }
      return bytes(raster, geometry);
    } finally {
      reader.dispose();
    }
  }

  /**
   * Checks for the end marker, which JPEG 2000 has too. The decoders would silently fill the rest
   * of a truncated frame with gray.
   */
  static void requireEndMarker(byte[] coded) throws IOException {
    if (IntStream.range(Math.max(0, coded.length - 1024), coded.length - 1)
        .noneMatch(i -> coded[i] == (byte) 0xFF && coded[i + 1] == (byte) 0xD9)) {
      throw new IOException("No end marker");
    }
  }

  private static byte[] bytes(Raster raster, ImagePixelModule geometry) {
    byte[] frame = new byte[geometry.bytes()];
    int[] row = new int[geometry.width() * geometry.channels()];
    for (int y = 0; y < geometry.height(); y++) {
      raster.getPixels(raster.getMinX(), raster.getMinY() + y, geometry.width(), 1, row);
      for (int i = 0; i < row.length; i++) {
        geometry.put(frame, y * row.length + i, row[i]);
      }
    }
    return frame;
  }
}
