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
 * Prints megapixels a second, but where a figure's name gives another unit. {@code --image FILE}
 * takes the place of the synthetic photograph. It needs Little CMS with tificc, GNU time, and 4 GB
 * in the temporary folder.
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
    int image = words.indexOf("--image");
    Path folder = Files.createTempDirectory("isolume-clut");
    try {
      Main main = new Main(folder);
      main.prepare(image < 0 ? Frames.photograph() : Frames.of(Path.of(words.get(image + 1))));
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

  private void prepare(byte[] picture) throws IOException {
    Workload.buildProfiles(folder);
    byte[] narrow = Frames.toEightBits(picture);
    Files.write(Frames.path(folder, 16), picture);
    Files.write(Frames.path(folder, 8), narrow);
    figures.put("pictureColors", (double) Frames.colors(narrow));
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
      for (String key : List.of(workload.key + 8, workload.key + 16)) {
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
            Java %d, %s kernels; the picture has 4 megapixels and %.0f colours at 8 bits.
            Unseen: a warm process meets the picture. First: a new one, profiles and all, in ms.

                                        bits   picture LCMS times  unseen   noise LCMS times   first  LCMS  error""",
            Runtime.version().feature(),
            get("vectors") > 0 ? "vector" : "scalar",
            get("pictureColors")));
    for (Workload workload : Workload.values()) {
      for (int bits : new int[] {8, 16}) {
        String key = workload.key + bits;
        System.out.println(
            Text.format(
                "%-29s %2d     %s %7.0f   %s %7.0f %5.0f %6.0f",
                workload.title,
                bits,
                beside(key),
                get(key + "Unseen"),
                beside(key + "Noise"),
                get(key + "FirstMilliseconds"),
                get(key + "LittleCmsFirstMilliseconds"),
                Math.max(get(key + "WorstLevels"), get(key + "NoiseWorstLevels"))));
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
    double peer = get(key + "LittleCms");
    return Text.format("%5.0f %4.0f %5.1f", get(key), peer, get(key) / peer);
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
