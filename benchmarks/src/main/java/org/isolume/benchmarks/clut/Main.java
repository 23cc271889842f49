package org.isolume.benchmarks.clut;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.isolume.benchmarks.Figures;
import org.isolume.core.Text;
import org.isolume.core.image.TiffCompression;
import org.isolume.testing.Programs;

/**
 * Prints megapixels a second, but where a figure's name gives another unit. {@code --slide FILE}
 * and {@code --readings FILE} take the place of the slide and the display in ../shared/data. It
 * needs Little CMS with tificc, GNU time, and 4 GB in the temporary folder.
 */
public final class Main {
  private static final String VECTORS = "--add-modules=jdk.incubator.vector";
  private static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

  private final Map<String, Double> figures = new LinkedHashMap<>();
  private final Path folder;

  private Main(Path folder) {
    this.folder = folder;
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    List<String> words = List.of(args);
    Path folder = Files.createTempDirectory("isolume-clut");
    try {
      Main main = new Main(folder);
      Workload.buildProfiles(file(words, "--readings", "ti3/dell_u2718q.ti3"), folder);
      Path slide = file(words, "--slide", "slides/cmu_1_small_region.svs");
      main.figures.put("slideTiles", (double) SlideTiles.write(slide, folder));
      main.measure();
      Map<String, Double> more = words.contains("--quick") ? Map.of() : main.measureMore();
      if (words.contains("--json")) {
        main.figures.putAll(more);
        Figures.print("", main.figures, args);
      } else {
        main.printTables();
        if (!more.isEmpty()) {
          Figures.print("\nOther kernels, files and the service", more, args);
        }
      }
    } finally {
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }

  static String run(Object... command) {
    Programs.Result result = Programs.run(command);
    if (result.status() != 0) {
      throw new IllegalStateException(command[0] + " failed: " + result.err());
    }
    return result.out();
  }

  private static Path file(List<String> words, String option, String shared) {
    int at = words.indexOf(option);
    return at < 0 ? Path.of("../shared/data", shared) : Path.of(words.get(at + 1));
  }

  private void measure() throws IOException, InterruptedException {
    figures.putAll(fork(VECTORS, Throughput.class, folder));
    for (Workload workload : Workload.values()) {
      for (int bits : new int[] {8, 16}) {
        figures.putAll(fork(VECTORS, Throughput.class, folder, workload, bits));
      }
    }
    WholeCommand command = new WholeCommand(folder);
    command.compare(figures, "", 8, TiffCompression.NONE);
    command.tenTimes(figures);
  }

  private Map<String, Double> measureMore() throws IOException, InterruptedException {
    Map<String, Double> more = new LinkedHashMap<>();
    Map<String, Double> scalar = fork("", Throughput.class, folder);
    for (Workload workload : Workload.values()) {
      for (String key :
          List.of(
              workload.key + "8Screenful", workload.key + "8Slide", workload.key + "16Screenful")) {
        more.put(key + "Scalar", Objects.requireNonNull(scalar.get(key)));
      }
    }
    WholeCommand command = new WholeCommand(folder);
    command.compare(more, "16Bits", 16, TiffCompression.NONE);
    command.compare(more, "Lzw", 8, TiffCompression.LZW);
    more.putAll(fork(VECTORS + " -Xmx1g", Loopback.class));
    more.putAll(fork(VECTORS + " -Xmx256m", Loopback.class, 10));
    return more;
  }

  private void printTables() {
    System.out.println(
        Text.format(
            """
            Megapixels a second on one thread, beside Little CMS's default transform (LCMS).
            Java %d, %s kernels. A new transform sees each tile once; %.0f of the 160 are the slide's own.
            In ms: compiling the transform, and a new process's first screenful, profiles and all.

                                        bits screenful LCMS times   10 Mpx LCMS times    noise LCMS times compile first  LCMS error""",
            Runtime.version().feature(),
            get("vectors") > 0 ? "vector" : "scalar",
            get("slideTiles")));
    for (Workload workload : Workload.values()) {
      for (int bits : new int[] {8, 16}) {
        String key = workload.key + bits;
        System.out.println(
            Text.format(
                "%-29s %2d     %s   %16s   %s %7.0f %5.0f %5.0f %5.0f",
                workload.title,
                bits,
                beside(key + "Screenful"),
                bits == 8 ? beside(key + "Slide") : "",
                beside(key + "Noise"),
                get(key + "ScreenfulCompileMilliseconds"),
                get(key + "FirstMilliseconds"),
                get(key + "LittleCmsFirstMilliseconds"),
                get(key + "WorstLevels")));
      }
    }
    System.out.println("\nAn 8-bit TIFF, sRGB to display.icc   seconds     CPU  peak MB");
    printCommand("isolume apply, 67 megapixels", "apply");
    printCommand("tificc, 67 megapixels", "tificc");
    printCommand("isolume apply, 671 megapixels", "applyTenTimes");
  }

  private void printCommand(String title, String key) {
    System.out.println(
        Text.format(
            "%-36s %7.2f %7.2f %8.0f",
            title,
            get(key + "Milliseconds") / 1000,
            get(key + "CpuMilliseconds") / 1000,
            get(key + "Megabytes")));
  }

  private String beside(String key) {
    return Text.format("%5.0f %4.0f %5.1f", get(key), get(key + "LittleCms"), get(key + "Times"));
  }

  private double get(String key) {
    return Objects.requireNonNull(figures.get(key), key);
  }

  /** The figures that a class prints in a JVM of its own. */
  private static Map<String, Double> fork(String options, Class<?> main, Object... args) {
    Object[] command =
        Stream.of(
                Stream.of(JAVA),
                Stream.of(options.split(" ")).filter(option -> !option.isEmpty()),
                Stream.of("-cp", System.getProperty("java.class.path"), main.getName()),
                Stream.of(args))
            .flatMap(words -> words)
            .toArray();
    Map<String, Double> printed = new LinkedHashMap<>();
    run(command)
        .lines()
        .filter(line -> line.matches("\\w+=[\\d.E-]+"))
        .map(line -> line.split("=", -1))
        .forEach(words -> printed.put(words[0], Double.valueOf(words[1])));
    return printed;
  }
}
