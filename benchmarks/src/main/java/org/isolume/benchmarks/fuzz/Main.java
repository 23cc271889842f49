package org.isolume.benchmarks.fuzz;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.isolume.core.Text;
import org.isolume.testing.Listener;
import org.isolume.testing.Needs;

/**
 * {@code benchmarks/run fuzz [PARSER...] [--seconds=N] [--quick]}: ten minutes for each parser. A
 * crash, an input that takes ten seconds and one that exhausts a 256 MB heap are findings. They and
 * the corpus stay in {@code target/fuzz}, and a later run goes on from there.
 */
public final class Main {
  static final String CORPUS = "corpus";

  private static final String SECONDS = "--seconds=";

  /**
   * They report every character that a pattern tests to the fuzzer, which takes most of the time of
   * a parser with many patterns. No pattern here is made from a user's text.
   */
  private static final String REGEX_HOOKS =
      String.join(
          File.pathSeparator,
          "com.code_intelligence.jazzer.sanitizers.RegexRoadblocks",
          "com.code_intelligence.jazzer.sanitizers.RegexInjection");

  /** Our own code, and the parts of Apache POI that parse an .xls file. */
  private static final String INSTRUMENTED =
      String.join(
          File.pathSeparator,
          "org.isolume.**",
          "org.apache.poi.poifs.**",
          "org.apache.poi.hssf.**");

  private Main() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    List<String> words = List.of(args);
    String seconds =
        words.stream()
            .filter(word -> word.startsWith(SECONDS))
            .map(word -> word.substring(SECONDS.length()))
            .findFirst()
            .orElse(words.contains("--quick") ? "10" : "600");
    List<String> names = words.stream().filter(word -> !word.startsWith("--")).toList();
    List<String> known = Arrays.stream(FuzzedParser.values()).map(FuzzedParser::label).toList();
    if (!known.containsAll(names) || !seconds.matches("[1-9]\\d*")) {
      System.err.println(
          "Usage: benchmarks/run fuzz [--seconds=N] [PARSER...]. The parsers: "
              + String.join(" ", known));
      System.exit(2);
    }
    Path work = Files.createDirectories(Needs.checkout().resolve("target/fuzz"));
    String classPath =
        String.join(
            File.pathSeparator,
            fetch("jazzer", work),
            fetch("jazzer-api", work),
            System.getProperty("java.class.path"));
    boolean clean = true;
    for (FuzzedParser parser : FuzzedParser.values()) {
      if (names.isEmpty() || names.contains(parser.label())) {
        clean &= fuzz(parser, seconds, classPath, work.resolve(parser.label()));
      }
    }
    System.exit(clean ? 0 : 1);
  }

  /** Jazzer is a tool and no dependency, which keeps the Kotlin inside it off our class paths. */
  private static String fetch(String artifact, Path folder)
      throws IOException, InterruptedException {
    Path jar = folder.resolve(artifact + ".jar");
    ProcessBuilder maven =
        Listener.command(
            "mvn",
            "-B",
            "-q",
            "-N",
            "-f",
            Needs.checkout().resolve("pom.xml"),
            "dependency:copy",
            "-Dmdep.stripVersion",
            "-DoutputDirectory=" + folder,
            "-Dartifact=com.code-intelligence:" + artifact + ":${jazzer.version}");
    if (!Files.exists(jar) && maven.inheritIO().start().waitFor() != 0) {
      throw new IOException("Maven could not fetch " + artifact);
    }
    return jar.toString();
  }

  /** A sheet of one ramp is short, and its time grows with its length. */
  private static int maxLength(FuzzedParser parser) {
    return switch (parser) {
      case READINGS -> 1500;
      case XLS -> 16_384;
      default -> 8192;
    };
  }

  private static boolean fuzz(FuzzedParser parser, String seconds, String classPath, Path folder)
      throws IOException, InterruptedException {
    Path corpus = Files.createDirectories(folder.resolve(CORPUS));
    List<byte[]> seeds = new FuzzSeeds(folder).of(parser);
    for (int i = 0; i < seeds.size(); i++) {
      Files.write(corpus.resolve("seed-" + i), seeds.get(i));
    }
    Path log = folder.resolve("log");
    int status =
        Listener.command(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-Xmx256m",
                "-XX:+UseSerialGC",
                "-cp",
                classPath,
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + FuzzTarget.class.getName(),
                "--target_args=" + parser,
                "--instrumentation_includes=" + INSTRUMENTED,
                "--disabled_hooks=" + REGEX_HOOKS,
                "--keep_going=20",
                "-timeout=10",
                "-max_len=" + maxLength(parser),
                "-print_final_stats=1",
                "-max_total_time=" + seconds,
                corpus)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start()
            .waitFor();
    List<String> lines = Files.readAllLines(log, StandardCharsets.ISO_8859_1);
    boolean clean =
        status == 0 && lines.stream().noneMatch(line -> line.contains("== Java Exception"));
    System.out.println(
        Text.format(
            "%-14s %s%s",
            parser.label(),
            lines.stream().filter(line -> line.startsWith("Done ")).findFirst().orElse("Stopped"),
            clean ? ", no finding" : ": FINDINGS in " + log));
    return clean;
  }
}
