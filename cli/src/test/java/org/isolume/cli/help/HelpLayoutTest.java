package org.isolume.cli.help;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isolume.cli.Cli;
import org.isolume.cli.Isolume;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class HelpLayoutTest {
  @Test
  void everyCommandHasAnExampleAndListsEveryFlag() {
    List<String> lacking = new ArrayList<>();
    all(Isolume.commandLine())
        .forEach(
            command -> {
              String help = command.getUsageMessage(CommandLine.Help.Ansi.OFF);
              if (!help.contains("\n  " + command.getCommandSpec().qualifiedName())) {
                lacking.add(command.getCommandSpec().qualifiedName());
              }
              command.getCommandSpec().options().stream()
                  .filter(option -> !option.hidden())
                  .forEach(option -> assertThat(help).contains(option.longestName().substring(2)));
            });
    assertThat(lacking).isEmpty();
  }

  @Test
  void everyExampleIsUnderstood() {
    CommandLine isolume = Isolume.commandLine().setCaseInsensitiveEnumValuesAllowed(true);
    List<String> refused = new ArrayList<>();
    for (Example example : Example.all()) {
      try {
        isolume.parseArgs(
            Pattern.compile("\"[^\"]*\"|\\S+")
                .matcher(example.line())
                .results()
                .skip(1)
                .map(word -> word.group().replace("\"", ""))
                .toArray(String[]::new));
      } catch (CommandLine.ParameterException e) {
        refused.add(example.line() + ": " + e.getMessage());
      }
    }
    assertThat(Example.all()).hasSizeGreaterThan(100);
    assertThat(refused).isEmpty();
  }

  @Test
  void commandsAreListedByJob() {
    assertThat(Cli.run("--help").out())
        .containsSubsequence("Try it:", "demo", "from a spreadsheet:", "check", "a fleet:", "fleet")
        .doesNotContain("Other commands");
    assertThat(Cli.run("fleet", "--help").out())
        .containsSubsequence("See what needs attention:", "list", "Record tests:", "import")
        .doesNotContain("Other commands");
  }

  @Test
  void theUsualFlagsComeFirstAndTheEmulatorsLast() {
    assertThat(Cli.run("calibrate", "--help").out())
        .containsSubsequence(
            "Examples:", "Flags:", "--meter=", "Room light:", "--lux=", "--server=", "--emulate=")
        .containsPattern("(?s)with no hardware:\\R(  [^\\r\\n]*\\R)+$");
  }

  private static Stream<CommandLine> all(CommandLine command) {
    return Stream.concat(
        Stream.of(command),
        command.getSubcommands().values().stream().distinct().flatMap(HelpLayoutTest::all));
  }
}
