package org.isolume.core.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CholeskyTest {
  /** The sizes lie on both sides of the edges of blocks and panels. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 7, 95, 96, 97, 98, 192, 199})
  void aMatrixOfAnySizeIsSolved(int size) {
    Random random = new Random(size);
    double[][] factors = new double[size][];
    Arrays.setAll(factors, i -> random.doubles(size, -1, 1).toArray());
    double[][] matrix = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        matrix[i][j] = Cholesky.dot(factors[i], factors[j], size) + (i == j ? 1 : 0);
      }
    }
    double[] wanted = random.doubles(size).toArray();
    double[] product = new double[size];
    Arrays.setAll(product, i -> Cholesky.dot(matrix[i], wanted, size));
    double[][] lower = new double[size][];
    Arrays.setAll(lower, i -> Arrays.copyOf(matrix[i], i + 1));
    Cholesky factor = new Cholesky(lower);

    assertThat(factor.solve(product)).containsExactly(wanted, within(1e-9));
    double[][] vectors = {wanted.clone(), product.clone()};
    factor.solveLowerInPlace(vectors);
    assertThat(vectors[0]).containsExactly(factor.solveLower(wanted), within(1e-9));
    assertThat(vectors[1]).containsExactly(factor.solveLower(product), within(1e-9));
    double[] last = new double[size];
    last[size - 1] = 1;
    assertThat(factor.inverseDiagonal()[size - 1])
        .isCloseTo(factor.solve(last)[size - 1], within(1e-9));
  }
}
