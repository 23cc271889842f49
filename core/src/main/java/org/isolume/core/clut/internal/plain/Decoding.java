package org.isolume.core.clut.internal.plain;

import java.util.Arrays;
import java.util.List;
import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.clut.internal.block.Step;
import org.isolume.core.clut.internal.floats.FloatTable;
import org.isolume.core.clut.internal.integers.Shaper;
import org.isolume.core.clut.internal.steps.Kernel;
import org.isolume.core.pipeline.Curve;
import org.isolume.core.pipeline.Curves;
import org.isolume.core.pipeline.Pipeline;
import org.isolume.core.pipeline.Stage;

/** A pipeline's leading curves, tabulated for every input level. */
public final class Decoding {
  private static final float[] NO_ERRORS = new float[PixelBlock.PIXELS];

  private final double[][] doubles = new double[3][];
  private final List<Stage> rest;
  private long bytes;

  public Decoding(Pipeline pipeline, int maxInput) {
    List<Stage> leading = pipeline.stages().stream().takeWhile(Curves.class::isInstance).toList();
    rest = pipeline.stages().subList(leading.size(), pipeline.stages().size());
    for (int c = 0; c < 3; c++) {
      Curve curve = joined(leading, c);
      doubles[c] = new double[maxInput + 1];
      for (int level = 0; level <= maxInput; level++) {
        doubles[c][level] = curve.apply(level / (double) maxInput);
      }
      if (c > 0 && Arrays.equals(doubles[c], doubles[0])) {
        doubles[c] = doubles[0];
      } else {
        bytes += 8L * doubles[c].length;
      }
    }
  }

  /** The stages after the curves. The first is a matrix or a table, and allows for a rounding. */
  public List<Stage> rest() {
    return rest;
  }

  /** The largest magnitude of a result. */
  public double largest() {
    double largest = 0;
    for (double[] table : doubles) {
      for (double value : table) {
        largest = Math.max(largest, Math.abs(value));
      }
    }
    return largest;
  }

  public long bytes() {
    return bytes;
  }

  void toDoubles(PixelBlock block) {
    for (int c = 0; c < 3; c++) {
      double[] table = doubles[c];
      int[] levels = block.in[c];
      double[] plane = block.reals[c];
      for (int i = 0; i < block.count; i++) {
        plane[i] = table[levels[i]];
      }
    }
  }

  public Kernel toFloats() {
    float[][] tables = new float[3][];
    for (int c = 0; c < 3; c++) {
      tables[c] = c > 0 && doubles[c] == doubles[0] ? tables[0] : new float[doubles[c].length];
      for (int level = 0; level < doubles[c].length; level++) {
        tables[c][level] = (float) doubles[c][level];
      }
    }
    Step step =
        block -> {
          for (int c = 0; c < 3; c++) {
            lookUp(tables[c], block.in[c], block.values[c], block.span());
          }
          clearErrors(block);
        };
    return new Kernel(steps -> step, bytes / 2);
  }

  /** For a table that comes next. */
  public Kernel toPositions(FloatTable table) {
    int[][] tables = new int[3][doubles[0].length];
    for (int c = 0; c < 3; c++) {
      for (int level = 0; level < doubles[c].length; level++) {
        tables[c][level] = table.position(c, doubles[c][level]);
      }
      tables[c] = Arrays.equals(tables[c], tables[0]) ? tables[0] : tables[c];
    }
    Step step =
        block -> {
          for (int c = 0; c < 3; c++) {
            Shaper.lookUp(tables[c], 0, block.in[c], block.out[c], block.span());
          }
          clearErrors(block);
        };
    return new Kernel(steps -> step, 12L * tables[0].length);
  }

  private static void clearErrors(PixelBlock block) {
    System.arraycopy(NO_ERRORS, 0, block.errors, 0, block.span());
    block.certain = false;
  }

  /** The mask, once it is known to fit the array, spares the check of each index. */
  private static void lookUp(float[] table, int[] levels, float[] plane, int span) {
    int mask = table.length - 1;
    for (int i = 0; i < span && mask >= 0; i++) {
      plane[i] = table[levels[i] & mask];
    }
  }

  /** One channel of stages that are all curves. */
  public static Curve joined(List<Stage> stages, int channel) {
    return stages.stream()
        .map(stage -> ((Curves) stage).channels().get(channel))
        .reduce((first, next) -> x -> next.apply(first.apply(x)))
        .orElse(Curve.IDENTITY);
  }
}
