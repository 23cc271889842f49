package org.isolume.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.isolume.testing.Released;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;

/** The packages that {@code packaging/build} makes, installed and run where there is no Java. */
@EnabledIfEnvironmentVariable(named = "ISOLUME_PACKAGES", matches = ".+")
@Timeout(600)
class RuntimePackagesIT {
  /** All that the launcher may call. */
  private static final List<String> PROGRAMS =
      List.of(
          "bash", "cksum", "cut", "dirname", "mkdir", "mktemp", "mv", "readlink", "rm", "touch");

  @TempDir static Path folder;
  private static List<String> packages;

  @BeforeAll
  @Timeout(600)
  static void build() throws Exception {
    Needs.program("dpkg-shlibdeps");
    Path bin = Files.createDirectory(folder.resolve("bin"));
    for (String program : PROGRAMS) {
      Files.createSymbolicLink(bin.resolve(program), Needs.program(program));
    }
    Path checkout = Needs.checkout();
    Process build =
        new ProcessBuilder(
                checkout.resolve("packaging/build").toString(),
                checkout.resolve("cli/target/isolume.tar.gz").toString(),
                folder.toString())
            .redirectErrorStream(true)
            .start();
    String said = new String(build.getInputStream().readAllBytes(), UTF_8);
    assertThat(build.waitFor()).as(said).isZero();
    packages = said.lines().filter(line -> line.startsWith(folder.toString())).toList();
    assertThat(packages).hasSize(2);
  }

  @Test
  void theArchiveRunsTheDemoWithItsOwnRuntime() throws IOException {
    Path place = Files.createDirectory(folder.resolve("any place"));
    succeed(Programs.run("tar", "-xzf", packages.get(0), "-C", place));
    Path isolume = place.resolve("isolume/bin/isolume");
    run(isolume, "demo");
    assertThat(folder.resolve("isolume-demo/report.html")).content(UTF_8).contains("PASS");
    assertThat(run(place.resolve("isolume/runtime/bin/java"), "--list-modules"))
        .contains("jdk.incubator.vector")
        .doesNotContain("jdk.compiler");

    Files.move(place.resolve("isolume/runtime"), place.resolve("aside"));
    assertThat(Programs.run(withoutJava(isolume, "demo")).err()).contains("Java 17 or later");
  }

  @Test
  void dpkgInstallsTheDebWhichServesAndEnrolsAndThenRemovesIt() throws Exception {
    Path root = folder.resolve("root");
    Files.createDirectories(root.resolve("var/lib/dpkg/updates"));
    Files.createFile(root.resolve("var/lib/dpkg/status"));
    dpkg(root, "--install", packages.get(1));
    assertThat(dpkg(root, "--status", "isolume"))
        .contains("install ok installed", "libc6")
        .doesNotContain("jre", "jdk", "localhost");
    assertThat(root.resolve("usr/share/doc/isolume/copyright"))
        .content(UTF_8)
        .contains("Copyright", "licences.md");
    assertThat(root.resolve("usr/share/man/man1/isolume-serve.1.gz")).isNotEmptyFile();
    assertThat(
            succeed(
                Programs.run(
                    "dpkg-parsechangelog",
                    "-l",
                    root.resolve("usr/share/doc/isolume/changelog.gz"))))
        .contains("Source: isolume", "Version: " + Released.version());
    assertThat(root.resolve("usr/lib/systemd/user/isolume-daemon.service")).isRegularFile();
    assertThat(root.resolve("usr/share/applications/isolume.desktop"))
        .content(UTF_8)
        .contains("Exec=isolume open");

    Path isolume = root.resolve("usr/bin/isolume");
    Process server =
        withoutJava(
                isolume, "serve", "--data=qa", "--grpc-port=0", "--http-port=0", "--dicom-port=0")
            .redirectError(folder.resolve("server.log").toFile())
            .start();
    try {
      String first = String.valueOf(server.inputReader(UTF_8).readLine());
      Matcher address = Pattern.compile("127\\.0\\.0\\.1:\\d+$").matcher(first);
      assertThat(address.find()).as(Files.readString(folder.resolve("server.log"))).isTrue();
      String code = run(isolume, "enrolment", "--data=qa").strip();
      assertThat(
              run(
                  isolume,
                  "daemon",
                  "enrol",
                  "--computer",
                  "--set=computer-folder=" + root.resolve("etc/isolume"),
                  "--server=" + address.group(),
                  "--code=" + code))
          .startsWith("Enrolled for every user");
    } finally {
      server.destroyForcibly().waitFor();
    }

    dpkg(root, "--remove", "isolume");
    assertThat(root.resolve("opt/isolume")).doesNotExist();
    assertThat(root.resolve("etc/isolume/credentials.v1")).isRegularFile();
  }

  /** The scratch root has no other packages: the host supplies the libraries. */
  private static String dpkg(Path root, String action, String target) {
    ProcessBuilder dpkg =
        new ProcessBuilder(
            "dpkg",
            "--root=" + root,
            "--log=" + folder.resolve("dpkg.log"),
            "--force-depends,not-root,bad-path,unsafe-io",
            // A slim system is set up to leave these out.
            "--path-include=/usr/share/*",
            action,
            target);
    return succeed(Programs.run(dpkg));
  }

  private static String run(Path program, String... words) {
    return succeed(Programs.run(withoutJava(program, words)));
  }

  private static ProcessBuilder withoutJava(Path program, String... words) {
    ProcessBuilder process =
        new ProcessBuilder(Stream.concat(Stream.of(program.toString()), Stream.of(words)).toList())
            .directory(folder.toFile());
    process.environment().clear();
    process.environment().put("PATH", folder.resolve("bin").toString());
    process.environment().put("HOME", folder.toString());
    // A cache that cannot be written spares the test the launcher's training run.
    process.environment().put("ISOLUME_CACHE", "/dev/null/none");
    return process;
  }

  private static String succeed(Programs.Result result) {
    assertThat(result.status()).as(result.out() + result.err()).isZero();
    return result.out();
  }
}
