package org.isolume.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.IntSupplier;

/** A serial port, made by socat, with an emulated device at its far end. */
public final class PseudoTerminal implements AutoCloseable {
  private final Process socat;

  /**
   * @param toDevice takes each byte that is sent to the device
   * @param fromDevice gives the device's next byte, or -1 when it has none
   */
  public PseudoTerminal(Path port, Consumer<byte[]> toDevice, IntSupplier fromDevice)
      throws IOException {
    socat =
        new ProcessBuilder(
                Needs.program("socat").toString(), "pty,raw,echo=0,link=" + port, "stdio")
            .start();
    Thread pump = new Thread(() -> pump(toDevice, fromDevice));
    pump.setDaemon(true);
    pump.start();
    Eventually.holds(() -> assertThat(port).exists());
  }

  public void unplug() {
    socat.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    unplug();
  }

  private void pump(Consumer<byte[]> toDevice, IntSupplier fromDevice) {
    try (InputStream sent = socat.getInputStream();
        OutputStream answers = socat.getOutputStream()) {
      for (int next = sent.read(); next >= 0; next = sent.read()) {
        toDevice.accept(new byte[] {(byte) next});
        for (int answer = fromDevice.getAsInt(); answer >= 0; answer = fromDevice.getAsInt()) {
          answers.write(answer);
        }
        answers.flush();
      }
    } catch (IOException e) {
      socat.destroy();
    }
  }
}
