package org.isolume.core.image;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.zip.Adler32;
import java.util.zip.CRC32;
import java.util.zip.Deflater;

/**
 * Writes a PNG file band by band. Each band is filtered and deflated by itself and ends on a byte,
 * so that the bands join into one zlib stream.
 */
public final class PngWriter implements PageSink {
  private static final byte[] SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1A, '\n'};
  private static final byte[] ZLIB_HEADER = {0x78, 0x5E};

  /** By the number of channels, less one. */
  private static final byte[] COLOR_TYPES = {0, 4, 2, 6};

  private static final byte SUB = 1;
  private static final byte AVERAGE = 3;

  private final OutputStream out;
  private final PieceLayout layout;
  private final Adler32 checksum = new Adler32();

  /** Writes the header. The layout is one of bands, and the last band ends the file. */
  public PngWriter(OutputStream out, PieceLayout layout) throws IOException {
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
            .array());
    chunk("IDAT", ZLIB_HEADER);
  }

  @Override
  public Encoded encode(int index, byte[] pixels) {
    if (layout.bits() > 8) {
      SampleRows.swapBytes(pixels, 0, pixels.length);
    }
    byte[] filtered = filter(pixels, layout.rows(index));
    boolean last = index == layout.pieces() - 1;
    byte[] deflated = deflate(filtered, last);
    return () -> {
      checksum.update(filtered);
      chunk("IDAT", deflated);
      if (last) {
        chunk("IDAT", ByteBuffer.allocate(4).putInt((int) checksum.getValue()).array());
        chunk("IEND", new byte[0]);
      }
    };
  }

  /** A band's first row cannot refer to the one above. */
  private byte[] filter(byte[] pixels, int rows) {
    int length = layout.rowBytes();
    int step = layout.pixelBytes();
    byte[] filtered = new byte[rows * (length + 1)];
    for (int y = 0; y < rows; y++) {
      int from = y * length;
      int to = from + y + 1;
      filtered[to - 1] = y == 0 ? SUB : AVERAGE;
      for (int i = 0; i < length; i++) {
        int left = i < step ? 0 : pixels[from + i - step] & 0xFF;
        int guess = y == 0 ? left : (left + (pixels[from + i - length] & 0xFF)) >> 1;
        filtered[to + i] = (byte) (pixels[from + i] - guess);
      }
    }
    return filtered;
  }

  private static byte[] deflate(byte[] bytes, boolean last) {
    Deflater deflater = new Deflater(TiffCompression.DEFLATE_LEVEL, true);
    try {
      deflater.setInput(bytes);
      if (last) {
        deflater.finish();
      }
      ByteArrayOutputStream deflated = new ByteArrayOutputStream(bytes.length / 2);
      byte[] buffer = new byte[1 << 16];
      int count;
      do {
        count = deflater.deflate(buffer, 0, buffer.length, Deflater.SYNC_FLUSH);
        deflated.write(buffer, 0, count);
      } while (last ? !deflater.finished() : count == buffer.length);
      return deflated.toByteArray();
    } finally {
      deflater.end();
    }
  }

  private void chunk(String type, byte[] data) throws IOException {
    byte[] name = type.getBytes(StandardCharsets.US_ASCII);
    CRC32 crc = new CRC32();
    crc.update(name);
    crc.update(data);
    out.write(ByteBuffer.allocate(8).putInt(data.length).put(name).array());
    out.write(data);
    out.write(ByteBuffer.allocate(4).putInt((int) crc.getValue()).array());
  }
}
