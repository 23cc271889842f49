package org.isolume.cli.windows;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.cli.Cli;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.testing.Eventually;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.isolume.testing.Wine;
import org.isolume.testing.Xvfb;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;

/** One computer's life with the MSI, under Wine. The tests are its steps, in order. */
@EnabledIfEnvironmentVariable(named = "ISOLUME_PACKAGES", matches = ".+")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Timeout(600)
class WindowsPackageIT {
  private static final String LOGON = "HKLM\\SOFTWARE\\Microsoft\\Windows\\CurrentVersion\\Run";
  private static final String ENVIRONMENT =
      "HKLM\\System\\CurrentControlSet\\Control\\Session Manager\\Environment";
  private static final String USER = "users/" + System.getProperty("user.name");

  /** Wine puts the entries for all users in its one user's menu. */
  private static final String MENU =
      USER + "/AppData/Roaming/Microsoft/Windows/Start Menu/Programs/";

  private static final String OLD_FILE = "runtime/only-in-the-old-version";

  @TempDir static Path folder;
  private static Xvfb screen;
  private static Wine wine;
  private static Process server;
  private static String address;
  private static Path oldMsi;
  private static Path newMsi;
  private static Path program;

  @BeforeAll
  @Timeout(600)
  static void start() throws Exception {
    Needs.program("wixl");
    Path copy = Files.createDirectory(folder.resolve("java")).resolve("runtime");
    succeed("cp", "-R", Wine.javaRuntime(), copy);
    Files.createFile(copy.resolveSibling(OLD_FILE));
    oldMsi = build(copy, "old");
    succeed(
        "msibuild",
        oldMsi,
        "-q",
        "UPDATE Property SET Value = '0.0.1' WHERE Property = 'ProductVersion'");
    newMsi = build(Wine.javaRuntime(), "new");

    screen = new Xvfb(folder.resolve("x"), 1, 1600, 1200);
    wine = new Wine(folder.resolve("wine"), screen);
    program = wine.driveC("Program Files/isolume");
    // Wine 8 gives a process that is started for a user the public folder as its ProgramData.
    wine.succeed("reg", "add", "HKCU\\Environment", "/v", "ProgramData", "/d", "C:\\ProgramData");
    startCentralQa();
    plugInMeter();
  }

  @AfterAll
  static void stop() throws IOException, InterruptedException {
    try (Xvfb closedLast = screen) {
      if (server != null) {
        server.destroyForcibly().waitFor();
      }
      if (wine != null) {
        wine.discard();
      }
    }
  }

  @Test
  @Order(1)
  void aJavaForAnotherSystemIsRefused() {
    Programs.Result result = packaging(Path.of(System.getProperty("java.home")), "refused");
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("is not a Windows Java");
  }

  @Test
  @Order(2)
  void aWrongCodeFailsTheInstallationAndTheLogSaysWhy() {
    assertThat(install(oldMsi, "SERVER=" + address, "CODE=WRONG", "CA=ca.pem").status())
        .isNotZero();
    assertThat(installLog()).contains("could not be enrolled").doesNotContain("WRONG");
    assertThat(wine.succeed("uninstaller", "--list")).doesNotContain("Isolume");
  }

  @Test
  @Order(3)
  void itInstallsEnrolsAndStartsTheDaemon() throws IOException {
    Files.writeString(
        oldMsi.resolveSibling("site.conf"),
        "meter = spotread\nport = 1\nambient = 0.1\nwarm-up-minutes = 0\nwarning-seconds = 1\nunattended = true\n");
    String code = central("enrolment").strip();
    Programs.Result result =
        install(oldMsi, "SERVER=" + address, "CODE=" + code, "CA=ca.pem", "CONFIG=site.conf");
    assertThat(result.status()).as(installLog()).isZero();
    assertThat(installLog()).contains("Enrolled for every user").doesNotContain(code);
    awaitDaemon(1);

    assertThat(wine.succeed("reg", "query", ENVIRONMENT, "/v", "PATH"))
        .contains("system32", ";C:\\Program Files\\isolume\\bin");
    assertThat(wine.succeed("reg", "query", LOGON)).contains("javaw.exe", Watchdog.JAVA_OPTIONS);
    assertThat(wideText(wine.driveC(MENU + "Isolume.lnk"))).contains("isolume.jar\" desk");
    assertThat(wideText(wine.driveC(MENU + "Isolume in the browser.lnk")))
        .contains("isolume.jar\" open");
  }

  @Test
  @Order(4)
  void aVerificationReachesCentralQaAndTheUnwatchedTableIsNoPlainFit() {
    assertThat(isolume("daemon", "verify")).contains("PASS");
    Eventually.holds(
        () ->
            assertThat(central("fleet", "list", "--json"))
                .contains("TEST_PASSED", "LUT_UNREADABLE"));
  }

  @Test
  @Order(5)
  void noLibraryIsUnpackedIntoTheUsersFoldersAndABlockedOneIsNamed() throws IOException {
    assertThat(isolume("doctor")).contains("works      Patch window", "Serial ports:");
    String loaded = Files.readString(Path.of("/proc/" + daemonProcess().pid() + "/maps"));
    assertThat(loaded).contains("isolume/native/com/sun/jna/win32-x86-64/jnidispatch.dll");
    try (Stream<Path> files = Files.walk(wine.driveC("users"))) {
      assertThat(files.map(Path::toString)).noneMatch(name -> name.endsWith(".dll"));
    }

    Programs.Result result =
        wine.run(
            program.resolve("runtime/bin/java.exe"),
            "-Djna.boot.library.path=C:\\none",
            "-Djna.nounpack=true",
            "-jar",
            program.resolve("isolume.jar"),
            "doctor");
    assertThat(result.out()).contains("BROKEN", "AppLocker").doesNotContain("libxcb");
    assertThat(result.status()).isEqualTo(3);
  }

  @Test
  @Order(6)
  void aFileThatAScannerHasOpenIsReplacedOnceItIsFree() throws IOException {
    Programs.Result result =
        Programs.run(wine.java(OpenFileReplacement.class.getName(), wine.driveC("scanned")));
    assertThat(result.out()).as(result.err()).isEqualTo("old new");
  }

  @Test
  @Order(7)
  void theDaemonStartsAgainAfterACrashAndAtLogon() throws IOException {
    daemonProcess().destroyForcibly();
    awaitDaemon(2);
    assertThat(daemonLog()).contains("starts again");

    wine.close();
    wine.command("wineboot")
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .redirectError(ProcessBuilder.Redirect.DISCARD)
        .start();
    awaitDaemon(3);
  }

  @Test
  @Order(8)
  void anUpgradeReplacesTheRunningProgramAndKeepsTheEnrolment() {
    ProcessHandle old = daemonProcess();
    assertThat(program.resolve(OLD_FILE)).exists();
    assertThat(install(newMsi).status()).as(installLog()).isZero();
    awaitEnd(old);
    assertThat(program.resolve(OLD_FILE)).doesNotExist();
    assertThat(wine.succeed("uninstaller", "--list")).containsOnlyOnce("Isolume");
    assertThat(wine.succeed("reg", "query", ENVIRONMENT, "/v", "PATH")).containsOnlyOnce("isolume");
    assertThat(awaitDaemon(4)).contains("PASS");
  }

  @Test
  @Order(9)
  void removalLeavesOnlyTheEnrolmentAndTheResults() {
    ProcessHandle daemon = daemonProcess();
    wine.succeed("msiexec", "/x", newMsi, "/qn");
    awaitEnd(daemon);
    assertThat(program.resolve("isolume.jar")).doesNotExist();
    assertThat(program.resolve("runtime/bin/javaw.exe")).doesNotExist();
    assertThat(wine.driveC(MENU + "Isolume.lnk")).doesNotExist();
    assertThat(wine.run("reg", "query", LOGON).out()).doesNotContain("Isolume");
    assertThat(wine.succeed("reg", "query", ENVIRONMENT, "/v", "PATH"))
        .contains("system32")
        .doesNotContain("isolume");
    assertThat(wine.driveC("ProgramData/isolume/credentials.v1")).exists();
  }

  private static Path build(Path runtime, String name) {
    Programs.Result result = packaging(runtime, name);
    assertThat(result.status()).as(result.err()).isZero();
    return Path.of(result.out().strip());
  }

  private static Programs.Result packaging(Path runtime, String name) {
    return Programs.run(
        Needs.checkout().resolve("packaging/build"),
        "--windows",
        runtime,
        Needs.checkout().resolve("cli/target/isolume.tar.gz"),
        folder.resolve(name));
  }

  private static void startCentralQa() throws IOException {
    Path certificate = oldMsi.resolveSibling("ca.pem");
    Path key = folder.resolve("key.pem");
    succeed(
        Needs.program("openssl"),
        "req",
        "-x509",
        "-newkey=rsa:2048",
        "-nodes",
        "-subj=/CN=localhost",
        "-addext=subjectAltName=DNS:localhost,IP:127.0.0.1",
        "-keyout=" + key,
        "-out=" + certificate);
    server =
        Cli.process(
                "serve",
                "--data=" + folder.resolve("qa"),
                "--grpc-port=0",
                "--http-port=0",
                "--dicom-port=0",
                "--tls-certificate=" + certificate,
                "--tls-key=" + key)
            .redirectError(folder.resolve("server.log").toFile())
            .start();
    String first = String.valueOf(server.inputReader(UTF_8).readLine());
    Matcher port = Pattern.compile(":(\\d+)$").matcher(first);
    assertThat(port.find()).as(first + text(folder.resolve("server.log"))).isTrue();
    address = "localhost:" + port.group(1);
  }

  /** The monitor follows the GSDF by itself, since no table can be loaded here. */
  private static void plugInMeter() throws IOException {
    double black = Gsdf.jnd(0.9);
    double range = Gsdf.jnd(420) - black;
    Path panel =
        Files.write(
            wine.driveC("panel.txt"),
            IntStream.range(0, 256)
                .mapToObj(level -> "" + (Gsdf.luminance(black + range * level / 255) - 0.1))
                .toList());
    List<String> java =
        wine.java(ScreenSpotread.class.getName(), panel).command().stream()
            .dropWhile(word -> !word.endsWith("java.exe"))
            .toList();
    Path script =
        Files.writeString(
            wine.driveC("spotread.bat"), "@\"" + String.join("\" \"", java) + "\"\r\n");
    wine.succeed("reg", "add", ENVIRONMENT, "/v", "ISOLUME_SPOTREAD", "/d", script, "/f");
  }

  /**
   * By its whole name, since Wine's cmd does not search past the empty entry that its msiexec adds.
   */
  private static String isolume(String... words) {
    Programs.Result result =
        wine.run(
            Stream.concat(
                    Stream.of("cmd", "/c", "call", program.resolve("bin/isolume.bat")),
                    Stream.of(words))
                .toArray());
    return result.out() + result.err();
  }

  private static Programs.Result install(Path msi, String... properties) {
    return wine.run(
        Stream.concat(Stream.of("msiexec", "/i", msi, "/qn"), Stream.of(properties)).toArray());
  }

  /** Waits until the daemon has started so many times and is connected, and returns its status. */
  private static String awaitDaemon(int starts) {
    Eventually.holds(
        () -> assertThat(daemonLog().split("The daemon is running", -1)).hasSize(starts + 1));
    String[] status = {""};
    Eventually.holds(
        () -> {
          status[0] = isolume("daemon", "status");
          assertThat(status[0]).contains(": connected to " + address);
        });
    return status[0];
  }

  /** This machine's process outlives the Windows process for a moment. */
  private static void awaitEnd(ProcessHandle process) {
    Eventually.holds(() -> assertThat(process.isAlive()).isFalse());
  }

  /** This machine's process for the daemon of this test's own Wine. */
  private static ProcessHandle daemonProcess() {
    return ProcessHandle.allProcesses()
        .filter(it -> text(Path.of("/proc/" + it.pid() + "/environ")).contains(folder.toString()))
        .filter(it -> text(Path.of("/proc/" + it.pid() + "/cmdline")).contains("daemon.options"))
        .findFirst()
        .orElseThrow();
  }

  private static String daemonLog() {
    return text(wine.driveC(USER + "/AppData/Local/isolume/logs/daemon-0.log"));
  }

  private static String installLog() {
    return text(wine.driveC("windows/logs/isolume-install.log"));
  }

  private static String central(String... words) {
    Cli.Result result =
        Cli.run(
            Stream.concat(
                    Stream.of(words),
                    Stream.of(
                        "--data=" + folder.resolve("qa"),
                        "--ca=" + oldMsi.resolveSibling("ca.pem")))
                .toArray());
    assertThat(result.err()).doesNotContain("isolume:");
    return result.out();
  }

  /** Empty for a file that is not there, or no longer. */
  private static String text(Path file) {
    try {
      return new String(Files.readAllBytes(file), UTF_8);
    } catch (IOException e) {
      return "";
    }
  }

  /** A shortcut's wide characters, which may start at an odd offset. */
  private static String wideText(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    return new String(bytes, UTF_16LE) + new String(bytes, 1, bytes.length - 1, UTF_16LE);
  }

  private static void succeed(Object... command) {
    Programs.Result result = Programs.run(command);
    assertThat(result.status()).as(result.err()).isZero();
  }
}
