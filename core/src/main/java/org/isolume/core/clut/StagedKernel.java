package org.isolume.core.clut;

import static org.isolume.core.clut.PixelBlock.PIXELS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.isolume.core.color.Xyz;
import org.isolume.core.pipeline.Affine;
import org.isolume.core.pipeline.ColorTable;
import org.isolume.core.pipeline.Curve;
import org.isolume.core.pipeline.Curves;
import org.isolume.core.pipeline.Pipeline;
import org.isolume.core.pipeline.SampledCurve;
import org.isolume.core.pipeline.Stage;

/**
 * Keeps each of a pipeline's curves, matrices and tables, in double precision. Resampling two
 * tables, or a matrix with clipping, into one table would be faster, but several levels out near
 * black and the gamut's edge.
 */
final class StagedKernel {
  private final List<Step> steps = new ArrayList<>();
  private final Map<Curve, CurveTable> tables = new HashMap<>();
  private long bytes;

  private StagedKernel() {}

  static Kernel of(Pipeline pipeline, int maxInput, int maxOutput) {
    StagedKernel kernel = new StagedKernel();
    List<Stage> leading = pipeline.stages().stream().takeWhile(Curves.class::isInstance).toList();
    kernel.addDecoding(leading, maxInput);
    List<Stage> rest = pipeline.stages().subList(leading.size(), pipeline.stages().size());
    Kernel encoding =
        !rest.isEmpty() && rest.get(rest.size() - 1) instanceof Curves last
            ? Encoding.of(last, maxOutput)
            : null;
    rest.subList(0, rest.size() - (encoding == null ? 0 : 1)).forEach(kernel::add);
    Step front = Step.inTurn(kernel.steps);
    Kernel end =
        encoding != null ? encoding : new Kernel(steps -> block -> round(block, maxOutput), 0);
    return new Kernel(
        steps -> Step.inTurn(List.of(front, end.step().apply(steps))),
        kernel.bytes
            + end.bytes()
            + kernel.tables.values().stream().mapToLong(CurveTable::bytes).sum());
  }

  private void addDecoding(List<Stage> curves, int maxInput) {
    double[][] decoded = new double[3][maxInput + 1];
    for (int c = 0; c < 3; c++) {
      Curve curve = TableKernel.joined(curves, c);
      Arrays.setAll(decoded[c], level -> curve.apply(level / (double) maxInput));
      if (c > 0 && Arrays.equals(decoded[c], decoded[0])) {
        decoded[c] = decoded[0];
      } else {
        bytes += 8L * decoded[c].length;
      }
    }
    steps.add(
        block -> {
          for (int c = 0; c < 3; c++) {
            decode(decoded[c], block.in[c], block.reals[c]);
          }
        });
  }

  private void add(Stage stage) {
    bytes += stage.bytes();
    if (stage instanceof Curves curves) {
      for (int c = 0; c < 3; c++) {
        add(curves.channels().get(c), c);
      }
    } else if (stage instanceof Affine affine) {
      double[] matrix = affine.matrix().toArray();
      steps.add(block -> multiply(matrix, affine.offset(), block.reals));
    } else if (stage instanceof ColorTable table && table.tetrahedral()) {
      steps.add(RealTetrahedra.of(table));
    } else {
      steps.add(block -> evaluate(stage, block));
    }
  }

  private void add(Curve curve, int channel) {
    if (curve instanceof SampledCurve sampled) {
      steps.add(block -> follow(sampled, block.reals[channel]));
    } else if (!curve.equals(Curve.IDENTITY)) {
      CurveTable table = tables.computeIfAbsent(curve, CurveTable::new);
      steps.add(block -> table.apply(block.reals[channel]));
    }
  }

  private static void decode(double[] table, int[] levels, double[] plane) {
    for (int i = 0; i < PIXELS; i++) {
      plane[i] = table[levels[i]];
    }
  }

  private static void follow(SampledCurve curve, double[] plane) {
    for (int i = 0; i < PIXELS; i++) {
      plane[i] = curve.apply(plane[i]);
    }
  }

  private static void multiply(double[] m, Xyz offset, double[][] planes) {
    double[] first = planes[0];
    double[] second = planes[1];
    double[] third = planes[2];
    for (int i = 0; i < PIXELS; i++) {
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
      for (int i = 0; i < PIXELS; i++) {
        triples[3 * i + c] = block.reals[c][i];
      }
    }
    stage.apply(triples, block.count);
    for (int c = 0; c < 3; c++) {
      for (int i = 0; i < PIXELS; i++) {
        block.reals[c][i] = triples[3 * i + c];
      }
    }
  }

  private static void round(PixelBlock block, int maxLevel) {
    double scale = maxLevel;
    for (int c = 0; c < 3; c++) {
      double[] plane = block.reals[c];
      int[] levels = block.out[c];
      for (int i = 0; i < PIXELS; i++) {
        levels[i] = Math.max(0, Math.min(maxLevel, (int) (plane[i] * scale + 0.5)));
      }
    }
  }
}
