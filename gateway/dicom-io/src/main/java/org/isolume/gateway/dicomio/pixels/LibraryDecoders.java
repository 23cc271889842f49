package org.isolume.gateway.dicomio.pixels;

import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import javax.imageio.ImageReader;
import javax.imageio.spi.IIORegistry;
import javax.imageio.spi.ImageReaderSpi;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.isolume.core.BadInputException;
import org.isolume.core.image.JdkCodecs;
import org.isolume.gateway.dicomio.pixels.JpegProperties.ColorModel;

/** Baseline JPEG by the JDK, and JPEG 2000 by JAI Image I/O. */
final class LibraryDecoders {
  private LibraryDecoders() {}

  /** The components as they were coded: the image's attributes say what they mean. */
  static byte[] baseline(byte[] coded, ImagePixelModule geometry) throws IOException {
    return decode(JdkCodecs.reader("jpeg"), coded, geometry, true);
  }

  /** The decoder undoes the stream's own colour transform, which leaves RGB. */
  static Codec.Decoded jpeg2000(byte[] coded, ImagePixelModule geometry) throws IOException {
    ImageReaderSpi provider =
        jpeg2000Provider()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "JPEG 2000 cannot be decoded, because this installation's lib folder lacks jai-imageio-jpeg2000. Decompress the image, or render it through a gateway, which asks the PACS for it uncompressed."));
    byte[] stream = Jpeg2000Header.codestream(coded, geometry);
    try {
      return new Codec.Decoded(
          decode(provider.createReaderInstance(), stream, geometry, false),
          Jpeg2000Header.hasColorTransform(stream)
              ? Optional.of(ColorModel.RGB)
              : Optional.empty());
    } catch (VirtualMachineError e) {
      throw e;
    } catch (Error e) {
      // This decoder reports a damaged stream as a plain Error.
      throw new IOException(e);
    }
  }

  /**
   * Empty where a distributor has left out the jar for its licence. It is chosen by package, since
   * the DICOM toolkit registers a reader of this format that needs OpenCV.
   */
  static Optional<ImageReaderSpi> jpeg2000Provider() {
    Iterator<ImageReaderSpi> found =
        IIORegistry.getDefaultInstance()
            .getServiceProviders(
                ImageReaderSpi.class,
                each -> each.getClass().getName().startsWith("com.github.jaiimageio.jpeg2000."),
                false);
    return found.hasNext() ? Optional.of(found.next()) : Optional.empty();
  }

  private static byte[] decode(
      ImageReader reader, byte[] coded, ImagePixelModule geometry, boolean raw) throws IOException {
    if (!endsWell(coded)) {
      throw new IOException("No end marker");
    }
    List<String> warnings = new ArrayList<>();
    try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(coded))) {
      reader.setInput(in, true, true);
      reader.addIIOReadWarningListener((source, warning) -> warnings.add(warning));
      geometry.require(reader.getWidth(0), reader.getHeight(0), geometry.channels());
      Raster raster = raw ? reader.readRaster(0, null) : reader.read(0).getRaster();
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
   * Checks for the end marker. The decoders would silently fill the rest of a truncated frame with
   * gray.
   */
  private static boolean endsWell(byte[] coded) {
    return IntStream.range(Math.max(0, coded.length - 1024), coded.length - 1)
        .anyMatch(i -> coded[i] == (byte) 0xFF && coded[i + 1] == (byte) 0xD9);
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
