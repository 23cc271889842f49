package org.isolume.benchmarks.skin;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.isolume.benchmarks.Figures;
import org.isolume.core.camera.Illuminant;
import org.isolume.core.readings.ChartFile;

/**
 * Prints the median error on withheld skin. Takes cameras as CSV files of evenly spaced wavelengths
 * with the red, green and blue sensitivities; without any, it uses a made-up camera.
 */
public final class Main {
  private Main() {}

  public static void main(String[] args) throws IOException {
    Path reference = Path.of("../shared/data/camera/cc24_ref.cie");
    if (!Files.isReadable(reference)) {
      System.err.println("The chart's spectra are read from " + reference + ", which is missing.");
      System.exit(2);
    }
    ChartFile chart = ChartFile.read("The reference", Files.readAllBytes(reference));
    List<List<DoubleUnaryOperator>> cameras = new ArrayList<>();
    for (String arg : args) {
      if (!arg.startsWith("--")) {
        cameras.add(camera(Path.of(arg)));
      }
    }
    if (cameras.isEmpty()) {
      cameras.add(SkinScene.BELLS);
    }
    List<Illuminant> lights =
        List.of(args).contains("--quick")
            ? List.of(Illuminant.D65)
            : List.of(Illuminant.D65, Illuminant.A, Illuminant.LED_B3);
    Map<String, Double> figures = new LinkedHashMap<>();
    for (String trial : List.of("even", "uneven", "uneven.skin", "uneven.flat.skin")) {
      double[] errors =
          cameras.stream()
              .flatMap(
                  camera ->
                      lights.stream()
                          .map(
                              light ->
                                  new SkinScene(camera, light, trial.equals("even") ? 0 : 0.25)))
              .flatMapToDouble(
                  scene ->
                      Arrays.stream(
                          scene.errors(chart, trial.contains("flat"), trial.contains("skin"))))
              .sorted()
              .toArray();
      figures.put(
          trial + ".median", (errors[errors.length / 2] + errors[(errors.length - 1) / 2]) / 2);
      figures.put(trial + ".max", errors[errors.length - 1]);
    }
    Figures.print("CIEDE2000 on skin that the correction was not fitted to", figures, 2, args);
  }

  private static List<DoubleUnaryOperator> camera(Path file) throws IOException {
    List<double[]> rows =
        Files.readAllLines(file).stream()
            .filter(line -> line.matches("\\d.*"))
            .map(line -> Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray())
            .toList();
    List<Double> wavelengths = rows.stream().map(row -> row[0]).toList();
    return IntStream.rangeClosed(1, 3)
        .mapToObj(
            c -> SkinScene.curve(wavelengths, rows.stream().mapToDouble(row -> row[c]).toArray()))
        .toList();
  }
}
