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
    runBlocks(step, BLOCKS.get(), from, to);
  }

  void runCached(ColorCache cache, Steps steps, Step step, int from, int to) {
    cache.run(this, steps, step, BLOCKS.get(), from, to);
  }

  void runBlocks(Step step, PixelBlock block, int from, int to) {
    block.tile = tile;
    for (int start = from; start < to; start += PixelBlock.PIXELS) {
      int count = Math.min(PixelBlock.PIXELS, to - start);
      block.start = start;
      block.count = count;
      if (count < PixelBlock.PIXELS) {
        Arrays.fill(block.bytes, (byte) 0);
      }
      read(start, count, block.bytes);
      step.run(block);
      write(start, count, block.bytes);
    }
  }

  void read(int start, int count, byte[] bytes) {
    int step = in.sampleStep() * in.sampleBytes();
    for (int plane = 0; plane < in.planes(); plane++) {
      source.get(
          (plane * tile.pixels() + start) * step,
          bytes,
          plane * PixelBlock.PIXELS * step,
          count * step);
    }
  }

  void write(int start, int count, byte[] bytes) {
    int step = out.sampleStep() * out.sampleBytes();
    for (int plane = 0; plane < out.planes(); plane++) {
      System.arraycopy(
          bytes,
          plane * PixelBlock.PIXELS * step,
          target,
          (plane * tile.pixels() + start) * step,
          count * step);
    }
  }

  byte[] target() {
    return target;
  }
}
