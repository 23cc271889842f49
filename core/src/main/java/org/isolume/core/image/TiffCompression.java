package org.isolume.core.image;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;

/** The compressions that TIFF files are streamed in. */
public enum TiffCompression {
  NONE(1),
  LZW(5),
  DEFLATE(8),
  PACKBITS(32_773),
  JPEG(7);

  /** On photographs zlib's default takes three times as long, to save a few percent. */
  private static final int DEFLATE_LEVEL = 2;

  private static final int OLD_DEFLATE = 32_946;
  private static final int BUFFER_BYTES = 1 << 14;

  final int code;

  TiffCompression(int code) {
    this.code = code;
  }

  static Optional<TiffCompression> of(long code) {
    for (TiffCompression compression : values()) {
      if (compression.code == code) {
        return Optional.of(compression);
      }
    }
    return code == OLD_DEFLATE ? Optional.of(DEFLATE) : Optional.empty();
  }

  /** What a message calls a compression that is none of these. */
  static String describe(long code) {
    return switch ((int) code) {
      case 2, 3, 4 -> "CCITT compression";
      case 6 -> "old-style JPEG compression";
      case 34_925 -> "LZMA compression";
      case 50_000 -> "Zstandard compression";
      case 50_001 -> "WebP compression";
      default -> "compression " + code;
    };
  }

  boolean takesPredictor() {
    return this == LZW || this == DEFLATE;
  }

  /** JPEG is no stream of bytes, and is left as it is. */
  InputStream decode(InputStream in) {
    return switch (this) {
      case NONE, JPEG -> in;
      case LZW -> new LzwDecoder(in);
      case PACKBITS -> new PackBits(in);
      case DEFLATE ->
          new InflaterInputStream(in, new Inflater(), BUFFER_BYTES) {
            @Override
            public void close() {
              inf.end();
            }
          };
    };
  }

  byte[] encode(byte[] rows, int rowBytes) throws IOException {
    return switch (this) {
      case NONE, JPEG -> rows;
      case LZW -> LzwEncoder.encode(rows);
      case PACKBITS -> PackBits.encode(rows, rowBytes);
      case DEFLATE -> deflate(rows);
    };
  }

  private static byte[] deflate(byte[] rows) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(rows.length / 2);
    Deflater deflater = new Deflater(DEFLATE_LEVEL);
    try (DeflaterOutputStream out = new DeflaterOutputStream(bytes, deflater, BUFFER_BYTES)) {
      out.write(rows);
    } finally {
      deflater.end();
    }
    return bytes.toByteArray();
  }
}
