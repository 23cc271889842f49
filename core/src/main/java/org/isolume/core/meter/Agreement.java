package org.isolume.core.meter;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.color.Matrix3;

/**
 * A meter's readings against a reference's of the same grays, fitted by least squares as reading =
 * 100 × e^logScale × (reference / 100)^exponent + zero. What either found too dark is left out.
 */
public final class Agreement {
  /** In cd/m²: below this a difference counts by its size, and above it by its share. */
  static final double NOISE_KNEE = 1;

  private static final int ITERATIONS = 20;

  private final double[] readings;
  private final double[] references;
  private double logScale;
  private double exponent = 1;
  private double zero;
  private Matrix3 inverse = Matrix3.IDENTITY;

  /** Takes luminances in cd/m², pair by pair. The name is for messages. */
  public Agreement(String name, double[] meter, double[] reference) {
    int[] lit =
        IntStream.range(0, meter.length).filter(i -> meter[i] > 0 && reference[i] > 0).toArray();
    readings = Arrays.stream(lit).mapToDouble(i -> meter[i]).toArray();
    references = Arrays.stream(lit).mapToDouble(i -> reference[i]).toArray();
    DoubleSummaryStatistics range = Arrays.stream(references).summaryStatistics();
    if (Arrays.stream(references).distinct().count() < 4 || range.getMax() < 5 * range.getMin()) {
      throw new BadInputException(
          name
              + " and the reference have too few grays that both could measure, or those span less than a factor of 5 in luminance.");
    }
    logScale = Math.log1p(bias());
    for (int i = 0; i < ITERATIONS; i++) {
      improve(name);
    }
  }

  /** The one factor by which the meter reads high, less one. */
  public double bias() {
    double sum = 0;
    double weights = 0;
    for (int i = 0; i < readings.length; i++) {
      double weight = Math.pow(references[i] / Math.hypot(references[i], NOISE_KNEE), 2);
      sum += weight * Math.log(readings[i] / references[i]);
      weights += weight;
    }
    return Math.expm1(sum / weights);
  }

  /** The largest difference that remains once the bias is taken out, as a share. */
  public double maxNonlinearity() {
    double factor = 1 + bias();
    return IntStream.range(0, readings.length)
        .mapToDouble(i -> Math.abs(readings[i] / references[i] / factor - 1))
        .max()
        .orElseThrow();
  }

  /** How much its scale changes over a factor of ten in luminance, as a share. */
  public double linearity() {
    return Math.pow(10, exponent - 1) - 1;
  }

  /** What it would read in the dark, in cd/m². */
  public double zero() {
    return zero;
  }

  /** What undoes the fit. */
  LuminanceCorrection correction() {
    return new LuminanceCorrection(Math.exp(-logScale / exponent), zero, 1 / exponent);
  }

  /** The standard deviation of the readings about the fit, as a share of the reference. */
  double scatter() {
    double squares =
        IntStream.range(0, readings.length).mapToDouble(i -> Math.pow(residual(i), 2)).sum();
    // Three for the fit, and two for Student's t, since this is itself estimated from few grays.
    return Math.sqrt(squares / Math.max(1, readings.length - 5));
  }

  /**
   * What remains after the correction: the scatter about the fit, and how loosely that fixes it.
   */
  Uncertainty remaining() {
    double scatter = scatter();
    double gain = Math.exp(-logScale);
    return new Uncertainty(
        scatter * Math.sqrt(inverse.get(0, 0)),
        scatter * Math.sqrt(inverse.get(1, 1)) * Math.log(10),
        scatter * Math.sqrt(inverse.get(2, 2)) * gain,
        scatter * gain,
        scatter * NOISE_KNEE * gain,
        0,
        0);
  }

  /** One Gauss-Newton step. */
  private void improve(String name) {
    double[] normal = new double[9];
    double[] gradient = new double[3];
    for (int i = 0; i < readings.length; i++) {
      double weight = 1 / Math.hypot(references[i], NOISE_KNEE);
      double[] jacobianRow = {
        weight * scaled(i),
        weight * scaled(i) * Math.log(references[i] / LuminanceCorrection.PIVOT),
        weight
      };
      for (int k = 0; k < 9; k++) {
        normal[k] += jacobianRow[k / 3] * jacobianRow[k % 3];
      }
      for (int k = 0; k < 3; k++) {
        gradient[k] += jacobianRow[k] * residual(i);
      }
    }
    Matrix3 matrix = new Matrix3(normal);
    if (!(matrix.determinant() > 0 && matrix.determinant() < Double.POSITIVE_INFINITY)) {
      throw new BadInputException(
          name
              + " does not rise and fall with the reference. Are they readings of the same display?");
    }
    inverse = matrix.inverse();
    double[] step = inverse.apply(gradient);
    double share = Math.min(1, 0.5 / Math.max(Math.abs(step[0]), 4 * Math.abs(step[1])));
    logScale += share * step[0];
    exponent += share * step[1];
    zero += share * step[2];
  }

  private double scaled(int i) {
    return LuminanceCorrection.PIVOT
        * Math.exp(logScale)
        * Math.pow(references[i] / LuminanceCorrection.PIVOT, exponent);
  }

  private double residual(int i) {
    return (readings[i] - scaled(i) - zero) / Math.hypot(references[i], NOISE_KNEE);
  }
}
