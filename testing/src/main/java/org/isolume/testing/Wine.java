package org.isolume.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A Windows computer under Wine, whose monitor is an {@link Xvfb}'s. Its drive C: is a folder of
 * its own, and Z: is this machine's root.
 *
 * <p>Wine resamples gamma ramps, hangs in serial reads, and has no PowerShell, access rights or
 * lock screen. A test cannot show those here.
 */
public final class Wine implements AutoCloseable {
  private final Path prefix;
  private final Xvfb screen;

  /** Sets the computer up in a folder, which takes some seconds, unless it is there already. */
  public Wine(Path prefix, Xvfb screen) throws IOException {
    this.prefix = Files.createDirectories(prefix).toAbsolutePath();
    this.screen = screen;
    if (!Files.exists(prefix.resolve("system.reg"))) {
      succeed("wineboot", "--init");
    }
  }

  /** The folder of a Windows Java 17, which is fetched the first time. */
  public static Path javaRuntime() {
    Needs.program("npm");
    Programs.Result made = Programs.run(Needs.checkout().resolve(".ci/windows-java"));
    assertThat(made.status()).as(made.err()).isZero();
    return Path.of(made.out().strip());
  }

  /** A Windows program, ready to start. A {@link Path} among the words is given Windows' name. */
  public ProcessBuilder command(Object... words) {
    List<String> command = new ArrayList<>(onOneProcessor());
    command.add(Needs.program("wine").toString());
    for (Object word : words) {
      command.add(word instanceof Path path ? windowsPath(path) : word.toString());
    }
    return host(new ProcessBuilder(command));
  }

  /**
   * Windows' Java with this test's class path, ready to start.
   *
   * @param words Java's options, the main class and its arguments
   */
  public ProcessBuilder java(Object... words) throws IOException {
    // The class path is longer than a Windows command line may be.
    String classPath =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(entry -> windowsPath(Path.of(entry)).replace('\\', '/'))
            .collect(Collectors.joining(";"));
    Path options = Files.writeString(prefix.resolve("class-path"), "-cp \"" + classPath + "\"");
    List<Object> command =
        new ArrayList<>(
            List.of(
                javaRuntime().resolve("bin/java.exe"),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "@" + windowsPath(options)));
    command.addAll(List.of(words));
    return command(command.toArray());
  }

  public Programs.Result run(Object... words) {
    return Programs.run(command(words));
  }

  /** Runs a program that must end with status 0, and returns its standard output. */
  public String succeed(Object... words) {
    Programs.Result result = run(words);
    assertThat(result.status()).as("%s: %s%s", List.of(words), result.out(), result.err()).isZero();
    return result.out();
  }

  /** Sets the display's scaling, such as 200%, and ends the programs that are running. */
  public void setScale(int percent) {
    int dotsPerInch = 96 * percent / 100;
    String key = "HKCU\\Control Panel\\Desktop";
    succeed("reg", "add", key, "/v", "LogPixels", "/t", "REG_DWORD", "/d", dotsPerInch, "/f");
    close();
  }

  /** A file on drive C:, such as {@code Program Files/isolume}. */
  public Path driveC(String name) {
    return prefix.resolve("drive_c").resolve(name);
  }

  /** What Windows programs call a file of this machine. */
  public String windowsPath(Path file) {
    Path whole = file.toAbsolutePath();
    Path drive = driveC("");
    return (whole.startsWith(drive) ? "C:/" + drive.relativize(whole) : "Z:" + whole)
        .replace('/', '\\');
  }

  /** Ends every program of this computer, as switching it off does. The next command starts it. */
  @Override
  public void close() {
    for (String action : List.of("--kill", "--wait")) {
      Programs.run(host(new ProcessBuilder(Needs.program("wineserver").toString(), action)));
    }
  }

  /** Switches it off, and deletes its folder without following its links to this machine's. */
  public void discard() throws IOException {
    close();
    Folders.delete(prefix);
  }

  /**
   * Starts a command on one processor. Windows programs wait for Wine's server at every file that
   * they open, and on a virtual machine waking another processor takes longer than the answer.
   */
  private static List<String> onOneProcessor() {
    try {
      String first =
          Files.readString(Path.of("/proc/self/status"))
              .replaceFirst("(?s).*Cpus_allowed_list:\\s*(\\d+).*", "$1");
      return List.of(Needs.program("taskset").toString(), "--cpu-list", first);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private ProcessBuilder host(ProcessBuilder program) {
    Map<String, String> environment = screen.host(program).environment();
    environment.keySet().removeAll(List.of("JAVA_HOME", "JAVA_TOOL_OPTIONS", "ISOLUME_STATE"));
    environment.put("WINEPREFIX", prefix.toString());
    environment.put("WINEDEBUG", "-all");
    // Wine would offer to download .NET and a browser, and add menus to this machine's desktop.
    environment.put("WINEDLLOVERRIDES", "mscoree,mshtml,winemenubuilder.exe=");
    return program;
  }
}
