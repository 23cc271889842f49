package org.isolume.core.clut;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.isolume.core.pipeline.Curves;
import org.isolume.core.pipeline.Pipeline;
import org.isolume.core.pipeline.Stage;
import org.jspecify.annotations.Nullable;

/**
 * Runs any pipeline stage by stage in double precision. Resampling two tables, or a matrix with
 * clipping, into one table would be faster, but several levels out near black and the gamut's edge.
 */
final class StagedKernel implements Kernel {
  private final double[] decoded;
  private final Pipeline middle;
  private final @Nullable OutputCurves curves;
  private final GrayKernel gray;
  private final PixelLayout input;
  private final PixelLayout output;

  StagedKernel(Pipeline pipeline, Conversion conversion) {
    input = conversion.input();
    output = conversion.output();
    gray = new GrayKernel(pipeline, input, output);
    List<Stage> stages = new ArrayList<>(pipeline.stages());
    decoded = new double[3 * (input.maxLevel() + 1)];
    Arrays.setAll(decoded, i -> Math.floorDiv(i, 3) / (double) input.maxLevel());
    while (!stages.isEmpty() && stages.get(0) instanceof Curves) {
      stages.remove(0).apply(decoded, input.maxLevel() + 1);
    }
    int last = stages.size() - 1;
    curves =
        last >= 0 && stages.get(last) instanceof Curves encoding
            ? OutputCurves.of(encoding, output)
            : null;
    middle = new Pipeline(curves == null ? stages : stages.subList(0, last), false, false);
  }

  @Override
  public void run(Block block, int pixels) {
    double[] triples = block.triples;
    int inWidth = input.sampleBytes();
    for (int c = 0; c < 3; c++) {
      for (int i = c; i < 3 * pixels; i += 3) {
        triples[i] = decoded[3 * Block.sample(block.in, i, inWidth) + c];
      }
    }
    middle.applyInPlace(triples, pixels);
    int colors = output.colors();
    int outWidth = output.sampleBytes();
    for (int c = 0; c < colors; c++) {
      for (int i = 0; i < pixels; i++) {
        double value = triples[3 * i + c];
        Block.setSample(
            block.out,
            colors * i + c,
            outWidth,
            curves == null
                ? Block.level(value, output.maxLevel())
                : curves.levels[c][curves.place((float) value)]);
      }
    }
    gray.overwriteNeutrals(block, pixels);
  }

  @Override
  public long bytes() {
    return 8L * decoded.length
        + (curves == null ? 0 : 6L * curves.last)
        + gray.bytes()
        + middle.stages().stream().mapToLong(Stage::bytes).sum();
  }
}
