package org.isolume.cli.windows;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.platform.win32.Advapi32Util;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.UserPrincipal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.isolume.cli.common.ExitStatus;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.daemon.config.ComputerFolder;
import org.isolume.daemon.config.ConfigFile;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.store.DurableFiles;

/**
 * What the MSI and install.ps1 do beside copying files, as SYSTEM or an administrator. The first
 * argument is {@code configure}, {@code start} or {@code stop}, and the others are NAME=VALUE.
 * Nobody sees a console, so all that is said goes to the installation's log.
 */
public final class InstallerSteps {
  private static final String SYSTEM = "S-1-5-18";
  private static final String ADMINISTRATORS = "S-1-5-32-544";
  private static final String USERS = "S-1-5-32-545";

  private final Map<String, String> properties = new HashMap<>();
  private final PrintWriter log;

  private InstallerSteps(List<String> assignments, PrintWriter log) {
    this.log = log;
    for (String assignment : assignments) {
      String[] parts = assignment.split("=", 2);
      if (parts.length == 2 && !parts[1].isBlank()) {
        properties.put(parts[0], parts[1]);
      }
    }
  }

  public static void main(String[] args) throws IOException {
    Installation.useUnpackedLibraries();
    Path file =
        Files.createDirectories(Path.of(System.getenv("SystemRoot"), "Logs"))
            .resolve("isolume-install.log");
    int status = ExitStatus.OK;
    try (PrintWriter log =
        new PrintWriter(
            Files.newBufferedWriter(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND))) {
      InstallerSteps steps = new InstallerSteps(List.of(args), log);
      try {
        switch (args[0]) {
          case "configure" -> steps.configure();
          case "start" -> steps.startDaemon();
          case "stop" -> steps.stopPrograms();
          default -> throw new BadInputException("There is no step " + Text.quote(args[0]) + ".");
        }
      } catch (IOException | RuntimeException | LinkageError e) {
        steps.note("Failed: " + e.getMessage());
        status = ExitStatus.FAULT;
      }
    }
    System.exit(status);
  }

  private void configure() throws IOException {
    protect(ComputerFolder.defaultPath());
    Optional<Path> config = file("config");
    if (config.isPresent()) {
      // A mistake in it would otherwise stop every user's daemon, with nobody to see that.
      ConfigFile trial = new ConfigFile();
      trial.read(config.get());
      Settings.of(trial);
      DurableFiles.writeForAll(ComputerFolder.configFile(), Files.readAllBytes(config.get()));
    }
    if (properties.containsKey("server")) {
      enrol(properties.get("server"));
    }
    note("The computer is set up.");
  }

  private void enrol(String server) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Installation.javaw().toString(),
                "-XX:TieredStopAtLevel=1",
                "-jar",
                Installation.file("isolume.jar").toString()));
    command.addAll(List.of("daemon", "enrol", "--computer", "--if-needed", "--server=" + server));
    file("ca").ifPresent(ca -> command.add("--ca=" + ca));
    ProcessBuilder enrolment = new ProcessBuilder(command);
    if (properties.containsKey("code")) {
      enrolment.environment().put("ISOLUME_ENROLMENT_CODE", properties.get("code"));
    }
    run(enrolment, "The computer could not be enrolled.");
  }

  /** Any user may make a folder under ProgramData, and put settings for all the others in it. */
  private void protect(Path folder) throws IOException {
    UserPrincipal owner =
        Files.getOwner(Files.createDirectories(folder), LinkOption.NOFOLLOW_LINKS);
    if (!owner.equals(Files.getOwner(Installation.file("isolume.jar")))
        && !List.of(SYSTEM, ADMINISTRATORS)
            .contains(Advapi32Util.getAccountByName(owner.getName()).sidString)) {
      throw new BadInputException(
          folder + " belongs to " + owner.getName() + ". Check it and remove it.");
    }
    run(
        new ProcessBuilder(
            Path.of(System.getenv("SystemRoot"), "System32", "icacls.exe").toString(),
            folder.toString(),
            "/inheritance:r",
            "/grant:r",
            "*" + SYSTEM + ":(OI)(CI)F",
            "*" + ADMINISTRATORS + ":(OI)(CI)F",
            "*" + USERS + ":(OI)(CI)RX"),
        "The rights of " + folder + " could not be set.");
  }

  private void startDaemon() {
    if (!otherProcesses().isEmpty()) {
      note("Isolume is running already.");
      return;
    }
    String watchdog =
        Text.format(
            "\"%s\" %s -cp \"%s\" %s",
            Installation.javaw(),
            Watchdog.JAVA_OPTIONS,
            Installation.file("isolume.jar"),
            Watchdog.class.getName());
    note(
        ConsoleSession.start(watchdog, Path.of(System.getenv("SystemRoot")))
            ? "The daemon was started for the user who is signed in."
            : "The daemon starts at the next logon.");
  }

  /** Windows cannot replace the files of a running program. A killed run is undone afterwards. */
  private void stopPrograms() {
    List<ProcessHandle> running = otherProcesses();
    running.forEach(ProcessHandle::destroyForcibly);
    for (ProcessHandle process : running) {
      process.onExit().completeOnTimeout(process, 10, TimeUnit.SECONDS).join();
    }
    note("Processes of Isolume that were ended: " + running.size() + ".");
  }

  /** Those of the package's own Java, in every session. */
  private static List<ProcessHandle> otherProcesses() {
    Path runtime = Installation.file("runtime");
    return ProcessHandle.allProcesses()
        .filter(process -> !process.equals(ProcessHandle.current()))
        .filter(process -> process.info().command().filter(it -> isInside(it, runtime)).isPresent())
        .toList();
  }

  private static boolean isInside(String program, Path folder) {
    String prefix = folder + "\\";
    return program.regionMatches(true, 0, prefix, 0, prefix.length());
  }

  /** The file that a property names. A relative name starts from the MSI's folder. */
  private Optional<Path> file(String property) {
    return Optional.ofNullable(properties.get(property))
        .map(name -> Path.of(properties.getOrDefault("package", "")).resolveSibling(name));
  }

  private void run(ProcessBuilder program, String failure) throws IOException {
    Process process = program.redirectErrorStream(true).start();
    new String(process.getInputStream().readAllBytes(), UTF_8).lines().forEach(this::note);
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException(failure);
    }
  }

  private void note(String line) {
    log.println(Instant.now() + " " + line);
    log.flush();
  }
}
