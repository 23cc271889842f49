package org.isolume.benchmarks.fleet;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Times look-ups in a fleet and in a tenth of it, then has daemons send readings through kills. The
 * exit status is 1 if a reading was lost or doubled. {@code --lookups} or {@code --daemons} runs
 * that half alone. {@code --states} times only the look-ups of states; {@code --runs N} gives each
 * display another number of runs than 100. {@code --reports} times the audit report, the summary
 * and the fleet's PDF on 2,000 displays with a year of records; {@code --backup FILE} then keeps
 * that fleet. {@code --audit} times only the audit report of one site of 500, whose runs each have
 * a result of their own.
 */
public final class Main {
  private record Size(int displays, int runs, int samples, int daemons, Duration steady) {}

  private static final Size FULL = new Size(10_000, 100, 2000, 2000, Duration.ofSeconds(20));
  private static final Size QUICK = new Size(100, 100, 100, 50, Duration.ofSeconds(1));

  private static final Size STATES = new Size(10_000, 100, 2000, 0, Duration.ZERO);
  private static final Size QUICK_STATES = new Size(200, 100, 200, 0, Duration.ZERO);

  private static final int REPORTED_DISPLAYS = 2000;
  private static final int AUDITED_DISPLAYS = 500;
  private static final int WEEKS = 53;

  private Main() {}

  public static void main(String[] args) throws IOException {
    List<String> flags = List.of(args);
    boolean statesOnly = flags.contains("--states");
    boolean reportsOnly = flags.contains("--reports") || flags.contains("--audit");
    boolean quick = flags.contains("--quick");
    Size size = statesOnly ? (quick ? QUICK_STATES : STATES) : quick ? QUICK : FULL;
    int runs =
        flags.contains("--runs")
            ? Integer.parseInt(flags.get(flags.indexOf("--runs") + 1))
            : size.runs();
    List<FigureGroup> results = new ArrayList<>();
    boolean exactlyOnce = true;
    try (FleetCluster cluster = new FleetCluster()) {
      if (reportsOnly) {
        int displays = flags.contains("--audit") ? AUDITED_DISPLAYS : REPORTED_DISPLAYS;
        results.add(reports(cluster, quick ? QUICK.displays() : displays, flags));
      } else if (!flags.contains("--daemons")) {
        Seeder seeder = new Seeder(cluster, runs, false);
        StateLookups lookups = new StateLookups(cluster);
        for (int displays : List.of(size.displays() / 10, size.displays())) {
          FigureGroup figures = new FigureGroup(displays == size.displays() ? "whole" : "tenth");
          figures.count("displays", displays);
          figures.count("runs", (long) displays * runs);
          long began = System.nanoTime();
          seeder.growTo(displays);
          figures.number("seedingSeconds", (System.nanoTime() - began) / 1e9);
          figures.count("records", seeder.records());
          figures.count("databaseBytesARun", seeder.bytesARun());
          lookups.measureStates(displays, runs, size.samples(), figures);
          if (!statesOnly) {
            lookups.measureLists(displays, size.samples(), figures);
          }
          results.add(figures);
        }
      }
      if (!flags.contains("--lookups") && !statesOnly && !reportsOnly) {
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

  private static FigureGroup reports(FleetCluster cluster, int displays, List<String> flags)
      throws IOException {
    FigureGroup figures = new FigureGroup("reports");
    boolean auditOnly = flags.contains("--audit");
    Seeder seeder = new Seeder(cluster, WEEKS, true);
    (auditOnly ? seeder.withOwnResults() : seeder).growTo(displays);
    figures.count("displays", displays);
    figures.count("records", seeder.records());
    ReportDownloads downloads = new ReportDownloads(cluster);
    if (flags.contains("--backup")) {
      Files.write(
          Path.of(flags.get(flags.indexOf("--backup") + 1)), downloads.get("/api/v1/backup"));
    }
    downloads.measureSite(figures);
    if (!auditOnly) {
      downloads.measureFleet(figures);
    }
    return figures;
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
