package org.isolume.core.clut;

/** Makes the steps that exist in a scalar and a vector form. Both give the same bits. */
interface Steps {
  Steps SCALAR = new ScalarSteps();

  /** From the block's bytes to its input planes. */
  Step split(PixelLayout layout);

  /** From the block's output planes to its bytes. */
  Step merge(PixelLayout layout);

  Step countNeutrals();

  /** A curve for each colour, into the output planes: from the input planes, or else in place. */
  Step shape(Shaper[] curves, boolean fromInput);

  /** From grid positions to tetrahedrally interpolated values, in place. */
  Step interpolate(Grid grid);

  /** Vectors if the JVM has the module and compiles it to wide instructions, otherwise scalars. */
  static Steps best() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()
        || System.getProperty("java.vm.info", "").matches(".*(emulated-client|interpreted).*")) {
      return SCALAR;
    }
    try {
      return Class.forName("org.isolume.core.clut.VectorSteps")
          .asSubclass(Steps.class)
          .getDeclaredConstructor()
          .newInstance();
    } catch (ReflectiveOperationException | LinkageError e) {
      return SCALAR;
    }
  }
}
