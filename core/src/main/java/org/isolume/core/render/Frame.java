package org.isolume.core.render;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.function.DoubleToIntFunction;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/** One frame of stored samples: interleaved, little-endian, from an offset in {@code data}. */
@SuppressWarnings("ArrayRecordComponent") // Pixels are too many to copy.
public record Frame(
    int width, int height, int channels, SampleFormat format, byte[] data, int offset) {
  private static final int TABLE_BITS = 16;

  public Frame {
    if ((long) width * height * channels * format.bytes() > data.length - offset) {
      throw new BadInputException(
          Text.format("The pixel data is too short for a frame of %d by %d.", width, height));
    }
  }

  /** What an integer format can hold; for floating point, what this frame holds. */
  public Interval range() {
    if (format.kind() != SampleFormat.Kind.FLOATING) {
      return format.range();
    }
    return extremes().orElse(new Interval(0, 1));
  }

  /** The least and the greatest finite stored value, if there is one. */
  Optional<Interval> extremes() {
    DoubleSummaryStatistics values =
        IntStream.range(0, count())
            .mapToDouble(i -> format.value(cell(i)))
            .filter(Double::isFinite)
            .summaryStatistics();
    return values.getCount() == 0
        ? Optional.empty()
        : Optional.of(new Interval(values.getMin(), values.getMax()));
  }

  /** One bit of each pixel's cell, where old images keep overlays. */
  public BitSet plane(int bit) {
    BitSet plane = new BitSet();
    for (int i = 0; i < width * height; i++) {
      plane.set(i, (cell(i * channels) >>> bit & 1) != 0);
    }
    return plane;
  }

  /** The samples stretched over 16 bits. */
  public Picture stretched() {
    Interval range = format.range();
    return new Picture(width, height, channels, map(value -> Picture.level(range.share(value))));
  }

  /** A function of each stored value, worked out once for every possible one if they are few. */
  char[] map(DoubleToIntFunction function) {
    char[] result = new char[count()];
    if (format.bitsAllocated() > TABLE_BITS) {
      for (int i = 0; i < result.length; i++) {
        result[i] = (char) function.applyAsInt(format.value(cell(i)));
      }
      return result;
    }
    char[] table = new char[2 << format.highBit()];
    for (int cell = 0; cell < table.length; cell++) {
      table[cell] = (char) function.applyAsInt(format.value(cell));
    }
    if (format.bytes() == 2) {
      ByteBuffer.wrap(data, offset, 2 * result.length)
          .order(ByteOrder.LITTLE_ENDIAN)
          .asCharBuffer()
          .get(result);
    } else {
      for (int i = 0; i < result.length; i++) {
        result[i] = (char) (data[offset + i] & 0xFF);
      }
    }
    for (int i = 0; i < result.length; i++) {
      result[i] = table[result[i] & (table.length - 1)];
    }
    return result;
  }

  int count() {
    return width * height * channels;
  }

  long cell(int index) {
    long cell = 0;
    for (int i = 0; i < format.bytes(); i++) {
      cell |= (data[offset + index * format.bytes() + i] & 0xFFL) << (8 * i);
    }
    return cell;
  }
}
