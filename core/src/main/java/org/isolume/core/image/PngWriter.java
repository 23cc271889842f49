package org.isolume.core.image;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.zip.Adler32;
import java.util.zip.CRC32;

/**
 * Writes a PNG file band by band. Each band is filtered and deflated by itself and ends on a byte,
 * so that the bands join into one zlib stream. ImageIO tries five filters on every row and
 * compresses hard, which takes many times as long.
 */
public final class PngWriter implements PageSink {
  private static final byte[] SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1A, '\n'};
  private static final byte[] ZLIB_HEADER = {0x78, 0x01};

  /** By the number of channels, less one. */
  private static final byte[] COLOR_TYPES = {0, 4, 2, 6};

  private static final byte SUB = 1;
  private static final byte UP = 2;
  private static final byte RELATIVE_COLORIMETRIC = 1;

  private final OutputStream out;
  private final PieceLayout layout;
  private final Adler32 checksum = new Adler32();

  /** Writes the header. The layout is one of bands, and the last band ends the file. */
  public PngWriter(OutputStream out, PieceLayout layout) throws IOException {
    this(out, layout, false);
  }

  /**
   * @param srgb says so in the file; without it a viewer leaves the values alone
   */
  public PngWriter(OutputStream out, PieceLayout layout, boolean srgb) throws IOException {
    this.out = out;
    this.layout = layout;
    out.write(SIGNATURE);
    chunk(
        "IHDR",
        ByteBuffer.allocate(13)
            .putInt(layout.width())
            .putInt(layout.height())
            .put((byte) layout.bits())
            .put(COLOR_TYPES[layout.channels() - 1])
            .rewind());
    if (srgb) {
      chunk("sRGB", ByteBuffer.wrap(new byte[] {RELATIVE_COLORIMETRIC}));
    }
    chunk("IDAT", ByteBuffer.wrap(ZLIB_HEADER));
  }

  @Override
  public Encoded encode(int index, byte[] pixels) {
    if (layout.bits() > 8) {
      SampleRows.swapBytes(pixels, 0, pixels.length);
    }
    byte[] filtered = filter(pixels, layout.rows(index));
    boolean last = index == layout.pieces() - 1;
    ByteBuffer deflated = QuickDeflater.deflate(filtered, last);
    return () -> {
      checksum.update(filtered);
      chunk("IDAT", deflated);
      if (last) {
        chunk("IDAT", ByteBuffer.allocate(4).putInt((int) checksum.getValue()).rewind());
        chunk("IEND", ByteBuffer.allocate(0));
      }
    };
  }

  /** Subtracts from each row the one above. A band's first row refers to its left instead. */
  private byte[] filter(byte[] pixels, int rows) {
    int length = layout.rowBytes();
    int step = layout.pixelBytes();
    byte[] filtered = new byte[rows * (length + 1)];
    byte[] row = new byte[length];
    byte[] guess = new byte[length];
    for (int y = 0; y < rows; y++) {
      System.arraycopy(pixels, y * length, row, 0, length);
      if (y == 0) {
        System.arraycopy(pixels, 0, guess, step, length - step);
      } else {
        System.arraycopy(pixels, (y - 1) * length, guess, 0, length);
      }
      subtract(row, guess);
      filtered[y * (length + 1)] = y == 0 ? SUB : UP;
      System.arraycopy(row, 0, filtered, y * (length + 1) + 1, length);
    }
    return filtered;
  }

  /** Rows of their own let the compiler use vector instructions. */
  private static void subtract(byte[] row, byte[] guess) {
    for (int i = 0; i < row.length; i++) {
      row[i] = (byte) (row[i] - guess[i]);
    }
  }

  private void chunk(String type, ByteBuffer data) throws IOException {
    byte[] name = type.getBytes(StandardCharsets.US_ASCII);
    CRC32 crc = new CRC32();
    crc.update(name);
    crc.update(data.duplicate());
    out.write(ByteBuffer.allocate(8).putInt(data.limit()).put(name).array());
    out.write(data.array(), data.arrayOffset(), data.limit());
    out.write(ByteBuffer.allocate(4).putInt((int) crc.getValue()).array());
  }
}
