package org.isolume.core.camera;

import java.util.function.DoubleUnaryOperator;
import org.isolume.core.color.Xyz;

/** What a chart was lit by: one of the CIE's illuminants, or a lamp that was measured. */
public interface ChartLight {
  /** The colour of a surface in this light, where a perfect white has Y = 1. */
  Xyz reflectedBy(DoubleUnaryOperator reflectance);

  /** With Y = 1. */
  default Xyz white() {
    return reflectedBy(nanometres -> 1);
  }

  /** For people, such as "illuminant D65". */
  String label();
}
