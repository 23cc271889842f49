package org.isolume.core.color;

import java.util.Arrays;

/** An immutable 3 × 3 matrix that acts on column vectors. */
public final class Matrix3 {
  public static final Matrix3 IDENTITY = diagonal(1, 1, 1);

  private final double[] cells;

  /**
   * Copies the nine cells, row by row.
   *
   * @throws IllegalArgumentException for any other number of cells
   */
  public Matrix3(double... cells) {
    if (cells.length != 9) {
      throw new IllegalArgumentException("A 3 × 3 matrix has nine cells, not " + cells.length);
    }
    this.cells = cells.clone();
  }

  public static Matrix3 diagonal(double a, double b, double c) {
    return new Matrix3(a, 0, 0, 0, b, 0, 0, 0, c);
  }

  public static Matrix3 ofColumns(Xyz a, Xyz b, Xyz c) {
    return new Matrix3(a.x(), b.x(), c.x(), a.y(), b.y(), c.y(), a.z(), b.z(), c.z());
  }

  /**
   * The matrix from linear RGB to XYZ, scaled so that (1, 1, 1) gives the white at Y = 1.
   *
   * @throws ArithmeticException if the primaries give a singular matrix
   */
  public static Matrix3 ofPrimaries(
      Chromaticity red, Chromaticity green, Chromaticity blue, Chromaticity white) {
    Matrix3 unscaled =
        ofColumns(red.withLuminance(1), green.withLuminance(1), blue.withLuminance(1));
    double[] shares = unscaled.inverse().apply(white.withLuminance(1).toArray());
    return unscaled.times(diagonal(shares[0], shares[1], shares[2]));
  }

  /** The cell at a row and a column, each from 0 to 2. */
  public double get(int row, int column) {
    return cells[3 * row + column];
  }

  /** The product with a column vector of three values, as a new array. */
  public double[] apply(double... v) {
    return new double[] {
      cells[0] * v[0] + cells[1] * v[1] + cells[2] * v[2],
      cells[3] * v[0] + cells[4] * v[1] + cells[5] * v[2],
      cells[6] * v[0] + cells[7] * v[1] + cells[8] * v[2]
    };
  }

  public Xyz apply(Xyz color) {
    return Xyz.of(apply(color.x(), color.y(), color.z()));
  }

  /** The matrix that applies {@code other} first and then this one. */
  public Matrix3 times(Matrix3 other) {
    double[] product = new double[9];
    for (int i = 0; i < 9; i++) {
      for (int k = 0; k < 3; k++) {
        product[i] += get(i / 3, k) * other.get(k, i % 3);
      }
    }
    return new Matrix3(product);
  }

  public Matrix3 times(double factor) {
    return times(diagonal(factor, factor, factor));
  }

  public double determinant() {
    return get(0, 0) * cofactor(0, 0) + get(0, 1) * cofactor(0, 1) + get(0, 2) * cofactor(0, 2);
  }

  /**
   * The inverse matrix.
   *
   * @throws ArithmeticException if the determinant is zero or not finite
   */
  public Matrix3 inverse() {
    double determinant = determinant();
    if (determinant == 0 || !Double.isFinite(determinant)) {
      throw new ArithmeticException("The matrix has no inverse: " + this);
    }
    double[] inverse = new double[9];
    for (int i = 0; i < 9; i++) {
      inverse[i] = cofactor(i % 3, i / 3) / determinant;
    }
    return new Matrix3(inverse);
  }

  /** The nine cells row by row. */
  public double[] toArray() {
    return cells.clone();
  }

  private double cofactor(int row, int column) {
    return get((row + 1) % 3, (column + 1) % 3) * get((row + 2) % 3, (column + 2) % 3)
        - get((row + 1) % 3, (column + 2) % 3) * get((row + 2) % 3, (column + 1) % 3);
  }

  @Override
  public String toString() {
    return Arrays.toString(cells);
  }
}
