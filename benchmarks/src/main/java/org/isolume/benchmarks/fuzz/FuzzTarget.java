package org.isolume.benchmarks.fuzz;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Jazzer's entry points. */
public final class FuzzTarget {
  private static FuzzedParser parser = FuzzedParser.DATA_SET;

  private FuzzTarget() {}

  /** Runs the seeds first, so that instrumenting classes does not count as an input's own time. */
  public static void fuzzerInitialize(String[] args) throws IOException {
    parser = FuzzedParser.valueOf(args[0]);
    try (DirectoryStream<Path> seeds = Files.newDirectoryStream(Path.of(Main.CORPUS), "seed-*")) {
      for (Path seed : seeds) {
        parser.accepts(Files.readAllBytes(seed));
      }
    }
  }

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    parser.accepts(input);
  }
}
