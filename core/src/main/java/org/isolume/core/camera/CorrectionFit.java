package org.isolume.core.camera;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isolume.core.color.Lab;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Srgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.math.LeastSquares;
import org.isolume.core.profile.Samples;

/**
 * Fits a {@link Correction} to patches. So that 24 of them are enough, the channels share the shape
 * of their curve, which rises by construction and is drawn gently towards a power of sRGB's.
 */
final class CorrectionFit {
  /** Offsets into the parameters, of which the first nine are the matrix. */
  private static final int FLARE = 9;

  private static final int POWER = 12;
  private static final int WAVES = 13;
  private static final int SLOPE = 17;

  private static final int STEPS = 256;
  private static final double[] SRGB_RISES =
      IntStream.range(0, STEPS)
          .mapToDouble(i -> Srgb.decode((i + 1.0) / STEPS) - Srgb.decode(i / (double) STEPS))
          .toArray();

  /** What the logarithm of the curve's slope is made of, at each step. */
  private static final double[][] SHAPES = new double[SLOPE - POWER][STEPS];

  static {
    for (int k = 0; k < SHAPES.length; k++) {
      for (int i = 0; i < STEPS; i++) {
        double x = (i + 0.5) / STEPS;
        SHAPES[k][i] = k == 0 ? Math.log(x + 0.055) : Math.cos(k * Math.PI * x);
      }
    }
  }

  /** A tilt of this share across the chart costs as much as one unit of error in one patch. */
  private static final double TILT = 0.25;

  /**
   * A patch as the camera saw it, its true colour, and its place on the chart.
   *
   * @param weight the factor on its error
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Pair(double[] rgb, Xyz color, int patch, double weight) {}

  /**
   * A correction, with the light that it found on the chart.
   *
   * @param lights on each of the 24 patches, as a share of their mean
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Result(Correction correction, double[] lights) {
    /** The colour that a patch would have in the chart's mean light. */
    Xyz evenlyLit(int patch, double[] rgb) {
      return correction.apply(rgb).times(1 / lights[patch]);
    }
  }

  private final List<Pair> pairs;
  private final List<double[]> flat;

  private CorrectionFit(List<Pair> pairs, List<double[]> flat) {
    this.pairs = pairs;
    this.flat = flat;
  }

  /**
   * @param flat a gray card's pixels at each of the 24 patches. If it is empty, the light is taken
   *     to be a plane, whose tilt is fitted along with the correction
   */
  static Result of(List<Pair> pairs, List<double[]> flat) {
    CorrectionFit fit = new CorrectionFit(pairs, flat);
    double seen =
        pairs.stream().flatMapToDouble(pair -> Arrays.stream(pair.rgb)).map(Srgb::decode).sum() / 3;
    double gain = pairs.stream().mapToDouble(pair -> pair.color.y()).sum() / seen;
    double[] start =
        Arrays.copyOf(Srgb.TO_XYZ.times(gain).toArray(), flat.isEmpty() ? SLOPE + 2 : SLOPE);
    return fit.result(LeastSquares.minimize(fit::residuals, start));
  }

  private Result result(double[] parameters) {
    Correction correction = correction(parameters);
    double[] lights = new double[Chart.PATCHES];
    for (int patch = 0; patch < lights.length; patch++) {
      Point place = Placement.place(patch);
      lights[patch] =
          flat.isEmpty()
              ? 1
                  + parameters[SLOPE] * (place.x() / (Chart.COLUMNS - 1) - 0.5)
                  + parameters[SLOPE + 1] * (place.y() / (Chart.ROWS - 1) - 0.5)
              : correction.apply(flat.get(patch)).y();
      lights[patch] = Math.max(1e-6, lights[patch]);
    }
    double mean = Arrays.stream(lights).sum() / lights.length;
    Arrays.setAll(lights, patch -> lights[patch] / mean);
    return new Result(correction, lights);
  }

  private double[] residuals(double[] parameters) {
    Result result = result(parameters);
    double[] residuals = new double[3 * pairs.size() + parameters.length - FLARE];
    int at = 0;
    for (Pair pair : pairs) {
      Lab wanted = Lab.of(pair.color, Chart.WHITE);
      Lab got = Lab.of(result.evenlyLit(pair.patch, pair.rgb), Chart.WHITE);
      // Chroma and hue count as in CIE94, which is smooth where CIEDE2000 is not.
      double chroma = Math.hypot(wanted.a(), wanted.b());
      double cosine = chroma == 0 ? 1 : wanted.a() / chroma;
      double sine = chroma == 0 ? 0 : wanted.b() / chroma;
      double da = got.a() - wanted.a();
      double db = got.b() - wanted.b();
      residuals[at++] = pair.weight * (got.l() - wanted.l());
      residuals[at++] = pair.weight * (da * cosine + db * sine) / (1 + 0.045 * chroma);
      residuals[at++] = pair.weight * (db * cosine - da * sine) / (1 + 0.015 * chroma);
    }
    double meanFlare = (parameters[FLARE] + parameters[FLARE + 1] + parameters[FLARE + 2]) / 3;
    for (int c = 0; c < 3; c++) {
      residuals[at++] = 20 * parameters[FLARE + c] + 200 * (parameters[FLARE + c] - meanFlare);
    }
    residuals[at++] = 0.3 * parameters[POWER];
    for (int k = WAVES; k < SLOPE; k++) {
      residuals[at++] = 2.0 * (k - POWER) * parameters[k];
    }
    for (int k = SLOPE; k < parameters.length; k++) {
      residuals[at++] = parameters[k] / TILT;
    }
    return residuals;
  }

  private static Correction correction(double[] parameters) {
    double[] shape = new double[STEPS + 1];
    for (int i = 0; i < STEPS; i++) {
      double logarithm = 0;
      for (int k = 0; k < SHAPES.length; k++) {
        logarithm += parameters[POWER + k] * SHAPES[k][i];
      }
      shape[i + 1] = shape[i] + SRGB_RISES[i] * Math.exp(logarithm);
    }
    List<Samples> curves = new ArrayList<>();
    for (int c = 0; c < 3; c++) {
      double flare = parameters[FLARE + c];
      double[] curve = new double[STEPS + 1];
      Arrays.setAll(curve, i -> Math.max(0, flare + (1 - flare) * shape[i] / shape[STEPS]));
      curves.add(new Samples(curve));
    }
    return new Correction(curves, new Matrix3(Arrays.copyOf(parameters, FLARE)));
  }
}
