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
    // Without the optimizing compiler, clone is a call into the JVM that takes far longer.
    this.cells = Arrays.copyOf(cells, 9);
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
    for (int row = 0; row < 9; row += 3) {
      for (int column = 0; column < 3; column++) {
        for (int k = 0; k < 3; k++) {
          product[row + column] += cells[row + k] * other.cells[3 * k + column];
        }
      }
    }
    return new Matrix3(product);
  }

  public Matrix3 times(double factor) {
    return times(diagonal(factor, factor, factor));
  }

  public double determinant() {
    return cells[0] * minor(4, 8, 5, 7)
        + cells[1] * minor(5, 6, 3, 8)
        + cells[2] * minor(3, 7, 4, 6);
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
    return new Matrix3(
        minor(4, 8, 5, 7) / determinant,
        minor(7, 2, 8, 1) / determinant,
        minor(1, 5, 2, 4) / determinant,
        minor(5, 6, 3, 8) / determinant,
        minor(8, 0, 6, 2) / determinant,
        minor(2, 3, 0, 5) / determinant,
        minor(3, 7, 4, 6) / determinant,
        minor(6, 1, 7, 0) / determinant,
        minor(0, 4, 1, 3) / determinant);
  }

  /** The nine cells row by row. */
  public double[] toArray() {
    return Arrays.copyOf(cells, 9);
  }

  private double minor(int a, int b, int c, int d) {
    return cells[a] * cells[b] - cells[c] * cells[d];
  }

  @Override
  public String toString() {
    return Arrays.toString(cells);
  }
}
