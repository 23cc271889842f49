package org.isolume.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.isolume.cli.help.Example;
import org.isolume.core.Software;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;

/**
 * Writes a manual page for each command, from picocli's model of it: the same texts as {@code
 * --help}. {@code packaging/build} runs it with the folder to write to.
 */
public final class ManualPages {
  private ManualPages() {}

  public static void main(String[] args) throws IOException {
    write(Isolume.commandLine(), Files.createDirectories(Path.of(args[0])));
  }

  private static void write(CommandLine command, Path folder) throws IOException {
    Files.writeString(folder.resolve(name(command) + ".1"), page(command));
    for (CommandLine below : subcommands(command)) {
      write(below, folder);
    }
  }

  private static String page(CommandLine command) {
    CommandSpec spec = command.getCommandSpec();
    String description = text(spec.usageMessage().description());
    StringBuilder page =
        new StringBuilder(
            ".TH %s 1 \"\" \"Isolume %s\"\n.nh\n.ad l\n"
                .formatted(name(command).toUpperCase(Locale.ROOT), Software.version()));
    section(
        page,
        "NAME",
        escaped(name(command)) + " \\- " + escaped(description.lines().findFirst().orElse("")));
    section(
        page,
        "SYNOPSIS",
        escaped(
            new CommandLine.Help(
                    spec, CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF))
                .synopsis(0)));
    section(page, "DESCRIPTION", escaped(description));
    section(page, "ARGUMENTS", items(spec.positionalParameters(), ArgSpec::paramLabel));
    section(
        page,
        "OPTIONS",
        items(
            spec.options(),
            option ->
                String.join(", ", option.names())
                    + (option.arity().max() > 0 ? " " + option.paramLabel() : "")));
    section(
        page,
        "COMMANDS",
        subcommands(command).stream()
            .map(
                below ->
                    item(
                        name(below) + "(1)",
                        text(below.getCommandSpec().usageMessage().description())))
            .collect(Collectors.joining("\n")));
    section(
        page,
        "EXAMPLES",
        Example.of(spec).stream()
            .map(example -> escaped(example.line()))
            .collect(Collectors.joining("\n.br\n")));
    section(page, "NOTES", escaped(text(spec.usageMessage().footer())));
    section(page, "SEE ALSO", "The whole manual is in /opt/isolume/docs.");
    return page.toString();
  }

  private static <T extends ArgSpec> String items(List<T> arguments, Function<T, String> label) {
    return arguments.stream()
        .filter(argument -> !argument.hidden())
        .map(argument -> item(label.apply(argument), String.join("\n", argument.description())))
        .collect(Collectors.joining("\n"));
  }

  private static String item(String label, String description) {
    return ".TP\n\\fB" + escaped(label) + "\\fR\n\\&" + escaped(description);
  }

  private static void section(StringBuilder page, String title, String body) {
    if (!body.isBlank()) {
      page.append(".SH \"").append(title).append("\"\n").append(body).append('\n');
    }
  }

  /** Each once, though it may have several names. */
  private static List<CommandLine> subcommands(CommandLine command) {
    return command.getSubcommands().values().stream()
        .distinct()
        .filter(below -> !below.getCommandSpec().usageMessage().hidden())
        .toList();
  }

  private static String name(CommandLine command) {
    return command.getCommandSpec().qualifiedName("-");
  }

  private static String text(String[] lines) {
    return String.join("\n", lines).replace("%n", "\n").replace("%%", "%");
  }

  /** Keeps troff from reading text as its own requests and escapes. */
  private static String escaped(String text) {
    return text.lines()
        .map(String::strip)
        .filter(line -> !line.isEmpty())
        .map(line -> line.replace("\\", "\\e").replace("-", "\\-").replaceFirst("^[.']", "\\\\&$0"))
        .collect(Collectors.joining("\n"));
  }
}
