package org.isolume.core.model;

import org.isolume.core.color.Lab;
import org.isolume.core.color.Xyz;

/** Differences in L*, a* and b*. */
final class LabShift {
  private LabShift() {}

  static double[] between(Xyz from, Xyz to, Xyz white) {
    Lab a = Lab.of(from, white);
    Lab b = Lab.of(to, white);
    return new double[] {b.l() - a.l(), b.a() - a.a(), b.b() - a.b()};
  }

  static Xyz apply(Xyz light, double[] shift, Xyz white) {
    Lab lab = Lab.of(light, white);
    return new Lab(lab.l() + shift[0], lab.a() + shift[1], lab.b() + shift[2]).toXyz(white);
  }
}
