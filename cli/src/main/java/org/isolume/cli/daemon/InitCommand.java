package org.isolume.cli.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.UserFiles;
import org.isolume.core.BadInputException;
import org.isolume.daemon.config.ConfigFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** {@code isolume daemon init}. */
@Command(name = "init", description = "Write a configuration in which every setting is explained.")
final class InitCommand implements Callable<Integer> {
  @ParentCommand private @Nullable DaemonCommand parent;
  @Spec private @Nullable CommandSpec command;

  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "Default: where the daemon looks. - prints it.")
  private @Nullable Path file;

  @Override
  public Integer call() {
    PrintWriter out = Objects.requireNonNull(command).commandLine().getOut();
    Path path = file == null ? Objects.requireNonNull(parent).configFile() : file;
    if (path.toString().equals("-")) {
      out.print(ConfigFile.sample());
    } else if (Files.exists(path)) {
      throw new BadInputException(
          path + " is there already. 'isolume daemon init -' prints a fresh one.");
    } else {
      UserFiles.write(path, ConfigFile.sample().getBytes(UTF_8));
      out.println("Wrote " + path + ". Set the meter and its port there.");
    }
    return ExitStatus.OK;
  }
}
