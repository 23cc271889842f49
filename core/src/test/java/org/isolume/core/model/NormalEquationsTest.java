package org.isolume.core.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Srgb;
import org.isolume.core.color.Xyz;
import org.junit.jupiter.api.Test;

class NormalEquationsTest {
  @Test
  void theSumsBySlotAreThoseOfThePlainRows() {
    Random random = new Random(1);
    ModelTerms terms = ModelTerms.color(4);
    int size = terms.terms().size();
    PanelResponse response =
        new PanelResponse(terms, Xyz.ZERO, Srgb.TO_XYZ, Clipping.NONE, new double[] {0, 1.2});
    NormalEquations[] parts = {new NormalEquations(terms), new NormalEquations(terms)};
    List<double[][]> jacobians = new ArrayList<>();
    // Neither part is a multiple of four, and some patches have a channel off.
    for (int i = 0; i < 13; i++) {
      Rgb drive =
          new Rgb(random.nextDouble(), i % 3 * random.nextDouble() / 2, random.nextDouble());
      PanelResponse.Derivatives patch =
          response.derivatives(drive, new Matrix3(random.doubles(9).toArray()));
      parts[i % 2].add(patch, new double[3]);
      jacobians.add(patch.rows());
    }
    double[] variances = random.doubles(size, 0.5, 2).toArray();
    Cholesky precision = parts[0].plus(parts[1]).precision(variances);

    double[] weights = random.doubles(size).toArray();
    double[] product = new double[size];
    Arrays.setAll(product, i -> weights[i] / variances[i]);
    for (double[][] rows : jacobians) {
      double[] light = ResponseFit.times(rows, weights);
      for (int i = 0; i < size; i++) {
        product[i] += rows[0][i] * light[0] + rows[1][i] * light[1] + rows[2][i] * light[2];
      }
    }
    assertThat(precision.solve(product)).containsExactly(weights, within(1e-8));

    double[] diagonal = precision.inverseDiagonal();
    for (int i : new int[] {0, 1, 6, size - 2, size - 1}) {
      double[] unit = new double[size];
      unit[i] = 1;
      assertThat(diagonal[i]).isCloseTo(precision.solve(unit)[i], within(1e-9));
    }
  }
}
