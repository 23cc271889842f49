package org.isolume.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;

/** Runs outside programs to their end. */
public final class Programs {
  private static final int DEADLINE_MINUTES = 5;

  private Programs() {}

  /** How a program ended and what it printed. */
  public record Result(int status, String out, String err) {}

  /** Runs a command whose words are the arguments' string forms, with no input. */
  public static Result run(Object... command) {
    return run(new ProcessBuilder(Arrays.stream(command).map(String::valueOf).toList()));
  }

  public static Result run(ProcessBuilder builder) {
    try {
      Path out = Files.createTempFile("isolume", ".out");
      Path err = Files.createTempFile("isolume", ".err");
      try {
        Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
        process.getOutputStream().close();
        if (!process.waitFor(DEADLINE_MINUTES, TimeUnit.MINUTES)) {
          process.destroyForcibly();
          throw new IllegalStateException("Did not end: " + builder.command());
        }
        return new Result(process.exitValue(), text(out), text(err));
      } finally {
        Files.delete(out);
        Files.delete(err);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }

  private static String text(Path file) throws IOException {
    return new String(Files.readAllBytes(file), UTF_8);
  }
}
