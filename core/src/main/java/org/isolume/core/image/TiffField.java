package org.isolume.core.image;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A tag's values as a little-endian file holds them (TIFF 6.0, section 2). */
final class TiffField {
  static final int SHORT = 3;
  static final int LONG = 4;
  static final int RATIONAL = 5;
  static final int SIGNED_RATIONAL = 10;
  static final int LONG8 = 16;

  private static final int[] WIDTHS = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};

  final int type;
  final byte[] bytes;

  /** Takes over the bytes. */
  TiffField(int type, byte[] bytes, ByteOrder order) {
    this.type = type;
    this.bytes = bytes;
    int width = type == RATIONAL || type == SIGNED_RATIONAL ? 4 : width(type);
    for (int at = 0; order == ByteOrder.BIG_ENDIAN && at < bytes.length; at += width) {
      for (int i = at, j = at + width - 1; i < j; i++, j--) {
        byte first = bytes[i];
        bytes[i] = bytes[j];
        bytes[j] = first;
      }
    }
  }

  /** Whole numbers; for a rational type, numerators and denominators in turn. */
  static TiffField of(int type, long... values) {
    int width = type == RATIONAL ? 4 : width(type);
    byte[] bytes = new byte[width * values.length];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) (values[i / width] >> (i % width * 8));
    }
    return new TiffField(type, bytes, ByteOrder.LITTLE_ENDIAN);
  }

  /** The bytes of one value, or 0 if the type is unknown. */
  static int width(int type) {
    return type < WIDTHS.length ? WIDTHS[type] : 0;
  }

  int count() {
    return bytes.length / width(type);
  }

  /** As unsigned whole numbers; for a rational type, numerators and denominators in turn. */
  long[] numbers() {
    int width = type == RATIONAL ? 4 : width(type);
    ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    long[] numbers = new long[bytes.length / width];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] =
          switch (width) {
            case 1 -> Byte.toUnsignedLong(buffer.get());
            case 2 -> buffer.getChar();
            case 4 -> Integer.toUnsignedLong(buffer.getInt());
            default -> buffer.getLong();
          };
    }
    return numbers;
  }
}
