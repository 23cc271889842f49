package org.isolume.daemon.meter;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.jspecify.annotations.Nullable;

/**
 * Starts ArgyllCMS's spotread on the instrument that the user means, with no correction but the one
 * that was asked for.
 */
final class SpotreadProcess {
  private static final Duration LISTING = Duration.ofSeconds(20);
  private static final int MAX_USAGE = 32_768;

  private SpotreadProcess() {}

  /** The program on the path, unless ISOLUME_SPOTREAD names another. */
  static String program() {
    return Objects.requireNonNullElse(System.getenv("ISOLUME_SPOTREAD"), "spotread");
  }

  /**
   * @param instrument its number in spotread's list, its serial port, or empty for the first on USB
   */
  static Line start(String program, String instrument, String displayType, @Nullable Path ccss) {
    return start(program, "-e", instrument, displayType, ccss);
  }

  /** Starts it in ambient mode, in which it reads lux through the instrument's diffuser. */
  static Line startAmbient(String program, String instrument) {
    return start(program, "-a", instrument, "", null);
  }

  /** The names of the instruments on USB; none where spotread is missing or cannot look. */
  static List<String> usbInstruments() {
    try {
      requireUsbBus(program());
      return SpotreadInstruments.in(usage(program())).onUsb();
    } catch (MeterException e) {
      return List.of();
    }
  }

  private static Line start(
      String program, String mode, String instrument, String displayType, @Nullable Path ccss) {
    if (!instrument.matches("|[1-9]\\d?|/dev/[\\w./-]+|(?i:COM)\\d+")) {
      throw new BadInputException(
          "For spotread, --port is the instrument's number from 1, or its serial port, not "
              + Text.quote(instrument)
              + ".");
    }
    if (!displayType.matches("\\w{0,3}")) {
      throw new BadInputException(
          "--display-type is a code of spotread's -y flag, such as n, not "
              + Text.quote(displayType)
              + ".");
    }
    requireUsbBus(program);
    List<String> command = new ArrayList<>(List.of(program, "-v", mode, "-x"));
    String number =
        instrument.matches("\\d+")
            ? instrument
            : SpotreadInstruments.in(usage(program)).numberOf(instrument);
    if (!number.isEmpty()) {
      command.addAll(List.of("-c", number));
    }
    if (!displayType.isEmpty()) {
      command.addAll(List.of("-y", displayType));
    }
    if (ccss != null) {
      command.addAll(List.of("-X", ccss.toAbsolutePath().toString()));
    }
    return run(command);
  }

  private static void requireUsbBus(String program) {
    if (System.getProperty("os.name", "").equals("Linux")) {
      requireUsb(program, List.of(Path.of("/dev/bus/usb"), Path.of("/proc/bus/usb")));
    }
  }

  /**
   * With no USB bus to search, or an empty one, ArgyllCMS 2.3.1 opens and reads the devices in
   * /dev, excluded or not, and hangs on a serial port. A script may reach an instrument some other
   * way, and is let be.
   */
  static void requireUsb(String program, List<Path> buses) {
    if (buses.stream().allMatch(bus -> entries(bus).isEmpty()) && isNative(program)) {
      throw new MeterException(
          "spotread would find no instrument: this computer, or its container, has no USB bus ("
              + buses.get(0)
              + ").");
    }
  }

  /**
   * Returns the usage text as far as its list of instruments, which it makes without opening any.
   */
  private static String usage(String program) {
    StringBuilder text = new StringBuilder();
    try (Line line = run(List.of(program, "-?"))) {
      while (text.length() < MAX_USAGE && !SpotreadInstruments.isPastList(text)) {
        int next = line.read(LISTING);
        if (next < 0) {
          throw new MeterException("spotread did not list its instruments.");
        }
        text.append((char) next);
      }
    } catch (StreamLine.EndedException expected) {
      // It ends after its usage text.
    }
    return text.toString();
  }

  private static Line run(List<String> command) {
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    // ARGYLL_COLMTER_COR_MATRIX and ARGYLL_COLMTER_CAL_SPEC_SET act as -X does, and unseen.
    builder
        .environment()
        .keySet()
        .removeIf(name -> name.toUpperCase(Locale.ROOT).startsWith("ARGYLL_COLMTER_"));
    builder.environment().put("ARGYLL_NOT_INTERACTIVE", "1");
    // It would otherwise send its own commands to every serial port, to find out what is there.
    builder
        .environment()
        .merge(
            "ARGYLL_EXCLUDE_SERIAL_SCAN",
            String.join(";", serialPorts()),
            (given, ours) -> given + ";" + ours);
    ChildProcess child;
    try {
      child = ChildProcess.start(builder);
    } catch (IOException e) {
      throw new MeterException(
          "Cannot start "
              + command.get(0)
              + ". Install ArgyllCMS, or name its spotread in ISOLUME_SPOTREAD.",
          e);
    }
    return new StreamLine(
        child.output(),
        child.input(),
        "spotread has ended. Was the meter unplugged?",
        child::close);
  }

  /** ArgyllCMS goes by the names in /dev, where Bluetooth and a container have more than sysfs. */
  private static List<String> serialPorts() {
    return Stream.concat(
            SerialPorts.list().stream().map(SerialPorts.Port::name),
            entries(Path.of("/dev")).stream()
                .map(Path::toString)
                .filter(name -> name.matches("/dev/(tty(S|USB|ACM)|rfcomm|cu\\.|tty\\.).*")))
        .distinct()
        .toList();
  }

  private static List<Path> entries(Path folder) {
    try (Stream<Path> all = Files.list(folder)) {
      return all.filter(each -> !String.valueOf(each.getFileName()).startsWith(".")).toList();
    } catch (IOException e) {
      return List.of();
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
}
