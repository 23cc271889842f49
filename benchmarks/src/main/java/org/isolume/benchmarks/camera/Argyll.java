package org.isolume.benchmarks.camera;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.isolume.core.Text;
import org.isolume.core.camera.Chart;
import org.isolume.core.camera.Point;
import org.isolume.core.color.Bradford;
import org.isolume.core.color.Xyz;
import org.isolume.testing.Programs;

/** A runner of ArgyllCMS's programs in one folder. */
record Argyll(Path folder) {
  private static final Path CHARTS = Path.of("/usr/share/color/argyll/ref");

  /** Whether scanin finds the chart in photo.tif without help. */
  boolean findsChart() {
    return scanin("-a").status() == 0;
  }

  /** The patches' mean RGB in photo.tif, from 0 to 1. */
  List<double[]> sample(List<Point> corners) throws IOException {
    String places =
        corners.stream()
            .map(at -> Text.format("%.1f,%.1f", at.x(), at.y()))
            .collect(Collectors.joining(","));
    output(scanin("-F" + places));
    List<String> lines = Files.readAllLines(folder.resolve("photo.ti3"));
    int red =
        List.of(lines.get(lines.indexOf("BEGIN_DATA_FORMAT") + 1).split(" ")).indexOf("RGB_R");
    return lines.subList(lines.indexOf("BEGIN_DATA") + 1, lines.indexOf("END_DATA")).stream()
        .map(
            line ->
                Arrays.stream(line.split(" "), red, red + 3)
                    .mapToDouble(value -> Double.parseDouble(value) / 100)
                    .toArray())
        .toList();
  }

  /** One patch through a profile that colprof fitted to the others, adapted to D65. */
  Xyz leftOut(String algorithm, List<double[]> samples, Chart chart, int patch) throws IOException {
    StringBuilder table =
        new StringBuilder(
            """
            CTI3
            DEVICE_CLASS "INPUT"
            COLOR_REP "XYZ_RGB"
            NUMBER_OF_FIELDS 7
            BEGIN_DATA_FORMAT
            SAMPLE_ID XYZ_X XYZ_Y XYZ_Z RGB_R RGB_G RGB_B
            END_DATA_FORMAT
            NUMBER_OF_SETS 23
            BEGIN_DATA
            """);
    for (int i = 0; i < samples.size(); i++) {
      if (i != patch) {
        Xyz color = Bradford.adaptation(Chart.WHITE, Xyz.D50).apply(chart.colors().get(i));
        table.append(
            i + " " + words(color.toArray(), 100) + " " + words(samples.get(i), 100) + "\n");
      }
    }
    Files.writeString(folder.resolve("fit.ti3"), table + "END_DATA\n");
    output(
        Programs.run(
            "colprof",
            "-qm",
            "-a" + algorithm,
            "-u",
            "-O",
            folder.resolve("fit.icc"),
            folder.resolve("fit")));
    Path query = Files.writeString(folder.resolve("query"), words(samples.get(patch), 1) + "\n");
    String answer =
        output(
            Programs.run(
                new ProcessBuilder(
                        "icclu", "-v0", "-ia", "-px", folder.resolve("fit.icc").toString())
                    .redirectInput(query.toFile())));
    Xyz color =
        Xyz.of(
            Arrays.stream(answer.strip().split("\\s+")).mapToDouble(Double::parseDouble).toArray());
    return Bradford.adaptation(Xyz.D50, Chart.WHITE).apply(color);
  }

  private Programs.Result scanin(String option) {
    return Programs.run(
        "scanin",
        "-p",
        option,
        folder.resolve("photo.tif"),
        CHARTS.resolve("ColorChecker.cht"),
        CHARTS.resolve("ColorChecker.cie"));
  }

  private static String words(double[] values, double scale) {
    return Text.format("%.6f %.6f %.6f", scale * values[0], scale * values[1], scale * values[2]);
  }

  private static String output(Programs.Result result) {
    if (result.status() != 0) {
      throw new IllegalStateException("ArgyllCMS failed: " + result.err());
    }
    return result.out();
  }
}
