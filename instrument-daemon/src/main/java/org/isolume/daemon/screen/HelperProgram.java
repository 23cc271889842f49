package org.isolume.daemon.screen;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.isolume.daemon.meter.RunCancelledException;

/**
 * An outside program that is run to its end, in English.
 *
 * @param command the program, and any arguments that every call starts with
 * @param missing what to tell the user if it cannot be run
 */
record HelperProgram(List<String> command, String missing) {
  private static final int DEADLINE_SECONDS = 30;

  interface FileWork<T> {
    T with(Path file) throws IOException;
  }

  /** Returns all that it printed. */
  String run(boolean mustSucceed, String... arguments) {
    ProcessBuilder builder =
        new ProcessBuilder(Stream.concat(command.stream(), Stream.of(arguments)).toList());
    builder.environment().put("LC_ALL", "C.UTF-8");
    builder.environment().remove("LANGUAGE");
    return withFile(
        ".log",
        log -> {
          Process process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
          try {
            process.getOutputStream().close();
            boolean ended = process.waitFor(DEADLINE_SECONDS, TimeUnit.SECONDS);
            String said = new String(Files.readAllBytes(log), UTF_8);
            if (!ended || (mustSucceed && process.exitValue() != 0)) {
              throw new ScreenException(
                  Path.of(command.get(0)).getFileName()
                      + " failed: "
                      + said.strip().lines().findFirst().orElse("it did not answer"));
            }
            return said;
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new RunCancelledException();
          } finally {
            process.destroyForcibly();
          }
        });
  }

  /** Does some work with a temporary file, whose name starts with "isolume". */
  <T> T withFile(String suffix, FileWork<T> work) {
    try {
      Path file = Files.createTempFile("isolume", suffix);
      try {
        return work.with(file);
      } finally {
        Files.deleteIfExists(file);
      }
    } catch (IOException e) {
      throw new ScreenException(missing + ": " + e.getMessage(), e);
    }
  }
}
