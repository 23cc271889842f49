package org.isolume.benchmarks.skin;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.isolume.core.camera.Assessment;
import org.isolume.core.camera.Chart;
import org.isolume.core.camera.Correction;
import org.isolume.core.camera.Illuminant;
import org.isolume.core.camera.Photo;
import org.isolume.core.camera.Point;
import org.isolume.core.color.Bradford;
import org.isolume.core.color.Lab;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Srgb;
import org.isolume.core.image.ImageFile;
import org.isolume.core.profile.Samples;
import org.isolume.core.readings.ChartFile;

/**
 * A chart and some skins, as a camera of known spectral sensitivities records them. The camera
 * balances white, applies a matrix that does not depend on the light, and writes 8 bits with an
 * S-curve and noise. The skins lie in the light of the chart's centre.
 *
 * @param sensitivities of red, green and blue, by wavelength in nanometres
 * @param unevenness by how much the light changes across the chart. It falls off along a slant and
 *     bends a little, so that it is not the plane which the fit assumes
 */
record SkinScene(List<DoubleUnaryOperator> sensitivities, Illuminant light, double unevenness) {
  private static final int PITCH = 40;
  private static final Matrix3 SATURATION =
      new Matrix3(1.5, -0.4, -0.1, -0.15, 1.35, -0.2, 0, -0.35, 1.35);

  /** A camera with three bell curves, for when no measured one is given. */
  static final List<DoubleUnaryOperator> BELLS =
      List.of(bell(603, 27), bell(533, 37), bell(461, 30));

  /** The CIEDE2000 error of each skin, through the correction from the chart's photograph. */
  double[] errors(ChartFile chart, boolean flat, boolean skin) {
    Photo photo =
        photograph(patch -> record(curve(chart.wavelengths(), chart.patches().get(patch))));
    Photo card = flat ? photograph(patch -> record(nm -> 0.18)) : null;
    double from = 1.07 * PITCH;
    List<Point> corners =
        List.of(
            new Point(from, from),
            new Point(8 * PITCH - from, from),
            new Point(8 * PITCH - from, 6 * PITCH - from),
            new Point(from, 6 * PITCH - from));
    Correction correction =
        Assessment.of(photo, Chart.of(chart, light, Illuminant.D50), corners, card, skin)
            .correction();
    Matrix3 adaptation = Bradford.adaptation(light.white(), Chart.WHITE);
    return skins().stream()
        .mapToDouble(
            each ->
                Lab.of(adaptation.apply(light.reflectedBy(each)), Chart.WHITE)
                    .deltaE2000(
                        Lab.of(
                            correction.apply(
                                Arrays.stream(record(each)).map(SkinScene::encode).toArray()),
                            Chart.WHITE)))
        .toArray();
  }

  /** Straight lines between the values, and level beyond the ends. */
  static DoubleUnaryOperator curve(List<Double> wavelengths, double[] values) {
    double first = wavelengths.get(0);
    double span = wavelengths.get(wavelengths.size() - 1) - first;
    Samples samples = new Samples(values);
    return nm -> samples.at((nm - first) / span);
  }

  private Photo photograph(IntFunction<double[]> patches) {
    List<double[]> colors = IntStream.range(0, 24).mapToObj(patches).toList();
    BufferedImage image = ImageFile.blank(8 * PITCH, 6 * PITCH, 3, 8);
    Random random = new Random(Arrays.hashCode(colors.get(0)));
    for (int y = PITCH; y < 5 * PITCH; y++) {
      for (int x = PITCH; x < 7 * PITCH; x++) {
        double across = (x - 4.0 * PITCH) / (5 * PITCH);
        double down = (y - 3.0 * PITCH) / (3 * PITCH);
        double lit = 1 + unevenness * (0.7 * across + 0.3 * down - 0.2 * across * across);
        double[] color = colors.get(6 * (y / PITCH - 1) + x / PITCH - 1);
        for (int c = 0; c < 3; c++) {
          double level = encode(lit * color[c]) + 0.005 * random.nextGaussian();
          image
              .getRaster()
              .setSample(x, y, c, (int) Math.round(255 * Math.max(0, Math.min(1, level))));
        }
      }
    }
    return Photo.read(ImageFile.encode(image, "tiff"), "the scene");
  }

  private double[] record(DoubleUnaryOperator reflectance) {
    return SATURATION.apply(
        sensitivities.stream()
            .mapToDouble(channel -> 0.8 * signal(channel, reflectance) / signal(channel, nm -> 1))
            .toArray());
  }

  /**
   * One channel's signal. The light's power at a wavelength is its luminance there over that of E.
   */
  private double signal(DoubleUnaryOperator channel, DoubleUnaryOperator reflectance) {
    return IntStream.rangeClosed(80, 144)
        .map(band -> 5 * band)
        .mapToDouble(
            nm -> {
              DoubleUnaryOperator line = at -> at == nm ? 1 : 0;
              double power = light.reflectedBy(line).y() / Illuminant.E.reflectedBy(line).y();
              return power * channel.applyAsDouble(nm) * reflectance.applyAsDouble(nm);
            })
        .sum();
  }

  private static double encode(double linear) {
    double level = Srgb.encode(Math.max(0, Math.min(1, linear)));
    return level + 0.25 * level * (1 - level) * (2 * level - 1);
  }

  private static DoubleUnaryOperator bell(double centre, double width) {
    return nm -> Math.exp(-Math.pow((nm - centre) / width, 2) / 2);
  }

  private static List<DoubleUnaryOperator> skins() {
    try (InputStream in =
        Objects.requireNonNull(SkinScene.class.getResourceAsStream("skins.csv"))) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> !line.startsWith("#"))
          .map(
              line ->
                  Arrays.stream(line.split(","))
                      .skip(1)
                      .mapToDouble(value -> Double.parseDouble(value) / 1000)
                      .toArray())
          .map(values -> curve(List.of(400.0, 700.0), values))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
