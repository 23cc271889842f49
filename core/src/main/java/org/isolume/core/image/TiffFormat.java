package org.isolume.core.image;

import java.io.IOException;
import java.util.Arrays;
import java.util.Set;

/** How a TIFF page stores its pixels. Making one refuses what cannot be streamed. */
final class TiffFormat {
  private static final int MAX_WIDTH = 1 << 21;
  private static final int MAX_PARTS = 1 << 24;
  private static final long MAX_TILE_BYTES = 64 << 20;
  private static final long MAX_JPEG_STRIP_BYTES = 768 << 20;

  private static final long APERIO_Y_CB_CR = 33_003;

  /** Aperio's two codes, that of libvips and Bio-Formats, and the registered one. */
  private static final Set<Long> JPEG_2000 = Set.of(APERIO_Y_CB_CR, 33_005L, 33_004L, 34_712L);

  /** The black and white of luma, as JFIF has them. */
  private static final double[] FULL_RANGE = {0, 255};

  /** The strips or tiles of one plane. */
  final PieceLayout parts;

  final int planes;

  /** JPEG also stands for JPEG 2000, which is decoded a part at a time too, and written as JPEG. */
  final TiffCompression compression;

  final int compressionCode;
  final boolean jpeg2000;

  /**
   * Whether the coded components are YCbCr. Aperio says so by the compression, and tags them RGB.
   */
  final boolean yCbCr;

  final int photometric;
  final boolean predicted;
  final boolean reversedBits;

  /** What the file calls the channel after the colours. */
  final int extraSample;

  TiffFormat(TiffDirectory tags) throws IOException {
    long code = tags.number(TiffTags.COMPRESSION, 1);
    jpeg2000 = JPEG_2000.contains(code);
    compressionCode = jpeg2000 ? TiffCompression.JPEG.code : (int) code;
    compression =
        TiffCompression.of(jpeg2000 ? compressionCode : code)
            .orElseThrow(
                () ->
                    new IOException(
                        "it has "
                            + TiffCompression.describe(code)
                            + ", and Isolume reads LZW, deflate, PackBits, JPEG, JPEG 2000 and none"));
    long channels = tags.number(TiffTags.SAMPLES_PER_PIXEL, 1);
    photometric = (int) tags.number(TiffTags.PHOTOMETRIC, -1);
    extraSample =
        (int)
            Arrays.stream(tags.numbers(TiffTags.EXTRA_SAMPLES))
                .findFirst()
                .orElse(TiffTags.STRAIGHT_ALPHA);
    boolean planar = tags.number(TiffTags.PLANAR_CONFIGURATION, 1) == TiffTags.SEPARATE_PLANES;
    requireColors(tags, channels, planar);
    long bits = tags.number(TiffTags.BITS_PER_SAMPLE, 1);
    if ((bits != 8 && bits != 16)
        || tags.number(TiffTags.SAMPLE_FORMAT, 1) != 1
        || (channels % 2 == 0 && extraSample == TiffTags.PREMULTIPLIED_ALPHA)) {
      throw new IOException("it must hold unsigned samples of 8 or 16 bits, not premultiplied");
    }
    yCbCr =
        photometric == TiffTags.Y_CB_CR
            || (code == APERIO_Y_CB_CR && channels == 3 && !planar && bits == 8);
    if (compression == TiffCompression.JPEG && bits != 8 && (yCbCr || !jpeg2000)) {
      throw new IOException("its " + (jpeg2000 ? "YCbCr" : "JPEG") + " data must have 8 bits");
    }
    long predictor = compression.takesPredictor() ? tags.number(TiffTags.PREDICTOR, 1) : 1;
    if (predictor != 1 && predictor != TiffTags.DIFFERENCING) {
      throw new IOException("it has the unknown predictor " + predictor);
    }
    predicted = predictor == TiffTags.DIFFERENCING;
    reversedBits = compression != TiffCompression.JPEG && tags.number(TiffTags.FILL_ORDER, 1) == 2;
    planes = planar ? (int) channels : 1;
    parts = parts(tags, (int) channels / planes, (int) bits);
  }

  private void requireColors(TiffDirectory tags, long channels, boolean planar) throws IOException {
    boolean known =
        switch (photometric) {
          case TiffTags.WHITE_IS_ZERO, TiffTags.BLACK_IS_ZERO -> channels == 1 || channels == 2;
          case TiffTags.RGB -> channels == 3 || channels == 4;
          case TiffTags.Y_CB_CR -> channels == 3 && compression == TiffCompression.JPEG && !planar;
          default -> false;
        };
    if (!known) {
      throw new IOException("its pixels are neither gray nor RGB");
    }
    long[] range =
        photometric == TiffTags.Y_CB_CR
            ? tags.numbers(TiffTags.REFERENCE_BLACK_WHITE)
            : new long[0];
    for (int i = 0; range.length == 12 && i < FULL_RANGE.length; i++) {
      if (!(Math.abs(range[2 * i] / (double) range[2 * i + 1] - FULL_RANGE[i]) < 1)) {
        throw new IOException("its YCbCr samples do not span the full range");
      }
    }
  }

  private PieceLayout parts(TiffDirectory tags, int channels, int bits) throws IOException {
    long width = tags.number(TiffTags.WIDTH, 0);
    long height = tags.number(TiffTags.HEIGHT, 0);
    if (width < 1 || width > MAX_WIDTH || height < 1 || height > Integer.MAX_VALUE / 2) {
      throw new IOException(
          "it has " + width + " by " + height + " pixels, and a row may have 1 to 2,097,152");
    }
    if (tags.number(TiffTags.IMAGE_DEPTH, 1) != 1) {
      throw new IOException("it is a volume");
    }
    boolean tiled = tags.field(TiffTags.TILE_WIDTH).isPresent();
    long partWidth = tiled ? tags.number(TiffTags.TILE_WIDTH, 0) : width;
    long partHeight =
        tiled
            ? tags.number(TiffTags.TILE_LENGTH, 0)
            : Math.min(height, tags.number(TiffTags.ROWS_PER_STRIP, height));
    double partBytes = (double) partWidth * partHeight * channels * planes * bits / 8;
    if (partWidth < 1
        || partHeight < 1
        || partWidth > MAX_WIDTH
        || (tiled && partBytes > MAX_TILE_BYTES)
        || (compression == TiffCompression.JPEG && partBytes > MAX_JPEG_STRIP_BYTES)) {
      throw new IOException(
          (tiled ? "its tiles" : "its strips")
              + " cannot have "
              + partWidth
              + " by "
              + partHeight
              + " pixels");
    }
    if (((width - 1) / partWidth + 1) * ((height - 1) / partHeight + 1) * planes > MAX_PARTS) {
      throw new IOException("it has more than 16,777,216 strips or tiles");
    }
    return new PieceLayout(
        (int) width, (int) height, channels, bits, (int) partWidth, (int) partHeight, tiled);
  }
}
