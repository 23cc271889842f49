package org.isolume.core.image;

import java.awt.image.BufferedImage;
import java.awt.image.Raster;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.imageio.IIOImage;
import javax.imageio.ImageReader;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.plugins.jpeg.JPEGQTable;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/**
 * JPEG in a TIFF file (TIFF Technical Note 2), and how finely it is coded.
 *
 * @param quality from 1 to 100, on libjpeg's scale
 * @param across the pixels that share a sample of colour along a row, 1 or 2
 * @param down the same along a column
 */
record TiffJpeg(int quality, int across, int down) {
  /** Coarser steps would undo much of a calibration. */
  static final TiffJpeg DEFAULT = new TiffJpeg(90, 1, 1);

  private static final int QUANTIZATION = 0xDB;
  private static final int START_OF_SCAN = 0xDA;
  private static final int MARKER_BYTES = 2;

  /** One stream, from the tables that a page's strips or tiles share and one of those. */
  static byte[] joined(byte[] tables, byte[] part) {
    if (tables.length <= 2 * MARKER_BYTES || part.length < MARKER_BYTES) {
      return part;
    }
    int kept = tables.length - MARKER_BYTES;
    byte[] whole = Arrays.copyOf(tables, kept + part.length - MARKER_BYTES);
    System.arraycopy(part, MARKER_BYTES, whole, kept, part.length - MARKER_BYTES);
    return whole;
  }

  /** A stream's own subsampling, and its quality if that is above the default. */
  static TiffJpeg like(byte[] stream) {
    int quality = DEFAULT.quality;
    int sampling = 0x11;
    for (int at = MARKER_BYTES; at + 12 < stream.length && stream[at] == -1; ) {
      int marker = stream[at + 1] & 0xFF;
      if (marker == START_OF_SCAN) {
        break;
      }
      if (marker == QUANTIZATION && stream[at + 4] == 0 && at + 69 <= stream.length) {
        int sum = 0;
        for (int i = 0; i < 64; i++) {
          sum += stream[at + 5 + i] & 0xFF;
        }
        // From a quality of 50 up, libjpeg scales the standard's table by (100 - quality) / 50.
        double scale = sum / (double) Arrays.stream(JPEGQTable.K1Luminance.getTable()).sum();
        quality = Math.max(quality, sum == 64 ? 100 : (int) Math.round(100 - 50 * scale));
      } else if (marker >= 0xC0 && marker <= 0xC2) {
        sampling = stream[at + 11] & 0xFF;
      }
      at += MARKER_BYTES + ((stream[at + 2] & 0xFF) << 8 | (stream[at + 3] & 0xFF));
    }
    int across = sampling >> 4 > 1 ? 2 : 1;
    return new TiffJpeg(quality, across, (sampling & 15) > 1 ? across : 1);
  }

  /**
   * The first rows of a stream. The file's tags say whether they are YCbCr, since a reader left to
   * guess takes a slide scanner's RGB for that.
   */
  static byte[] decode(byte[] stream, int width, int rows, int maxRows, int channels, boolean yCbCr)
      throws IOException {
    ImageReader reader = JdkCodecs.reader("jpeg");
    List<String> warnings = new ArrayList<>();
    reader.addIIOReadWarningListener((source, warning) -> warnings.add(warning));
    try {
      reader.setInput(ImageFile.stream(stream), true, true);
      if (reader.getWidth(0) != width
          || reader.getHeight(0) < rows
          || reader.getHeight(0) > maxRows) {
        throw new IOException("its JPEG data has another size than the tags say");
      }
      Raster raster = reader.readRaster(0, null);
      // The decoder fills in what is missing, and only warns.
      for (String warning : warnings) {
        if (warning.matches("(?is).*(truncated|premature|corrupt).*")) {
          throw new IOException(warning);
        }
      }
      if (raster.getNumBands() != channels) {
        throw new IOException("its JPEG data has other channels than the tags say");
      }
      byte[] pixels = (byte[]) raster.getDataElements(0, 0, width, rows, null);
      if (yCbCr) {
        SampleRows.yCbCrToRgb(pixels);
      }
      return pixels;
    } catch (RuntimeException e) {
      throw new IOException("its JPEG data makes no sense", e);
    } finally {
      reader.dispose();
    }
  }

  /** A whole stream of gray or YCbCr, from 8-bit gray or RGB. */
  byte[] encode(byte[] pixels, int width, int channels) throws IOException {
    int rows = pixels.length / channels / width;
    BufferedImage image = ImageFile.blank(width, rows, channels, 8);
    image.getRaster().setDataElements(0, 0, width, rows, pixels);
    ImageWriter writer = JdkCodecs.writer("jpeg");
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (MemoryCacheImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      ImageWriteParam settings = writer.getDefaultWriteParam();
      settings.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
      settings.setCompressionQuality(quality / 100f);
      IIOMetadata metadata =
          writer.getDefaultImageMetadata(new ImageTypeSpecifier(image), settings);
      if (channels == 3) {
        String format = metadata.getNativeMetadataFormatName();
        IIOMetadataNode tree = (IIOMetadataNode) metadata.getAsTree(format);
        IIOMetadataNode luma = (IIOMetadataNode) tree.getElementsByTagName("componentSpec").item(0);
        luma.setAttribute("HsamplingFactor", String.valueOf(across));
        luma.setAttribute("VsamplingFactor", String.valueOf(down));
        metadata.setFromTree(format, tree);
      }
      writer.setOutput(out);
      writer.write(null, new IIOImage(image, null, metadata), settings);
    } finally {
      writer.dispose();
    }
    return bytes.toByteArray();
  }
}
