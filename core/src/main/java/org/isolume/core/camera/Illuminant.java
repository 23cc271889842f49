package org.isolume.core.camera;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Xyz;

/** The CIE's illuminants, seen by the 1931 observer in steps of 5 nm from 380 to 780 nm. */
public enum Illuminant implements ChartLight {
  A,
  C,
  D50,
  D55,
  D65,
  D75,
  E,
  F2,
  F7,
  F11,
  LED_B1,
  LED_B2,
  LED_B3,
  LED_B4,
  LED_B5,
  LED_BH1,
  LED_RGB1,
  LED_V1,
  LED_V2;

  /** The second radiation constant has changed since the daylights were named. */
  private static final double RENAMED = 1.4388 / 1.438;

  private static final List<double[]> TABLE = table();

  public static Illuminant named(String name) {
    return Arrays.stream(values())
        .filter(light -> light.name().equalsIgnoreCase(name.replace('-', '_')))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    Text.quote(name)
                        + " is not one of the illuminants "
                        + Arrays.toString(values()).replace('_', '-')
                        + "."));
  }

  /** The one whose white is nearest to a light's. */
  static Illuminant nearest(ChartLight light) {
    Chromaticity white = light.white().chromaticity();
    return Arrays.stream(values())
        .min(Comparator.comparingDouble(each -> each.white().chromaticity().distanceTo(white)))
        .orElseThrow();
  }

  @Override
  public Xyz white() {
    return ChartLight.super.white();
  }

  @Override
  public String label() {
    return "illuminant " + name().replace('_', '-');
  }

  @Override
  public Xyz reflectedBy(DoubleUnaryOperator reflectance) {
    Xyz sum = Xyz.ZERO;
    double white = 0;
    for (double[] row : TABLE) {
      Xyz seen = new Xyz(row[1], row[2], row[3]).times(power(row));
      sum = sum.plus(seen.times(reflectance.applyAsDouble(row[0])));
      white += seen.y();
    }
    return sum.times(1 / white);
  }

  private double power(double[] row) {
    return switch (this) {
      case A -> Math.pow(560 / row[0], 5) / Math.expm1(1.435e7 / (2848 * row[0]));
      case C -> row[7];
      case D50 -> daylight(5000 * RENAMED, row);
      case D55 -> daylight(5500 * RENAMED, row);
      case D65 -> daylight(6500 * RENAMED, row);
      case D75 -> daylight(7500 * RENAMED, row);
      case E -> 1;
      case F2 -> row[8];
      case F7 -> row[9];
      case F11 -> row[10];
      case LED_B1 -> row[11];
      case LED_B2 -> row[12];
      case LED_B3 -> row[13];
      case LED_B4 -> row[14];
      case LED_B5 -> row[15];
      case LED_BH1 -> row[16];
      case LED_RGB1 -> row[17];
      case LED_V1 -> row[18];
      case LED_V2 -> row[19];
    };
  }

  /** CIE 15, equations 3.2 to 3.6. */
  private static double daylight(double kelvin, double[] row) {
    double t = 1000 / kelvin;
    double x =
        kelvin <= 7000
            ? 0.244063 + t * (0.09911 + t * (2.9678 - t * 4.6070))
            : 0.237040 + t * (0.24748 + t * (1.9018 - t * 2.0064));
    double y = -3 * x * x + 2.87 * x - 0.275;
    double divisor = 0.0241 + 0.2562 * x - 0.7341 * y;
    double first = Math.rint(1000 * (-1.3515 - 1.7703 * x + 5.9114 * y) / divisor) / 1000;
    double second = Math.rint(1000 * (0.03 - 31.4424 * x + 30.0717 * y) / divisor) / 1000;
    return row[4] + first * row[5] + second * row[6];
  }

  private static List<double[]> table() {
    try (InputStream in = Objects.requireNonNull(Illuminant.class.getResourceAsStream("cie.csv"))) {
      return new String(in.readAllBytes(), US_ASCII)
          .lines()
          .filter(line -> Character.isDigit(line.charAt(0)))
          .map(line -> Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray())
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
