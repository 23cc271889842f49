package org.isolume.core.clut.internal.accelerators;

import java.util.ArrayList;
import java.util.List;
import org.isolume.core.clut.internal.block.Step;
import org.isolume.core.clut.internal.floats.FloatCheck;
import org.isolume.core.clut.internal.floats.FloatCurves;
import org.isolume.core.clut.internal.floats.FloatMatrix;
import org.isolume.core.clut.internal.floats.FloatPositions;
import org.isolume.core.clut.internal.floats.FloatRounding;
import org.isolume.core.clut.internal.floats.FloatStage;
import org.isolume.core.clut.internal.floats.FloatTable;
import org.isolume.core.clut.internal.floats.FourthPowers;
import org.isolume.core.clut.internal.floats.FourthRoots;
import org.isolume.core.clut.internal.integers.Cubes;
import org.isolume.core.clut.internal.plain.Decoding;
import org.isolume.core.clut.internal.plain.StagedKernel;
import org.isolume.core.clut.internal.steps.Kernel;
import org.isolume.core.clut.internal.steps.Steps;
import org.isolume.core.pipeline.Affine;
import org.isolume.core.pipeline.ColorTable;
import org.isolume.core.pipeline.Curves;
import org.isolume.core.pipeline.LabConversion;
import org.isolume.core.pipeline.Pipeline;
import org.isolume.core.pipeline.RoundedTable;
import org.isolume.core.pipeline.SampledCurve;
import org.isolume.core.pipeline.Stage;
import org.jspecify.annotations.Nullable;

/**
 * The fast path for any pipeline: each of its stages in single precision, with a running bound on
 * each pixel's error. The few pixels whose bound passes the tolerance, which lie at the gamut's
 * edge, are done again by the {@link StagedKernel}.
 */
public final class FloatKernel {
  /** Connection-space values go up to 2. It only guides how far the curves' gains reach. */
  private static final double LARGEST_VALUE = 2;

  private final List<FloatStage> stages = new ArrayList<>();
  private final double tolerance;

  private FloatKernel(double tolerance) {
    this.tolerance = tolerance;
  }

  /** Null if a table or a value is too large for single precision. */
  public static @Nullable Kernel of(Pipeline pipeline, int inputBits, int maxOutput) {
    Decoding decoding = new Decoding(pipeline, (1 << inputBits) - 1);
    List<Stage> rest = simplified(decoding.rest());
    if (!fitsFloats(rest, decoding.largest() + 1)) {
      return null;
    }
    Kernel exact = StagedKernel.of(decoding, maxOutput);
    // Before the last rounding: within 1 level, or 8 of 65,535.
    double tolerance = Math.max(0.98 / maxOutput, 7.9 / 65_535);
    int last = rest.size() - 1;
    OutputLevels levels = last > 0 ? OutputLevels.of(rest.get(last), maxOutput, tolerance) : null;
    FloatKernel kernel = new FloatKernel(levels == null ? tolerance : levels.tolerance());
    kernel.addAll(levels == null ? rest : rest.subList(0, last));
    kernel.addCheck();
    List<FloatStage> stages = kernel.stages;
    stages.add(
        new FloatRounding(
            levels == null ? maxOutput : levels.lastIndex(), (float) kernel.tolerance));
    Kernel start =
        stages.stream().filter(stage -> !(stage instanceof FloatCheck)).findFirst().orElseThrow()
                instanceof FloatTable table
            ? decoding.toPositions(table)
            : decoding.toFloats();
    return new Kernel(
        steps -> inTurn(start, stages, levels, exact, steps),
        start.bytes()
            + (levels == null ? 0 : levels.bytes())
            + exact.bytes()
            + stages.stream().mapToLong(FloatStage::bytes).sum());
  }

  /** Whether the tables' sizes suit, and no value can come near overflowing a float. */
  private static boolean fitsFloats(List<Stage> stages, double largestInput) {
    double largest = largestInput;
    for (Stage stage : stages) {
      ColorTable table = table(stage);
      if (table != null && !FloatTable.holds(table)) {
        return false;
      }
      largest *= stage instanceof Affine affine ? 1 + new FloatMatrix(affine).size() : 1;
    }
    return largest < 1e15;
  }

  private static Step inTurn(
      Kernel start,
      List<FloatStage> stages,
      @Nullable OutputLevels levels,
      Kernel exact,
      Steps steps) {
    List<Step> all = new ArrayList<>(List.of(start.step().apply(steps)));
    for (FloatStage stage : stages) {
      if (stage instanceof FloatTable table) {
        all.add(
            table.tetrahedral
                ? steps.interpolate(table.grid)
                : block -> Cubes.blend(table.grid, block));
      }
      all.add(steps.form(stage));
    }
    if (levels != null) {
      all.add(levels);
    }
    all.add(new Doubtful(exact.step().apply(steps)));
    return Step.inTurn(all);
  }

  private void addAll(List<Stage> pipeline) {
    for (int i = 0; i < pipeline.size(); i++) {
      Stage stage = pipeline.get(i);
      ColorTable table = table(stage);
      if (table != null) {
        FloatTable made = new FloatTable(table, stage instanceof RoundedTable, i == 0);
        if (i > 0) {
          addPositions(pipeline.get(i - 1), made);
        }
        stages.add(made);
      } else if (stage instanceof Affine affine) {
        stages.add(new FloatMatrix(affine));
      } else if (i + 1 == pipeline.size() || table(pipeline.get(i + 1)) == null) {
        addCurves((Curves) stage);
      }
    }
  }

  /**
   * Curves before a table are added here, since fourth roots become one stage with their matrix.
   */
  private void addPositions(Stage before, FloatTable table) {
    if (before instanceof Curves curves) {
      int last = stages.size() - 1;
      FourthRoots roots =
          last >= 0 && stages.get(last) instanceof FloatMatrix matrix
              ? FourthRoots.of(matrix, curves, table)
              : null;
      if (roots != null) {
        stages.set(last, roots);
        return;
      }
      addCurves(curves);
    }
    stages.add(new FloatPositions(table));
  }

  private void addCurves(Curves curves) {
    FourthPowers powers = FourthPowers.of(curves);
    double reach = Math.min(1.1 * worstError(0, 0), tolerance);
    stages.add(powers != null ? powers : new FloatCurves(curves, reach));
  }

  /** Before the last table or, if none follows the last matrix, after that matrix. */
  private void addCheck() {
    int at = stages.size();
    while (at > 0 && stages.get(at - 1) instanceof FloatCurves) {
      at--;
    }
    at -= at > 0 && stages.get(at - 1) instanceof FloatTable ? 1 : 0;
    for (double harmless = tolerance; harmless > FloatStage.ROUNDING; harmless *= 0.9) {
      if (worstError(at, harmless) <= 0.99 * tolerance) {
        stages.add(at, new FloatCheck((float) harmless));
        return;
      }
    }
  }

  private double worstError(int from, double before) {
    double worst = before;
    for (FloatStage stage : stages.subList(from, stages.size())) {
      worst = stage.worstError(worst, LARGEST_VALUE);
    }
    return worst;
  }

  private static @Nullable ColorTable table(Stage stage) {
    return stage instanceof RoundedTable rounded
        ? rounded.table()
        : stage instanceof ColorTable table ? table : null;
  }

  /** In curves, matrices and tables alone, and without the straight curves after a table. */
  private static List<Stage> simplified(List<Stage> stages) {
    List<Stage> plain = new ArrayList<>();
    for (int i = 0; i < stages.size(); i++) {
      Stage stage = stages.get(i);
      if (stage instanceof LabConversion conversion) {
        plain.addAll(conversion.inStages());
      } else if (i == 0 || !changesNothing(stage, stages.get(i - 1))) {
        plain.add(stage);
      }
    }
    return new Pipeline(plain, false, false).stages();
  }

  private static boolean changesNothing(Stage stage, Stage before) {
    boolean words = before instanceof RoundedTable;
    return stage instanceof Curves curves
        && curves.channels().stream()
            .allMatch(
                curve ->
                    curve instanceof SampledCurve sampled
                        && sampled.isStraight()
                        && (words || !sampled.isInSixteenBits()))
        && (words || (before instanceof ColorTable table && FloatTable.liesWithin(table, 0, 1)));
  }
}
