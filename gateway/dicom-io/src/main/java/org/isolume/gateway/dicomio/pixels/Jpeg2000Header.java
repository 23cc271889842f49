package org.isolume.gateway.dicomio.pixels;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Checks a codestream's sizes (ITU-T T.800 A.5.1), on which the decoder would spend any memory. */
final class Jpeg2000Header {
  private static final String START_AND_SIZE = "\377O\377Q";
  private static final int MAX_WRAPPER_BYTES = 1 << 20;
  private static final int CODING_STYLE = 0xFF52;
  private static final int TILE_PART = 0xFF90;
  private static final int MAX_TILES = 4096;

  private Jpeg2000Header() {}

  /** The codestream without any JP2 wrapper, which DICOM forbids and some writers add. */
  static byte[] codestream(byte[] coded, ImagePixelModule geometry) throws IOException {
    int start =
        new String(coded, 0, Math.min(coded.length, MAX_WRAPPER_BYTES), ISO_8859_1)
            .indexOf(START_AND_SIZE);
    if (start < 0) {
      throw new IOException("No codestream");
    }
    byte[] stream = Arrays.copyOfRange(coded, start, coded.length);
    ByteBuffer size = ByteBuffer.wrap(stream);
    int right = size.getInt(8);
    int bottom = size.getInt(12);
    geometry.require(right - size.getInt(16), bottom - size.getInt(20), size.getChar(40));
    double tiles =
        Math.ceil((double) right / size.getInt(24)) * Math.ceil((double) bottom / size.getInt(28));
    JpegSegment.supported(
        size.getInt(24) > 0 && size.getInt(28) > 0 && tiles >= 1 && tiles <= MAX_TILES,
        "more than " + MAX_TILES + " tiles");
    for (int at = 42; at < 42 + 3 * geometry.channels(); at += 3) {
      int precision = (size.get(at) & 0x7F) + 1;
      JpegSegment.supported(precision <= 16, precision + " bits");
    }
    recountTileParts(size);
    return stream;
  }

  /** The bits of the first component. */
  static int precision(byte[] codestream) {
    return (codestream[42] & 0x7F) + 1;
  }

  static boolean isSigned(byte[] codestream) {
    return codestream[42] < 0;
  }

  /** Whether every component is unsigned, and takes this many bytes a sample. */
  static boolean isUnsigned(byte[] codestream, int channels, int sampleBytes) {
    return IntStream.range(0, channels)
        .map(channel -> codestream[42 + 3 * channel])
        .allMatch(depth -> depth >= 0 && depth / Byte.SIZE + 1 == sampleBytes);
  }

  /** Whether the main header asks for the multiple component transform (A.6.1). */
  static boolean hasColorTransform(byte[] codestream) {
    ByteBuffer stream = ByteBuffer.wrap(codestream);
    for (int at = 2; stream.getChar(at) != TILE_PART; at += 2 + stream.getChar(at + 2)) {
      if (stream.getChar(at) == CODING_STYLE) {
        return stream.get(at + 8) == 1;
      }
    }
    return false;
  }

  /**
   * Corrects the tile-part counts. Some encoders declare one part too few for each tile (A.4.2),
   * and the decoder would then silently leave out the finest detail.
   */
  private static void recountTileParts(ByteBuffer stream) {
    int at = 2;
    while (stream.getChar(at) != TILE_PART) {
      at += 2 + stream.getChar(at + 2);
    }
    Map<Character, List<Integer>> partsOfTiles = new HashMap<>();
    while (stream.getChar(at) == TILE_PART) {
      partsOfTiles.computeIfAbsent(stream.getChar(at + 4), tile -> new ArrayList<>()).add(at);
      int length = stream.getInt(at + 6);
      if (length <= 0) {
        break;
      }
      at += length;
    }
    for (List<Integer> parts : partsOfTiles.values()) {
      parts.forEach(start -> stream.put(start + 11, (byte) parts.size()));
    }
  }
}
