package org.isolume.core.clut;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.clut.internal.accelerators.Accelerators;
import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.clut.internal.block.Step;
import org.isolume.core.clut.internal.plain.Grays;
import org.isolume.core.clut.internal.steps.Kernel;
import org.isolume.core.clut.internal.steps.Steps;
import org.isolume.core.pipeline.Pipeline;

/** Chooses a pipeline's kernel, and adds the steps from the input's bytes and to the output's. */
final class FrameKernel {
  private FrameKernel() {}

  static Kernel of(Pipeline pipeline, Conversion conversion) {
    PixelLayout input = conversion.input();
    PixelLayout output = conversion.output();
    int maxLevel = conversion.dither() ? Dither.FINE_LEVELS : output.maxLevel();
    Grays grays = new Grays(pipeline, input.maxLevel(), output.colors(), maxLevel);
    Kernel colors =
        input.colors() == 1 || Grays.keepsChannelsApart(pipeline)
            ? grays.alone(input.colors())
            : grays.beside(Accelerators.kernel(pipeline, input.bits(), maxLevel));
    return new Kernel(
        steps -> around(colors.step().apply(steps), conversion, steps), colors.bytes());
  }

  private static Step around(Step colors, Conversion conversion, Steps steps) {
    PixelLayout input = conversion.input();
    PixelLayout output = conversion.output();
    List<Step> all = new ArrayList<>(List.of(steps.split(input.packing())));
    if (input.bits() % 8 != 0) {
      all.add(block -> requireInRange(block, input));
    }
    all.add(colors);
    if (conversion.dither()) {
      all.add(new Dither(output));
    }
    if (input.alpha()) {
      all.add(block -> copyAlpha(block, input, output));
    }
    all.add(steps.merge(output.packing()));
    return Step.inTurn(all);
  }

  private static void requireInRange(PixelBlock block, PixelLayout input) {
    for (int c = 0; c < input.channels(); c++) {
      int bits = 0;
      for (int sample : block.in[c]) {
        bits |= sample;
      }
      if (bits > input.maxLevel()) {
        throw new BadInputException(
            Text.format(
                "A sample is %d, which does not fit %d bits.",
                Arrays.stream(block.in[c]).max().orElseThrow(), input.bits()));
      }
    }
  }

  private static void copyAlpha(PixelBlock block, PixelLayout input, PixelLayout output) {
    int[] from = block.in[input.colors()];
    int[] to = block.out[output.colors()];
    if (input.bits() == output.bits()) {
      System.arraycopy(from, 0, to, 0, PixelBlock.PIXELS);
      return;
    }
    long scale = Math.round(0x1p40 * output.maxLevel() / input.maxLevel());
    for (int i = 0; i < PixelBlock.PIXELS; i++) {
      to[i] = (int) ((from[i] * scale + (1L << 39)) >> 40);
    }
  }
}
