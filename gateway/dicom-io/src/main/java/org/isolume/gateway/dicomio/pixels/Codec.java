package org.isolume.gateway.dicomio.pixels;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.isolume.gateway.dicomio.DicomFile;

/** The compressed transfer syntaxes that can be decoded here. */
enum Codec {
  RLE("RLE", "5"),
  JPEG("JPEG baseline", "4.50", "4.51"),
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
        .filter(codec -> codec != JPEG || file.dataSet().integer("BitsStored", 8) <= 8)
        .findFirst();
  }

  boolean installed() {
    return this != JPEG_2000 || LibraryDecoders.jpeg2000Provider().isPresent();
  }

  String label() {
    return label;
  }

  /** Interleaved little-endian samples. */
  byte[] decode(byte[] coded, ImagePixelModule geometry) {
    try {
      return switch (this) {
        case RLE -> Rle.decode(coded, geometry);
        case JPEG -> LibraryDecoders.baseline(coded, geometry);
        case JPEG_LOSSLESS -> new LosslessJpeg(geometry, JpegSegment.open(coded)).decode();
        case JPEG_LS -> new JpegLs(geometry).decode(JpegSegment.open(coded));
        case JPEG_2000 -> LibraryDecoders.jpeg2000(coded, geometry);
      };
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw new BadInputException("The " + label + " pixel data is damaged or cut short.", e);
    }
  }
}
