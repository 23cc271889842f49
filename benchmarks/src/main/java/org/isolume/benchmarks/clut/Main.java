package org.isolume.benchmarks.clut;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.isolume.core.Text;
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

  private Main() {}

  public static void main(String[] args) throws IOException, RunnerException {
    boolean quick = List.of(args).contains("--quick");
    Map<String, Double> figures = new LinkedHashMap<>();
    for (int bits : new int[] {8, 16}) {
      figures.put("rgb" + bits, jmh("oneThread", bits, 33, false));
      figures.put("littleCmsRgb" + bits, jmh("littleCms", bits, 33, false));
    }
    figures.put("ffmpegRgb8", ffmpeg("rgb24", 3));
    figures.put("ffmpegRgb16", ffmpeg("rgb48le", 6));
    if (!quick) {
      figures.put("rgb8Smooth", jmh("oneThread", 8, 33, true));
      figures.put("littleCmsRgb8Smooth", jmh("littleCms", 8, 33, true));
      figures.put("rgb8Grid65", jmh("oneThread", 8, 65, false));
      figures.put("littleCmsRgb8Grid65", jmh("littleCms", 8, 65, false));
      figures.put("rgb8AllCores", jmh("allCores", 8, 33, false));
      figures.put("colorConvertOpRgb8", jmh("colorConvertOp", 8, 33, false));
      figures.put("memoryCopyRgb8", jmh("copy", 8, 33, false));
      run(
              Path.of(System.getProperty("java.home"), "bin", "java"),
              VECTORS,
              "-Xmx256m",
              "-cp",
              System.getProperty("java.class.path"),
              Loopback.class.getName(),
              10)
          .lines()
          .map(line -> line.split(" ", -1))
          .filter(words -> words.length == 2)
          .forEach(words -> figures.put(words[0], Double.valueOf(words[1])));
    }
    boolean json = List.of(args).contains("--json");
    List<String> lines =
        figures.entrySet().stream()
            .map(
                figure ->
                    Text.format(
                        json ? "\"%s\": %.1f" : "%-24s %8.1f", figure.getKey(), figure.getValue()))
            .toList();
    System.out.println(
        json
            ? "{" + String.join(", ", lines) + "}"
            : "Megapixels a second on Java "
                + Runtime.version().feature()
                + "\n"
                + String.join("\n", lines));
  }

  private static double jmh(String method, int bits, int points, boolean smooth)
      throws RunnerException {
    boolean compiled = method.equals("oneThread") || method.equals("allCores");
    return new Runner(
            new OptionsBuilder()
                .include(Kernels.class.getName() + "." + method)
                .param("bits", "" + bits)
                .param("points", "" + points)
                .param("smooth", "" + smooth)
                .forks(1)
                .jvmArgs(VECTORS)
                .warmupIterations(compiled ? 4 : 1)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(2)
                .measurementTime(TimeValue.seconds(1))
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build())
        .runSingle()
        .getPrimaryResult()
        .getScore();
  }

  /** The time that lut3d adds to a run with no filter. FFmpeg applies the table without curves. */
  private static double ffmpeg(String format, int pixelBytes) throws IOException {
    Path cube = Files.write(Files.createTempFile("isolume", ".cube"), SampleLinks.cube(33));
    byte[] noise = new byte[Kernels.FRAME.pixels() * pixelBytes];
    new Random(1).nextBytes(noise);
    Path frame = Files.write(Files.createTempFile("isolume", ".raw"), noise);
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
