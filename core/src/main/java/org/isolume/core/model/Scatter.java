package org.isolume.core.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Xyz;

/**
 * Why readings miss a smooth response: the meter's noise, and the display's own rounding of single
 * levels. Each source has its own shape in XYZ and in level, by which its variance is estimated.
 */
final class Scatter {
  /** A share of the reading, alike in X, Y and Z, as from flicker or drift. */
  private static final int COMMON = 0;

  private static final int DARK_COMMON = 1;

  /** In 8-bit levels, alike for the three channels. */
  private static final int SHARED_LEVEL = 2;

  private static final int OWN_LEVEL = 3;
  private static final int EACH_SENSOR = 4;

  /** A share of X + Y + Z, as from rounded chromaticities. */
  private static final int LEAKED = 5;

  private static final int SHOT = 6;
  private static final int DARK = 7;

  /** In 8-bit levels, on gray alone. */
  private static final int GRAY_LEVEL = 8;

  /** Standard deviations, in the order of the sources. A luminance meter has the first three. */
  private static final double[] TYPICAL = {
    0.003, 0.002, 0.02, 0.02, 7e-4, 1e-4, 0.001, 0.002, 0.02
  };

  /** No reading is trusted more than to this share of it, and to this many cd/m². */
  private static final double FINEST = 2e-5;

  /** A patch beyond this χ², which one in a thousand is by chance, counts for less. */
  private static final double SURPRISING = 16;

  private static final int ITERATIONS = 8;

  /** One patch against a response. */
  static final class Residual {
    private final Patch patch;
    private final double[] light;
    private final double[] miss;
    private final double[][] slopes;
    private final double[][] shapes = new double[TYPICAL.length][9];

    /** The covariance of the response's own light here. */
    private final double[] uncertainty = new double[9];

    Residual(Patch patch, PanelResponse response) {
      this.patch = patch;
      Xyz shown = response.show(patch.drive());
      light = shown.toArray();
      miss = patch.light().minus(shown).toArray();
      slopes = response.levelSlopes(patch.drive(), light);
      double[] drive = patch.drive().toArray();
      double each = 1.0 / patch.repeats();
      for (int cell = 0; cell < 9; cell++) {
        int i = cell / 3;
        int j = cell % 3;
        shapes[COMMON][cell] = each * light[i] * light[j];
        shapes[DARK_COMMON][cell] = each;
        for (int c = 0; c < 3; c++) {
          shapes[OWN_LEVEL][cell] += slopes[c][i] * slopes[c][j];
          for (int other = 0; other < 3; other++) {
            shapes[SHARED_LEVEL][cell] +=
                drive[c] == drive[other] ? slopes[c][i] * slopes[other][j] : 0;
          }
        }
        shapes[GRAY_LEVEL][cell] = patch.drive().isGray() ? shapes[SHARED_LEVEL][cell] : 0;
        if (i == j) {
          shapes[EACH_SENSOR][cell] = each * light[i] * light[i];
          shapes[LEAKED][cell] = each * Math.pow(light[0] + light[1] + light[2], 2);
          shapes[SHOT][cell] = each * Math.abs(light[i]);
          shapes[DARK][cell] = each;
        }
      }
    }

    private Residual(Residual other, double factor) {
      patch = other.patch;
      light = other.light;
      miss = patch.light().minus(Xyz.of(light).times(factor)).toArray();
      slopes = other.slopes;
      System.arraycopy(other.shapes, 0, shapes, 0, shapes.length);
      System.arraycopy(other.uncertainty, 0, uncertainty, 0, 9);
    }

    /** Against the response times a factor. */
    Residual against(double factor) {
      return new Residual(this, factor);
    }

    Patch patch() {
      return patch;
    }

    /** The reading less the response. */
    double[] miss() {
      return miss;
    }

    /** As {@link PanelResponse#levelSlopes}. */
    double[][] slopes() {
      return slopes;
    }

    /** Adds a share of the outer product of a plausible error of the response. */
    void addUncertainty(double[] error, double share) {
      for (int cell = 0; cell < 9; cell++) {
        uncertainty[cell] += share * error[cell / 3] * error[cell % 3];
      }
    }
  }

  private final double[] variances;

  private Scatter(double[] variances) {
    this.variances = variances;
  }

  /** Wide, so that a first guess at a response is not held against the readings. */
  static Scatter ofLuminances() {
    return new Scatter(new double[] {1e-2, 1e-4, typical(SHARED_LEVEL)});
  }

  /** These sources, and typical ones for the rest of a colorimeter's. */
  Scatter inColor() {
    return new Scatter(
        IntStream.range(0, TYPICAL.length)
            .mapToDouble(k -> Math.max(k < variances.length ? variances[k] : 0, typical(k)))
            .toArray());
  }

  /** The same with no uneven levels. */
  Scatter ofMeter() {
    double[] meter = variances.clone();
    Arrays.fill(meter, SHARED_LEVEL, Math.min(meter.length, OWN_LEVEL + 1), 0);
    if (meter.length > GRAY_LEVEL) {
      meter[GRAY_LEVEL] = 0;
    }
    return new Scatter(meter);
  }

  /** The standard deviation of one reading of a bright patch, as a share of it. */
  double noise() {
    return Math.sqrt(variances[COMMON] + variance(EACH_SENSOR));
  }

  /** In 8-bit levels, squared. */
  double sharedLevelVariance() {
    return variances[SHARED_LEVEL];
  }

  double grayLevelVariance() {
    return variance(GRAY_LEVEL);
  }

  double luminanceVariance(Residual residual) {
    return covariance(residual)[4];
  }

  double ownLevelVariance() {
    return variance(OWN_LEVEL);
  }

  /** The matrix that turns a patch's scatter into three independent standard normal values. */
  Matrix3 whitening(Residual residual) {
    double[] c = covariance(residual);
    // The inverse of the Cholesky factor, written out: this runs many times for every patch.
    double x = 1 / Math.sqrt(c[0]);
    double yx = c[3] * x;
    double zx = c[6] * x;
    double y = 1 / Math.sqrt(c[4] - yx * yx);
    double zy = (c[7] - zx * yx) * y;
    double z = 1 / Math.sqrt(c[8] - zx * zx - zy * zy);
    double yByX = -yx * x * y;
    return new Matrix3(x, 0, 0, yByX, y, 0, -(zx * x + zy * yByX) * z, -zy * y * z, z);
  }

  /** From 1 for an ordinary patch towards 0 for an outlier. */
  double trust(Residual residual) {
    return trust(residual, whitening(residual).apply(residual.miss));
  }

  /** The variances that explain these residuals better. A source at zero stays there. */
  Scatter refitted(List<Residual> residuals) {
    // A fit takes up part of each source, and leaves this share of it in the residuals.
    double[] left = new double[variances.length];
    double[] whole = new double[variances.length];
    for (Residual residual : residuals) {
      Matrix3 precision = precision(whitening(residual));
      double[] cells = precision.toArray();
      double[] absorbed =
          precision.times(new Matrix3(residual.uncertainty)).times(precision).toArray();
      for (int k = 0; k < left.length; k++) {
        whole[k] += Cholesky.dot(cells, residual.shapes[k], 9);
        left[k] -= Cholesky.dot(absorbed, residual.shapes[k], 9);
      }
    }
    Arrays.setAll(left, k -> whole[k] > 0 ? Math.max(0.02, 1 + left[k] / whole[k]) : 1);
    Scatter scatter = this;
    for (int i = 0; i < ITERATIONS; i++) {
      scatter = scatter.step(residuals, left);
    }
    return scatter;
  }

  /** Twice the negative logarithm of the residuals' likelihood, but for a constant. */
  double deviance(List<Residual> residuals) {
    double sum = 0;
    for (Residual residual : residuals) {
      Matrix3 whitening = whitening(residual);
      double[] white = whitening.apply(residual.miss);
      sum +=
          Math.min(SURPRISING, Cholesky.dot(white, white, 3))
              - 2 * Math.log(whitening.determinant());
    }
    return sum;
  }

  private Scatter step(List<Residual> residuals, double[] left) {
    double[] squares = new double[variances.length];
    double[] freedom = new double[variances.length];
    for (Residual residual : residuals) {
      Matrix3 whitening = whitening(residual);
      Matrix3 precision = precision(whitening);
      double[] cells = precision.toArray();
      double[] pull = precision.apply(residual.miss);
      double trust = trust(residual, whitening.apply(residual.miss));
      double[] outer = new double[9];
      for (int cell = 0; cell < 9; cell++) {
        outer[cell] = trust * pull[cell / 3] * pull[cell % 3];
      }
      for (int k = 0; k < squares.length; k++) {
        squares[k] += variances[k] * Cholesky.dot(outer, residual.shapes[k], 9);
        freedom[k] += variances[k] * left[k] * Cholesky.dot(cells, residual.shapes[k], 9);
      }
    }
    return new Scatter(
        IntStream.range(0, variances.length)
            .mapToDouble(
                k ->
                    variances[k] == 0
                        ? 0
                        : Evidence.update(variances[k], typical(k), squares[k], freedom[k]))
            .toArray());
  }

  private double[] covariance(Residual residual) {
    double[] cells = new double[9];
    for (int k = 0; k < variances.length; k++) {
      for (int cell = 0; cell < 9; cell++) {
        cells[cell] += variances[k] * residual.shapes[k][cell];
      }
    }
    for (int i = 0; i < 3; i++) {
      cells[4 * i] +=
          FINEST * FINEST * (1 + residual.light[i] * residual.light[i]) + 1e-6 * cells[4 * i];
    }
    return cells;
  }

  private double variance(int source) {
    return source < variances.length ? variances[source] : 0;
  }

  private static double trust(Residual residual, double[] whitened) {
    return residual.patch.isAnchor()
        ? 1
        : Math.min(1, SURPRISING / Cholesky.dot(whitened, whitened, 3));
  }

  private static Matrix3 precision(Matrix3 whitening) {
    double[] w = whitening.toArray();
    return new Matrix3(w[0], w[3], w[6], w[1], w[4], w[7], w[2], w[5], w[8]).times(whitening);
  }

  private static double typical(int source) {
    return TYPICAL[source] * TYPICAL[source];
  }
}
