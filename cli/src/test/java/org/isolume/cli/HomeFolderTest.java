package org.isolume.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.isolume.cli.common.DataOptions;
import org.isolume.cli.common.UserPolicies;
import org.isolume.daemon.config.ConfigFile;
import org.isolume.daemon.meter.MeterRecords;
import org.isolume.daemon.store.DurableFiles;
import org.isolume.daemon.store.UserHome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Each case starts a JVM, because only a new process can be given another HOME. */
@DisabledOnOs(OS.WINDOWS)
class HomeFolderTest {
  private static final List<String> DEFAULTS =
      List.of(
          ".isolume/data",
          ".isolume/meters",
          ".isolume/policies",
          ".local/state/isolume",
          ".config/isolume/daemon.conf");

  @TempDir Path home;
  @TempDir Path account;

  @Test
  void everyDefaultIsUnderHome() throws Exception {
    assertThat(defaults(home.toString())).isEqualTo(under(home));
  }

  @Test
  void whatTheReleaseLeftUnderTheAccountsHomeIsFoundWithAWarning() throws Exception {
    fill(account);
    Files.createDirectories(home.resolve(".isolume/data"));
    assertThat(defaults(home.toString()))
        .containsAll(under(account))
        .doesNotContainAnyElementsOf(under(home))
        .anyMatch(line -> line.contains("Using " + account.resolve(".isolume/data")));
  }

  @Test
  void homeWinsWhenBothHaveContent() throws Exception {
    fill(account);
    fill(home);
    assertThat(defaults(home.toString())).isEqualTo(under(home));
  }

  @Test
  void anEmptyHomeVariableOrAnExplicitUserHomeLeavesJavasChoice() throws Exception {
    assertThat(defaults("")).isEqualTo(under(account));
    assertThat(defaults(home.toString(), "-Duser.home=" + account)).isEqualTo(under(account));
  }

  @Test
  void theCommandReadsPoliciesFromHome() throws Exception {
    Path policy = Files.createDirectories(home.resolve(".isolume/policies")).resolve("mine.json");
    Files.writeString(policy, "not JSON");
    assertThat(output(Cli.process("policies"), home.toString())).contains("mine.json");
  }

  private List<String> defaults(String variable, String... options) throws Exception {
    List<String> command = new ArrayList<>(Cli.process().command());
    command.set(command.size() - 1, DefaultsPrinter.class.getName());
    command.addAll(1, List.of(options));
    command.add(account.toString());
    return output(new ProcessBuilder(command), variable).lines().toList();
  }

  private static String output(ProcessBuilder builder, String variable) throws Exception {
    builder.environment().keySet().removeIf(name -> name.matches("(ISOLUME|XDG|JAVA_TOOL)_.*"));
    builder.environment().put("HOME", variable);
    Process process = builder.redirectErrorStream(true).start();
    return new String(process.getInputStream().readAllBytes(), UTF_8);
  }

  private static List<String> under(Path folder) {
    return DEFAULTS.stream().map(name -> folder.resolve(name).toString()).toList();
  }

  private static void fill(Path folder) throws Exception {
    for (String name : DEFAULTS) {
      Path file = folder.resolve(name.endsWith(".conf") ? name : name + "/file");
      Files.createDirectories(file.getParent());
      Files.createFile(file);
    }
  }

  /** Prints the defaults. Its argument stands for the home folder in the account database. */
  public static final class DefaultsPrinter {
    private DefaultsPrinter() {}

    public static void main(String[] args) {
      System.setProperty("user.home", args[0]);
      UserHome.useEnvironment();
      Stream.of(
              new DataOptions().folder(),
              MeterRecords.ofUser().folder(),
              UserPolicies.folder(),
              DurableFiles.userFolder(),
              ConfigFile.defaultPath())
          .forEach(System.out::println);
    }
  }
}
