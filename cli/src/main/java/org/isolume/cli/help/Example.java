package org.isolume.cli.help;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Model.CommandSpec;

/**
 * A command line from {@code examples.txt}, with the job that it stands under there.
 *
 * @param job its heading in {@code isolume --help}, then any heading in its parent command's help
 */
public record Example(List<String> job, String line) {
  private static final List<Example> ALL = read();

  /** The examples of one command. One that only holds others gets the first of theirs. */
  public static List<Example> of(CommandSpec command) {
    List<Example> own =
        ALL.stream()
            .filter(example -> example.isUnder(command))
            .filter(
                example ->
                    command.subcommands().values().stream()
                        .noneMatch(below -> example.isUnder(below.getCommandSpec())))
            .toList();
    return own.isEmpty()
        ? ALL.stream().filter(example -> example.isUnder(command)).limit(1).toList()
        : own;
  }

  static List<Example> all() {
    return ALL;
  }

  boolean isUnder(CommandSpec command) {
    return (line + " ").startsWith(command.qualifiedName() + " ");
  }

  private static List<Example> read() {
    List<Example> examples = new ArrayList<>();
    List<String> job = List.of();
    try {
      for (String line :
          Resources.readLines(Resources.getResource(Example.class, "examples.txt"), UTF_8)) {
        if (line.startsWith(" ")) {
          examples.add(new Example(job, line.strip()));
        } else if (!line.startsWith("#")) {
          job = List.of(line.split(" / "));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return List.copyOf(examples);
  }
}
