package org.isolume.core.image;

import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.COMPRESSION_DEFLATE;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.COMPRESSION_LZW;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.COMPRESSION_ZLIB;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.PHOTOMETRIC_INTERPRETATION_WHITE_IS_ZERO;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.PREDICTOR_HORIZONTAL_DIFFERENCING;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.PREDICTOR_NONE;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_BITS_PER_SAMPLE;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_COMPRESSION;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_PHOTOMETRIC_INTERPRETATION;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_PREDICTOR;

import java.awt.image.BufferedImage;
import java.awt.image.WritableRaster;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import javax.imageio.ImageReader;
import javax.imageio.plugins.tiff.TIFFDirectory;
import javax.imageio.plugins.tiff.TIFFField;

/**
 * Most compressed 16-bit TIFF files hold each sample's difference from the one before (TIFF 6.0,
 * section 14), which Java 17 refuses. This has it decode the differences, and adds them up.
 */
final class TiffPredictor {
  private static final int ENTRY_BYTES = 12;

  private TiffPredictor() {}

  static boolean isNeeded(TIFFDirectory tags) {
    return value(tags, TAG_PREDICTOR) == PREDICTOR_HORIZONTAL_DIFFERENCING
        && value(tags, TAG_BITS_PER_SAMPLE) == 16
        && List.of(COMPRESSION_LZW, COMPRESSION_ZLIB, COMPRESSION_DEFLATE)
            .contains(value(tags, TAG_COMPRESSION));
  }

  static BufferedImage read(ImageReader reader, byte[] content, TIFFDirectory tags)
      throws IOException {
    reader.setInput(ImageFile.stream(withoutPredictor(content)));
    BufferedImage image = reader.read(0, null);
    WritableRaster raster = image.getRaster();
    int bands = raster.getNumBands();
    int tileSamples = bands * reader.getTileWidth(0);
    // The reader has inverted such a file's differences, which takes one from each.
    int bias =
        value(tags, TAG_PHOTOMETRIC_INTERPRETATION) == PHOTOMETRIC_INTERPRETATION_WHITE_IS_ZERO
            ? 1
            : 0;
    int[] row = new int[bands * raster.getWidth()];
    for (int y = 0; y < raster.getHeight(); y++) {
      raster.getPixels(0, y, raster.getWidth(), 1, row);
      for (int i = 0; i < row.length; i++) {
        if (i % tileSamples >= bands) {
          row[i] = (row[i] + row[i - bands] + bias) & 0xFFFF;
        }
      }
      raster.setPixels(0, y, raster.getWidth(), 1, row);
    }
    return image;
  }

  private static byte[] withoutPredictor(byte[] content) {
    byte[] copy = content.clone();
    ByteBuffer file =
        ByteBuffer.wrap(copy)
            .order(copy[0] == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    int directory = file.getInt(4);
    for (int entry = 0; entry < file.getChar(directory); entry++) {
      int at = directory + 2 + ENTRY_BYTES * entry;
      if (file.getChar(at) == TAG_PREDICTOR) {
        file.putChar(at + 8, (char) PREDICTOR_NONE);
      }
    }
    return copy;
  }

  private static int value(TIFFDirectory tags, int tag) {
    TIFFField field = tags.getTIFFField(tag);
    return field == null ? -1 : field.getAsInt(0);
  }
}
