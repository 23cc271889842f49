package org.isolume.core.clut.internal.plain;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.clut.internal.block.Step;
import org.isolume.core.clut.internal.steps.Kernel;
import org.isolume.core.color.Xyz;
import org.isolume.core.pipeline.Affine;
import org.isolume.core.pipeline.ColorTable;
import org.isolume.core.pipeline.Curve;
import org.isolume.core.pipeline.Curves;
import org.isolume.core.pipeline.SampledCurve;
import org.isolume.core.pipeline.Stage;

/**
 * Keeps each of a pipeline's curves, matrices and tables, in double precision. It works on no more
 * pixels than a block counts, since it mostly gets the few that single precision leaves.
 */
public final class StagedKernel {
  private final List<Step> steps = new ArrayList<>();
  private final Map<Curve, CurveTable> tables = new HashMap<>();
  private long bytes;

  private StagedKernel() {}

  public static Kernel of(Decoding decoding, int maxOutput) {
    StagedKernel kernel = new StagedKernel();
    kernel.steps.add(decoding::toDoubles);
    decoding.rest().forEach(kernel::add);
    kernel.steps.add(block -> round(block, maxOutput));
    Step all = Step.inTurn(kernel.steps);
    long curves = kernel.tables.values().stream().mapToLong(CurveTable::bytes).sum();
    return new Kernel(steps -> all, decoding.bytes() + kernel.bytes + curves);
  }

  private void add(Stage stage) {
    bytes += stage.bytes();
    if (stage instanceof Curves curves) {
      for (int c = 0; c < 3; c++) {
        add(curves.channels().get(c), c);
      }
    } else if (stage instanceof Affine affine) {
      double[] matrix = affine.matrix().toArray();
      steps.add(block -> multiply(matrix, affine.offset(), block.reals, block.count));
    } else if (stage instanceof ColorTable table && table.tetrahedral()) {
      steps.add(RealTetrahedra.of(table));
    } else {
      steps.add(block -> evaluate(stage, block));
    }
  }

  private void add(Curve curve, int channel) {
    if (curve instanceof SampledCurve sampled) {
      steps.add(block -> follow(sampled, block.reals[channel], block.count));
    } else if (!curve.equals(Curve.IDENTITY)) {
      CurveTable table = tables.computeIfAbsent(curve, CurveTable::new);
      steps.add(block -> table.apply(block.reals[channel], block.count));
    }
  }

  private static void follow(SampledCurve curve, double[] plane, int count) {
    for (int i = 0; i < count; i++) {
      plane[i] = curve.apply(plane[i]);
    }
  }

  private static void multiply(double[] m, Xyz offset, double[][] planes, int count) {
    double[] first = planes[0];
    double[] second = planes[1];
    double[] third = planes[2];
    for (int i = 0; i < count; i++) {
      double x = first[i];
      double y = second[i];
      double z = third[i];
      first[i] = m[0] * x + m[1] * y + m[2] * z + offset.x();
      second[i] = m[3] * x + m[4] * y + m[5] * z + offset.y();
      third[i] = m[6] * x + m[7] * y + m[8] * z + offset.z();
    }
  }

  private static void evaluate(Stage stage, PixelBlock block) {
    double[] triples = block.triples;
    for (int c = 0; c < 3; c++) {
      for (int i = 0; i < block.count; i++) {
        triples[3 * i + c] = block.reals[c][i];
      }
    }
    stage.apply(triples, block.count);
    for (int c = 0; c < 3; c++) {
      for (int i = 0; i < block.count; i++) {
        block.reals[c][i] = triples[3 * i + c];
      }
    }
  }

  private static void round(PixelBlock block, int maxLevel) {
    double scale = maxLevel;
    for (int c = 0; c < 3; c++) {
      double[] plane = block.reals[c];
      int[] levels = block.out[c];
      for (int i = 0; i < block.count; i++) {
        levels[i] = Math.max(0, Math.min(maxLevel, (int) (plane[i] * scale + 0.5)));
      }
    }
  }
}
