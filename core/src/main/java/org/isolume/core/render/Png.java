package org.isolume.core.render;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.zip.CRC32;

/**
 * Writes PNG. ImageIO tries five filters on every row and compresses hard, which takes many times
 * as long as rendering does.
 */
public final class Png {
  public static final String MEDIA_TYPE = "image/png";

  private static final byte[] SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1A, '\n'};
  private static final int HEADER_BYTES = 13;
  private static final int CHUNK_BYTES = 12;
  private static final byte FILTER_UP = 2;
  private static final byte RELATIVE_COLORIMETRIC = 1;

  private Png() {}

  /**
   * @param bits 8 or 16
   * @param srgb says so in the file; without it a viewer leaves the values alone
   */
  public static byte[] encode(Picture picture, int bits, boolean srgb) {
    ByteBuffer rows = QuickDeflater.deflate(filtered(picture, bits));
    ByteBuffer header =
        ByteBuffer.allocate(HEADER_BYTES).putInt(picture.width()).putInt(picture.height());
    header.put((byte) bits).put((byte) (picture.channels() - 1)).rewind();
    ByteBuffer file =
        ByteBuffer.allocate(
            SIGNATURE.length
                + HEADER_BYTES
                + rows.remaining()
                + 3 * CHUNK_BYTES
                + (srgb ? CHUNK_BYTES + 1 : 0));
    chunk(file.put(SIGNATURE), "IHDR", header);
    if (srgb) {
      chunk(file, "sRGB", ByteBuffer.wrap(new byte[] {RELATIVE_COLORIMETRIC}));
    }
    chunk(file, "IDAT", rows);
    chunk(file, "IEND", ByteBuffer.allocate(0));
    return file.array();
  }

  private static byte[] filtered(Picture picture, int bits) {
    byte[] samples = picture.toBytes(bits);
    if (bits == 16) {
      ByteBuffer.wrap(samples).asCharBuffer().put(picture.samples());
    }
    int stride = samples.length / picture.height();
    byte[] rows = new byte[samples.length + picture.height()];
    System.arraycopy(samples, 0, rows, 1, stride);
    byte[] above = new byte[stride];
    byte[] row = new byte[stride];
    for (int y = 1; y < picture.height(); y++) {
      System.arraycopy(samples, (y - 1) * stride, above, 0, stride);
      System.arraycopy(samples, y * stride, row, 0, stride);
      subtract(row, above);
      rows[y * (stride + 1)] = FILTER_UP;
      System.arraycopy(row, 0, rows, y * (stride + 1) + 1, stride);
    }
    return rows;
  }

  /** Rows of their own let the compiler use vector instructions. */
  private static void subtract(byte[] row, byte[] above) {
    for (int i = 0; i < row.length; i++) {
      row[i] = (byte) (row[i] - above[i]);
    }
  }

  private static void chunk(ByteBuffer file, String type, ByteBuffer data) {
    int start = file.putInt(data.remaining()).position();
    file.put(type.getBytes(US_ASCII)).put(data);
    CRC32 crc = new CRC32();
    crc.update(file.slice(start, file.position() - start));
    file.putInt((int) crc.getValue());
  }
}
