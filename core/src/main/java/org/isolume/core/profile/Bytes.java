package org.isolume.core.profile;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/** Appends the big-endian numbers of ICC.1, clause 4. */
final class Bytes {
  private byte[] content = new byte[256];
  private int length;

  /** Starts a tag of this type. */
  static Bytes type(String signature) {
    return new Bytes().ascii(signature).int32(0);
  }

  /** The nearest number that a profile can hold. */
  static double rounded(double value) {
    return Math.rint(value * 65536) / 65536;
  }

  Bytes int8(int value) {
    reserve(1);
    content[length++] = (byte) value;
    return this;
  }

  Bytes int16(int value) {
    return int8(value >> 8).int8(value);
  }

  Bytes int32(int value) {
    return int16(value >> 16).int16(value);
  }

  /** From 0 to 1 in 16 bits, clipped. */
  Bytes share(double value) {
    return int16((int) (Samples.clamped(value) * 65535 + 0.5));
  }

  Bytes shares(Samples curve, int count) {
    for (int i = 0; i < count; i++) {
      share(curve.at(i / (count - 1.0)));
    }
    return this;
  }

  /** As s15Fixed16Number. */
  Bytes fixed(double... values) {
    for (double value : values) {
      if (!(Math.abs(value) < 32768)) {
        throw new BadInputException(
            "The readings give a value, "
                + Text.number(value)
                + ", that an ICC profile cannot hold.");
      }
      int32((int) Math.rint(value * 65536));
    }
    return this;
  }

  Bytes ascii(String text) {
    return append(text.getBytes(StandardCharsets.US_ASCII));
  }

  Bytes append(byte[] more) {
    reserve(more.length);
    System.arraycopy(more, 0, content, length, more.length);
    length += more.length;
    return this;
  }

  Bytes zeros(int count) {
    return append(new byte[count]);
  }

  Bytes align() {
    return zeros(-length & 3);
  }

  int length() {
    return length;
  }

  byte[] toArray() {
    return Arrays.copyOf(content, length);
  }

  private void reserve(int more) {
    if (length + more > content.length) {
      content = Arrays.copyOf(content, 2 * (length + more));
    }
  }
}
