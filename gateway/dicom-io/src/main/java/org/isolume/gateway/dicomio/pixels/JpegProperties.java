package org.isolume.gateway.dicomio.pixels;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * What the segments before a lossy JPEG's first scan say of its samples.
 *
 * @param colorModel empty where the stream does not say
 */
record JpegProperties(int precision, Optional<ColorModel> colorModel) {
  private static final int JFIF = 0xFFE0;
  private static final int ADOBE = 0xFFEE;
  private static final int ADOBE_TRANSFORM = 11;

  /** What three decoded samples stand for. */
  enum ColorModel {
    RGB,
    YCBCR
  }

  /** The evidence counts in this order: Adobe's flag, component names, JFIF, subsampled chroma. */
  static JpegProperties read(byte[] coded) throws IOException {
    ByteBuffer in = JpegSegment.open(coded);
    int precision = 0;
    Optional<ColorModel> adobe = Optional.empty();
    boolean namedRgb = false;
    boolean lumaAndChroma = false;
    for (JpegSegment segment = JpegSegment.next(in);
        segment.marker() != JpegSegment.SCAN;
        segment = JpegSegment.next(in)) {
      String body = ISO_8859_1.decode(segment.body()).toString();
      switch (segment.marker()) {
        case JFIF -> lumaAndChroma |= body.startsWith("JFIF\0");
        case ADOBE -> {
          if (body.startsWith("Adobe") && body.length() > ADOBE_TRANSFORM) {
            adobe =
                Optional.of(body.charAt(ADOBE_TRANSFORM) == 0 ? ColorModel.RGB : ColorModel.YCBCR);
          }
        }
        case JpegSegment.BASELINE_FRAME,
            JpegSegment.EXTENDED_FRAME,
            JpegSegment.PROGRESSIVE_FRAME -> {
          precision = body.charAt(0);
          if (body.charAt(5) == 3) {
            namedRgb = body.charAt(6) == 'R' && body.charAt(9) == 'G' && body.charAt(12) == 'B';
            lumaAndChroma |= body.charAt(7) != body.charAt(10);
          }
        }
        default -> {}
      }
    }
    if (adobe.isPresent() || (!namedRgb && !lumaAndChroma)) {
      return new JpegProperties(precision, adobe);
    }
    return new JpegProperties(precision, Optional.of(namedRgb ? ColorModel.RGB : ColorModel.YCBCR));
  }
}
