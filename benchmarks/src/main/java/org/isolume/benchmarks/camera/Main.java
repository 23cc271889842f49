package org.isolume.benchmarks.camera;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.benchmarks.Figures;
import org.isolume.core.camera.Assessment;
import org.isolume.core.camera.Assessment.Patch;
import org.isolume.core.camera.Chart;
import org.isolume.core.camera.Illuminant;
import org.isolume.core.camera.Photo;
import org.isolume.core.color.Lab;
import org.isolume.core.image.ImageFile;
import org.isolume.core.readings.ChartFile;

/**
 * Isolume and ArgyllCMS on one photograph. Each samples the patches itself, and both fit the same
 * reference colours. Takes a photograph and a reference; by default those in ../shared/data/camera.
 */
public final class Main {
  private Main() {}

  public static void main(String[] args) throws IOException {
    List<Path> files = Stream.of(args).filter(arg -> !arg.startsWith("--")).map(Path::of).toList();
    if (files.isEmpty()) {
      Path shared = Path.of("../shared/data/camera");
      files =
          List.of(
              shared.resolve("colorchecker_passport_strobe.png"), shared.resolve("cc24_ref.cie"));
    }
    if (files.size() != 2 || !files.stream().allMatch(Files::isReadable)) {
      System.err.println(
          "Give a photograph of a ColorChecker and its reference; cannot use " + files + ".");
      System.exit(2);
    }
    byte[] content = Files.readAllBytes(files.get(0));
    Chart chart =
        Chart.of(
            ChartFile.read("The reference", Files.readAllBytes(files.get(1))),
            Illuminant.D65,
            Illuminant.D50);
    Assessment ours = Assessment.of(Photo.read(content, "the photograph"), chart, List.of());
    List<Patch> patches = ours.patches();
    Map<String, Double> figures = new LinkedHashMap<>();
    addErrors(figures, "before", patches, patches.stream().map(Patch::photographed).toList());
    addErrors(figures, "isolume", patches, patches.stream().map(Patch::leftOut).toList());

    Argyll argyll = new Argyll(Files.createTempDirectory("isolume"));
    try {
      Files.write(
          argyll.folder().resolve("photo.tif"), tiff(ImageFile.read(content, "the photograph")));
      figures.put("scaninFindsChart", argyll.findsChart() ? 1.0 : 0);
      List<double[]> samples = argyll.sample(ours.corners());
      figures.put(
          "scaninLargestDifferenceLevels",
          IntStream.range(0, 3 * patches.size())
              .mapToDouble(
                  i ->
                      255
                          * Math.abs(
                              samples.get(i / 3)[i % 3]
                                  - patches.get(i / 3).sample().rgb().toArray()[i % 3]))
              .max()
              .orElseThrow());
      List<String> algorithms =
          List.of(args).contains("--quick") ? List.of("g") : List.of("g", "S", "s");
      for (String algorithm : algorithms) {
        List<Lab> colors = new ArrayList<>();
        for (int patch = 0; patch < patches.size(); patch++) {
          colors.add(Lab.of(argyll.leftOut(algorithm, samples, chart, patch), Chart.WHITE));
        }
        addErrors(figures, "colprof-a" + algorithm, patches, colors);
      }
    } finally {
      try (Stream<Path> all = Files.walk(argyll.folder())) {
        for (Path path : all.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(path);
        }
      }
    }
    Figures.print("Colour errors, after correction by leave-one-out", figures, args);
  }

  private static byte[] tiff(ImageFile file) {
    BufferedImage image =
        ImageFile.blank(
            file.samples().getWidth(),
            file.samples().getHeight(),
            file.samples().getNumBands(),
            file.bits());
    image.setData(file.samples());
    return ImageFile.encode(image, "tiff");
  }

  private static void addErrors(
      Map<String, Double> figures, String name, List<Patch> patches, List<Lab> colors) {
    addErrors(figures, name + ".ciede2000", patches, colors, Lab::deltaE2000);
    addErrors(figures, name + ".deltaEab", patches, colors, Lab::deltaEab);
  }

  private static void addErrors(
      Map<String, Double> figures,
      String name,
      List<Patch> patches,
      List<Lab> colors,
      ToDoubleBiFunction<Lab, Lab> measure) {
    double[] errors =
        IntStream.range(0, patches.size())
            .mapToDouble(i -> measure.applyAsDouble(patches.get(i).reference(), colors.get(i)))
            .sorted()
            .toArray();
    figures.put(name + "Median", (errors[11] + errors[12]) / 2);
    figures.put(name + "Max", errors[23]);
  }
}
