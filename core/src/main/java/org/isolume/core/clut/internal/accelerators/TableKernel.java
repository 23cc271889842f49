package org.isolume.core.clut.internal.accelerators;

import java.util.Arrays;
import java.util.List;
import org.isolume.core.clut.internal.block.Step;
import org.isolume.core.clut.internal.integers.Grid;
import org.isolume.core.clut.internal.integers.Shaper;
import org.isolume.core.clut.internal.plain.Decoding;
import org.isolume.core.clut.internal.steps.Kernel;
import org.isolume.core.pipeline.ColorTable;
import org.isolume.core.pipeline.Curve;
import org.isolume.core.pipeline.Curves;
import org.isolume.core.pipeline.Pipeline;
import org.isolume.core.pipeline.Stage;
import org.jspecify.annotations.Nullable;

/**
 * The fast path for links: input curves, one tetrahedral table and output curves, all in whole
 * numbers. It adds up what each rounding can do to the result, and declines a transform that they
 * would spoil.
 */
public final class TableKernel {

  private final ColorTable table;
  private final int maxLevel;

  /** The error, before the last rounding, that leaves a result within 1 level, or 8 of 65,535. */
  private final double allowed;

  /** Null if they are folded into the grid. */
  private Shaper @Nullable [] outputCurves;

  private Grid grid;

  /** The most output levels that the grid's whole range would come to at its steepest. */
  private double gain;

  private double error;

  private TableKernel(ColorTable table, int maxLevel) {
    this.table = table;
    this.maxLevel = maxLevel;
    grid = new Grid(table, 0);
    allowed = Math.max(0.9, 7.5 * maxLevel / 65_535);
  }

  /** Null if the pipeline has another shape, or needs more precision. */
  public static @Nullable Kernel of(Pipeline pipeline, int inputBits, int maxLevel) {
    List<Stage> stages = pipeline.stages();
    List<Stage> mixing = stages.stream().filter(stage -> !(stage instanceof Curves)).toList();
    if (mixing.size() != 1 || !(mixing.get(0) instanceof ColorTable table) || !Grid.holds(table)) {
      return null;
    }
    int at = stages.indexOf(table);
    TableKernel kernel = new TableKernel(table, maxLevel);
    kernel.fitOutput(stages.subList(at + 1, stages.size()));
    Kernel input = kernel.fitInput(stages.subList(0, at), inputBits);
    return kernel.error <= kernel.allowed
        ? assemble(input, kernel.grid, kernel.outputCurves)
        : null;
  }

  private void fitOutput(List<Stage> stages) {
    int sampleBits = maxLevel < 1024 ? 16 : 18;
    int last = Grid.MAX_VALUE << (sampleBits - 16);
    Curve[] curves = new Curve[3];
    double[][] samples = new double[3][last + 1];
    double bend = 0;
    for (int c = 0; c < 3; c++) {
      Curve curve = Decoding.joined(stages, c);
      curves[c] = x -> maxLevel * Curve.clamp(curve.apply(x));
      for (int i = 0; i <= last; i++) {
        samples[c][i] = curves[c].apply(grid.low + (grid.high - grid.low) * i / last);
      }
      bend = Math.max(bend, bend(samples[c], (int) Math.ceil(grid.spread(c) * last)));
    }
    if (bend <= allowed / 4) {
      fold(curves);
      error = bend;
    } else {
      outputCurves = new Shaper[3];
      for (int c = 0; c < 3; c++) {
        gain = Math.max(gain, steepest(curves[c], samples[c]));
        outputCurves[c] = Shaper.fit(samples[c], 32, maxLevel, sampleBits - 2, allowed / 2);
        error =
            Math.max(error, outputCurves[c].error(samples[c], allowed) + outputCurves[c].grain());
      }
    }
    error += gain * grid.error;
  }

  /** Output curves that are all but straight across every cell can be applied to the nodes. */
  private void fold(Curve[] curves) {
    int places = Integer.numberOfLeadingZeros(maxLevel) - 16;
    gain = Math.scalb((double) Grid.MAX_VALUE, -places);
    int[] points = {table.points(0), table.points(1), table.points(2)};
    float[] values = new float[3 * points[0] * points[1] * points[2]];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) (curves[i % 3].apply(table.value(i / 3, i % 3)) / gain);
    }
    grid = new Grid(new ColorTable(points, values, true), 16 + places);
  }

  /** How far a curve can lie from its chord over any stretch of so many samples. */
  private static double bend(double[] samples, int stretch) {
    int step = stretch / 8 + 1;
    double worst = 0;
    for (int from = 0; from < samples.length - 1; from += step) {
      int to = Math.min(samples.length - 1, from + stretch + step);
      double slope = (samples[to] - samples[from]) / (to - from);
      double above = 0;
      double below = 0;
      for (int i = from; i < to; i++) {
        double off = samples[i] - samples[from] - slope * (i - from);
        above = Math.max(above, off);
        below = Math.min(below, off);
      }
      worst = Math.max(worst, above - below);
    }
    return worst;
  }

  private double steepest(Curve curve, double[] samples) {
    int last = samples.length - 1;
    // A power curve is steeper at its end than any two samples show.
    double nudge = (grid.high - grid.low) * 0x1p-32;
    double most =
        0x1p32
            * Math.max(
                Math.abs(curve.apply(grid.low + nudge) - samples[0]),
                Math.abs(curve.apply(grid.high - nudge) - samples[last]));
    for (int i = 0; i < last; i++) {
      most = Math.max(most, Math.abs(samples[i + 1] - samples[i]) * last);
    }
    return most;
  }

  private Kernel fitInput(List<Stage> stages, int inputBits) {
    // The output levels that one unit of a position, on every axis at once, can come to.
    double effect =
        gain * Math.max(grid.spread(0), Math.max(grid.spread(1), grid.spread(2))) / Grid.CELL;
    int[] ends = new int[3];
    Arrays.setAll(ends, axis -> (table.points(axis) - 1) * Grid.CELL);
    InputCurves input = InputCurves.fit(stages, ends, inputBits, (allowed - error) / effect);
    error += effect * input.error();
    return input.kernel();
  }

  private static Kernel assemble(Kernel input, Grid grid, Shaper @Nullable [] outputCurves) {
    return new Kernel(
        steps -> {
          Step both = Step.inTurn(List.of(input.step().apply(steps), steps.interpolate(grid)));
          return outputCurves == null
              ? both
              : Step.inTurn(List.of(both, steps.shape(outputCurves, false)));
        },
        input.bytes()
            + 8L * grid.nodes.length
            + (outputCurves == null ? 0 : Shaper.bytes(outputCurves)));
  }
}
