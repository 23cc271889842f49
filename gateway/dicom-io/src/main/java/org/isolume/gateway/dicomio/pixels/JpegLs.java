package org.isolume.gateway.dicomio.pixels;

import static org.isolume.gateway.dicomio.pixels.JpegSegment.supported;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;

/** The markers of a JPEG-LS stream (ITU-T T.87 annex C). */
final class JpegLs {
  private static final int FRAME = 0xFFF7;
  private static final int PRESET = 0xFFF8;
  private static final int APPLICATION_8 = 0xFFE8;
  private static final int HP_COLOR_TRANSFORM = 0x6D726678;

  private final ImagePixelModule geometry;
  private final byte[] frame;
  private final Set<Integer> decoded = new HashSet<>();
  private final int[] preset = new int[5];
  private JpegFrameHeader header = JpegFrameHeader.NONE;

  JpegLs(ImagePixelModule geometry) {
    this.geometry = geometry;
    frame = new byte[geometry.bytes()];
  }

  byte[] decode(ByteBuffer in) throws IOException {
    while (decoded.size() < geometry.channels()) {
      JpegSegment segment = JpegSegment.next(in);
      ByteBuffer body = segment.body();
      switch (segment.marker()) {
        case FRAME -> header = JpegFrameHeader.read(body, geometry);
        case PRESET -> {
          supported(body.get() == 1, "a mapping table");
          Arrays.setAll(preset, i -> body.getChar());
        }
        case JpegSegment.SCAN -> scan(body, in);
        case JpegSegment.RESTART_INTERVAL ->
            supported(body.equals(ByteBuffer.allocate(body.limit())), "JPEG-LS restart markers");
        case APPLICATION_8 ->
            supported(
                body.limit() != 5 || body.getInt() != HP_COLOR_TRANSFORM || body.get() == 0,
                "a colour transform");
        default -> {}
      }
    }
    return frame;
  }

  private void scan(ByteBuffer body, ByteBuffer in) throws IOException {
    int[] channels = new int[body.get()];
    for (int i = 0; i < channels.length; i++) {
      channels[i] = header.channel(body.get(), decoded);
      supported(body.get() == 0, "a mapping table");
    }
    int near = body.get() & 0xFF;
    boolean bySample = body.get() == 2;
    supported(body.get() == 0, "a JPEG-LS point transform");
    JpegLsModel model = new JpegLsModel(header.precision(), near, preset, new JpegLsBits(in));
    new JpegLsScan(model, geometry, channels, bySample).decodeInto(frame);
  }
}
