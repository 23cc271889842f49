package org.isolume.core.clut;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Moves the pixels of one frame through a step, block by block. */
final class FrameJob {
  private static final ThreadLocal<PixelBlock> BLOCKS = ThreadLocal.withInitial(PixelBlock::new);

  private final PixelLayout in;
  private final PixelLayout out;
  private final Tile tile;
  private final ByteBuffer source;
  private final byte[] target;

  FrameJob(Conversion conversion, Tile tile, ByteBuffer source, byte[] target) {
    this.in = conversion.input();
    this.out = conversion.output();
    this.tile = tile;
    this.source = source.slice();
    this.target = target;
  }

  void run(Step step, int from, int to) {
    PixelBlock block = BLOCKS.get();
    block.tile = tile;
    int inBytes = in.sampleStep() * in.sampleBytes();
    int outBytes = out.sampleStep() * out.sampleBytes();
    for (int start = from; start < to; start += PixelBlock.PIXELS) {
      int count = Math.min(PixelBlock.PIXELS, to - start);
      block.start = start;
      block.count = count;
      if (count < PixelBlock.PIXELS) {
        Arrays.fill(block.bytes, (byte) 0);
      }
      for (int plane = 0; plane < in.planes(); plane++) {
        source.get(
            (plane * tile.pixels() + start) * inBytes,
            block.bytes,
            plane * PixelBlock.PIXELS * inBytes,
            count * inBytes);
      }
      step.run(block);
      for (int plane = 0; plane < out.planes(); plane++) {
        System.arraycopy(
            block.bytes,
            plane * PixelBlock.PIXELS * outBytes,
            target,
            (plane * tile.pixels() + start) * outBytes,
            count * outBytes);
      }
    }
  }
}
