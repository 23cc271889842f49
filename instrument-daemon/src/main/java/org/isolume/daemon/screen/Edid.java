package org.isolume.daemon.screen;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.isolume.core.Text;

/**
 * A monitor's identity, from the base block of its VESA EDID.
 *
 * @param manufacturer the three-letter PNP code
 * @param serialNumber empty when it has none, or only a filler
 */
record Edid(String manufacturer, int productCode, String model, String serialNumber) {
  private static final int BLOCK = 128;
  private static final long HEADER = 0x00FF_FFFF_FFFF_FF00L;
  private static final int SERIAL_TAG = 0xFF;
  private static final int NAME_TAG = 0xFC;
  private static final Set<Integer> FILLERS = Set.of(0, 0x0101_0101, -1);

  /** Empty unless the block is whole and its checksum right. */
  static Optional<Edid> parse(byte[] bytes) {
    ByteBuffer block = ByteBuffer.wrap(bytes);
    if (bytes.length < BLOCK
        || block.getLong(0) != HEADER
        || (byte) IntStream.range(0, BLOCK).map(i -> bytes[i]).sum() != 0) {
      return Optional.empty();
    }
    StringBuilder maker = new StringBuilder();
    for (int shift = 10; shift >= 0; shift -= 5) {
      maker.append((char) ('@' + ((block.getShort(8) >> shift) & 31)));
    }
    int product = block.order(ByteOrder.LITTLE_ENDIAN).getShort(10) & 0xFFFF;
    int number = block.getInt(12);
    return Optional.of(
        new Edid(
            maker.toString(),
            product,
            text(bytes, NAME_TAG).orElse(Text.format("%04X", product)),
            text(bytes, SERIAL_TAG)
                .filter(serial -> !serial.matches("0+"))
                .orElse(FILLERS.contains(number) ? "" : Integer.toUnsignedString(number))));
  }

  /** One of the four 18-byte descriptors. Its text ends at a line feed. */
  private static Optional<String> text(byte[] bytes, int tag) {
    return IntStream.of(54, 72, 90, 108)
        .filter(at -> bytes[at] == 0 && bytes[at + 1] == 0 && (bytes[at + 3] & 0xFF) == tag)
        .mapToObj(at -> new String(bytes, at + 5, 13, ISO_8859_1))
        .map(text -> text.replaceFirst("(?s)[\n\0].*", "").replaceAll("[^ -~]", "?").strip())
        .filter(text -> !text.isEmpty())
        .findFirst();
  }
}
