package org.isolume.core.icc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isolume.core.Text;
import org.isolume.core.color.Matrix3;
import org.isolume.core.pipeline.Affine;
import org.isolume.core.pipeline.ColorTable;
import org.isolume.core.pipeline.Curve;
import org.isolume.core.pipeline.Curves;
import org.isolume.core.pipeline.Pipeline;
import org.isolume.core.pipeline.SampledCurve;
import org.isolume.core.pipeline.Stage;

/** Reads mft1, mft2, mAB and mBA tags (ICC.1 10.10 to 10.13) into stages on encoded values. */
final class LutReader {
  private final TagData tag;
  private final int inputs;
  private final int outputs;
  private final boolean tetrahedral;
  private final List<Stage> stages = new ArrayList<>();

  private LutReader(TagData tag, int inputs, int outputs, boolean tetrahedral) {
    this.tag = tag;
    this.inputs = inputs;
    this.outputs = outputs;
    this.tetrahedral = tetrahedral;
  }

  static Pipeline read(TagData tag, int inputs, int outputs, boolean labInput) {
    LutReader reader = new LutReader(tag, inputs, outputs, !labInput);
    String type = tag.signature(0);
    if (tag.u8(8) != inputs || tag.u8(9) != outputs) {
      throw tag.damaged(
          Text.format(
              "takes %d channels to %d, but the header says %d to %d",
              tag.u8(8), tag.u8(9), inputs, outputs));
    }
    switch (type) {
      case "mft1" -> reader.legacy(1, 256, 256, 48);
      case "mft2" -> reader.legacy(2, tag.u16(48), tag.u16(50), 52);
      case "mAB " -> {
        reader.curves(28, inputs);
        reader.table();
        reader.curves(20, outputs);
        reader.matrix(outputs);
        reader.curves(12, outputs);
      }
      case "mBA " -> {
        reader.curves(12, inputs);
        reader.matrix(inputs);
        reader.curves(20, inputs);
        reader.table();
        reader.curves(28, outputs);
      }
      default -> throw tag.damaged("has the type '" + type + "', which is not a table");
    }
    return new Pipeline(reader.stages, inputs == 1, outputs == 1);
  }

  private void legacy(int width, int inputSamples, int outputSamples, long start) {
    Matrix3 matrix = tag.matrix(12);
    if (inputs == 3 && !Arrays.equals(matrix.toArray(), Matrix3.IDENTITY.toArray())) {
      stages.add(new Affine(matrix));
    }
    long at = legacyCurves(start, inputs, inputSamples, width);
    int points = tag.u8(10);
    if (points != 0 || inputs != outputs) {
      at = grid(at, new int[] {points, points, points}, width);
    }
    legacyCurves(at, outputs, outputSamples, width);
  }

  private long legacyCurves(long at, int channels, int samples, int width) {
    if (samples < 2) {
      throw tag.damaged("has curves of " + samples + " points");
    }
    List<Curve> curves = new ArrayList<>();
    for (long c = 0; c < 3; c++) {
      curves.add(
          new SampledCurve(tag.samples(at + c % channels * samples * width, samples, width)));
    }
    stages.add(new Curves(curves));
    return at + (long) channels * samples * width;
  }

  private void curves(int pointer, int channels) {
    long at = tag.u32(pointer);
    if (at != 0) {
      stages.add(new CurveReader(tag, at).next(channels));
    } else if (pointer == 12) {
      throw tag.damaged("has no B curves");
    }
  }

  private void matrix(int channels) {
    long at = tag.u32(16);
    if (at != 0) {
      if (channels != 3) {
        throw tag.damaged("has a matrix for one channel");
      }
      stages.add(new Affine(tag.matrix(at), tag.xyz(at + 36)));
    }
  }

  private void table() {
    long at = tag.u32(24);
    if (at != 0) {
      int width = tag.u8(at + 16);
      if (width != 1 && width != 2) {
        throw tag.damaged("has table entries of " + width + " bytes");
      }
      grid(at + 20, new int[] {tag.u8(at), tag.u8(at + 1), tag.u8(at + 2)}, width);
    } else if (inputs != outputs) {
      throw tag.damaged("has no table");
    }
  }

  /** Adds the table, and gives the offset after it. */
  private long grid(long at, int[] points, int width) {
    int nodes = 1;
    for (int axis = 0; axis < inputs; axis++) {
      if (points[axis] < 2) {
        throw tag.damaged("has a grid of " + points[axis] + " points");
      }
      nodes *= points[axis];
    }
    double[] samples = tag.samples(at, (long) nodes * outputs, width);
    if (inputs == 1) {
      List<Curve> curves = new ArrayList<>();
      for (int c = 0; c < 3; c++) {
        int channel = c % outputs;
        curves.add(
            new SampledCurve(
                IntStream.range(0, nodes)
                    .mapToDouble(i -> samples[i * outputs + channel])
                    .toArray()));
      }
      stages.add(new Curves(curves));
    } else {
      float[] values = new float[3 * nodes];
      for (int i = 0; i < values.length; i++) {
        values[i] = (float) samples[outputs == 3 ? i : i / 3];
      }
      stages.add(new ColorTable(points, values, tetrahedral));
    }
    return at + (long) samples.length * width;
  }
}
