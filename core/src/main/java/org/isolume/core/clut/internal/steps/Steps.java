package org.isolume.core.clut.internal.steps;

import org.isolume.core.clut.internal.block.Packing;
import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.clut.internal.block.Step;
import org.isolume.core.clut.internal.floats.FloatStage;
import org.isolume.core.clut.internal.integers.Grid;
import org.isolume.core.clut.internal.integers.Shaper;

/** Makes the steps that exist in a scalar and a vector form. Both give the same bits. */
public interface Steps {
  Steps SCALAR = new ScalarSteps();
  String VECTOR_MODULE = "jdk.incubator.vector";

  /** From the block's bytes to its input planes. */
  Step split(Packing layout);

  /** From the block's output planes to its bytes. */
  Step merge(Packing layout);

  /** Sets {@link PixelBlock#marks} from the input planes, the black past the count included. */
  Step markNeutrals();

  /** A curve for each colour, into the output planes: from the input planes, or else in place. */
  Step shape(Shaper[] curves, boolean fromInput);

  /** From input levels to positions in the output planes: see {@link Shaper#scaled}. */
  Step scale(long[] slopes);

  /** From grid positions to tetrahedrally interpolated values, in place. */
  Step interpolate(Grid grid);

  Step form(FloatStage stage);

  /** From unknown RGB pixels to the colour cache's answers in the bytes, and its misses. */
  Step lookUpRgb();

  /** Vectors if the JVM has the module and compiles it to wide instructions, otherwise scalars. */
  static Steps best() {
    if (System.getProperty("java.vm.info", "").matches(".*(emulated-client|interpreted).*")) {
      return SCALAR;
    }
    try {
      if (ModuleLayer.boot().findModule(VECTOR_MODULE).isEmpty()) {
        // Java warns at its start of an incubating module, but not of one that is loaded later.
        // That takes --add-exports java.base/jdk.internal.module=ALL-UNNAMED.
        Class.forName("jdk.internal.module.Modules")
            .getMethod("loadModule", String.class)
            .invoke(null, VECTOR_MODULE);
      }
      return Class.forName("org.isolume.core.clut.internal.vector.VectorSteps")
          .asSubclass(Steps.class)
          .getDeclaredConstructor()
          .newInstance();
    } catch (ReflectiveOperationException | LinkageError e) {
      return SCALAR;
    }
  }
}
