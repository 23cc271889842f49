package org.isolume.gateway.dicomio.pixels;

import java.io.IOException;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.isolume.core.image.Jpeg2000Decoder;
import org.isolume.core.render.SampleFormat;
import org.isolume.gateway.dicomio.pixels.JpegProperties.ColorModel;

/**
 * Decodes JPEG 2000, for DICOM frames and for the tiles of slides. A distributor may leave out the
 * library for its licence, so only {@link Jpeg2000Samples} refers to it.
 */
public final class Jpeg2000 {
  private static final boolean INSTALLED =
      Jpeg2000.class.getResource("/jj2000/j2k/JJ2KInfo.class") != null;

  private Jpeg2000() {}

  /** A {@link Jpeg2000Decoder}. */
  public static Jpeg2000Decoder.Components decodeTile(
      byte[] coded, int width, int height, int channels, int bits) throws IOException {
    requireInstalled("Add that jar, or export the slide with JPEG compression.");
    ImagePixelModule geometry =
        new ImagePixelModule(
            width,
            height,
            channels,
            new SampleFormat(bits, bits, bits - 1, SampleFormat.Kind.UNSIGNED));
    try {
      byte[] stream = Jpeg2000Header.codestream(coded, geometry);
      if (Jpeg2000Header.isUnsigned(stream, channels, bits / Byte.SIZE)) {
        return new Jpeg2000Decoder.Components(
            samples(stream, geometry), Jpeg2000Header.hasColorTransform(stream));
      }
    } catch (BadInputException e) {
      throw new IOException(
          "its JPEG 2000 data has another size than the tags say, or is past the decoder's limits",
          e);
    } catch (IOException | RuntimeException e) {
      throw new IOException("its JPEG 2000 data makes no sense, or was cut short", e);
    }
    throw new IOException("its JPEG 2000 samples are signed, or have other bits than the tags say");
  }

  static boolean installed() {
    return INSTALLED;
  }

  /** The decoder undoes the stream's own colour transform, which leaves RGB. */
  static Codec.Decoded decodeFrame(byte[] coded, ImagePixelModule geometry) throws IOException {
    requireInstalled(
        "Decompress the image, or render it through a gateway, which asks the PACS for it uncompressed.");
    byte[] stream = Jpeg2000Header.codestream(coded, geometry);
    return new Codec.Decoded(
        samples(stream, geometry),
        Jpeg2000Header.hasColorTransform(stream) ? Optional.of(ColorModel.RGB) : Optional.empty(),
        Jpeg2000Header.precision(stream),
        Jpeg2000Header.isSigned(stream));
  }

  private static void requireInstalled(String advice) {
    if (!INSTALLED) {
      throw new BadInputException(
          "JPEG 2000 cannot be decoded, because this installation's lib folder lacks jai-imageio-jpeg2000. "
              + advice);
    }
  }

  private static byte[] samples(byte[] stream, ImagePixelModule geometry) throws IOException {
    BaselineJpeg.requireEndMarker(stream);
    try {
      return new Jpeg2000Samples(stream, geometry).decode();
    } catch (VirtualMachineError | LinkageError e) {
      throw e;
    } catch (Error e) {
      // This decoder reports a damaged stream as a plain Error.
      throw new IOException(e);
    }
  }
}
