package org.isolume.benchmarks.fleet;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Times look-ups in a fleet and in a tenth of it, then has daemons send readings through kills. The
 * exit status is 1 if a reading was lost or doubled. {@code --lookups} or {@code --daemons} runs
 * that half alone.
 */
public final class Main {
  private record Size(int displays, int samples, int daemons, Duration steady) {}

  private static final Size FULL = new Size(10_000, 2000, 2000, Duration.ofSeconds(20));
  private static final Size QUICK = new Size(100, 100, 50, Duration.ofSeconds(1));

  private Main() {}

  public static void main(String[] args) throws IOException {
    List<String> flags = List.of(args);
    Size size = flags.contains("--quick") ? QUICK : FULL;
    List<FigureGroup> results = new ArrayList<>();
    boolean exactlyOnce = true;
    try (FleetCluster cluster = new FleetCluster()) {
      if (!flags.contains("--daemons")) {
        Seeder seeder = new Seeder(cluster);
        StateLookups lookups = new StateLookups(cluster);
        for (int displays : List.of(size.displays() / 10, size.displays())) {
          FigureGroup figures = new FigureGroup(displays == size.displays() ? "whole" : "tenth");
          figures.count("displays", displays);
          figures.count("runs", (long) displays * Seeder.RUNS);
          seeder.growTo(displays);
          figures.count("databaseBytesARun", seeder.bytesARun());
          lookups.measure(displays, size.samples(), figures);
          results.add(figures);
        }
      }
      if (!flags.contains("--lookups")) {
        FigureGroup figures = new FigureGroup("daemons");
        try (DaemonTrial trial = new DaemonTrial(cluster, size.daemons())) {
          exactlyOnce = trial.run(size.steady(), figures);
        }
        results.add(figures);
      }
    }
    System.out.println(
        flags.contains("--json")
            ? results.stream().map(FigureGroup::json).collect(Collectors.joining(", ", "{", "}"))
            : results.stream().map(FigureGroup::text).collect(Collectors.joining()));
    System.exit(exactlyOnce ? 0 : 1);
  }

  static void pause(Duration time) {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }
}
