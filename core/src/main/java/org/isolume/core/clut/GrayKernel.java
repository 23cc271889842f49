package org.isolume.core.clut;

import java.util.Arrays;
import org.isolume.core.pipeline.Pipeline;

/** The reference evaluator's answer for every neutral level. */
final class GrayKernel implements Kernel {
  private final char[][] levels;
  private final int inWidth;
  private final int outWidth;

  GrayKernel(Pipeline pipeline, PixelLayout input, PixelLayout output) {
    inWidth = input.sampleBytes();
    outWidth = output.sampleBytes();
    int count = input.maxLevel() + 1;
    double[] triples = new double[3 * count];
    Arrays.setAll(triples, i -> Math.floorDiv(i, 3) / (count - 1.0));
    pipeline.applyInPlace(triples, count);
    levels = new char[output.colors()][count];
    for (int level = 0; level < count; level++) {
      for (int c = 0; c < levels.length; c++) {
        levels[c][level] = (char) Block.level(triples[3 * level + c], output.maxLevel());
      }
    }
  }

  @Override
  public void run(Block block, int pixels) {
    if (levels.length == 1) {
      char[] gray = levels[0];
      for (int i = 0; i < pixels; i++) {
        Block.setSample(block.out, i, outWidth, gray[Block.sample(block.in, i, inWidth)]);
      }
    } else {
      for (int i = 0; i < pixels; i++) {
        write(block, i, Block.sample(block.in, i, inWidth));
      }
    }
  }

  /** Replaces the output of each neutral pixel in a block of RGB. */
  void overwriteNeutrals(Block block, int pixels) {
    int shift = 8 * inWidth;
    long twoSamples = (1L << (2 * shift)) - 1;
    for (int i = 0; i < pixels; i++) {
      long pixel = (long) Block.LONGS.get(block.in, 3 * inWidth * i);
      if (((pixel ^ (pixel >>> shift)) & twoSamples) == 0) {
        write(block, i, (int) pixel & ((1 << shift) - 1));
      }
    }
  }

  @Override
  public long bytes() {
    return 2L * levels.length * levels[0].length;
  }

  private void write(Block block, int pixel, int level) {
    for (int c = 0; c < levels.length; c++) {
      Block.setSample(block.out, levels.length * pixel + c, outWidth, levels[c][level]);
    }
  }
}
