package org.isolume.cli;

import java.util.Objects;
import java.util.concurrent.Callable;
import org.isolume.cli.common.ExitStatus;
import org.jspecify.annotations.Nullable;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code isolume completion}. */
@Command(
    name = "completion",
    description = "Print the completion script for bash and zsh.",
    footer = "%nUse it as: source <(isolume completion)")
public final class CompletionCommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec command;

  @Override
  public Integer call() {
    Objects.requireNonNull(command)
        .commandLine()
        .getOut()
        .print(AutoComplete.bash("isolume", Isolume.commandLine()));
    return ExitStatus.OK;
  }
}
