package org.isolume.core.clut;

import static org.isolume.core.clut.internal.block.PixelBlock.PIXELS;
import static org.isolume.core.clut.internal.block.PixelBlock.SLACK_BYTES;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.isolume.core.clut.internal.block.Packing;
import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.clut.internal.block.Step;
import org.isolume.core.clut.internal.steps.Steps;
import org.jspecify.annotations.Nullable;

/**
 * Moves the pixels of one frame through a step, block by block. A step reads and writes a little
 * past its block, so it works in the frames themselves only while the same run has pixels to come.
 */
final class FrameJob {
  private static final ThreadLocal<PixelBlock> BLOCKS = ThreadLocal.withInitial(PixelBlock::new);

  private final Packing in;
  private final Packing out;
  private final Tile tile;
  private final ByteBuffer source;
  private final byte[] target;
  private final byte @Nullable [] sourceArray;
  private final int sourceOffset;
  private final boolean writesDirectly;

  FrameJob(Conversion conversion, Tile tile, ByteBuffer source, byte[] target) {
    this.in = conversion.input().packing();
    this.out = conversion.output().packing();
    this.tile = tile;
    this.source = source.slice();
    this.target = target;
    byte[] array = source.hasArray() ? source.array() : null;
    sourceOffset = array == null ? 0 : source.arrayOffset() + source.position();
    sourceArray = in.planes() == 1 ? array : null;
    // A read-only buffer hides its array, which may be the target.
    writesDirectly = out.planes() == 1 && (source.isDirect() || (array != null && array != target));
  }

  void run(Step step, int from, int to) {
    PixelBlock block = BLOCKS.get();
    try {
      for (int start = from; start < to; start += PIXELS) {
        open(block, start, to);
        step.run(block);
        close(block);
      }
    } finally {
      block.useCopies();
    }
  }

  void runCached(ColorCache cache, Steps steps, Step step, int from, int to) {
    PixelBlock block = BLOCKS.get();
    try {
      cache.run(this, steps, step, block, from, to);
    } finally {
      block.useCopies();
    }
  }

  /**
   * Gives the block its pixels, and a place for the results. The run of blocks ends at {@code to}.
   */
  void open(PixelBlock block, int start, int to) {
    block.left = tile.left();
    block.top = tile.top();
    block.width = tile.width();
    block.start = start;
    block.count = Math.min(PIXELS, to - start);
    int rest = to - start - PIXELS;
    if (sourceArray != null && rest * in.pixelBytes() >= SLACK_BYTES) {
      block.source = sourceArray;
      block.sourceAt = sourceOffset + start * in.pixelBytes();
    } else {
      block.source = block.sourceCopy;
      block.sourceAt = 0;
      copyIn(block);
    }
    boolean direct = writesDirectly && rest * out.pixelBytes() >= SLACK_BYTES;
    block.target = direct ? target : block.targetCopy;
    block.targetAt = direct ? start * out.pixelBytes() : 0;
  }

  /** Brings the block's results to the target, unless they are there. */
  void close(PixelBlock block) {
    int step = out.sampleStep() * out.sampleBytes();
    for (int plane = 0; plane < out.planes() && block.target != target; plane++) {
      System.arraycopy(
          block.target,
          plane * PIXELS * step,
          target,
          (plane * tile.pixels() + block.start) * step,
          block.count * step);
    }
  }

  private void copyIn(PixelBlock block) {
    if (block.count < PIXELS) {
      Arrays.fill(block.source, (byte) 0);
    }
    int step = in.sampleStep() * in.sampleBytes();
    for (int plane = 0; plane < in.planes(); plane++) {
      source.get(
          (plane * tile.pixels() + block.start) * step,
          block.source,
          plane * PIXELS * step,
          block.count * step);
    }
  }

  byte[] target() {
    return target;
  }
}
