package org.isolume.core.clut.internal.plain;

import static org.isolume.core.clut.internal.block.PixelBlock.PIXELS;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.clut.internal.block.Step;
import org.isolume.core.clut.internal.steps.Kernel;
import org.isolume.core.pipeline.ColorTable;
import org.isolume.core.pipeline.Curves;
import org.isolume.core.pipeline.Pipeline;
import org.isolume.core.pipeline.Stage;

/** The reference evaluator's answer for every neutral level. */
public final class Grays {
  private final char[][] levels;

  public Grays(Pipeline pipeline, int maxInput, int colors, int maxOutput) {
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

  /** For gray input, and for RGB through a pipeline that keeps the channels apart. */
  public Kernel alone(int inputColors) {
    return new Kernel(steps -> block -> writeAll(block, inputColors), bytes());
  }

  /** For RGB input, of which the other kernel keeps the pixels that have colour. */
  public Kernel beside(Kernel colored) {
    return new Kernel(
        steps -> Step.inTurn(List.of(steps.markNeutrals(), either(colored.step().apply(steps)))),
        bytes() + colored.bytes());
  }

  private Step either(Step colored) {
    return block -> {
      if (allMarked(block)) {
        writeAll(block, 1);
      } else {
        colored.run(block);
        writeNeutrals(block);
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

  private static boolean allMarked(PixelBlock block) {
    int all = -1;
    for (int bits : block.marks) {
      all &= bits;
    }
    return all == -1;
  }

  private void writeNeutrals(PixelBlock block) {
    int[] red = block.in[0];
    int[] neutrals = block.scratch[0];
    int count = block.listMarked(neutrals);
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

  public static boolean keepsChannelsApart(Pipeline pipeline) {
    return pipeline.stages().stream().allMatch(Grays::keepsChannelsApart);
  }

  /** True of a gray calibration, whose table does nothing or holds three curves. */
  private static boolean keepsChannelsApart(Stage stage) {
    if (!(stage instanceof ColorTable table)) {
      return stage instanceof Curves;
    }
    int strideY = table.points(2);
    int strideX = strideY * table.points(1);
    return IntStream.range(0, strideX * table.points(0))
        .allMatch(
            node ->
                table.value(node, 0) == table.value(node - node % strideX, 0)
                    && table.value(node, 1) == table.value(node % strideX - node % strideY, 1)
                    && table.value(node, 2) == table.value(node % strideY, 2));
  }
}
