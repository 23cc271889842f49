package org.isolume.benchmarks.clut;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.isolume.benchmarks.Figures;
import org.isolume.benchmarks.clut.Kernels.Engine;
import org.isolume.testing.Programs;
import org.isolume.testing.SampleLinks;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Prints megapixels a second, but where a figure's name gives another unit. */
public final class Main {
  private static final String VECTORS = "--add-modules=jdk.incubator.vector";
  private static final String TWO_THREADS =
      "-Djava.util.concurrent.ForkJoinPool.common.parallelism=1";
  private static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

  private Main() {}

  public static void main(String[] args) throws IOException, RunnerException {
    // JMH passes on its forks' warnings, which must stay out of the JSON.
    PrintStream out = System.out;
    System.setOut(System.err);
    boolean quick = List.of(args).contains("--quick");
    Map<String, Double> figures = new LinkedHashMap<>();
    for (int bits : new int[] {8, 16}) {
      addPair(figures, "", Workload.LINK, bits);
      figures.put("ffmpegRgb" + bits, ffmpeg(bits == 8 ? "rgb24" : "rgb48le", bits));
    }
    if (!quick) {
      for (int bits : new int[] {8, 16}) {
        addPair(figures, "Smooth", Workload.SMOOTH, bits);
        addPair(figures, "Grid65", Workload.GRID_65, bits);
        addPair(figures, "SteepCurves", Workload.STEEP_CURVES, bits);
        addPair(figures, "MatrixPair", Workload.MATRIX_PAIR, bits);
        String name = "rgb" + bits;
        figures.put(
            name + "TwoThreads",
            jmh(Engine.ISOLUME_ALL_CORES, Workload.LINK, bits, JAVA, VECTORS, TWO_THREADS));
        figures.put(name + "Scalar", jmh(Engine.ISOLUME, Workload.LINK, bits, JAVA));
        figures.put(
            name + "Vectors256",
            jmh(Engine.ISOLUME, Workload.LINK, bits, JAVA, VECTORS, "-XX:MaxVectorSize=32"));
        for (Path java : otherJava()) {
          figures.put(name + "Java25", jmh(Engine.ISOLUME, Workload.LINK, bits, java, VECTORS));
        }
        figures.put("memoryCopyRgb" + bits, jmh(Engine.MEMORY_COPY, Workload.LINK, bits, JAVA));
      }
      figures.put(
          "colorConvertOpRgb8MatrixPair",
          jmh(Engine.COLOR_CONVERT_OP, Workload.MATRIX_PAIR, 8, JAVA));
      addLoopback(figures, "-Xmx1g");
      figures.put(
          "grpcPercent",
          100
              * figures.getOrDefault("grpcRgb8", 0.0)
              / Math.min(figures.getOrDefault("rgb8", 0.0), figures.getOrDefault("grpcEcho", 0.0)));
      addLoopback(figures, "-Xmx256m", "10");
    }
    System.setOut(out);
    Figures.print("Megapixels a second on Java " + Runtime.version().feature(), figures, args);
  }

  /** Isolume and Little CMS on the same work. */
  private static void addPair(
      Map<String, Double> figures, String suffix, Workload workload, int bits)
      throws RunnerException {
    figures.put("rgb" + bits + suffix, jmh(Engine.ISOLUME, workload, bits, JAVA, VECTORS));
    figures.put("littleCmsRgb" + bits + suffix, jmh(Engine.LITTLE_CMS, workload, bits, JAVA));
  }

  /** The median of five iterations, which a moment's load on the machine does not move. */
  private static double jmh(Engine engine, Workload workload, int bits, Path java, String... flags)
      throws RunnerException {
    return new Runner(
            new OptionsBuilder()
                .include(Kernels.class.getName())
                .param("engine", engine.name())
                .param("workload", workload.name())
                .param("bits", "" + bits)
                .forks(1)
                .jvm(java.toString())
                .jvmArgs(flags)
                .warmupIterations(1)
                .warmupTime(
                    TimeValue.milliseconds(engine.name().startsWith("ISOLUME") ? 1000 : 300))
                .measurementIterations(5)
                .measurementTime(TimeValue.milliseconds(250))
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build())
        .runSingle()
        .getPrimaryResult()
        .getStatistics()
        .getPercentile(50);
  }

  /** A Java 25 installed beside this one, if there is one. */
  private static List<Path> otherJava() throws IOException {
    try (Stream<Path> homes = Files.list(Path.of(System.getProperty("java.home")).resolve(".."))) {
      return homes
          .filter(home -> home.getFileName().toString().matches("(.*\\D)?25(\\D.*)?"))
          .map(home -> home.resolve("bin/java"))
          .filter(Files::isExecutable)
          .limit(1)
          .toList();
    }
  }

  private static void addLoopback(Map<String, Double> figures, String heap, String... args) {
    Stream<Object> java =
        Stream.of(
            JAVA,
            VECTORS,
            heap,
            "-cp",
            System.getProperty("java.class.path"),
            Loopback.class.getName());
    run(Stream.concat(java, Stream.of(args)).toArray())
        .lines()
        .filter(line -> line.matches("\\w+=[\\d.E-]+"))
        .map(line -> line.split("=", -1))
        .forEach(words -> figures.put(words[0], Double.valueOf(words[1])));
  }

  /** The time that lut3d adds to a run with no filter. FFmpeg applies the table without curves. */
  private static double ffmpeg(String format, int bits) throws IOException {
    Path cube = Files.write(Files.createTempFile("isolume", ".cube"), SampleLinks.cube(33));
    Path frame = Files.write(Files.createTempFile("isolume", ".raw"), Workload.LINK.pixels(bits));
    try {
      long added = 0;
      for (String filter : List.of("null", "lut3d=" + cube + ":interp=tetrahedral")) {
        long start = System.nanoTime();
        run(
            "ffmpeg",
            "-v",
            "error",
            "-filter_threads",
            1,
            "-stream_loop",
            49,
            "-f",
            "rawvideo",
            "-pix_fmt",
            format,
            "-s",
            "1000x1000",
            "-i",
            frame,
            "-vf",
            filter,
            "-f",
            "null",
            "-");
        added = System.nanoTime() - start - added;
      }
      return 50e9 / added;
    } finally {
      Files.delete(cube);
      Files.delete(frame);
    }
  }

  private static String run(Object... command) {
    Programs.Result result = Programs.run(command);
    if (result.status() != 0) {
      throw new IllegalStateException(command[0] + " failed: " + result.err());
    }
    return result.out();
  }
}
