package org.isolume.gateway.rendering;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.render.Frame;
import org.isolume.core.render.Overlay;
import org.isolume.core.render.SampleFormat;
import org.isolume.gateway.dicomio.DataSet;

/** Reads overlay planes (PS3.3 C.9.2 and C.9.3). */
final class Overlays {
  static final List<Integer> GROUPS = IntStream.range(0, 16).mapToObj(i -> 0x6000 + 2 * i).toList();
  static final int ACTIVATION_LAYER = 0x1001;
  static final int DATA = 0x3000;

  private static final int ROWS = 0x0010;
  private static final int COLUMNS = 0x0011;
  private static final int FRAMES = 0x0015;
  private static final int ORIGIN = 0x0050;
  private static final int FIRST_FRAME = 0x0051;
  private static final int BIT_POSITION = 0x0102;

  private final RenderSource renderSource;
  private final Frame frame;

  Overlays(RenderSource renderSource, Frame frame) {
    this.renderSource = renderSource;
    this.frame = frame;
  }

  static String tag(int group, int element) {
    return Text.format("%04X%04X", group, element);
  }

  static boolean isIn(DataSet source, int group) {
    return source.has(tag(group, ROWS)) || source.has(tag(group, DATA));
  }

  /** The state's plane in a group, or else the image's; none if it is for other frames. */
  Optional<Overlay> read(int group) {
    DataSet source =
        renderSource
            .state()
            .map(PresentationState::attributes)
            .filter(state -> isIn(state, group))
            .orElse(renderSource.image());
    int height = source.integer(tag(group, ROWS), 0);
    int width = source.integer(tag(group, COLUMNS), 0);
    if (width < 1 || height < 1) {
      throw new BadInputException("there is no such plane, or it has no size.");
    }
    boolean everyFrame = !source.has(tag(group, FRAMES)) && !source.has(tag(group, FIRST_FRAME));
    int index = everyFrame ? 0 : renderSource.frame() - source.integer(tag(group, FIRST_FRAME), 1);
    if (index < 0 || index >= source.integer(tag(group, FRAMES), 1)) {
      return Optional.empty();
    }
    double[] origin = source.numbers(tag(group, ORIGIN));
    return Optional.of(
        new Overlay(
            origin.length == 2 ? (short) origin[1] - 1 : 0,
            origin.length == 2 ? (short) origin[0] - 1 : 0,
            width,
            height,
            source.has(tag(group, DATA))
                ? separate(source.bytes(tag(group, DATA)), index, (long) width * height)
                : embedded(source.integer(tag(group, BIT_POSITION), -1), width, height)));
  }

  private static BitSet separate(byte[] data, int index, long size) {
    if (size > Math.min(8L * data.length, Integer.MAX_VALUE) / (index + 1)) {
      throw new BadInputException("its data is too short.");
    }
    return BitSet.valueOf(data).get((int) (size * index), (int) (size * (index + 1)));
  }

  private BitSet embedded(int bit, int width, int height) {
    SampleFormat format = frame.format();
    boolean spare = bit > format.highBit() || bit <= format.highBit() - format.bitsStored();
    if (bit < 0
        || bit >= format.bitsAllocated()
        || !spare
        || width != frame.width()
        || height != frame.height()) {
      throw new BadInputException("it has no data, of its own or in the pixels' spare bits.");
    }
    return frame.plane(bit);
  }
}
