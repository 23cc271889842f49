package org.isolume.cli.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import org.isolume.cli.common.UserFiles;
import org.isolume.core.BadInputException;
import org.isolume.services.fleet.access.Secrets;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that give a new password. It is never an argument, which other users could see. */
final class PasswordOptions {
  private static final int MAX_FILE_BYTES = 4_096;

  @Option(
      names = "--password-file",
      paramLabel = "FILE",
      description = "Its first line is the password; - reads standard input (default: make one).")
  private @Nullable Path file;

  private final String made = Secrets.code();

  String read() {
    if (file == null) {
      return made;
    }
    if (!file.toString().equals("-")) {
      return new String(UserFiles.read(file, MAX_FILE_BYTES), UTF_8).lines().findFirst().orElse("");
    }
    try {
      String line = new BufferedReader(new InputStreamReader(System.in, UTF_8)).readLine();
      return line == null ? "" : line;
    } catch (IOException e) {
      throw new BadInputException("Cannot read the password from standard input.", e);
    }
  }

  void showIfMade(AccessCall call) {
    if (file == null) {
      call.note("Password: " + made + " (shown only this once)");
    }
  }
}
