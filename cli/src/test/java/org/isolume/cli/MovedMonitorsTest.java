package org.isolume.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.daemon.store.DisplayFolder;
import org.isolume.daemon.store.StoredTimes;
import org.isolume.daemon.store.VideoLuts;
import org.isolume.testing.DummyXorg;
import org.isolume.testing.Edids;
import org.isolume.testing.Eventually;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.LastLuminanceTest;
import org.isolume.v1.Verdict;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The daemon on Xorg's dummy outputs. Each monitor's table is known by how much it dims white. */
class MovedMonitorsTest {
  private static final byte[] LEFT = Edids.of("RX350", 1, "LEFT");
  private static final byte[] RIGHT = Edids.of("RX350", 2, "RIGHT");
  private static final byte[] OFFICE = Edids.of("EV2456", 3, "OFFICE");

  @TempDir Path folder;
  private DummyXorg x;
  private Process daemon;

  @BeforeEach
  void start() throws IOException {
    x = new DummyXorg(folder.resolve("x"));
  }

  @AfterEach
  void stop() {
    stopDaemon();
    if (x != null) {
      x.close();
    }
  }

  @Test
  void afterSwapsUnpluggingAndNewModesEachMonitorHasItsOwnTableOrNone() throws IOException {
    calibrate("LEFT@DUMMY0", 0.8);
    calibrate("RIGHT@DUMMY1", 0.6);
    plug(LEFT, RIGHT, OFFICE);
    startDaemon();
    awaitWhites(0.8, 0.6, 1);

    plug(RIGHT, LEFT, OFFICE);
    awaitWhites(0.6, 0.8, 1);
    awaitStatus("(?s).*LEFT@DUMMY1\\)\\s+Fit to read on\n.*");

    plug(RIGHT, OFFICE, LEFT);
    awaitWhites(0.6, 1, 0.8);
    assertThat(folder.resolve("log"))
        .content()
        .contains("OFFICE@DUMMY1: This monitor had another monitor's table", "has followed it");

    x.unplug(2);
    awaitStatus("(?s)(?!.*LEFT).*");
    x.plug(2, Edids.of("RX350", 4, "NEW"));
    awaitWhites(0.6, 1, 1);

    x.run("xrandr", "--output", "DUMMY0", "--mode", "640x480");
    awaitStatus(
        "(?s).*RIGHT@DUMMY0\\)\\s+Fit to read on, with a doubt.*640 × 480, and it was tested at 800 × 600.*");
    awaitWhites(0.6, 1, 1);
    x.run("xrandr", "--output", "DUMMY0", "--mode", "800x600");
    awaitStatus("(?s)(?!.*tested at).*");

    stopDaemon();
    plug(OFFICE, LEFT, RIGHT);
    startDaemon();
    awaitWhites(1, 0.8, 0.6);
  }

  @Test
  void aMonitorOfTwoTilesIsOneDisplayAndTwinsStayTwo() throws IOException {
    calibrate("LEFT@DUMMY0", 0.8);
    calibrate("RIGHT@DUMMY2", 0.6);
    plug(LEFT, LEFT, RIGHT, RIGHT);
    x.setTile(0, 7, 0);
    x.setTile(1, 7, 1);
    startDaemon();
    awaitWhites(0.8, 0.8, 0.6, 1);
    awaitStatus("(?s)(?!.*DUMMY1).*RIGHT@DUMMY3.*");

    x.run("xrandr", "--output", "DUMMY1", "--brightness", "0.3");
    x.run("xrandr", "--setmonitor", "joined", "auto", "DUMMY2,DUMMY3");
    awaitWhites(0.8, 0.8, 0.6, 0.6);
    awaitStatus("(?s)(?!.*DUMMY[13]).*");

    // A monitor that has had a twin may be that twin, so it gets no table on another connector.
    x.run("xrandr", "--delmonitor", "joined");
    x.unplug(2);
    awaitWhites(0.8, 0.8);
    Eventually.holds(() -> assertThat(x.white(3)).isEqualTo(1));
  }

  private void plug(byte[]... monitors) {
    for (int output = 0; output < monitors.length; output++) {
      x.plug(output, monitors[output]);
    }
  }

  private void calibrate(String key, double white) {
    DisplayFolder display = new DisplayFolder(folder.resolve("data"), "ENC2682-" + key);
    VideoLut table = new VideoLut(List.of(Rgb.BLACK, Rgb.gray(white)));
    display.keep(
        BuildCalibrationResponse.newBuilder().addAllTable(VideoLuts.drives(table)).build(),
        key,
        Instant.now());
    display.noteLastTest(
        LastLuminanceTest.newBuilder()
            .setFinishedAt(StoredTimes.toMessage(Instant.now()))
            .setCalibrationRunId(key)
            .setVerdict(Verdict.PASS)
            .setWidth(800)
            .setHeight(600)
            .build());
  }

  private void startDaemon() throws IOException {
    daemon =
        x.host(
                Cli.process(
                    "daemon",
                    "--data=" + folder.resolve("data"),
                    "--set=lut-check-seconds=0.2",
                    "--set=warm-up-minutes=0",
                    "--set=tray=false",
                    "--set=notices=false"))
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
  }

  private void stopDaemon() {
    if (daemon != null) {
      daemon.destroyForcibly().onExit().join();
    }
  }

  private void awaitWhites(double... whites) {
    Eventually.holds(
        () -> {
          for (int output = 0; output < whites.length; output++) {
            assertThat(x.white(output)).as("DUMMY%d", output).isEqualTo(whites[output]);
          }
        });
  }

  private void awaitStatus(String pattern) {
    Eventually.holds(
        () ->
            assertThat(Cli.run("daemon", "status", "--data=" + folder.resolve("data")).out())
                .isNotEmpty()
                .matches(pattern));
  }
}
