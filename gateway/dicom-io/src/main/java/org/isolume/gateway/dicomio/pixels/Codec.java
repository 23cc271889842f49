package org.isolume.gateway.dicomio.pixels;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.dicomio.pixels.JpegProperties.ColorModel;

/** The compressed transfer syntaxes that can be decoded here. */
enum Codec {
  RLE("RLE", "5"),
  JPEG("lossy JPEG", "4.50", "4.51", "4.53", "4.55"),
  JPEG_LOSSLESS("JPEG lossless", "4.57", "4.70"),
  JPEG_LS("JPEG-LS", "4.80", "4.81"),
  JPEG_2000("JPEG 2000", "4.90", "4.91");

  private final String label;

  @SuppressWarnings("ImmutableEnumChecker") // Stream.toList is immutable.
  private final List<String> syntaxes;

  Codec(String label, String... endings) {
    this.label = label;
    syntaxes =
        Arrays.stream(endings).map(end -> DicomFile.IMPLICIT_LITTLE_ENDIAN + "." + end).toList();
  }

  static Optional<Codec> of(DicomFile file) {
    return Arrays.stream(values())
        .filter(codec -> codec.syntaxes.contains(file.transferSyntax()))
        .filter(
            codec ->
                !file.transferSyntax().matches(".*\\.4\\.5[35]")
                    || file.dataSet().integer("BitsStored", 8) <= 8)
        .findFirst();
  }

  boolean installed() {
    return this != JPEG_2000 || Jpeg2000.installed();
  }

  String label() {
    return label;
  }

  /**
   * A decoded frame.
   *
   * @param samples interleaved and little-endian
   * @param colorModel that of the samples, where the stream itself says
   */
  record Decoded(byte[] samples, Optional<ColorModel> colorModel) {
    Decoded(byte[] samples) {
      this(samples, Optional.empty());
    }
  }

  Decoded decode(byte[] coded, ImagePixelModule geometry) {
    try {
      return switch (this) {
        case RLE -> new Decoded(Rle.decode(coded, geometry));
        case JPEG -> {
          JpegProperties stream = JpegProperties.read(coded);
          yield new Decoded(
              stream.precision() > Byte.SIZE
                  ? new ExtendedJpeg(geometry, JpegSegment.open(coded)).decode()
                  : BaselineJpeg.decode(coded, geometry),
              stream.colorModel());
        }
        case JPEG_LOSSLESS ->
            new Decoded(new LosslessJpeg(geometry, JpegSegment.open(coded)).decode());
        case JPEG_LS -> new Decoded(new JpegLs(geometry).decode(JpegSegment.open(coded)));
        case JPEG_2000 -> Jpeg2000.decodeFrame(coded, geometry);
      };
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw new BadInputException("The " + label + " pixel data is damaged or cut short.", e);
    }
  }
}
