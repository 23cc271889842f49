package org.isolume.core.pipeline;

import java.util.Arrays;

/** A 3D table of triples, in which the last input channel varies fastest. */
public final class ColorTable implements Stage {
  private final int[] points;
  private final float[] values;
  private final boolean tetrahedral;

  /**
   * Copies a table.
   *
   * @param tetrahedral false for trilinear, which suits Lab input: its gray axis is no diagonal
   */
  public ColorTable(int[] points, float[] values, boolean tetrahedral) {
    if (points.length != 3
        || Arrays.stream(points).anyMatch(n -> n < 2)
        || values.length != 3L * points[0] * points[1] * points[2]) {
      throw new IllegalArgumentException("The values do not fill " + Arrays.toString(points));
    }
    this.points = points.clone();
    this.values = values.clone();
    this.tetrahedral = tetrahedral;
  }

  public int points(int axis) {
    return points[axis];
  }

  public float value(int node, int channel) {
    return values[3 * node + channel];
  }

  public boolean tetrahedral() {
    return tetrahedral;
  }

  @Override
  public void apply(double[] triples, int count) {
    int strideY = 3 * points[2];
    int strideX = strideY * points[1];
    for (int i = 0; i < 3 * count; i += 3) {
      double x = Curve.clamp(triples[i]) * (points[0] - 1);
      double y = Curve.clamp(triples[i + 1]) * (points[1] - 1);
      double z = Curve.clamp(triples[i + 2]) * (points[2] - 1);
      int cellX = Math.min((int) x, points[0] - 2);
      int cellY = Math.min((int) y, points[1] - 2);
      int cellZ = Math.min((int) z, points[2] - 2);
      x -= cellX;
      y -= cellY;
      z -= cellZ;
      int origin = cellX * strideX + cellY * strideY + cellZ * 3;
      if (tetrahedral) {
        int far = strideX + strideY + 3;
        int second = x >= y && x >= z ? strideX : y >= z ? strideY : 3;
        int third = far - (z <= x && z <= y ? 3 : y <= x ? strideY : strideX);
        double most = Math.max(x, Math.max(y, z));
        double least = Math.min(x, Math.min(y, z));
        double middle = x + y + z - most - least;
        for (int c = 0; c < 3; c++) {
          int at = origin + c;
          triples[i + c] =
              (1 - most) * values[at]
                  + (most - middle) * values[at + second]
                  + (middle - least) * values[at + third]
                  + least * values[at + far];
        }
      } else {
        for (int c = 0; c < 3; c++) {
          triples[i + c] =
              (1 - x) * face(origin + c, strideY, y, z)
                  + x * face(origin + c + strideX, strideY, y, z);
        }
      }
    }
  }

  @Override
  public long bytes() {
    return 4L * values.length;
  }

  private double face(int at, int strideY, double y, double z) {
    return (1 - y) * ((1 - z) * values[at] + z * values[at + 3])
        + y * ((1 - z) * values[at + strideY] + z * values[at + strideY + 3]);
  }
}
