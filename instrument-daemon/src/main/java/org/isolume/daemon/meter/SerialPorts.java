package org.isolume.daemon.meter;

import com.fazecast.jSerialComm.SerialPort;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Lists this computer's serial ports, and opens none. */
public final class SerialPorts {
  /**
   * @param name what {@code --port} takes
   * @param description what the system says is plugged in, or empty
   */
  public record Port(String name, String description) {}

  private SerialPorts() {}

  public static List<Port> list() {
    if (System.getProperty("os.name", "").equals("Linux")) {
      return listedIn(Path.of("/sys/class/tty"));
    }
    return Arrays.stream(SerialPort.getCommPorts())
        .map(
            port ->
                new Port(
                    port.getSystemPortPath().replaceFirst("^\\\\\\\\\\.\\\\", ""),
                    port.getPortDescription()))
        .toList();
  }

  /** From sysfs, because the library opens built-in ports to see whether they are real. */
  static List<Port> listedIn(Path terminals) {
    if (!Files.isDirectory(terminals)) {
      return List.of();
    }
    try (Stream<Path> all = Files.list(terminals)) {
      return all.filter(tty -> Files.exists(tty.resolve("device")))
          .filter(tty -> !attribute(tty.resolve("type")).equals("0"))
          .sorted()
          .map(tty -> new Port("/dev/" + tty.getFileName(), description(tty.resolve("device"))))
          .toList();
    } catch (IOException e) {
      throw new MeterException("Cannot list the serial ports: " + e.getMessage(), e);
    }
  }

  /** The USB device is one level above a modem's interface, and two above an adapter's port. */
  private static String description(Path device) {
    return Stream.of(device.resolve(".."), device.resolve("../.."))
        .map(
            usb ->
                (attribute(usb.resolve("manufacturer")) + " " + attribute(usb.resolve("product")))
                    .strip())
        .filter(text -> !text.isEmpty())
        .findFirst()
        .orElse("");
  }

  private static String attribute(Path file) {
    try {
      return Files.readString(file).strip();
    } catch (IOException e) {
      return "";
    }
  }
}
