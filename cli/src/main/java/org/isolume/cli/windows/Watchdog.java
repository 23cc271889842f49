package org.isolume.cli.windows;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.logging.FileHandler;
import java.util.logging.Formatter;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import org.isolume.cli.common.ExitStatus;
import org.isolume.daemon.store.DurableFiles;

/**
 * Runs the daemon on Windows as systemd does on Linux: it starts it again after a crash, and keeps
 * what it prints in a rotating log. It is a Java process of its own, so that no unsigned program
 * and no hidden console is needed.
 */
public final class Watchdog {
  /** What the logon starts this class with, since it only copies lines. */
  static final String JAVA_OPTIONS = "-Xint -Xmx8m -XX:+UseSerialGC";

  private static final int LOG_BYTES = 2 << 20;
  private static final int LOG_FILES = 5;
  private static final Duration LONGEST_PAUSE = Duration.ofMinutes(5);

  private final ProcessBuilder daemon;
  private final Duration firstPause;
  private final FileHandler log;

  /**
   * @param firstPause before a new start. It doubles for as long as the daemon keeps crashing
   */
  Watchdog(List<String> command, Path logs, Duration firstPause) throws IOException {
    this.firstPause = firstPause;
    daemon = new ProcessBuilder(command).redirectErrorStream(true);
    // Java writes its report of a crash into the working folder.
    daemon.directory(Files.createDirectories(logs).toFile());
    String pattern = logs.toString().replace("%", "%%") + "/daemon-%g.log";
    log = new FileHandler(pattern, LOG_BYTES, LOG_FILES, true);
    log.setEncoding(UTF_8.name());
    log.setFormatter(
        new Formatter() {
          @Override
          public String format(LogRecord line) {
            return line.getMessage() + System.lineSeparator();
          }
        });
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    List<String> command =
        List.of(
            Installation.javaw().toString(),
            "@" + Installation.file("bin/daemon.options"),
            "-jar",
            Installation.file("isolume.jar").toString(),
            "daemon");
    new Watchdog(command, DurableFiles.userFolder().resolve("logs"), Duration.ofSeconds(5)).run();
  }

  /** Returns once the daemon has ended for a mistake that a new start would not mend. */
  void run() throws InterruptedException {
    try {
      Duration pause = firstPause;
      while (true) {
        long started = System.nanoTime();
        int status = runOnce();
        if (status == ExitStatus.BAD_INPUT) {
          note("The daemon ended with status " + status + ", and starts at the next logon.");
          return;
        }
        if (System.nanoTime() - started > LONGEST_PAUSE.toNanos()) {
          pause = firstPause;
        }
        note("The daemon ended with status " + status + ", and starts again shortly.");
        Thread.sleep(Math.min(pause.toMillis(), LONGEST_PAUSE.toMillis()));
        pause = pause.compareTo(LONGEST_PAUSE) < 0 ? pause.multipliedBy(2) : pause;
      }
    } finally {
      log.close();
    }
  }

  private int runOnce() throws InterruptedException {
    try {
      Process process = daemon.start();
      note("The daemon was started as process " + process.pid() + ".");
      process.getOutputStream().close();
      try (BufferedReader output = process.inputReader(UTF_8)) {
        for (String line = output.readLine(); line != null; line = output.readLine()) {
          log.publish(new LogRecord(Level.INFO, line));
        }
      }
      return process.waitFor();
    } catch (IOException e) {
      note("The daemon could not be run: " + e.getMessage());
      return ExitStatus.FAULT;
    }
  }

  private void note(String text) {
    log.publish(new LogRecord(Level.INFO, Instant.now() + " INFO Watchdog " + text));
  }
}
