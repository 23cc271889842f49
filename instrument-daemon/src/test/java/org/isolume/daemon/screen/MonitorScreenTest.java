package org.isolume.daemon.screen;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.isolume.testing.Eventually;
import org.isolume.testing.StandInMonitor;
import org.isolume.testing.Xvfb;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The patch window on a real X server, judged by the server's frame buffer. */
class MonitorScreenTest {
  private static final int WIDTH = 602;
  private static final int HEIGHT = 402;

  @TempDir Path folder;
  private Xvfb x;
  private Process puppet;

  @AfterEach
  void stop() {
    if (puppet != null) {
      puppet.destroyForcibly().onExit().join();
    }
    if (x != null) {
      x.close();
    }
  }

  @Test
  void patchesAreExactOnTheChosenMonitorOfAScaledDesktop() throws IOException {
    start(2, "2", 2);
    x.xdotool("mousemove", "--screen", 1, WIDTH / 2, HEIGHT / 2);
    ask("show 1");
    long side = 156;
    Eventually.holds(
        () ->
            assertThat(census(1))
                .as("a tenth of the area, with no pointer and no blended pixel")
                .isEqualTo(
                    Map.of(0x0102FD, side * side, 0x999999, (long) WIDTH * HEIGHT - side * side)));
    assertThat(census(0)).doesNotContainKey(0x999999);

    ask("field BOTTOM_RIGHT");
    assertThat(census(1))
        .containsOnlyKeys(0xCCCCCC, 0x808080)
        .containsEntry(0x808080, 4L * (side - 1));
    assertThat(x.picture(1).getRGB(WIDTH - 1, HEIGHT - 1) & 0xFFFFFF).isEqualTo(0x808080);

    ask("dim");
    assertThat(x.videoLut(1)[0][255]).isEqualTo(51);
    puppet.destroy();
    puppet.onExit().join();
    assertThat(x.videoLut(1)[0][255]).as("after SIGTERM").isEqualTo(255);
  }

  @Test
  void disturbancesAreNoticedAndEscapePutsTheOldTableBack() throws IOException {
    start(1, "screen", 1);
    ask("dim");
    ask("show 9");
    assertThat(ask("disturbed")).isEqualTo("false");

    Runnable uncover = x.cover();
    assertThat(ask("disturbed")).as("under a screen saver").isEqualTo("true");
    Eventually.holds(() -> assertThat(ask("disturbed")).as("raised again").isEqualTo("false"));
    uncover.run();

    x.setGamma(0, 1);
    assertThat(ask("disturbed")).as("with the video LUT overwritten").isEqualTo("true");
    assertThat(x.videoLut(0)[0][255]).isEqualTo(51);

    x.xdotool("mousemove", WIDTH / 2, HEIGHT / 2, "mousemove_relative", 3, 3);
    Eventually.holds(
        () -> assertThat(ask("disturbed")).as("crossed by the pointer").isEqualTo("true"));

    tell("prompt");
    Eventually.holds(() -> assertThat(census(0)).containsKey(0x181818));
    assertThat(census(0))
        .as("the question is clear of the patch")
        .containsEntry(0x0902FD, 156L * 156);
    x.xdotool("key", "1", "period", "7", "BackSpace", "5", "Return");
    assertThat(puppet.inputReader(UTF_8).readLine()).isEqualTo("1.5");

    x.xdotool("key", "Escape");
    assertThat(ask("wait")).isEqualTo("cancelled");
    assertThat(x.videoLut(0)[0][255]).isEqualTo(255);
  }

  @Test
  void aThirtyBitDesktopGetsTenBitPatchesThatAreWatchedLikeAnyOther() throws IOException {
    x = new Xvfb(folder.resolve("x"), 1, WIDTH, HEIGHT, 30);
    launch("screen", 1);
    ask("deep 513");
    assertThat(x.deepPixel(0, WIDTH / 2, HEIGHT / 2)).containsExactly(513, 1, 1022);
    Eventually.holds(
        () -> assertThat(x.deepPixel(0, 5, 5)).as("the surround, 153 of 255").containsOnly(614));
    assertThat(ask("disturbed")).isEqualTo("false");
    assertThat(ask("notes")).contains("10 a channel");

    Runnable uncover = x.cover();
    assertThat(ask("disturbed")).as("under a screen saver").isEqualTo("true");
    Eventually.holds(() -> assertThat(ask("disturbed")).as("raised again").isEqualTo("false"));
    uncover.run();
    assertThat(x.deepPixel(0, WIDTH / 2, HEIGHT / 2)).containsExactly(513, 1, 1022);

    x.xdotool("mousemove", WIDTH / 2, HEIGHT / 2, "mousemove_relative", 3, 3);
    Eventually.holds(
        () -> assertThat(ask("disturbed")).as("crossed by the pointer").isEqualTo("true"));
    x.xdotool("key", "Escape");
    assertThat(ask("wait")).isEqualTo("cancelled");
  }

  @Test
  void aStoppedRunPutsTheBrightnessBackAndTheNextRunUndoesAKilledOne() throws IOException {
    x = new Xvfb(folder.resolve("x"), 1, WIDTH, HEIGHT);
    StandInMonitor monitor = new StandInMonitor(folder.resolve("x"));
    launch("screen", 1);
    assertThat(ask("brightness 40")).isEqualTo("40");
    puppet.destroyForcibly().onExit().join();
    assertThat(monitor.brightness()).isEqualTo(40);

    launch("screen", 1);
    assertThat(ask("notes")).contains("brightness 100");
    ask("brightness 55");
    tell("guide");
    Eventually.holds(() -> assertThat(census(0)).as("the guidance").containsKey(0x181818));
    monitor.turnTo(60);
    x.xdotool("key", "Return");
    assertThat(puppet.inputReader(UTF_8).readLine()).isEqualTo("true");
    puppet.destroy();
    puppet.onExit().join();
    assertThat(monitor.brightness()).as("after SIGTERM").isEqualTo(100);
  }

  private void start(int monitors, String chosen, int scale) throws IOException {
    x = new Xvfb(folder.resolve("x"), monitors, WIDTH, HEIGHT);
    launch(chosen, scale);
  }

  private void launch(String chosen, int scale) throws IOException {
    ProcessBuilder command =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-Dsun.java2d.uiScale=" + scale,
            "-cp",
            System.getProperty("java.class.path"),
            ScreenPuppet.class.getName(),
            chosen);
    command.environment().put("ISOLUME_STATE", folder.toString());
    puppet = x.host(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
  }

  private void tell(String order) throws IOException {
    puppet.outputWriter(UTF_8).append(order).append('\n').flush();
  }

  private String ask(String order) {
    try {
      tell(order);
      return Objects.requireNonNull(puppet.inputReader(UTF_8).readLine());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** How many pixels have each value. */
  private Map<Integer, Long> census(int screen) {
    return Arrays.stream(x.picture(screen).getRGB(0, 0, WIDTH, HEIGHT, null, 0, WIDTH))
        .mapToObj(pixel -> pixel & 0xFFFFFF)
        .collect(Collectors.groupingBy(pixel -> pixel, Collectors.counting()));
  }
}
