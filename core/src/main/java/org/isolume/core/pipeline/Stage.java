package org.isolume.core.pipeline;

/** One step of a pipeline. It always has three channels; gray has the same value in each. */
public sealed interface Stage permits Curves, Affine, ColorTable, RoundedTable, LabConversion {
  /** Transforms the first {@code count} interleaved triples in place. */
  void apply(double[] triples, int count);

  /** Roughly how much memory the stage holds. */
  default long bytes() {
    return 256;
  }
}
