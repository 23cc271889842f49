package org.isolume.core.model;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.core.Text;
import org.isolume.core.color.Rgb;
import org.isolume.core.model.Scatter.Residual;

/**
 * Holds a colour model's gray axis to the gray readings. Where a display's channels do not add up
 * as the model's terms allow, the colours pull the grays away from what was read. What the grays
 * then miss by is fitted with bumps along the ramp, against the noise that the grays show on their
 * own. The bumps' size is estimated in bands of level, so where the model is right they vanish.
 */
final class GrayCorrection {
  private static final int BUMPS = 24;
  private static final int BAND = 4;
  private static final int ROUNDS = 25;

  /** As a share of the light: the size of a bump on an ordinary display, and at the start. */
  private static final double TYPICAL = 3e-4;

  private static final double WIDE = 0.1;

  /** The bumps are evenly spaced in the logarithm of the level plus this. */
  private static final double TOE = 8 / 255.0;

  /** The gain in χ² from which the model is said to miss the grays. */
  private static final double SIGNIFICANT = 25;

  /** For each 8-bit level, the share of the light that is added. */
  private final double[] shares = new double[256];

  private final Cholesky precision;
  private final double gain;

  /**
   * @param grays against the colour model
   * @param grayFit the fit of the same grays without the colours
   */
  GrayCorrection(List<Residual> grays, ResponseFit grayFit) {
    Map<Rgb, Residual> alone =
        grayFit.residuals().stream()
            .collect(Collectors.toMap(each -> each.patch().drive(), each -> each));
    double[][] sums = new double[BUMPS][BUMPS];
    double[] right = new double[BUMPS];
    for (Residual gray : grays) {
      Residual own = Objects.requireNonNull(alone.get(gray.patch().drive()));
      double weight = grayFit.scatter().trust(own) / grayFit.scatter().luminanceVariance(own);
      double shown = gray.patch().light().y() - gray.miss()[1];
      double[] row = bumps(gray.patch().drive().green());
      for (int i = 0; i < BUMPS; i++) {
        right[i] += weight * shown * row[i] * gray.miss()[1];
        for (int j = 0; j <= i; j++) {
          sums[i][j] += weight * shown * shown * row[i] * row[j];
        }
      }
    }
    double[] variances = new double[BUMPS / BAND];
    Arrays.fill(variances, WIDE * WIDE);
    for (int round = 0; round < ROUNDS; round++) {
      updateSizes(precision(sums, variances), right, variances);
    }
    precision = precision(sums, variances);
    double[] weights = precision.solve(right);
    gain = Cholesky.dot(weights, right, BUMPS);
    // Anything less is the noise of the grays, which the colours have helped to take out.
    if (gain > SIGNIFICANT) {
      Arrays.setAll(shares, level -> Cholesky.dot(bumps(level / 255.0), weights, BUMPS));
    }
  }

  /** The factor on the light at a drive. It fades away from gray. */
  double factor(Rgb drive) {
    double position = 255 * Math.max(drive.red(), Math.max(drive.green(), drive.blue()));
    int below = Math.min(254, (int) position);
    double share = shares[below] + (position - below) * (shares[below + 1] - shares[below]);
    return Math.max(0, 1 + share * grayness(drive));
  }

  /** The derivatives of {@link #factor} with respect to the values of {@link #drawError}. */
  static double[] slopes(Rgb drive) {
    double[] slopes = bumps(Math.max(drive.red(), Math.max(drive.green(), drive.blue())));
    double grayness = grayness(drive);
    Arrays.setAll(slopes, i -> slopes[i] * grayness);
    return slopes;
  }

  double[] drawError(Random random) {
    double[] normal = new double[BUMPS];
    Arrays.setAll(normal, i -> random.nextGaussian());
    return precision.solveUpper(normal);
  }

  /** Whether the model misses the grays by more than their noise explains. */
  boolean isSignificant() {
    return gain > SIGNIFICANT;
  }

  /** A sentence on a miss that is significant and more than 1%, or none. */
  List<String> notes() {
    int worst =
        IntStream.range(0, 256)
            .boxed()
            .max(Comparator.comparingDouble(level -> Math.abs(shares[level])))
            .orElseThrow();
    if (!isSignificant() || Math.abs(shares[worst]) < 0.01) {
      return List.of();
    }
    return List.of(
        Text.format(
            "The colour model misses the gray readings by more than their noise: by %.0f%% near level %d. The grays follow the readings, and colours near there are less certain.",
            100 * Math.abs(shares[worst]), worst));
  }

  /** From 1 on gray towards 0 for a bright pure colour. */
  static double grayness(Rgb drive) {
    return (Math.min(drive.red(), Math.min(drive.green(), drive.blue())) + TOE)
        / (Math.max(drive.red(), Math.max(drive.green(), drive.blue())) + TOE);
  }

  private static double[] bumps(double level) {
    double position = (BUMPS - 1) * Math.log1p(level / TOE) / Math.log1p(1 / TOE);
    double[] values = new double[BUMPS];
    Arrays.setAll(values, i -> Math.exp(-(position - i) * (position - i) / 3));
    return values;
  }

  private static Cholesky precision(double[][] sums, double[] variances) {
    double[][] all = Arrays.stream(sums).map(double[]::clone).toArray(double[][]::new);
    IntStream.range(0, BUMPS).forEach(i -> all[i][i] += 1 / variances[i / BAND]);
    return new Cholesky(all);
  }

  private static void updateSizes(Cholesky precision, double[] right, double[] variances) {
    double[] weights = precision.solve(right);
    double[] posterior = precision.inverseDiagonal();
    for (int band = 0; band < variances.length; band++) {
      double squares = 0;
      double determined = 0;
      for (int i = BAND * band; i < BAND * (band + 1); i++) {
        squares += weights[i] * weights[i] / variances[band];
        determined += 1 - posterior[i] / variances[band];
      }
      variances[band] = Evidence.update(variances[band], TYPICAL * TYPICAL, squares, determined);
    }
  }
}
