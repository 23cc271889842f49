package org.isolume.gateway.dicomio;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/**
 * Picks one frame out of the fragments of encapsulated pixel data (PS3.5 A.4), in a single pass.
 *
 * <p>With as many fragments as frames, each is a frame. Otherwise the offset table, or without one
 * the codec's start marker, says where frames begin. Which case holds is known only after the last
 * fragment, so the candidates of both are kept.
 */
public final class FrameFragments {
  /** How much of a fragment {@link #wants} looks at. */
  static final int HEAD_BYTES = 4;

  private static final int ITEM_HEADER_BYTES = 8;
  private static final Set<Integer> START_MARKERS = Set.of(0xFFD8FF, 0xFF4FFF);

  private final Set<Long> offsets = new HashSet<>();
  private final List<byte[]> byPosition = new ArrayList<>();
  private final List<byte[]> byStart = new ArrayList<>();
  private final int index;
  private final int frames;
  private long offset;
  private int fragments;
  private int starts;

  /**
   * @param index from 0
   */
  FrameFragments(byte[] offsetTable, int index, int frames) {
    this.index = index;
    this.frames = frames;
    ByteBuffer entries = ByteBuffer.wrap(offsetTable).order(ByteOrder.LITTLE_ENDIAN);
    while (entries.remaining() >= Integer.BYTES && offsets.size() <= frames) {
      offsets.add(Integer.toUnsignedLong(entries.getInt()));
    }
  }

  /**
   * The compressed bytes of one frame.
   *
   * @param items the offset table and then the fragments
   * @param index from 0
   */
  public static byte[] frame(List<byte[]> items, int index, int frames) {
    FrameFragments picked = new FrameFragments(items.get(0), index, frames);
    for (byte[] fragment : items.subList(1, items.size())) {
      if (picked.wants(fragment, fragment.length)) {
        picked.keep(fragment);
      }
    }
    return picked.frame();
  }

  /** Counts the next fragment, and says whether to {@link #keep} it. */
  boolean wants(byte[] head, long length) {
    boolean opens =
        length >= HEAD_BYTES
            && head.length >= HEAD_BYTES
            && START_MARKERS.contains(ByteBuffer.wrap(head).getInt() >>> 8);
    if (frames == 1 ? fragments == 0 : offsets.isEmpty() ? opens : offsets.contains(offset)) {
      starts++;
    }
    fragments++;
    offset += ITEM_HEADER_BYTES + length;
    return fragments == index + 1 || starts == index + 1;
  }

  void keep(byte[] fragment) {
    if (fragments == index + 1) {
      byPosition.add(fragment);
    }
    if (starts == index + 1) {
      byStart.add(fragment);
    }
  }

  /** The frame, once every fragment has been counted. */
  byte[] frame() {
    int found = fragments <= frames ? fragments : starts;
    if (found != frames) {
      throw new BadInputException(
          Text.format("NumberOfFrames is %d, but the pixel data holds %d.", frames, found));
    }
    List<byte[]> parts = fragments == frames ? byPosition : byStart;
    ByteBuffer frame = ByteBuffer.allocate(parts.stream().mapToInt(part -> part.length).sum());
    parts.forEach(frame::put);
    return frame.array();
  }
}
