package org.isolume.core.icc;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.isolume.core.BadInputException;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Xyz;

/** A stretch of a profile that cannot be read past its end. */
final class TagData {
  private final ByteBuffer bytes;
  private final String file;
  private final String part;

  TagData(ByteBuffer bytes, String file, String part) {
    this.bytes = bytes;
    this.file = file;
    this.part = part;
  }

  TagData slice(long offset, long length, String name) {
    if (offset + length > bytes.limit()) {
      throw new TagData(bytes, file, name).damaged("lies outside the file");
    }
    return new TagData(bytes.slice((int) offset, (int) length), file, name);
  }

  /** The offset, if that many bytes are there. */
  int require(long offset, long length) {
    if (offset + length > bytes.limit()) {
      throw damaged(
          "is cut short: it needs " + (offset + length) + " bytes and has " + bytes.limit());
    }
    return (int) offset;
  }

  int u8(long offset) {
    return Byte.toUnsignedInt(bytes.get(require(offset, 1)));
  }

  int u16(long offset) {
    return bytes.getChar(require(offset, 2));
  }

  long u32(long offset) {
    return Integer.toUnsignedLong(bytes.getInt(require(offset, 4)));
  }

  double fixed(long offset) {
    return bytes.getInt(require(offset, 4)) / 65536.0;
  }

  Xyz xyz(long offset) {
    return new Xyz(fixed(offset), fixed(offset + 4), fixed(offset + 8));
  }

  Matrix3 matrix(long offset) {
    double[] cells = new double[9];
    Arrays.setAll(cells, i -> fixed(offset + 4L * i));
    return new Matrix3(cells);
  }

  /** Unsigned numbers of one or two bytes, scaled to 0..1. */
  double[] samples(long offset, long count, int width) {
    require(offset, count * width);
    double[] samples = new double[(int) count];
    Arrays.setAll(
        samples, i -> width == 1 ? u8(offset + i) / 255.0 : u16(offset + 2L * i) / 65535.0);
    return samples;
  }

  String signature(long offset) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < 4; i++) {
      int letter = u8(offset + i);
      text.append(letter >= ' ' && letter <= '~' ? (char) letter : '?');
    }
    return text.toString();
  }

  BadInputException damaged(String fault) {
    return new BadInputException(file + " is a damaged ICC profile: " + part + " " + fault + ".");
  }
}
