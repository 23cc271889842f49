package org.isolume.core.clut;

import static org.isolume.core.clut.Block.PIXELS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.isolume.core.pipeline.ColorTable;
import org.isolume.core.pipeline.Curve;
import org.isolume.core.pipeline.Curves;
import org.isolume.core.pipeline.Pipeline;
import org.isolume.core.pipeline.Stage;
import org.jspecify.annotations.Nullable;

/** The fast path: input curves, one tetrahedral table and output curves. */
final class TableKernel implements Kernel {
  private final float[][] positions = new float[3][];
  private final Grid grid;
  private final OutputCurves curves;
  private final GrayKernel gray;
  private final Interpolator interpolator;
  private final boolean wideInput;
  private final boolean wideOutput;

  private TableKernel(
      Pipeline pipeline,
      int tableAt,
      OutputCurves curves,
      Conversion conversion,
      Interpolator interpolator) {
    ColorTable table = (ColorTable) pipeline.stages().get(tableAt);
    this.curves = curves;
    this.interpolator = interpolator;
    grid = new Grid(table);
    gray = new GrayKernel(pipeline, conversion.input(), conversion.output());
    wideInput = conversion.input().sampleBytes() == 2;
    wideOutput = conversion.output().sampleBytes() == 2;
    int max = conversion.input().maxLevel();
    Curves before = joined(pipeline.stages().subList(0, tableAt));
    for (int c = 0; c < 3; c++) {
      float[] plane = new float[max + 1];
      for (int level = 0; level <= max; level++) {
        plane[level] =
            (float)
                (Curve.clamp(before.channels().get(c).apply(level / (double) max))
                    * (table.points(c) - 1));
      }
      positions[c] = c > 0 && Arrays.equals(plane, positions[0]) ? positions[0] : plane;
    }
  }

  /** Null if the pipeline has another shape, or output curves too steep to tabulate. */
  static @Nullable Kernel of(Pipeline pipeline, Conversion conversion, Interpolator interpolator) {
    List<Stage> stages = pipeline.stages();
    List<Stage> mixing = stages.stream().filter(stage -> !(stage instanceof Curves)).toList();
    if (mixing.size() != 1
        || !(mixing.get(0) instanceof ColorTable table)
        || !table.tetrahedral()
        || table.points(0) * table.points(1) * table.points(2) > Grid.MAX_NODES
        || conversion.output().colors() != 3) {
      return null;
    }
    int at = stages.indexOf(table);
    OutputCurves curves =
        OutputCurves.of(joined(stages.subList(at + 1, stages.size())), conversion.output());
    return curves == null ? null : new TableKernel(pipeline, at, curves, conversion, interpolator);
  }

  @Override
  public void run(Block block, int pixels) {
    boolean neutrals =
        wideInput ? readWide(block.in, block.positions) : readNarrow(block.in, block.positions);
    interpolator.interpolate(grid, curves, block, pixels);
    if (wideOutput) {
      writeWide(block.places, block.out);
    } else {
      writeNarrow(block.places, block.out);
    }
    if (neutrals) {
      gray.overwriteNeutrals(block, pixels);
    }
  }

  @Override
  public long bytes() {
    return 4L * grid.nodes.length + 12L * positions[0].length + 6L * curves.last + gray.bytes();
  }

  /** Fills the planes of positions, and tells whether any pixel is neutral. */
  private boolean readNarrow(byte[] in, float[] planes) {
    float[] red = positions[0];
    float[] green = positions[1];
    float[] blue = positions[2];
    int neutral = 0;
    for (int i = 0; i < PIXELS; i++) {
      int r = in[3 * i] & 0xFF;
      int g = in[3 * i + 1] & 0xFF;
      int b = in[3 * i + 2] & 0xFF;
      neutral |= ((r ^ g) | (g ^ b)) - 1;
      planes[i] = red[r];
      planes[PIXELS + i] = green[g];
      planes[2 * PIXELS + i] = blue[b];
    }
    return neutral < 0;
  }

  private boolean readWide(byte[] in, float[] planes) {
    float[] red = positions[0];
    float[] green = positions[1];
    float[] blue = positions[2];
    int neutral = 0;
    for (int i = 0; i < PIXELS; i++) {
      long pixel = (long) Block.LONGS.get(in, 6 * i);
      int r = (char) pixel;
      int g = (int) pixel >>> 16;
      int b = (char) (pixel >>> 32);
      neutral |= ((r ^ g) | (g ^ b)) - 1;
      planes[i] = red[r];
      planes[PIXELS + i] = green[g];
      planes[2 * PIXELS + i] = blue[b];
    }
    return neutral < 0;
  }

  private void writeNarrow(int[] places, byte[] out) {
    char[] red = curves.levels[0];
    char[] green = curves.levels[1];
    char[] blue = curves.levels[2];
    for (int i = 0; i < PIXELS; i++) {
      out[3 * i] = (byte) red[places[4 * i]];
      out[3 * i + 1] = (byte) green[places[4 * i + 1]];
      out[3 * i + 2] = (byte) blue[places[4 * i + 2]];
    }
  }

  private void writeWide(int[] places, byte[] out) {
    char[] red = curves.levels[0];
    char[] green = curves.levels[1];
    char[] blue = curves.levels[2];
    for (int i = 0; i < PIXELS; i++) {
      Block.LONGS.set(
          out,
          6 * i,
          red[places[4 * i]]
              | ((long) green[places[4 * i + 1]] << 16)
              | ((long) blue[places[4 * i + 2]] << 32));
    }
  }

  private static Curves joined(List<Stage> stages) {
    List<Curve> channels = new ArrayList<>();
    for (int c = 0; c < 3; c++) {
      Curve all = Curve.IDENTITY;
      for (Stage stage : stages) {
        Curve before = all;
        Curve next = ((Curves) stage).channels().get(c);
        all = x -> next.apply(before.apply(x));
      }
      channels.add(all);
    }
    return new Curves(channels);
  }
}
