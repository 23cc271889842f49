package org.isolume.core.image;

import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.isolume.core.BadInputException;
import org.jspecify.annotations.Nullable;

/** How a page is to be stored: as its source was, as far as it can be and nothing else is asked. */
public final class TiffStyle {
  private static final int MAX_JPEG_SIDE = 65_500;

  final PieceLayout layout;
  final int planes;

  private final TiffCompression compression;
  private final boolean predicted;
  private final TiffJpeg jpeg;
  private final Map<Integer, TiffField> fields = new TreeMap<>();

  /**
   * A source that is no TIFF page, or whose JPEG cannot hold the new pixels, gets deflate. JPEG
   * 2000 becomes JPEG.
   *
   * @param layout that of the new pixels
   * @param quality of JPEG compression, from 1 to 100
   */
  public TiffStyle(
      ImagePage source,
      PieceLayout layout,
      @Nullable TiffCompression asked,
      @Nullable Integer quality) {
    this.layout = layout;
    TiffPage page = source instanceof TiffPage tiff ? tiff : null;
    TiffFormat before = page == null ? null : page.format;
    compression = choose(asked, before == null ? TiffCompression.DEFLATE : before.compression);
    TiffFormat kept = before != null && before.compression == compression ? before : null;
    predicted = kept != null ? kept.predicted : compression.takesPredictor();
    boolean isJpeg = compression == TiffCompression.JPEG;
    planes = before != null && before.planes > 1 && !isJpeg ? layout.channels() : 1;
    TiffJpeg like =
        page != null && kept != null && isJpeg && !kept.jpeg2000 ? page.jpeg() : TiffJpeg.DEFAULT;
    jpeg = quality == null ? like : new TiffJpeg(quality, like.across(), like.down());
    if (page != null) {
      copyDescription(page.tags);
    }
    put(TiffTags.COMPRESSION, kept != null ? kept.compressionCode : compression.code);
    if (layout.channels() % 2 == 0) {
      put(TiffTags.EXTRA_SAMPLES, before != null ? before.extraSample : TiffTags.STRAIGHT_ALPHA);
    }
    describePixels();
  }

  public TiffCompression compression() {
    return compression;
  }

  /** All but those that say where things lie. */
  Map<Integer, TiffField> fields() {
    return fields;
  }

  byte[] encode(byte[] pixels, int plane) throws IOException {
    if (compression == TiffCompression.JPEG) {
      return jpeg.encode(pixels, layout.pieceWidth(), layout.channels());
    }
    byte[] rows = planes == 1 ? pixels : SampleRows.plane(pixels, plane, layout);
    int rowBytes = layout.rowBytes() / planes;
    if (predicted) {
      SampleRows.takeDifferences(rows, rowBytes, layout.pixelBytes() / planes, layout.bits() / 8);
    }
    return compression.encode(rows, rowBytes);
  }

  private TiffCompression choose(@Nullable TiffCompression asked, TiffCompression before) {
    boolean fitsJpeg =
        layout.bits() == 8
            && layout.channels() % 2 == 1
            && Math.max(layout.pieceWidth(), layout.pieceHeight()) <= MAX_JPEG_SIDE;
    if (asked == TiffCompression.JPEG && !fitsJpeg) {
      throw new BadInputException(
          "JPEG compression takes 8 bits, no alpha, and strips of up to 65,500 pixels a row.");
    }
    if (asked != null) {
      return asked;
    }
    return before == TiffCompression.JPEG && !fitsJpeg ? TiffCompression.DEFLATE : before;
  }

  private void copyDescription(TiffDirectory tags) {
    try {
      for (int tag : TiffTags.DESCRIPTIVE) {
        tags.field(tag).ifPresent(field -> fields.put(tag, field));
      }
    } catch (IOException e) {
      throw tags.unusable(e);
    }
  }

  private void describePixels() {
    fields.put(TiffTags.WIDTH, TiffField.of(TiffField.LONG, layout.width()));
    fields.put(TiffTags.HEIGHT, TiffField.of(TiffField.LONG, layout.height()));
    if (layout.tiled()) {
      fields.put(TiffTags.TILE_WIDTH, TiffField.of(TiffField.LONG, layout.pieceWidth()));
    }
    fields.put(
        layout.tiled() ? TiffTags.TILE_LENGTH : TiffTags.ROWS_PER_STRIP,
        TiffField.of(TiffField.LONG, layout.pieceHeight()));
    long[] bits = new long[layout.channels()];
    Arrays.fill(bits, layout.bits());
    put(TiffTags.BITS_PER_SAMPLE, bits);
    put(TiffTags.SAMPLES_PER_PIXEL, layout.channels());
    put(TiffTags.PLANAR_CONFIGURATION, planes > 1 ? TiffTags.SEPARATE_PLANES : 1);
    put(TiffTags.PHOTOMETRIC, layout.channels() < 3 ? TiffTags.BLACK_IS_ZERO : TiffTags.RGB);
    if (predicted) {
      put(TiffTags.PREDICTOR, TiffTags.DIFFERENCING);
    }
    if (compression == TiffCompression.JPEG && layout.channels() == 3) {
      put(TiffTags.PHOTOMETRIC, TiffTags.Y_CB_CR);
      put(TiffTags.Y_CB_CR_SUBSAMPLING, jpeg.across(), jpeg.down());
      fields.put(
          TiffTags.REFERENCE_BLACK_WHITE,
          TiffField.of(TiffField.RATIONAL, 0, 1, 255, 1, 128, 1, 255, 1, 128, 1, 255, 1));
    }
  }

  private void put(int tag, long... values) {
    fields.put(tag, TiffField.of(TiffField.SHORT, values));
  }
}
