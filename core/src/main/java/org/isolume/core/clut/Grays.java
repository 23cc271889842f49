package org.isolume.core.clut;

import static org.isolume.core.clut.PixelBlock.PIXELS;

import java.util.Arrays;
import java.util.List;
import org.isolume.core.pipeline.Pipeline;

/** The reference evaluator's answer for every neutral level. */
final class Grays {
  private final char[][] levels;

  Grays(Pipeline pipeline, int maxInput, int colors, int maxOutput) {
    int count = maxInput + 1;
    double[] triples = new double[3 * count];
    Arrays.setAll(triples, i -> Math.floorDiv(i, 3) / (double) maxInput);
    pipeline.applyInPlace(triples, count);
    levels = new char[colors][count];
    for (int level = 0; level < count; level++) {
      for (int c = 0; c < colors; c++) {
        levels[c][level] = (char) PixelBlock.level(triples[3 * level + c], maxOutput);
      }
    }
  }

  static int oneIfNeutral(int red, int green, int blue) {
    return (((red ^ green) | (green ^ blue)) - 1) >>> 31;
  }

  /** For gray input, and for RGB through a pipeline that keeps the channels apart. */
  Kernel alone(int inputColors) {
    return new Kernel(steps -> block -> writeAll(block, inputColors), bytes());
  }

  /** For RGB input, of which the other kernel keeps the pixels that have colour. */
  Kernel beside(Kernel colored) {
    return new Kernel(
        steps -> Step.inTurn(List.of(steps.countNeutrals(), either(colored.step().apply(steps)))),
        bytes() + colored.bytes());
  }

  private Step either(Step colored) {
    return block -> {
      if (block.neutralCount == PIXELS) {
        writeAll(block, 1);
      } else {
        colored.run(block);
        if (block.neutralCount > 0) {
          writeNeutrals(block);
        }
      }
    };
  }

  private void writeAll(PixelBlock block, int inputColors) {
    for (int c = 0; c < levels.length; c++) {
      int[] in = block.in[c % inputColors];
      char[] table = levels[c];
      int[] out = block.out[c];
      for (int i = 0; i < PIXELS; i++) {
        out[i] = table[in[i]];
      }
    }
  }

  /** Lists them first, since a branch on each pixel would often be mispredicted. */
  private void writeNeutrals(PixelBlock block) {
    int[] red = block.in[0];
    int[] green = block.in[1];
    int[] blue = block.in[2];
    int[] neutrals = block.scratch[0];
    int count = 0;
    for (int i = 0; i < PIXELS; i++) {
      neutrals[count] = i;
      count += oneIfNeutral(red[i], green[i], blue[i]);
    }
    for (int c = 0; c < levels.length; c++) {
      char[] table = levels[c];
      int[] out = block.out[c];
      for (int i = 0; i < count; i++) {
        out[neutrals[i]] = table[red[neutrals[i]]];
      }
    }
  }

  private long bytes() {
    return 2L * levels.length * levels[0].length;
  }
}
