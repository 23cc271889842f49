package org.isolume.gateway.rendering;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.render.Interval;
import org.isolume.core.render.LookupTable;
import org.isolume.core.render.Palette;
import org.isolume.gateway.dicomio.DataSet;

/** Reads lookup tables and palettes. */
final class LookupTableReader {
  private static final int MAX_ENTRIES = 1 << 16;

  private LookupTableReader() {}

  /**
   * An item with LUT Descriptor and LUT Data.
   *
   * @param input what the stage before can give, which tells whether the first input is signed
   */
  static LookupTable read(DataSet item, String name, Interval input) {
    return table(name, item.numbers("LUTDescriptor"), words(item.bytes("LUTData")), input);
  }

  static Palette palette(DataSet source, Interval input) {
    return new Palette(
        channel(source, "Red", input),
        channel(source, "Green", input),
        channel(source, "Blue", input));
  }

  private static LookupTable channel(DataSet source, String color, Interval input) {
    String name = color + "PaletteColorLookupTable";
    double[] descriptor = source.numbers(name + "Descriptor");
    String segmented = "Segmented" + name + "Data";
    char[] data =
        source.has(name + "Data") || !source.has(segmented) || descriptor.length != 3
            ? words(source.bytes(name + "Data"))
            : SegmentedTable.expand(
                descriptor[2] == 8
                    ? octets(source.bytes(segmented))
                    : words(source.bytes(segmented)),
                descriptor[2] == 8);
    // Some palettes say 8 bits and hold a word for each entry, filled to the top.
    if (descriptor.length == 3
        && data.length >= count(descriptor)
        && new String(data).chars().anyMatch(entry -> entry > 0xFF)) {
      descriptor[2] = 16;
    }
    return table(name, descriptor, data, input);
  }

  private static int count(double[] descriptor) {
    int count = (char) (int) descriptor[0];
    return count == 0 ? MAX_ENTRIES : count;
  }

  private static LookupTable table(String name, double[] descriptor, char[] data, Interval input) {
    if (descriptor.length != 3) {
      throw new BadInputException(name + " needs a descriptor of three numbers.");
    }
    int count = count(descriptor);
    int bits = (int) descriptor[2];
    char[] entries = data;
    if (data.length < count && data.length == (count + 1) / 2 && bits <= 8) {
      ByteBuffer packed = ByteBuffer.allocate(2 * data.length).order(ByteOrder.LITTLE_ENDIAN);
      packed.asCharBuffer().put(data);
      entries = octets(packed.array());
    }
    if (entries.length < count) {
      throw new BadInputException(
          Text.format("%s should have %d entries, and has %d.", name, count, entries.length));
    }
    // The value representation cannot be trusted to give the sign: implicit VR has none.
    int first = (char) (int) descriptor[1];
    boolean signed = input.min() < 0 || first > input.max();
    LookupTable table =
        new LookupTable(signed ? (short) first : first, bits, Arrays.copyOf(entries, count));
    for (char entry : table.entries()) {
      if (entry >> bits != 0) {
        throw new BadInputException(
            Text.format("%s has %d bits an entry, yet holds %d.", name, bits, (int) entry));
      }
    }
    return table;
  }

  private static char[] words(byte[] bytes) {
    char[] words = new char[bytes.length / 2];
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asCharBuffer().get(words);
    return words;
  }

  private static char[] octets(byte[] bytes) {
    return new String(bytes, ISO_8859_1).toCharArray();
  }
}
