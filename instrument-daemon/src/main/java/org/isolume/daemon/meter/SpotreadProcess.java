package org.isolume.daemon.meter;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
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
        "spotread has ended.",
        () -> stop(process));
  }

  /** It does not end when its input closes, and holds the instrument for as long as it runs. */
  private static void stop(Process process) {
    List<ProcessHandle> children = process.descendants().toList();
    process.onExit().completeOnTimeout(process, 500, TimeUnit.MILLISECONDS).join();
    children.forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly().onExit().completeOnTimeout(process, 5, TimeUnit.SECONDS).join();
  }
}
