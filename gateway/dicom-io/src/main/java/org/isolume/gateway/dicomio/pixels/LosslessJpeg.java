package org.isolume.gateway.dicomio.pixels;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.Set;

/**
 * Lossless JPEG, process 14 (ITU-T T.81 annex H). TwelveMonkeys has a decoder, but it gets
 * predictor 4 wrong and fills in a stream that ends early.
 */
final class LosslessJpeg {
  private static final int FRAME = 0xFFC3;

  private static final int LARGEST_CATEGORY = 16;

  private final HuffmanTable[] tables = new HuffmanTable[4];
  private final Set<Integer> decoded = new HashSet<>();

  private final ImagePixelModule geometry;
  private final ByteBuffer in;
  private final byte[] frame;
  private JpegFrameHeader header = JpegFrameHeader.NONE;
  private int restartRows;

  LosslessJpeg(ImagePixelModule geometry, ByteBuffer in) {
    this.geometry = geometry;
    this.in = in;
    frame = new byte[geometry.bytes()];
    restartRows = geometry.height();
  }

  byte[] decode() throws IOException {
    while (decoded.size() < geometry.channels()) {
      JpegSegment segment = JpegSegment.next(in);
      ByteBuffer body = segment.body();
      switch (segment.marker()) {
        case FRAME -> header = JpegFrameHeader.read(body, geometry);
        case JpegSegment.HUFFMAN_TABLES -> {
          while (body.hasRemaining()) {
            tables[body.get() & 0xF] = new HuffmanTable(body);
          }
        }
        case JpegSegment.RESTART_INTERVAL -> {
          int pixels = body.getChar();
          JpegSegment.supported(pixels % geometry.width() == 0, "restarts inside a row");
          restartRows = pixels == 0 ? geometry.height() : pixels / geometry.width();
        }
        case JpegSegment.SCAN -> scan(body);
        default -> {}
      }
    }
    return frame;
  }

  private void scan(ByteBuffer body) throws IOException {
    int count = body.get();
    int[] channels = new int[count];
    HuffmanTable[] codes = new HuffmanTable[count];
    for (int c = 0; c < count; c++) {
      channels[c] = header.channel(body.get(), decoded);
      codes[c] = tables[body.get() >> 4];
    }
    int predictor = body.get();
    int shift = body.getChar() & 0xF;
    JpegBits bits = new JpegBits(in);
    int[] above = new int[geometry.width() * count];
    for (int y = 0; y < geometry.height(); y++) {
      boolean fresh = y % restartRows == 0;
      if (fresh && y > 0) {
        bits.restart(y / restartRows - 1);
      }
      int[] row = new int[above.length];
      for (int i = 0; i < row.length; i++) {
        int predicted =
            i < count
                ? (fresh ? 1 << (header.precision() - shift - 1) : above[i])
                : predict(fresh ? 1 : predictor, row[i - count], above[i], above[i - count]);
        row[i] = (predicted + difference(bits, codes[i % count])) & 0xFFFF;
        geometry.put(
            frame,
            (y * geometry.width() + i / count) * geometry.channels() + channels[i % count],
            row[i] << shift);
      }
      above = row;
    }
  }

  /** Table H.1. */
  private static int predict(int predictor, int left, int above, int aboveLeft) throws IOException {
    return switch (predictor) {
      case 1 -> left;
      case 2 -> above;
      case 3 -> aboveLeft;
      case 4 -> left + above - aboveLeft;
      case 5 -> left + ((above - aboveLeft) >> 1);
      case 6 -> above + ((left - aboveLeft) >> 1);
      case 7 -> (left + above) >> 1;
      default -> throw new IOException("No such predictor");
    };
  }

  /** Table H.2. */
  private static int difference(JpegBits bits, HuffmanTable table) throws IOException {
    int category = table.decode(bits);
    if (category < 0 || category > LARGEST_CATEGORY) {
      throw new IOException("No such category");
    }
    return category == LARGEST_CATEGORY ? 1 << 15 : bits.signed(category);
  }
}
