package org.isolume.cli.render;

import com.google.protobuf.UnsafeByteOperations;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import org.isolume.core.image.PageSink;
import org.isolume.core.image.PieceLayout;
import org.isolume.rpc.TileStreams;
import org.isolume.v1.ApplyRequest;
import org.isolume.v1.ApplyResponse;
import org.isolume.v1.PixelFormat;

/** Puts the pieces of one page through the CLUT service. Any number of threads may use it. */
final class PageTransform {
  /** Small enough for any gateway, and for the service to keep it on one core. */
  private static final int FRAME_PIXELS = 500_000;

  private final TileStreams client;
  private final PieceLayout input;
  private final ApplyRequest blank;
  private final PixelFormat format;

  /**
   * Sends one pixel, which compiles the transform and tells what comes out.
   *
   * @param bits of the output, or 0 for the input's
   */
  PageTransform(TileStreams client, PieceLayout input, int bits, boolean dither) {
    this.client = client;
    this.input = input;
    blank =
        ApplyRequest.newBuilder()
            .setInput(
                PixelFormat.newBuilder().setChannelsValue(input.channels()).setBits(input.bits()))
            .setOutput(PixelFormat.newBuilder().setBits(bits))
            .setDither(dither)
            .build();
    format =
        client
            .apply(
                blank.toBuilder()
                    .setWidth(1)
                    .setHeight(1)
                    .setPixels(UnsafeByteOperations.unsafeWrap(new byte[input.pixelBytes()]))
                    .build())
            .getFormat();
  }

  PixelFormat format() {
    return format;
  }

  /** Whether colour pixels go in and gray ones come out. */
  boolean losesColor() {
    return input.channels() >= 3 && format.getChannelsValue() < 3;
  }

  PieceLayout output() {
    return input.withPixels(format.getChannelsValue(), format.getBits() > 8 ? 16 : 8);
  }

  PageSink before(PageSink sink) {
    return (index, pixels) -> sink.encode(index, apply(index, pixels));
  }

  private byte[] apply(int index, byte[] pixels) {
    int rows = pixels.length / input.rowBytes();
    int rowBytes = output().rowBytes();
    byte[] result = new byte[Math.multiplyExact(rows, rowBytes)];
    int step = Math.max(1, FRAME_PIXELS / input.pieceWidth());
    for (int row = 0; row < rows; row += step) {
      int count = Math.min(step, rows - row);
      ApplyResponse reply =
          client.apply(
              blank.toBuilder()
                  .setLeft(input.left(index))
                  .setTop(input.top(index) + row)
                  .setWidth(input.pieceWidth())
                  .setHeight(count)
                  .setPixels(
                      UnsafeByteOperations.unsafeWrap(
                          pixels, row * input.rowBytes(), count * input.rowBytes()))
                  .build());
      if (reply.getPixels().size() != count * rowBytes) {
        throw new IllegalStateException("The server's reply has the wrong number of pixels");
      }
      reply.getPixels().copyTo(result, row * rowBytes);
    }
    if (format.getBits() % 8 != 0) {
      stretch(result);
    }
    return result;
  }

  /** Ten-bit levels are stretched over a 16-bit file's range. */
  private void stretch(byte[] pixels) {
    CharBuffer samples = ByteBuffer.wrap(pixels).order(ByteOrder.LITTLE_ENDIAN).asCharBuffer();
    double factor = 65_535.0 / ((1 << format.getBits()) - 1);
    for (int i = 0; i < samples.limit(); i++) {
      samples.put(i, (char) (samples.get(i) * factor + 0.5));
    }
  }
}
