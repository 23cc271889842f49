package org.isolume.core.clut.internal.accelerators;

import java.util.List;
import org.isolume.core.clut.internal.plain.Decoding;
import org.isolume.core.clut.internal.plain.StagedKernel;
import org.isolume.core.clut.internal.steps.Kernel;
import org.isolume.core.pipeline.Pipeline;
import org.jspecify.annotations.Nullable;

/** Lists the faster kernels for RGB pixels. The first that accepts a pipeline gets it. */
public final class Accelerators {
  private static final List<Accelerator> IN_ORDER = List.of(TableKernel::of, FloatKernel::of);

  private interface Accelerator {
    /** Null if the pipeline has another shape, or if the kernel could not keep the tolerance. */
    @Nullable Kernel of(Pipeline pipeline, int inputBits, int maxOutput);
  }

  private Accelerators() {}

  /** The plain kernel if every accelerator declines. */
  public static Kernel kernel(Pipeline pipeline, int inputBits, int maxOutput) {
    for (Accelerator accelerator : IN_ORDER) {
      Kernel kernel = accelerator.of(pipeline, inputBits, maxOutput);
      if (kernel != null) {
        return kernel;
      }
    }
    return StagedKernel.of(new Decoding(pipeline, (1 << inputBits) - 1), maxOutput);
  }
}
