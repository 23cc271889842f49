package org.isolume.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.isolume.testing.Released;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The archives that {@code mvn package} makes. */
class PackageIT {
  private static final Path TARGET = Needs.checkout().resolve("cli/target");

  @TempDir Path folder;

  private Path unpacked() throws IOException {
    Path place = Files.createDirectory(folder.resolve("any place"));
    assertThat(
            Programs.run(
                    Needs.program("tar"), "-xzf", TARGET.resolve("isolume.tar.gz"), "-C", place)
                .status())
        .isZero();
    return place.resolve("isolume");
  }

  @Test
  void unpackedAnywhereItRunsTheDemoThroughALink() throws IOException {
    Needs.program("bash");
    Path link =
        Files.createSymbolicLink(folder.resolve("isolume"), unpacked().resolve("bin/isolume"));
    ProcessBuilder demo = new ProcessBuilder(link.toString(), "demo").directory(folder.toFile());
    // A cache that cannot be written costs only speed.
    demo.environment().put("ISOLUME_CACHE", link.resolve("none").toString());
    Programs.Result result = Programs.run(demo);
    assertThat(result.status()).as(result.err()).isZero();
    assertThat(folder.resolve("isolume-demo/report.html")).content(UTF_8).contains("PASS");
  }

  @Test
  void itNamesItsReleaseAndTheCommitIfThereIsOne() throws IOException {
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    String printed = Programs.run(java, "-jar", TARGET.resolve("isolume.jar"), "--version").out();
    String commit = "";
    if (Files.exists(Needs.checkout().resolve(".git"))) {
      Path git = Needs.program("git");
      commit = "+" + Programs.run(git, "-C", TARGET, "rev-parse", "HEAD").out().substring(0, 7);
    }
    assertThat(printed).startsWith("Isolume " + Released.version() + commit);
  }

  @Test
  void bashCompletesCommandsAndFlags() throws IOException {
    Path script = unpacked().resolve("completion/isolume.bash");
    String tab =
        "source \"$1\"; shift; COMP_WORDS=(\"$@\"); COMP_CWORD=$(($# - 1)); COMP_LINE=\"$*\"; _complete_isolume; echo \"${COMPREPLY[@]}\"";
    assertThat(
            Programs.run(Needs.program("bash"), "-c", tab, "-", script, "isolume", "hardc")
                .out()
                .strip())
        .isEqualTo("hardcopy");
    assertThat(
            Programs.run("bash", "-c", tab, "-", script, "isolume", "check", "--poli")
                .out()
                .strip())
        .isEqualTo("--policy");
  }

  @Test
  void theBillOfMaterialsNamesExactlyTheJarsThatShip() throws IOException {
    Path home = unpacked();
    List<String> named = new ArrayList<>();
    JsonParser.parseString(Files.readString(home.resolve("isolume.cdx.json")))
        .getAsJsonObject()
        .getAsJsonArray("components")
        .forEach(
            each -> {
              JsonObject jar = each.getAsJsonObject();
              named.add(
                  jar.get("name").getAsString() + "-" + jar.get("version").getAsString() + ".jar");
            });
    assertThat(home.resolve("lib").toFile().list()).containsExactlyInAnyOrderElementsOf(named);
  }

  @Test
  void theZipHasBothLaunchersAndTheManualListsEveryLibrary() throws IOException {
    try (ZipFile zip = new ZipFile(TARGET.resolve("isolume.zip").toFile())) {
      List<String> names = zip.stream().map(ZipEntry::getName).toList();
      assertThat(names)
          .contains(
              "isolume/bin/isolume",
              "isolume/bin/isolume.bat",
              "isolume/native/Windows/x86_64/jSerialComm.dll",
              "isolume/native/com/formdev/flatlaf/natives/flatlaf-windows-x86_64.dll",
              "isolume/isolume.jar",
              "isolume/LICENSE");
      List<Pattern> listed =
          Pattern.compile("`([\\w.*-]+)`")
              .matcher(Files.readString(Needs.checkout().resolve("docs/reference/licences.md")))
              .results()
              .map(
                  name ->
                      Pattern.compile("isolume/lib/" + name.group(1).replace("*", ".*") + "-\\d.*"))
              .toList();
      assertThat(
              names.stream()
                  .filter(name -> name.matches("isolume/lib/(?!isolume-).*jar"))
                  .filter(jar -> listed.stream().noneMatch(name -> name.matcher(jar).matches())))
          .isEmpty();
    }
  }
}
