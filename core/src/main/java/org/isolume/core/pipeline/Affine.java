package org.isolume.core.pipeline;

import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Xyz;

/** A matrix, and then an offset. */
public record Affine(Matrix3 matrix, Xyz offset) implements Stage {
  public Affine(Matrix3 matrix) {
    this(matrix, Xyz.ZERO);
  }

  @Override
  public void apply(double[] triples, int count) {
    for (int i = 0; i < 3 * count; i += 3) {
      double x = triples[i];
      double y = triples[i + 1];
      double z = triples[i + 2];
      triples[i] = row(0, x, y, z) + offset.x();
      triples[i + 1] = row(1, x, y, z) + offset.y();
      triples[i + 2] = row(2, x, y, z) + offset.z();
    }
  }

  Affine then(Affine next) {
    return new Affine(next.matrix.times(matrix), next.matrix.apply(offset).plus(next.offset));
  }

  private double row(int row, double x, double y, double z) {
    return matrix.get(row, 0) * x + matrix.get(row, 1) * y + matrix.get(row, 2) * z;
  }
}
