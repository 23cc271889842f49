package org.isolume.gateway.rendering;

import java.nio.BufferOverflowException;
import java.nio.BufferUnderflowException;
import java.nio.CharBuffer;
import java.util.Arrays;
import org.isolume.core.BadInputException;

/** Expands a segmented palette (PS3.3 C.7.9.2). */
final class SegmentedTable {
  private static final int DISCRETE = 0;
  private static final int LINEAR = 1;
  private static final int INDIRECT = 2;

  private final CharBuffer entries = CharBuffer.allocate(1 << 16);
  private final int unitBits;

  private SegmentedTable(int unitBits) {
    this.unitBits = unitBits;
  }

  /**
   * @param octets whether each unit of the data is a byte and not a word
   */
  static char[] expand(char[] data, boolean octets) {
    SegmentedTable table = new SegmentedTable(octets ? 8 : 16);
    try {
      for (CharBuffer in = CharBuffer.wrap(data); in.remaining() > 1; ) {
        table.segment(in, true);
      }
    } catch (BufferUnderflowException
        | BufferOverflowException
        | IndexOutOfBoundsException
        | IllegalArgumentException e) {
      throw new BadInputException("The segmented palette is damaged.", e);
    }
    return Arrays.copyOf(table.entries.array(), table.entries.position());
  }

  private void segment(CharBuffer in, boolean mayPoint) {
    int type = in.get();
    int length = in.get();
    if (type == DISCRETE && length > 0) {
      for (int i = 0; i < length; i++) {
        entries.put(in.get());
      }
    } else if (type == LINEAR && length > 0) {
      double from = entries.get(entries.position() - 1);
      double to = in.get();
      for (int i = 1; i <= length; i++) {
        entries.put((char) Math.round(from + (to - from) * i / length));
      }
    } else if (type == INDIRECT && mayPoint) {
      int byteOffset = 0;
      for (int shift = 0; shift < Integer.SIZE; shift += unitBits) {
        byteOffset |= in.get() << shift;
      }
      CharBuffer earlier = in.duplicate().position(byteOffset / (unitBits / 8));
      for (int i = 0; i < length; i++) {
        segment(earlier, false);
      }
    } else {
      throw new IllegalArgumentException("No such segment");
    }
  }
}
