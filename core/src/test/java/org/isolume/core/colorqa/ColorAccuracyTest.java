package org.isolume.core.colorqa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.geom.Path2D;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Reading;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ColorAccuracyTest {
  @Test
  void thePatchesAreFixed() {
    List<String> pixels = AccuracyPatch.ALL.stream().map(each -> levels(each.pixel())).toList();
    assertThat(pixels).hasSize(56).doesNotHaveDuplicates();
    assertThat(String.join(",", pixels.subList(36, 56)))
        .isEqualTo(
            "204 199 233,141 132 199,90 80 166,50 41 130,252 228 247,249 196 236,242 147 217,"
                + "232 95 190,215 44 151,234 210 239,211 139 210,185 74 173,172 135 205,153 80 174,"
                + "116 72 165,94 32 127,63 30 121,225 196 178,187 132 104,137 69 42");
  }

  /** Little CMS gives sRGB's values, and ArgyllCMS adapts the readings and compares them. */
  @Test
  void everyErrorIsThatOfLittleCmsAndArgyll(@TempDir Path folder) throws IOException {
    Matrix3 wideAndBlue =
        Matrix3.ofPrimaries(
            new Chromaticity(0.68, 0.32),
            new Chromaticity(0.265, 0.69),
            new Chromaticity(0.15, 0.06),
            new Chromaticity(0.295, 0.305));
    List<Reading> readings = new ArrayList<>();
    List<String> seen = new ArrayList<>();
    for (AccuracyPatch patch : AccuracyPatch.ALL) {
      Rgb pixel = patch.pixel();
      Xyz light =
          Xyz.of(
                  wideAndBlue.apply(
                      Math.pow(pixel.red(), 2.0),
                      Math.pow(pixel.green(), 2.3),
                      Math.pow(pixel.blue(), 2.5)))
              .times(99.8)
              .plus(new Xyz(0.2, 0.2, 0.3));
      readings.add(Reading.of(pixel, light.times(3), readings.size() + 1));
      seen.add(light.x() + " " + light.y() + " " + light.z());
    }
    Path pixels =
        Files.write(
            folder.resolve("pixels"),
            AccuracyPatch.ALL.stream().map(each -> levels(each.pixel())).toList());
    String srgb =
        Programs.run(
                new ProcessBuilder(
                        Needs.program("transicc").toString(), "-n", "-t1", "-i*sRGB", "-o*XYZ")
                    .redirectInput(pixels.toFile()))
            .out();
    Programs.Result verified =
        Programs.run(
            Needs.program("colverify"),
            "-v2",
            "-k",
            "-N",
            ti3(folder.resolve("srgb.ti3"), srgb.strip().lines().toList()),
            ti3(folder.resolve("seen.ti3"), seen));
    List<Double> expected =
        Pattern.compile("<=>.* de ([0-9.]+)")
            .matcher(verified.out())
            .results()
            .map(match -> Double.valueOf(match.group(1)))
            .toList();
    assertThat(expected).as("%s", verified).hasSize(56);

    ColorAccuracy accuracy = ColorAccuracy.measured(Measurements.contact("test", readings));
    for (int i = 0; i < expected.size(); i++) {
      assertThat(accuracy.patches().get(i).error())
          .as(AccuracyPatch.ALL.get(i).name())
          .isCloseTo(expected.get(i), within(0.005));
    }
    assertThat(accuracy.meanError()).isGreaterThan(3);
  }

  /** The shares are those of Shapely 1.8.5 (GEOS), for NTSC, SMPTE C, P3 and a dull laptop. */
  @ParameterizedTest
  @CsvSource({
    "0.67, 0.33, 0.21, 0.71, 0.14, 0.08, 0.8996027335449387",
    "0.63, 0.34, 0.31, 0.595, 0.155, 0.07, 0.8797641722627236",
    "0.68, 0.32, 0.265, 0.69, 0.15, 0.06, 1",
    "0.58, 0.35, 0.34, 0.56, 0.155, 0.115, 0.5383568277006312"
  })
  void coverageIsThatOfShapely(
      double rx, double ry, double gx, double gy, double bx, double by, double share) {
    assertThat(
            GamutCoverage.ofSrgb(
                List.of(
                    new Chromaticity(rx, ry), new Chromaticity(gx, gy), new Chromaticity(bx, by))))
        .isCloseTo(share, within(1e-12));
  }

  @Test
  void coverageOfAnyTriangleIsTheShareOfPointsThatJava2dFindsInIt() {
    SplittableRandom random = new SplittableRandom(1);
    Path2D srgb = outline(GamutCoverage.SRGB);
    for (int trial = 0; trial < 30; trial++) {
      List<Chromaticity> primaries =
          Stream.generate(
                  () -> Chromaticity.ofUv(random.nextDouble(0.6), random.nextDouble(0.05, 0.6)))
              .limit(3)
              .toList();
      Path2D display = outline(primaries);
      int inSrgb = 0;
      int inBoth = 0;
      for (int point = 0; point < 90_000; point++) {
        double u = point % 300 / 500.0;
        double v = Math.floorDiv(point, 300) / 500.0;
        if (srgb.contains(u, v)) {
          inSrgb++;
          inBoth += display.contains(u, v) ? 1 : 0;
        }
      }
      assertThat(GamutCoverage.ofSrgb(primaries))
          .isCloseTo((double) inBoth / inSrgb, within(0.005));
    }
  }

  private static Path2D outline(List<Chromaticity> corners) {
    Path2D path = new Path2D.Double();
    path.moveTo(corners.get(2).u(), corners.get(2).v());
    corners.forEach(corner -> path.lineTo(corner.u(), corner.v()));
    return path;
  }

  private static String levels(Rgb pixel) {
    return Text.format(
        "%.0f %.0f %.0f", 255 * pixel.red(), 255 * pixel.green(), 255 * pixel.blue());
  }

  private static Path ti3(Path file, List<String> tristimulus) throws IOException {
    List<String> rows = new ArrayList<>();
    tristimulus.forEach(xyz -> rows.add((rows.size() + 1) + " " + xyz));
    return Files.writeString(
        file,
        rows.stream()
            .collect(
                Collectors.joining(
                    "\n",
                    "CTI3\nDEVICE_CLASS \"OUTPUT\"\nNUMBER_OF_FIELDS 4\nBEGIN_DATA_FORMAT\n"
                        + "SAMPLE_ID XYZ_X XYZ_Y XYZ_Z\nEND_DATA_FORMAT\nNUMBER_OF_SETS "
                        + rows.size()
                        + "\nBEGIN_DATA\n",
                    "\nEND_DATA\n")));
  }
}
