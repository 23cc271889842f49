package org.isolume.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.isolume.core.Text;
import org.isolume.core.color.Rgb;
import org.isolume.core.display.IdealPanel;
import org.isolume.daemon.emulator.MeterEmulator;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The whole path of a real run: a window on an X server, and a meter on a serial port. */
class PatchWindowTest {
  private static final int WIDTH = 400;
  private static final int HEIGHT = 300;
  @TempDir Path folder;

  @Test
  void aMeterThatLooksAtTheRealWindowCalibratesIt() throws Exception {
    Process xvfb =
        new ProcessBuilder(
                Needs.program("Xvfb").toString(),
                "-displayfd",
                "1",
                "-nolisten",
                "tcp",
                "-nocursor",
                "-screen",
                "0",
                WIDTH + "x" + HEIGHT + "x24",
                "-fbdir",
                folder.toString())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    Path port = folder.resolve("meter");
    var meter = new MeterEmulator("\r\n", command -> command.equals("MES") ? reading() : "OK00");
    try (var terminal = new PseudoTerminal(port, meter)) {
      ProcessBuilder command =
          Cli.process(
              "calibrate", "--meter", "ls100", "--port", port, "--out", folder.resolve("run"));
      command.environment().put("DISPLAY", ":" + xvfb.inputReader(UTF_8).readLine());
      var result = Programs.run(command);
      assertThat(result.out())
          .as(result.err())
          .containsSubsequence("Before: FAIL", "After:  PASS", "telescopic", "NOT YET CALIBRATED");
    } finally {
      xvfb.destroy();
      xvfb.waitFor();
    }
  }

  /**
   * The middle pixel of the server's frame buffer, which is an XWD file that ends with the pixels.
   */
  private String reading() {
    try {
      ByteBuffer screen = ByteBuffer.wrap(Files.readAllBytes(folder.resolve("Xvfb_screen0")));
      int at = screen.limit() - 4 * (WIDTH * HEIGHT / 2 - WIDTH / 2);
      Rgb drive =
          Rgb.ofLevels(screen.get(at + 2) & 255, screen.get(at + 1) & 255, screen.get(at) & 255, 8);
      return "OK00,CcPH"
          + Text.format(
              "%6s", Text.format("%.4f", IdealPanel.GAMMA_2_2.show(drive).y()).substring(0, 6));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
