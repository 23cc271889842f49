package org.isolume.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.cli.Cli;
import org.isolume.testing.Eventually;
import org.isolume.testing.Needs;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the commands in the tutorial's console blocks, and looks for the output that it shows. The
 * wording is compared, and not the numbers, which hold dates and ports.
 */
class TutorialTest {
  private static final Pattern STEP =
      Pattern.compile("^\\$ (.*)\\R((?:(?!\\$ |```).*\\R)*)", Pattern.MULTILINE);
  private static final Pattern ASSIGNMENT = Pattern.compile("(\\w+)=\\$\\((.*)\\)");
  private static final Pattern SERVER = Pattern.compile("Use --server (\\S+)");
  private static final List<String> PATH_FLAGS = List.of("--data", "--out", "--report");

  @TempDir Path folder;
  private final Deque<Process> background = new ArrayDeque<>();
  private final Map<String, String> substitutions = new HashMap<>();

  @AfterEach
  void stopBackgroundCommands() throws InterruptedException {
    for (Process process : background) {
      process.destroyForcibly().waitFor();
    }
  }

  @Test
  void everyCommandPrintsWhatThePageShows() throws IOException {
    String page = Files.readString(Needs.checkout().resolve("docs/guides/tutorial.md"));
    var steps = STEP.matcher(page).results().toList();
    assertThat(steps).hasSizeGreaterThan(10);
    for (var step : steps) {
      String command = step.group(1);
      String shown = step.group(2);
      Matcher assignment = ASSIGNMENT.matcher(command);
      if (assignment.matches()) {
        substitutions.put("$" + assignment.group(1), run(assignment.group(2)).out().strip());
      } else if (command.endsWith(" &")) {
        start(command.substring(0, command.length() - 2), shown);
      } else if (command.matches("\\S+ (daemon status|fleet list) .*")) {
        // These show what the daemon sends in the background.
        Eventually.holds(() -> assertShows(command, run(command).out(), shown));
      } else {
        Cli.Result result = run(command);
        assertShows(command + "\n" + result.err(), result.out(), shown);
        assertThat(result.status())
            .as(command)
            .isEqualTo(shown.matches("(?s)(FAIL|OVERDUE).*") ? 1 : 0);
      }
    }
  }

  private Cli.Result run(String command) {
    return Cli.run(arguments(command).toArray());
  }

  private void start(String command, String shown) throws IOException {
    List<String> arguments = arguments(command);
    if (arguments.get(0).equals("serve")) {
      arguments.addAll(List.of("--grpc-port", "0", "--http-port", "0"));
    }
    Path log = Files.createTempFile(folder, "output", ".txt");
    background.push(
        Cli.process(arguments.toArray())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start());
    Eventually.holds(
        () -> assertThat(log).content(UTF_8).satisfies(out -> assertShows(command, out, shown)));
    Matcher server = SERVER.matcher(Files.readString(log));
    if (server.find()) {
      substitutions.put("127.0.0.1:50051", server.group(1));
    }
  }

  private List<String> arguments(String command) {
    List<String> words = List.of(command.split(" "));
    assertThat(words).startsWith("./isolume");
    List<String> arguments = new ArrayList<>();
    for (int i = 1; i < words.size(); i++) {
      String word = words.get(i);
      if (PATH_FLAGS.contains(words.get(i - 1))) {
        arguments.add(folder.resolve(word).toString());
      } else if (word.startsWith("examples/")) {
        arguments.add(Needs.checkout().resolve(word).toString());
      } else {
        arguments.add(substitutions.getOrDefault(word, word));
      }
    }
    return arguments;
  }

  private static void assertShows(String command, String output, String shown) {
    assertThat(wording(output))
        .as(command)
        .containsSubsequence(
            shown
                .lines()
                .map(line -> wording(line.replace("...", "")))
                .filter(line -> !line.isEmpty())
                .toList());
  }

  private static String wording(String text) {
    return text.replaceAll("\\d+(\\.\\d+)*", "0").replaceAll(" +", " ").strip();
  }
}
