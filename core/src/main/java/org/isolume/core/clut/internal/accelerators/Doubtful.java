package org.isolume.core.clut.internal.accelerators;

import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.clut.internal.block.Step;
import org.isolume.core.clut.internal.plain.Grays;

/** Hands the pixels that a kernel has listed in {@link PixelBlock#doubtful} to a more exact one. */
record Doubtful(Step exact) implements Step {
  /** Neutral pixels are left out, since {@link Grays} answers for them. */
  @Override
  public void run(PixelBlock block) {
    if (block.doubtfulCount == 0) {
      return;
    }
    int[] list = block.doubtful;
    PixelBlock few = block.spare();
    int[][] in = block.in;
    int count = 0;
    for (int k = 0; k < block.doubtfulCount; k++) {
      int i = list[k];
      list[count] = i;
      for (int c = 0; c < 3; c++) {
        few.in[c][count] = in[c][i];
      }
      count += 1 - PixelBlock.oneIfNeutral(in[0][i], in[1][i], in[2][i]);
    }
    few.count = count;
    if (count > 0) {
      exact.run(few);
    }
    for (int c = 0; c < 3; c++) {
      for (int k = 0; k < count; k++) {
        block.out[c][list[k]] = few.out[c][k];
      }
    }
  }
}
