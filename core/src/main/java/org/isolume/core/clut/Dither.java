package org.isolume.core.clut;

import java.util.stream.IntStream;
import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.clut.internal.block.Step;

/** Ordered dithering from 16 bits. All channels share a threshold, so that gray stays gray. */
record Dither(PixelLayout output) implements Step {
  static final int FINE_LEVELS = 65_535;

  private static final int[] THRESHOLDS = IntStream.range(0, 256).map(Dither::bayer).toArray();

  @Override
  public void run(PixelBlock block) {
    int[] thresholds = block.scratch[0];
    int x = block.start % block.width;
    int y = block.top + block.start / block.width;
    for (int i = 0; i < block.count; x = 0, y++) {
      for (int end = Math.min(block.count, i + block.width - x); i < end; i++, x++) {
        thresholds[i] = THRESHOLDS[(y & 15) * 16 + ((block.left + x) & 15)];
      }
    }
    int max = output.maxLevel();
    for (int c = 0; c < output.colors(); c++) {
      int[] plane = block.out[c];
      for (int i = 0; i < block.count; i++) {
        int scaled = plane[i] * max + thresholds[i];
        // Divides by 65,535.
        plane[i] = (scaled + (scaled >>> 16) + 1) >>> 16;
      }
    }
  }

  /** A cell of the 16 × 16 Bayer matrix, scaled to 16 bits. */
  private static int bayer(int cell) {
    int rank = 0;
    for (int bit = 0; bit < 4; bit++) {
      int x = (cell >> bit) & 1;
      int y = (cell >> (4 + bit)) & 1;
      rank = 4 * rank + 2 * (x ^ y) + y;
    }
    return 256 * rank + 128;
  }
}
