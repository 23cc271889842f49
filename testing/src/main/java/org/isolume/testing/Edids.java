package org.isolume.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.stream.IntStream;

/** EDID base blocks, made as VESA lays them out. */
public final class Edids {
  private Edids() {}

  /** An EIZO ("ENC") with product code 0x2682. */
  public static byte[] of(String model, int serialNumber, String serialText) {
    ByteBuffer block = ByteBuffer.allocate(128);
    block.put(HexFormat.of().parseHex("00ffffffffffff0015c38226"));
    block.order(ByteOrder.LITTLE_ENDIAN).putInt(serialNumber);
    block.put(54, (byte) 0x28).put(57, (byte) 0xFF);
    describe(block, 72, 0xFF, serialText);
    describe(block, 108, 0xFC, model);
    return block.put(127, (byte) -IntStream.range(0, 127).map(block::get).sum()).array();
  }

  private static void describe(ByteBuffer block, int at, int tag, String text) {
    if (!text.isEmpty()) {
      block
          .put(at + 3, (byte) tag)
          .put(at + 5, (text + "\n" + " ".repeat(12)).getBytes(ISO_8859_1), 0, 13);
    }
  }
}
