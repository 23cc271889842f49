package org.isolume.benchmarks.survey;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.isolume.benchmarks.Figures;
import org.isolume.core.Text;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.core.measurement.Spot;

/**
 * Times {@code survey} through the launcher, from a workbook to its three reports. Memory is the
 * peak resident size that Linux reports.
 */
public final class Main {
  private record Run(double seconds, double processorSeconds, double megabytes) {}

  private Main() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    int runs = List.of(args).contains("--quick") ? 1 : 5;
    Path folder = Files.createTempDirectory("isolume-survey");
    Map<String, Double> figures = new LinkedHashMap<>();
    try {
      // The launcher's first command also makes its archive of classes.
      run(write(folder, 10), 10);
      for (int displays : new int[] {40, 400}) {
        Path sheet = write(folder, displays);
        Run[] all = new Run[runs];
        for (int i = 0; i < runs; i++) {
          all[i] = run(sheet, displays);
        }
        double[] seconds = Arrays.stream(all).mapToDouble(Run::seconds).sorted().toArray();
        figures.put("seconds" + displays, seconds[runs / 2]);
        figures.put(
            "processorSeconds" + displays,
            Arrays.stream(all).mapToDouble(Run::processorSeconds).sorted().toArray()[runs / 2]);
        figures.put(
            "megabytes" + displays,
            Arrays.stream(all).mapToDouble(Run::megabytes).max().orElseThrow());
      }
    } finally {
      MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
    }
    Figures.print(
        "Median time and peak memory of " + runs + " runs, JVM start included", figures, args);
  }

  private static Run run(Path sheet, int displays) throws IOException, InterruptedException {
    Path printed = sheet.resolveSibling("printed.txt");
    String out = sheet.resolveSibling("out").toString();
    long start = System.nanoTime();
    Process process =
        new ProcessBuilder(
                System.getProperty("isolume.launcher"), "survey", sheet.toString(), "--out", out)
            .redirectOutput(printed.toFile())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    double peak = 0;
    Duration used = Duration.ZERO;
    while (!process.waitFor(20, TimeUnit.MILLISECONDS)) {
      peak = Math.max(peak, peakMegabytes(process));
      used = process.info().totalCpuDuration().orElse(used);
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    String expected =
        Text.format("%d displays: %d FAIL, %d PASS.", displays, displays / 10, displays * 9 / 10);
    if (!Files.readString(printed).contains(expected)) {
      throw new IllegalStateException("The survey did not find " + expected);
    }
    return new Run(seconds, used.toMillis() / 1e3, peak);
  }

  private static double peakMegabytes(Process process) {
    try {
      return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
          .filter(line -> line.startsWith("VmHWM:"))
          .mapToDouble(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1e6)
          .sum();
    } catch (IOException e) {
      return 0; // The process has just ended.
    }
  }

  /**
   * Pairs of displays with 18 levels and two grays at nine spots. Every tenth has a gamma curve.
   */
  private static Path write(Path folder, int displays) throws IOException {
    List<Object> header =
        new ArrayList<>(List.of("Display", "Workstation", "Model", "Serial number"));
    header.addAll(
        List.of("Site", "Date", "Tester", "Meter", "Lamb (cd/m2)", "Visual: overall quality"));
    IntStream.rangeClosed(1, 18).forEach(i -> header.add(Text.format("LN%02d", i)));
    List.of("UNL10 ", "UNL80 ")
        .forEach(pattern -> Spot.tour(9).forEach(spot -> header.add(pattern + spot.label())));
    Path path = folder.resolve(displays + ".xlsx");
    try (OutputStream out = Files.newOutputStream(path);
        Workbook book = new Workbook(out, "Isolume", null)) {
      Worksheet sheet = book.newWorksheet("Displays");
      Random random = new Random(1);
      for (int row = 0; row <= displays; row++) {
        List<Object> cells = row == 0 ? header : display(row - 1, random);
        for (int column = 0; column < cells.size(); column++) {
          if (cells.get(column) instanceof Double number) {
            sheet.value(row, column, Math.rint(1000 * number) / 1000);
          } else {
            sheet.value(row, column, cells.get(column).toString());
          }
        }
      }
    }
    return path;
  }

  private static List<Object> display(int index, Random random) {
    String workstation = "RR" + (index / 2 + 1);
    List<Object> cells = new ArrayList<>();
    cells.addAll(List.of(workstation + (index % 2 == 0 ? "-L" : "-R"), workstation, "MX-5"));
    cells.addAll(List.of("SN" + (7000 + index), "North wing", "2026-03-02", "Physicist", "CA-410"));
    cells.addAll(List.of(0.1, "pass"));
    double white = 450 + 30 * random.nextDouble();
    GsdfRange range = GsdfRange.between(1.1, white);
    for (int i = 0; i < 18; i++) {
      double seen =
          index % 10 == 9
              ? 1.1 + (white - 1.1) * Math.pow(i / 17.0, 2.2)
              : range.luminanceAt(i / 17.0);
      cells.add((seen - 0.1) * (1 + 0.002 * random.nextGaussian()));
    }
    for (double level : new double[] {0.1, 0.8}) {
      for (int spot = 0; spot < 9; spot++) {
        cells.add(range.luminanceAt(level) * (1 - 0.1 * random.nextDouble()));
      }
    }
    return cells;
  }
}
