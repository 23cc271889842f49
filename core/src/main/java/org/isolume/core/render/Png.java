package org.isolume.core.render;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;

/**
 * Writes PNG. ImageIO tries five filters on every row and compresses hard, which takes many times
 * as long as rendering does.
 */
public final class Png {
  public static final String MEDIA_TYPE = "image/png";

  private static final byte[] SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1A, '\n'};
  private static final byte FILTER_UP = 2;
  private static final byte RELATIVE_COLORIMETRIC = 1;

  private Png() {}

  /**
   * @param bits 8 or 16
   * @param srgb says so in the file; without it a viewer leaves the values alone
   */
  public static byte[] encode(Picture picture, int bits, boolean srgb) {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes(SIGNATURE);
    ByteBuffer header = ByteBuffer.allocate(13).putInt(picture.width()).putInt(picture.height());
    chunk(file, "IHDR", header.put((byte) bits).put((byte) (picture.channels() - 1)).array());
    if (srgb) {
      chunk(file, "sRGB", new byte[] {RELATIVE_COLORIMETRIC});
    }
    chunk(file, "IDAT", deflate(filtered(picture, bits)));
    chunk(file, "IEND", new byte[0]);
    return file.toByteArray();
  }

  private static byte[] filtered(Picture picture, int bits) {
    byte[] samples = picture.toBytes(bits);
    if (bits == 16) {
      ByteBuffer.wrap(samples).asCharBuffer().put(picture.samples());
    }
    int stride = samples.length / picture.height();
    byte[] rows = new byte[samples.length + picture.height()];
    System.arraycopy(samples, 0, rows, 1, stride);
    for (int y = 1; y < picture.height(); y++) {
      rows[y * (stride + 1)] = FILTER_UP;
      for (int i = y * stride; i < (y + 1) * stride; i++) {
        rows[i + y + 1] = (byte) (samples[i] - samples[i - stride]);
      }
    }
    return rows;
  }

  private static byte[] deflate(byte[] rows) {
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    ByteArrayOutputStream packed = new ByteArrayOutputStream(rows.length / 2);
    try (OutputStream out = new DeflaterOutputStream(packed, deflater, 1 << 16)) {
      out.write(rows);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      deflater.end();
    }
    return packed.toByteArray();
  }

  private static void chunk(ByteArrayOutputStream file, String type, byte[] data) {
    CRC32 crc = new CRC32();
    crc.update(type.getBytes(US_ASCII));
    crc.update(data);
    file.writeBytes(
        ByteBuffer.allocate(8).putInt(data.length).put(type.getBytes(US_ASCII)).array());
    file.writeBytes(data);
    file.writeBytes(ByteBuffer.allocate(4).putInt((int) crc.getValue()).array());
  }
}
