package org.isolume.gateway.dicomio.pixels;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/** Finds a frame among the fragments of encapsulated pixel data (PS3.5 A.4). */
final class Encapsulation {
  private static final int ITEM_HEADER_BYTES = 8;

  private Encapsulation() {}

  /**
   * @param items the offset table and then the fragments
   */
  static byte[] frame(List<byte[]> items, int index, int frames) {
    List<byte[]> fragments = items.subList(1, items.size());
    List<Integer> starts = starts(items.get(0), fragments, frames);
    if (starts.size() != frames) {
      throw new BadInputException(
          Text.format("NumberOfFrames is %d, but the pixel data holds %d.", frames, starts.size()));
    }
    ByteArrayOutputStream frame = new ByteArrayOutputStream();
    fragments
        .subList(starts.get(index), index + 1 < frames ? starts.get(index + 1) : fragments.size())
        .forEach(frame::writeBytes);
    return frame.toByteArray();
  }

  private static List<Integer> starts(byte[] table, List<byte[]> fragments, int frames) {
    if (fragments.size() <= frames || frames == 1) {
      return IntStream.range(0, Math.min(frames, fragments.size())).boxed().toList();
    }
    Set<Integer> offsets = new HashSet<>();
    ByteBuffer entries = ByteBuffer.wrap(table).order(ByteOrder.LITTLE_ENDIAN);
    while (entries.remaining() >= Integer.BYTES) {
      offsets.add(entries.getInt());
    }
    List<Integer> starts = new ArrayList<>();
    int offset = 0;
    for (int i = 0; i < fragments.size(); i++) {
      if (offsets.isEmpty() ? opensStream(fragments.get(i)) : offsets.contains(offset)) {
        starts.add(i);
      }
      offset += ITEM_HEADER_BYTES + fragments.get(i).length;
    }
    return starts;
  }

  /** Whether it begins with the start marker of JPEG or of JPEG 2000, and then another marker. */
  private static boolean opensStream(byte[] fragment) {
    return fragment.length >= 4
        && List.of(0xFFD8FF, 0xFF4FFF).contains(ByteBuffer.wrap(fragment).getInt() >>> 8);
  }
}
