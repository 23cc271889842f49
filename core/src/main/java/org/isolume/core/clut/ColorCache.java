package org.isolume.core.clut;

import static org.isolume.core.clut.internal.block.PixelBlock.PIXELS;

import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.clut.internal.block.Step;
import org.isolume.core.clut.internal.integers.ColorEntries;
import org.isolume.core.clut.internal.steps.Steps;
import org.isolume.core.pipeline.ColorTable;
import org.isolume.core.pipeline.Pipeline;
import org.isolume.core.pipeline.RoundedTable;
import org.jspecify.annotations.Nullable;

/**
 * The kernel's answers for the 8-bit colours that a transform has met, which on a long slide come
 * again and again. It changes the speed and never a result.
 *
 * <p>The credit is only advice, and updates to it may be lost.
 */
final class ColorCache {
  private static final int ENTRIES = 1 << 21;
  static final long BYTES = 4L * ENTRIES;

  /**
   * The pixels that go to the kernel alone, before there is a table. Filling one takes about as
   * long as the kernel needs for so many, so the faster the kernel, the later the table pays.
   */
  private static final int SCALAR_START = 1 << 17;

  private static final int VECTOR_START = 5 << 19;
  private static final int VECTOR_START_WITHOUT_3D_TABLE = 1 << 24;

  /**
   * Each pixel earns credit and each miss costs some. The two balance at about the share of misses
   * where the kernel alone is as fast: three quarters for a scalar one, and a third with vectors.
   */
  private static final int PIXEL_CREDIT = 3;

  private static final int SCALAR_MISS_COST = 4;
  private static final int VECTOR_MISS_COST = 9;
  private static final int FULL_CREDIT = 1 << 22;

  /** Without credit, as on noise, the kernel takes this many blocks for each one looked up. */
  private static final int BYPASSED_BLOCKS = 30;

  private final int pixelBytes;
  private final int vectorStart;
  private volatile int @Nullable [] table;
  private int pixelsSeen;
  private int credit = FULL_CREDIT;
  private int bypassed;

  ColorCache(Pipeline pipeline, PixelLayout layout) {
    boolean interpolates =
        pipeline.stages().stream()
            .anyMatch(stage -> stage instanceof ColorTable || stage instanceof RoundedTable);
    vectorStart = interpolates ? VECTOR_START : VECTOR_START_WITHOUT_3D_TABLE;
    pixelBytes = layout.pixelBytes();
  }

  static boolean suits(Conversion conversion) {
    PixelLayout input = conversion.input();
    return input.equals(conversion.output())
        && input.colors() == 3
        && input.bits() == 8
        && !input.planar()
        && !conversion.dither();
  }

  /** Gives the pixels of a job what the step would. */
  void run(FrameJob job, Steps steps, Step step, PixelBlock block, int from, int to) {
    boolean vectors = !steps.equals(Steps.SCALAR);
    int[] entries = table;
    if (entries == null) {
      entries = allocateWhenDue(to - from, vectors ? vectorStart : SCALAR_START);
    }
    if (entries == null) {
      job.run(step, from, to);
      return;
    }
    Step lookUp = pixelBytes == 3 ? steps.lookUpRgb() : ColorEntries::lookUpRgba;
    int missCost = vectors ? VECTOR_MISS_COST : SCALAR_MISS_COST;
    int balance = credit;
    int skipped = bypassed;
    block.entries = entries;
    block.missCount = 0;
    for (int start = from; start < to; start += PIXELS) {
      job.open(block, start, to);
      if (balance <= 0 && skipped++ < BYPASSED_BLOCKS) {
        step.run(block);
        job.close(block);
        continue;
      }
      skipped = 0;
      int before = block.missCount;
      lookUp.run(block);
      job.close(block);
      balance += PIXEL_CREDIT * block.count - missCost * (block.missCount - before);
      balance = Math.max(-PIXEL_CREDIT * PIXELS, Math.min(FULL_CREDIT, balance));
      if (block.missCount >= PIXELS) {
        block.missCount -= PIXELS;
        ColorEntries.learn(job.target(), pixelBytes, step, block, block.missCount, PIXELS);
      }
    }
    if (block.missCount > 0) {
      ColorEntries.learn(job.target(), pixelBytes, step, block, 0, block.missCount);
    }
    block.entries = PixelBlock.NO_ENTRIES;
    credit = balance;
    bypassed = skipped;
  }

  private synchronized int @Nullable [] allocateWhenDue(int pixels, int start) {
    if (table == null) {
      pixelsSeen += pixels;
      if (pixelsSeen >= start) {
        int[] entries = new int[ENTRIES];
        // Zero would pass for an entry where blue is 0; blue 1 has no place among those.
        for (int color = 0; color < 1 << 16; color++) {
          entries[ColorEntries.place(color) & (ENTRIES - 1)] = 1 << 24;
        }
        table = entries;
      }
    }
    return table;
  }
}
