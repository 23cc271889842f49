package org.isolume.core.model;

import java.util.List;

/** Least squares with sparse rows and a prior on the coefficients. */
final class Regression {
  /** The columns rise. A row may have several targets, which share everything else. */
  record Row(int[] columns, double[] values, double[] targets) {}

  private Regression() {}

  /** For each target, its coefficients. */
  static double[][] solve(List<Row> rows, double[][] prior, double stiffness) {
    int size = prior.length;
    double[][] normal = new double[size][];
    for (int i = 0; i < size; i++) {
      normal[i] = new double[i + 1];
      for (int j = 0; j <= i; j++) {
        normal[i][j] = stiffness * prior[i][j];
      }
    }
    double[][] sums = new double[rows.get(0).targets.length][size];
    for (Row row : rows) {
      add(row, normal, sums);
    }
    Cholesky factor = new Cholesky(normal);
    for (int target = 0; target < sums.length; target++) {
      sums[target] = factor.solve(sums[target]);
    }
    return sums;
  }

  private static void add(Row row, double[][] normal, double[][] sums) {
    for (int a = 0; a < row.columns.length; a++) {
      double[] line = normal[row.columns[a]];
      double value = row.values[a];
      for (int b = 0; b <= a; b++) {
        line[row.columns[b]] += value * row.values[b];
      }
      for (int target = 0; target < sums.length; target++) {
        sums[target][row.columns[a]] += value * row.targets[target];
      }
    }
  }
}
