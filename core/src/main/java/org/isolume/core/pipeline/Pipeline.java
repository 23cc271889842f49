package org.isolume.core.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A colour transform, and the reference evaluator that the fast paths are tested against.
 *
 * @param grayInput whether only neutral input has a meaning
 * @param grayOutput whether the three output channels are one gray value
 */
public record Pipeline(List<Stage> stages, boolean grayInput, boolean grayOutput) {
  /** Drops curves that do nothing and joins neighbouring matrices. */
  public Pipeline {
    List<Stage> kept = new ArrayList<>();
    for (Stage stage : stages) {
      int last = kept.size() - 1;
      if (stage instanceof Affine next && last >= 0 && kept.get(last) instanceof Affine previous) {
        kept.set(last, previous.then(next));
      } else if (!stage.equals(Curves.all(Curve.IDENTITY))) {
        kept.add(stage);
      }
    }
    stages = List.copyOf(kept);
  }

  /** Three channels in and out. */
  public static Pipeline of(Stage... stages) {
    return new Pipeline(List.of(stages), false, false);
  }

  public Pipeline then(Pipeline next) {
    return new Pipeline(
        Stream.concat(stages.stream(), next.stages.stream()).toList(), grayInput, next.grayOutput);
  }

  /**
   * The same pipeline with its tables and sampled curves working in 16-bit whole numbers, as Little
   * CMS has them do. Their values must lie in 0..1, as a profile's do.
   */
  public Pipeline inSixteenBits() {
    return new Pipeline(stages.stream().map(Pipeline::rounded).toList(), grayInput, grayOutput);
  }

  /** Takes three values, or one for a gray, and gives three. The result is not clipped. */
  public double[] apply(double... color) {
    double[] triple =
        color.length == 1 ? new double[] {color[0], color[0], color[0]} : color.clone();
    applyInPlace(triple, 1);
    return triple;
  }

  /** Transforms the first {@code count} interleaved triples. */
  public void applyInPlace(double[] triples, int count) {
    for (int i = 0; i < stages.size(); i++) {
      stages.get(i).apply(triples, count);
    }
  }

  private static Stage rounded(Stage stage) {
    if (stage instanceof Curves curves) {
      return new Curves(
          curves.channels().stream()
              .map(curve -> curve instanceof SampledCurve sampled ? sampled.inSixteenBits() : curve)
              .toList());
    }
    return stage instanceof ColorTable table && table.tetrahedral()
        ? new RoundedTable(table)
        : stage;
  }
}
