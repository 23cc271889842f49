package org.isolume.daemon.meter;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/** Starts ArgyllCMS's spotread, and makes sure that it ends. */
final class SpotreadProcess {
  private SpotreadProcess() {}

  /** The program on the path, unless ISOLUME_SPOTREAD names another. */
  static String program() {
    return Objects.requireNonNullElse(System.getenv("ISOLUME_SPOTREAD"), "spotread");
  }

  static Line start(String program, String instrument, String displayType) {
    if (!instrument.matches("|[1-9]\\d?")) {
      throw new BadInputException(
          "For spotread, --port is the instrument's number from 1, not "
              + Text.quote(instrument)
              + ".");
    }
    if (!displayType.matches("\\w{0,3}")) {
      throw new BadInputException(
          "--display-type is a code of spotread's -y flag, such as n, not "
              + Text.quote(displayType)
              + ".");
    }
    if (System.getProperty("os.name", "").equals("Linux")) {
      requireUsb(program, List.of(Path.of("/dev/bus/usb"), Path.of("/proc/bus/usb")));
    }
    List<String> command = new ArrayList<>(List.of(program, "-v", "-e", "-x"));
    if (!instrument.isEmpty()) {
      command.addAll(List.of("-c", instrument));
    }
    if (!displayType.isEmpty()) {
      command.addAll(List.of("-y", displayType));
    }
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().put("ARGYLL_NOT_INTERACTIVE", "1");
    // It would otherwise send its own commands to every serial port, to find out what is there.
    builder
        .environment()
        .merge(
            "ARGYLL_EXCLUDE_SERIAL_SCAN",
            SerialPorts.list().stream()
                .map(SerialPorts.Port::name)
                .collect(Collectors.joining(";")),
            (given, ours) -> given + ";" + ours);
    Process process;
    try {
      process = builder.start();
    } catch (IOException e) {
      throw new MeterException(
          "Cannot start "
              + program
              + ". Install ArgyllCMS, or name its spotread in ISOLUME_SPOTREAD.",
          e);
    }
    return new StreamLine(
        process.getInputStream(),
        process.getOutputStream(),
        "spotread has ended. Was the meter unplugged?",
        () -> stop(process));
  }

  /**
   * With no USB bus to search, ArgyllCMS 2.3.1 opens and reads the devices in /dev, excluded or
   * not, and hangs on a serial port. A script may reach an instrument some other way, and is let
   * be.
   */
  static void requireUsb(String program, List<Path> buses) {
    if (buses.stream().noneMatch(Files::isDirectory) && isNative(program)) {
      throw new MeterException(
          "spotread would find no instrument: this computer, or its container, has no USB bus ("
              + buses.get(0)
              + ").");
    }
  }

  private static boolean isNative(String program) {
    Optional<Path> found =
        Pattern.compile(":")
            .splitAsStream(
                program.contains("/") ? "." : Objects.requireNonNullElse(System.getenv("PATH"), ""))
            .map(folder -> Path.of(folder).resolve(program))
            .filter(Files::isExecutable)
            .findFirst();
    if (found.isEmpty()) {
      return false;
    }
    try (InputStream in = Files.newInputStream(found.get())) {
      return !new String(in.readNBytes(2), ISO_8859_1).equals("#!");
    } catch (IOException e) {
      return true;
    }
  }

  /** It does not end when its input closes, and holds the instrument for as long as it runs. */
  private static void stop(Process process) {
    List<ProcessHandle> children = process.descendants().toList();
    process.onExit().completeOnTimeout(process, 500, TimeUnit.MILLISECONDS).join();
    children.forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly().onExit().completeOnTimeout(process, 5, TimeUnit.SECONDS).join();
  }
}
