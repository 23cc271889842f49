package org.isolume.core.pipeline;

import java.util.List;
import org.isolume.core.color.Lab;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Xyz;

/** Between XYZ and CIELAB under D50. */
public enum LabConversion implements Stage {
  FROM_XYZ,
  TO_XYZ;

  /** The same conversion as a matrix, curves and a matrix. */
  public List<Stage> inStages() {
    Xyz white = Xyz.D50;
    Matrix3 toXyz = Matrix3.diagonal(white.x(), white.y(), white.z());
    Matrix3 toLab = new Matrix3(0, 116, 0, 500, -500, 0, 0, 200, -200);
    Xyz black = new Xyz(-16, 0, 0);
    return this == FROM_XYZ
        ? List.of(
            new Affine(toXyz.inverse()),
            Curves.all(y -> (Lab.of(white.times(y), white).l() + 16) / 116),
            new Affine(toLab, black))
        : List.of(
            new Affine(toLab.inverse(), toLab.inverse().apply(black).times(-1)),
            Curves.all(f -> new Lab(116 * f - 16, 0, 0).toXyz(white).y() / white.y()),
            new Affine(toXyz));
  }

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
