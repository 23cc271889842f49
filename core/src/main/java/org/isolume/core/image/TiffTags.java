package org.isolume.core.image;

import java.util.List;

/** The numbers of TIFF's tags, and some of their values. */
final class TiffTags {
  static final int WIDTH = 256;
  static final int HEIGHT = 257;
  static final int BITS_PER_SAMPLE = 258;
  static final int COMPRESSION = 259;
  static final int PHOTOMETRIC = 262;
  static final int FILL_ORDER = 266;
  static final int STRIP_OFFSETS = 273;
  static final int SAMPLES_PER_PIXEL = 277;
  static final int ROWS_PER_STRIP = 278;
  static final int STRIP_BYTE_COUNTS = 279;
  static final int PLANAR_CONFIGURATION = 284;
  static final int PREDICTOR = 317;
  static final int TILE_WIDTH = 322;
  static final int TILE_LENGTH = 323;
  static final int TILE_OFFSETS = 324;
  static final int TILE_BYTE_COUNTS = 325;
  static final int SUB_IFDS = 330;
  static final int EXTRA_SAMPLES = 338;
  static final int SAMPLE_FORMAT = 339;
  static final int JPEG_TABLES = 347;
  static final int Y_CB_CR_SUBSAMPLING = 530;
  static final int REFERENCE_BLACK_WHITE = 532;
  static final int IMAGE_DEPTH = 32_997;
  static final int ICC_PROFILE = 34_675;

  /**
   * Those that stay true of a transformed image and point nowhere: the kind of page, names and
   * description, the scanner, orientation, resolution and position, page number, software, date,
   * artist, computer, XMP and copyright.
   */
  static final List<Integer> DESCRIPTIVE =
      List.of(
          254, 255, 269, 270, 271, 272, 274, 282, 283, 285, 286, 287, 296, 297, 305, 306, 315, 316,
          700, 33_432);

  static final int WHITE_IS_ZERO = 0;
  static final int BLACK_IS_ZERO = 1;
  static final int RGB = 2;
  static final int PALETTE = 3;
  static final int Y_CB_CR = 6;
  static final int SEPARATE_PLANES = 2;
  static final int DIFFERENCING = 2;
  static final int PREMULTIPLIED_ALPHA = 1;
  static final int STRAIGHT_ALPHA = 2;

  private TiffTags() {}
}
