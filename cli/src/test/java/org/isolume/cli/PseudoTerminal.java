package org.isolume.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.isolume.daemon.meter.Line;
import org.isolume.testing.Needs;

/** A serial port, made by socat, with an emulated meter at its far end. */
final class PseudoTerminal implements AutoCloseable {
  private final Process socat;

  PseudoTerminal(Path port, Line meter) throws Exception {
    socat =
        new ProcessBuilder(
                Needs.program("socat").toString(), "pty,raw,echo=0,link=" + port, "stdio")
            .start();
    Thread pump = new Thread(() -> pump(meter));
    pump.setDaemon(true);
    pump.start();
    while (!Files.exists(port) && socat.isAlive()) {
      Thread.sleep(10);
    }
  }

  void unplug() {
    socat.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    unplug();
  }

  private void pump(Line meter) {
    try {
      for (int in = socat.getInputStream().read(); in >= 0; in = socat.getInputStream().read()) {
        meter.write(new byte[] {(byte) in});
        for (int out = meter.read(Duration.ZERO); out >= 0; out = meter.read(Duration.ZERO)) {
          socat.getOutputStream().write(out);
        }
        socat.getOutputStream().flush();
      }
    } catch (IOException e) {
      socat.destroy();
    }
  }
}
