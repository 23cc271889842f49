package org.isolume.benchmarks.accuracy;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Srgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;
import org.isolume.core.gsdf.GsdfRange;

/**
 * A seeded LCD built from its parts, none of which is a term of the display model.
 *
 * <p>The source driver joins some reference voltages by straight lines, and sets them, a little
 * wrongly, for a gamma, for sRGB or for the GSDF. Neighbouring sub-pixels pull on each other's
 * voltage. The cell's retardation rises with it, and passes sin²(πΔ/λ) of each wavelength between
 * crossed polarizers, so the channels differ and each primary changes colour with level. The
 * polarizers leak a bluish black (both as in Cheng, Wu and Badano), and the backlight sags with
 * load.
 */
final class SimulatedLcd implements Display {
  /** In nm, for the bands that are seen as red, green and blue. */
  private static final double[] WAVELENGTHS = {610, 545, 460};

  private final double[] voltages;
  private final double[][] coupling = new double[3][3];
  private final double[][] filters = new double[3][3];
  private final double retardation;
  private final double sag;
  private final Matrix3 bands;
  private final Xyz black;
  private final double noise;
  private final double darkNoise;

  SimulatedLcd(int seed) {
    Random random = new Random(new Random(seed).nextLong());
    double white = random.nextDouble(250, 700);
    double leak = white / random.nextDouble(600, 1800);
    black =
        new Chromaticity(random.nextDouble(0.25, 0.3), random.nextDouble(0.25, 0.31))
            .withLuminance(leak);
    retardation = random.nextDouble(160, 200);
    sag = random.nextDouble(0, 0.03);
    noise = random.nextDouble(0.001, 0.005);
    darkNoise = random.nextDouble(0.001, 0.004);
    for (int c = 0; c < 3; c++) {
      for (int other = 0; other < 3; other++) {
        coupling[c][other] = other == c ? 0 : random.nextDouble(-0.004, 0.012);
        filters[c][other] = other == c ? 1 : random.nextDouble(0.01, 0.08);
      }
    }
    bands =
        Matrix3.ofPrimaries(
                new Chromaticity(0.69, 0.305),
                new Chromaticity(random.nextDouble(0.2, 0.29), 0.69),
                new Chromaticity(0.145, 0.035),
                new Chromaticity(random.nextDouble(0.3, 0.32), random.nextDouble(0.315, 0.335)))
            .times(white / 1.1);
    double gamma = random.nextDouble(1.9, 2.6);
    GsdfRange gsdf = GsdfRange.between(leak, white);
    DoubleUnaryOperator aim =
        switch (seed % 4) {
          case 0 -> Srgb::decode;
          case 1 -> level -> (gsdf.luminanceAt(level) - leak) / (white - leak);
          default -> level -> Math.pow(level, gamma);
        };
    voltages = new double[random.nextInt(24, 65)];
    for (int tap = 1; tap < voltages.length; tap++) {
      double place = (tap + random.nextDouble(-0.04, 0.04)) / (voltages.length - 1);
      voltages[tap] =
          tap == voltages.length - 1 ? 1 : voltageFor(aim.applyAsDouble(tapLevel(place)));
    }
  }

  @Override
  public Xyz show(Rgb drive) {
    double[] own = Arrays.stream(drive.toArray()).map(this::voltage).toArray();
    double[] amounts = new double[3];
    for (int c = 0; c < 3; c++) {
      double pull = 0;
      for (int other = 0; other < 3; other++) {
        pull += coupling[c][other] * own[other];
      }
      for (int band = 0; band < 3; band++) {
        amounts[band] += filters[c][band] * transmitted(own[c] * (1 + pull), band);
      }
    }
    double load = (amounts[0] + amounts[1] + amounts[2]) / 3;
    return Xyz.of(bands.apply(amounts)).times(1 - sag * load).plus(black);
  }

  /** As a colorimeter reads it: noise in common, less of it in each sensor, and dark noise. */
  Xyz read(Rgb drive, Random random) {
    double common = 1 + noise * random.nextGaussian();
    return Xyz.of(
        Arrays.stream(show(drive).toArray())
            .map(
                value ->
                    value * (common + noise / 4 * random.nextGaussian())
                        + darkNoise * random.nextGaussian())
            .toArray());
  }

  /** The references lie closer together at both ends, where the cell is least linear. */
  private static double tapLevel(double place) {
    return (1 - Math.cos(Math.PI * place)) / 2;
  }

  private double voltage(double level) {
    double last = voltages.length - 1;
    int tap = (int) Math.min(last - 1, Math.acos(1 - 2 * level) / Math.PI * last);
    double from = tapLevel(tap / last);
    double share = (level - from) / (tapLevel((tap + 1) / last) - from);
    return voltages[tap] + share * (voltages[tap + 1] - voltages[tap]);
  }

  /** As a share of what full voltage passes. The cell turns slowly at first, and saturates. */
  private double transmitted(double voltage, int band) {
    return Math.pow(
        Math.sin(Math.PI * retardation * turned(voltage) / WAVELENGTHS[band])
            / Math.sin(Math.PI * retardation / WAVELENGTHS[band]),
        2);
  }

  private static double turned(double voltage) {
    return (Math.tanh(1.6 * (voltage - 0.4)) + Math.tanh(0.64))
        / (Math.tanh(0.96) + Math.tanh(0.64));
  }

  private double voltageFor(double share) {
    double voltage = 0.5;
    for (double step = 0.25; step > 1e-12; step /= 2) {
      voltage += transmitted(voltage, 1) < share ? step : -step;
    }
    return voltage;
  }
}
