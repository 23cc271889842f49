package org.isolume.benchmarks.daemon;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.isolume.core.Text;
import org.isolume.testing.Folders;

/** Kills the daemon 100 times and counts the readings, then measures it at rest. Linux only. */
public final class Main {
  private Main() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    boolean quick = List.of(args).contains("--quick");
    Path folder = Files.createTempDirectory("isolume-daemon");
    CrashTrial.Result crashes;
    IdleTrial.Result idle;
    try (Site site = new Site(List.of(System.getProperty("isolume.launcher")), folder)) {
      crashes = new CrashTrial(site, 1).run(quick ? 4 : 100);
      idle = IdleTrial.run(site, folder, !quick, Duration.ofSeconds(quick ? 4 : 60));
    } finally {
      Folders.delete(folder);
    }
    String form =
        List.of(args).contains("--json")
            ? """
            {"kills": %d, "runs": %d, "completedReadings": %d, "storedReadings": %d, "lost": %d, \
            "doubled": %d, "openRuns": %d, "display": "%s", "idleResidentMb": %.1f, "idleCpuPercent": %.2f, \
            "afterWorkResidentMb": %.1f, "afterWorkCpuPercent": %.2f}"""
            : """
            %d SIGKILLs over %d runs: %d readings completed, %d stored, %d lost, %d doubled, %d runs left open
            At rest, connected, %s display (targets: under 150 MB and 1%% of a core)
              after starting       %5.1f MB  %.2f%%
              after a calibration  %5.1f MB  %.2f%%""";
    System.out.println(
        Text.format(
            form,
            crashes.kills(),
            crashes.runs(),
            crashes.completed(),
            crashes.stored(),
            crashes.lost(),
            crashes.doubled(),
            crashes.openRuns(),
            quick ? "emulated" : "X11",
            idle.fresh().residentMegabytes(),
            idle.fresh().cpuPercent(),
            idle.afterWork().residentMegabytes(),
            idle.afterWork().cpuPercent()));
    System.exit(crashes.exactlyOnce() ? 0 : 1);
  }
}
