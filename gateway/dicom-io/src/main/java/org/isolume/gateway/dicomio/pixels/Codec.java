package org.isolume.gateway.dicomio.pixels;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.isolume.core.BadInputException;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.dicomio.pixels.JpegProperties.ColorModel;

/** The compressed transfer syntaxes that can be decoded here. */
enum Codec {
  RLE("RLE", "5"),
  DEFLATE("deflated", "8.1"),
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

  /** Whether a transfer syntax lets a decoded sample differ from the original. */
  static boolean mayBeLossy(String transferSyntax) {
    return JPEG.syntaxes.contains(transferSyntax)
        || transferSyntax.endsWith(".4.81")
        || transferSyntax.endsWith(".4.91");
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
   * @param precision the stream's bits, where it says; they may be more than BitsStored
   * @param signed whether the stream's samples are
   */
  record Decoded(byte[] samples, Optional<ColorModel> colorModel, int precision, boolean signed) {
    Decoded(byte[] samples) {
      this(samples, Optional.empty(), Short.SIZE, false);
    }
  }

  /**
   * @param singleBit whether BitsAllocated is 1. Each such sample is decoded into a byte
   */
  Decoded decode(byte[] coded, ImagePixelModule geometry, boolean singleBit) {
    try {
      return switch (this) {
        case RLE ->
            new Decoded(singleBit ? Rle.decodeBits(coded, geometry) : Rle.decode(coded, geometry));
        case DEFLATE -> new Decoded(inflate(coded, geometry, singleBit));
        case JPEG -> {
          JpegProperties stream = JpegProperties.read(coded);
          yield new Decoded(
              stream.precision() > Byte.SIZE
                  ? new ExtendedJpeg(geometry, JpegSegment.open(coded)).decode()
                  : BaselineJpeg.decode(coded, geometry),
              stream.colorModel(),
              stream.precision(),
              false);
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

  /** PS3.5 8.2.16: a frame as it would be uncompressed, in a stream of RFC 1951. */
  private static byte[] inflate(byte[] coded, ImagePixelModule geometry, boolean singleBit)
      throws IOException {
    byte[] frame = new byte[singleBit ? geometry.packedBytes() : geometry.bytes()];
    Inflater inflater = new Inflater(true);
    try (var in =
        new DataInputStream(new InflaterInputStream(new ByteArrayInputStream(coded), inflater))) {
      in.readFully(frame);
    } finally {
      inflater.end();
    }
    return singleBit ? geometry.unpack(frame, 0) : frame;
  }
}
