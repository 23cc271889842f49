package org.isolume.gateway.dicomio;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Turns numbers into the bytes of a value, and back. */
final class Values {
  private static final int DECIMAL_STRING_LENGTH = 16;

  private Values() {}

  /**
   * @throws NumberFormatException if a decimal string holds something else
   */
  static double[] numbers(String vr, byte[] bytes) {
    if (Dictionary.width(vr) == 1) {
      String text = new String(bytes, US_ASCII).trim();
      return text.isEmpty()
          ? new double[0]
          : Arrays.stream(text.split("\\\\")).mapToDouble(Double::parseDouble).toArray();
    }
    ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    double[] numbers = new double[bytes.length / Dictionary.width(vr)];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] =
          switch (vr) {
            case "US", "OW", "AT" -> buffer.getChar();
            case "SS" -> buffer.getShort();
            case "UL", "OL" -> (double) Integer.toUnsignedLong(buffer.getInt());
            case "SL" -> buffer.getInt();
            case "FL", "OF" -> buffer.getFloat();
            case "FD", "OD" -> buffer.getDouble();
            default -> (double) buffer.getLong();
          };
    }
    return numbers;
  }

  static byte[] bytes(String vr, double[] numbers) {
    if (Dictionary.width(vr) == 1) {
      return Arrays.stream(numbers)
          .mapToObj(Values::decimal)
          .collect(Collectors.joining("\\"))
          .getBytes(US_ASCII);
    }
    ByteBuffer buffer =
        ByteBuffer.allocate(numbers.length * Dictionary.width(vr)).order(ByteOrder.LITTLE_ENDIAN);
    for (double number : numbers) {
      switch (vr) {
        case "US", "SS", "OW", "AT" -> buffer.putShort((short) Math.round(number));
        case "UL", "SL", "OL" -> buffer.putInt((int) Math.round(number));
        case "FL", "OF" -> buffer.putFloat((float) number);
        case "FD", "OD" -> buffer.putDouble(number);
        default -> buffer.putLong(Math.round(number));
      }
    }
    return buffer.array();
  }

  /** Swaps the byte order of big-endian numbers, in place. */
  static void swap(byte[] bytes, int width) {
    for (int start = 0; width > 1 && start + width <= bytes.length; start += width) {
      for (int low = start, high = start + width - 1; low < high; low++, high--) {
        byte kept = bytes[low];
        bytes[low] = bytes[high];
        bytes[high] = kept;
      }
    }
  }

  private static String decimal(double number) {
    BigDecimal rounded = new BigDecimal(number, new MathContext(10)).stripTrailingZeros();
    String plain = rounded.toPlainString();
    return plain.length() <= DECIMAL_STRING_LENGTH ? plain : rounded.toString();
  }
}
