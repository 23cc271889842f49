package org.isolume.daemon.meter;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** A serial port, held exclusively: 7 data bits, even parity, 2 stop bits and RTS/CTS. */
final class SerialLine implements Line {
  private static final int POLL_MILLIS = 100;

  private final String name;
  private final SerialPort port;

  private SerialLine(String name, SerialPort port) {
    this.name = name;
    this.port = port;
  }

  static SerialLine open(String name, int baud) {
    // For a path that is not there, the library would try another port of the same last name.
    if (name.contains("/") && !Files.exists(Path.of(name))) {
      throw new MeterException("There is no serial port " + name + ".");
    }
    SerialPort port;
    try {
      port = SerialPort.getCommPort(name);
    } catch (SerialPortInvalidPortException e) {
      throw new MeterException("There is no serial port " + name + ".", e);
    }
    port.setComPortParameters(baud, 7, SerialPort.TWO_STOP_BITS, SerialPort.EVEN_PARITY);
    port.setFlowControl(SerialPort.FLOW_CONTROL_RTS_ENABLED | SerialPort.FLOW_CONTROL_CTS_ENABLED);
    // Writes do not wait for the bytes to leave, which they never would with the meter off.
    port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, POLL_MILLIS, 0);
    if (!port.openPort()) {
      throw new MeterException(
          "Cannot open "
              + name
              + " (system error "
              + port.getLastErrorCode()
              + "): it is busy in another program, not a serial port, or not yours to use.");
    }
    return new SerialLine(name, port);
  }

  @Override
  public void write(byte[] bytes) {
    if (port.writeBytes(bytes, bytes.length) != bytes.length) {
      throw unplugged();
    }
  }

  @Override
  public int read(Duration timeout) {
    long deadline = System.nanoTime() + timeout.toNanos();
    byte[] one = new byte[1];
    do {
      int count = port.readBytes(one, 1);
      if (count < 0) {
        throw unplugged();
      }
      if (count == 1) {
        return one[0] & 0xFF;
      }
    } while (System.nanoTime() - deadline < 0);
    return -1;
  }

  @Override
  public void discardInput() {
    port.flushIOBuffers();
  }

  @Override
  public void close() {
    port.flushIOBuffers();
    port.closePort();
  }

  private MeterException unplugged() {
    return new MeterException("The meter on " + name + " was unplugged.");
  }
}
