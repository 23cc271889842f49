package org.isolume.gateway.dicomio.pixels;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * The frame header of JPEG or JPEG-LS without subsampling (T.81 B.2.2).
 *
 * @param components their identifiers, in the order of the channels
 */
record JpegFrameHeader(int precision, List<Byte> components, List<Byte> quantizationTables) {
  /** Before any has been read. */
  static final JpegFrameHeader NONE = new JpegFrameHeader(0, List.of(), List.of());

  static JpegFrameHeader read(ByteBuffer body, ImagePixelModule geometry) {
    int precision = body.get();
    int height = body.getChar();
    geometry.require(body.getChar(), height, body.get());
    JpegSegment.supported(precision >= 2 && precision <= 16, precision + " bits");
    List<Byte> components = new ArrayList<>();
    List<Byte> tables = new ArrayList<>();
    for (int c = 0; c < geometry.channels(); c++) {
      components.add(body.get());
      JpegSegment.supported(body.get() == 0x11 || geometry.channels() == 1, "subsampling");
      tables.add(body.get());
    }
    return new JpegFrameHeader(precision, components, tables);
  }

  /**
   * The channel that a scan names.
   *
   * @param decoded the channels that have had their scan, to which this one is added
   */
  int channel(byte identifier, Set<Integer> decoded) throws IOException {
    int channel = components.indexOf(identifier);
    if (channel < 0 || !decoded.add(channel)) {
      throw new IOException("A scan of an unknown component");
    }
    return channel;
  }
}
