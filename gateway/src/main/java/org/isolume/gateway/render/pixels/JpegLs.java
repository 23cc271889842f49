package org.isolume.gateway.render.pixels;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.isolume.core.BadInputException;

/** The markers of a JPEG-LS stream (ITU-T T.87 annex C). */
final class JpegLs {
  private static final int START = 0xFFD8;
  private static final int FRAME = 0xFFF7;
  private static final int PRESET = 0xFFF8;
  private static final int SCAN = 0xFFDA;
  private static final int RESTART_INTERVAL = 0xFFDD;
  private static final int APPLICATION_8 = 0xFFE8;
  private static final int HP_COLOR_TRANSFORM = 0x6D726678;

  private final ByteBuffer in;
  private final Geometry geometry;
  private final byte[] frame;
  private final List<Byte> components = new ArrayList<>();
  private final Set<Integer> decoded = new HashSet<>();
  private final int[] preset = new int[5];
  private int precision;

  private JpegLs(byte[] coded, Geometry geometry) {
    in = ByteBuffer.wrap(coded);
    this.geometry = geometry;
    frame = new byte[geometry.bytes()];
  }

  static byte[] decode(byte[] coded, Geometry geometry) throws IOException {
    return new JpegLs(coded, geometry).read();
  }

  private byte[] read() throws IOException {
    if (in.getChar() != START) {
      throw new IOException("No start marker");
    }
    while (decoded.size() < geometry.channels()) {
      int marker = nextMarker();
      int length = in.getChar() - 2;
      ByteBuffer segment = in.slice(in.position(), length);
      in.position(in.position() + length);
      switch (marker) {
        case FRAME -> frameHeader(segment);
        case PRESET -> {
          supported(segment.get() == 1, "a mapping table");
          Arrays.setAll(preset, i -> segment.getChar());
        }
        case SCAN -> scan(segment);
        case RESTART_INTERVAL ->
            supported(segment.equals(ByteBuffer.allocate(length)), "restart markers");
        case APPLICATION_8 ->
            supported(
                length != 5 || segment.getInt() != HP_COLOR_TRANSFORM || segment.get() == 0,
                "a colour transform");
        default -> {}
      }
    }
    return frame;
  }

  private int nextMarker() {
    int pair = 0;
    while (pair < 0xFF80 || pair == 0xFFFF) {
      pair = (pair << 8 | (in.get() & 0xFF)) & 0xFFFF;
    }
    return pair;
  }

  private void frameHeader(ByteBuffer segment) {
    precision = segment.get();
    int height = segment.getChar();
    geometry.require(segment.getChar(), height, segment.get());
    supported(
        precision >= 2 && precision <= Math.min(16, geometry.format().bitsAllocated()),
        precision + " bits");
    components.clear();
    for (int c = 0; c < geometry.channels(); c++) {
      components.add(segment.get());
      supported(segment.getChar() >> 8 == 0x11, "subsampling");
    }
  }

  private void scan(ByteBuffer segment) throws IOException {
    int[] channels = new int[segment.get()];
    for (int i = 0; i < channels.length; i++) {
      channels[i] = components.indexOf(segment.get());
      supported(segment.get() == 0, "a mapping table");
      if (channels[i] < 0 || !decoded.add(channels[i])) {
        throw new IOException("A scan of an unknown component");
      }
    }
    int near = segment.get() & 0xFF;
    boolean bySample = segment.get() == 2;
    supported(segment.get() == 0, "a point transform");
    JpegLsModel model = new JpegLsModel(precision, near, preset, new JpegLsBits(in));
    new JpegLsScan(model, geometry, channels, bySample).decodeInto(frame);
  }

  private static void supported(boolean condition, String feature) {
    if (!condition) {
      throw new BadInputException(
          "JPEG-LS with " + feature + " cannot be decoded. Decompress the image first.");
    }
  }
}
