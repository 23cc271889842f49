package org.isolume.core.pipeline;

import org.isolume.core.color.Lab;
import org.isolume.core.color.Xyz;

/** Between XYZ and CIELAB under D50. */
public enum LabConversion implements Stage {
  FROM_XYZ,
  TO_XYZ;

  @Override
  public void apply(double[] triples, int count) {
    for (int i = 0; i < 3 * count; i += 3) {
      if (this == FROM_XYZ) {
        Lab lab = Lab.of(new Xyz(triples[i], triples[i + 1], triples[i + 2]), Xyz.D50);
        triples[i] = lab.l();
        triples[i + 1] = lab.a();
        triples[i + 2] = lab.b();
      } else {
        Xyz xyz = new Lab(triples[i], triples[i + 1], triples[i + 2]).toXyz(Xyz.D50);
        triples[i] = xyz.x();
        triples[i + 1] = xyz.y();
        triples[i + 2] = xyz.z();
      }
    }
  }
}
