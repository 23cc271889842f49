package org.isolume.integration.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.isolume.cli.Isolume;
import org.isolume.integration.serve.Product;
import org.isolume.testing.Released;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** A script written against a release's commands, flags and routes keeps working. */
class CommandsAndRoutesTest {
  @Test
  void everyReleasedCommandFlagAndRouteIsStillThere(@TempDir Path data) throws IOException {
    Set<String> today = new TreeSet<>();
    describe(Isolume.commandLine(), today);
    try (Product product = Product.start(data)) {
      product.routes().stream()
          .filter(route -> route.path().matches("/(api|dicom-web|health|patterns).*"))
          .forEach(
              route ->
                  today.add(route.method() + " " + route.path().replaceAll("\\{[^}]*}", "{}")));
    }
    Path record = Released.file("commands-and-routes.txt");
    assertThat(Files.readAllLines(record)).isNotEmpty().isSubsetOf(today);
    if (Released.RECORDING) {
      Files.write(record, today);
    }
  }

  private static void describe(CommandLine command, Set<String> lines) {
    String name = command.getCommandSpec().qualifiedName();
    lines.add(name);
    command.getCommandSpec().options().stream()
        .filter(option -> !option.usageHelp() && !option.versionHelp())
        .forEach(option -> Stream.of(option.names()).forEach(flag -> lines.add(name + " " + flag)));
    command.getSubcommands().values().forEach(each -> describe(each, lines));
  }
}
