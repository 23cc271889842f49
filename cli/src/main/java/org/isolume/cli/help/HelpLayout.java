package org.isolume.cli.help;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;
import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_COMMAND_LIST;
import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_DESCRIPTION;
import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_FOOTER;
import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_OPTION_LIST;
import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_PARAMETER_LIST;
import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_SYNOPSIS;
import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_SYNOPSIS_HEADING;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Member;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.IHelpSectionRenderer;
import picocli.CommandLine.Model.OptionSpec;

/** Arranges every command's help: what it does, examples, its commands by job, and its flags. */
public final class HelpLayout {
  private static final String EXAMPLES = "examples";
  private static final List<String> LAST_GROUPS = List.of(FlagGroup.SERVER, FlagGroup.EMULATOR);

  private HelpLayout() {}

  /** Sets the layout of a command and of all those below it. */
  public static CommandLine apply(CommandLine command) {
    Map<String, IHelpSectionRenderer> sections = new LinkedHashMap<>(command.getHelpSectionMap());
    sections.put(EXAMPLES, HelpLayout::examples);
    sections.put(SECTION_KEY_PARAMETER_LIST, help -> section("Arguments", help.parameterList()));
    sections.put(SECTION_KEY_COMMAND_LIST, HelpLayout::commands);
    sections.put(SECTION_KEY_OPTION_LIST, HelpLayout::flags);
    return command
        .setHelpSectionMap(sections)
        .setHelpSectionKeys(
            List.of(
                SECTION_KEY_SYNOPSIS_HEADING,
                SECTION_KEY_SYNOPSIS,
                SECTION_KEY_DESCRIPTION,
                EXAMPLES,
                SECTION_KEY_COMMAND_LIST,
                SECTION_KEY_PARAMETER_LIST,
                SECTION_KEY_OPTION_LIST,
                SECTION_KEY_FOOTER));
  }

  private static String examples(Help help) {
    List<Example> examples = Example.of(help.commandSpec());
    return section(
        examples.size() == 1 ? "Example" : "Examples",
        examples.stream()
            .map(example -> "  " + example.line() + System.lineSeparator())
            .collect(joining()));
  }

  /** Lists the commands in the order of their examples, under those examples' jobs. */
  private static String commands(Help help) {
    int depth = help.commandSpec().parent() == null ? 0 : 1;
    Map<String, Help> unlisted = new LinkedHashMap<>(help.subcommands());
    Map<String, Map<String, Help>> byJob = new LinkedHashMap<>();
    for (Example example : Example.all()) {
      help.subcommands()
          .forEach(
              (name, below) -> {
                if (example.isUnder(below.commandSpec()) && unlisted.remove(name) != null) {
                  String job = example.job().stream().skip(depth).findFirst().orElse("Commands");
                  byJob.computeIfAbsent(job, key -> new LinkedHashMap<>()).put(name, below);
                }
              });
    }
    byJob.put("Other commands", unlisted);
    return byJob.entrySet().stream()
        .map(job -> section(job.getKey(), help.commandList(job.getValue())))
        .collect(joining());
  }

  private static String flags(Help help) {
    Map<String, List<OptionSpec>> groups =
        help.commandSpec().options().stream()
            .sorted(Comparator.comparingInt(HelpLayout::rank))
            .collect(groupingBy(HelpLayout::group, LinkedHashMap::new, toList()));
    return groups.entrySet().stream()
        .map(
            group ->
                section(
                    group.getKey(),
                    help.optionListExcludingGroups(
                        group.getValue(),
                        help.createDefaultLayout(),
                        null,
                        help.parameterLabelRenderer())))
        .collect(joining());
  }

  private static int rank(OptionSpec option) {
    if (group(option).equals(FlagGroup.USUAL)) {
      return option.usageHelp() || option.versionHelp() ? 1 : 0;
    }
    return 3 + LAST_GROUPS.indexOf(group(option));
  }

  private static String group(OptionSpec option) {
    if (!(option.userObject() instanceof Member member)) {
      return FlagGroup.USUAL;
    }
    return Optional.ofNullable(((AnnotatedElement) member).getAnnotation(FlagGroup.class))
        .or(() -> Optional.ofNullable(member.getDeclaringClass().getAnnotation(FlagGroup.class)))
        .map(FlagGroup::value)
        .orElse(FlagGroup.USUAL);
  }

  private static String section(String heading, String body) {
    return body.isEmpty() ? "" : String.format("%n%s:%n%s", heading, body);
  }
}
