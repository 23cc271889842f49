package org.isolume.core.clut;

/** Tetrahedral interpolation, from a block's grid positions to its places in the output curves. */
interface Interpolator {
  Interpolator SCALAR = new ScalarInterpolator();

  void interpolate(Grid grid, OutputCurves curves, Block block, int pixels);

  /** Vectors if the JVM has the module and compiles it to wide instructions, otherwise scalars. */
  static Interpolator best() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()
        || System.getProperty("java.vm.info", "").matches(".*(emulated-client|interpreted).*")) {
      return SCALAR;
    }
    try {
      return Class.forName("org.isolume.core.clut.VectorInterpolator")
          .asSubclass(Interpolator.class)
          .getDeclaredConstructor()
          .newInstance();
    } catch (ReflectiveOperationException | LinkageError e) {
      return SCALAR;
    }
  }
}
