package org.isolume.benchmarks.daemon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.grpc.Channel;
import io.grpc.ManagedChannel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.isolume.core.color.Rgb;
import org.isolume.core.display.IdealPanel;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.emulator.MeterEmulator;
import org.isolume.daemon.meter.MeterModel;
import org.isolume.testing.PseudoTerminal;
import org.isolume.testing.Xvfb;
import org.isolume.v1.CalibrateTask;
import org.isolume.v1.MeasurementGrpc;
import org.isolume.v1.ShowPatternRequest;
import org.isolume.v1.StartRunRequest;
import org.isolume.v1.VideoLutState;

/** A measurement of an idle, connected daemon's memory and CPU, as Linux counts them. */
final class IdleTrial {
  private static final int WIDTH = 1536;
  private static final int HEIGHT = 2048;
  private static final Duration SETTLING = Duration.ofSeconds(2);

  /**
   * @param residentMegabytes the most in that time, in millions of bytes
   */
  record Rest(double residentMegabytes, double cpuPercent) {}

  /** Before it has done anything, and after a calibration and a pattern. */
  record Result(Rest fresh, Rest afterWork) {}

  private IdleTrial() {}

  /** With a 3-megapixel X screen and a meter on a serial port, or with an emulated display. */
  static Result run(Site site, Path folder, boolean realScreen, Duration time)
      throws IOException, InterruptedException {
    Settings enrolled = site.enrol("resting", "127.0.0.1:" + site.port());
    if (!realScreen) {
      return watch(
          site,
          site.daemon(enrolled, "emulate=gamma2.2", "emulate-reading-seconds=0"),
          enrolled,
          time,
          daemon -> {});
    }
    Path port = folder.resolve("meter");
    try (Xvfb x = new Xvfb(folder.resolve("x"), 1, WIDTH, HEIGHT)) {
      MeterEmulator meter =
          MeterEmulator.watching(
              MeterModel.CA410,
              () -> {
                int[] drive = x.driveInMiddle(0);
                return IdealPanel.GAMMA_2_2.show(Rgb.ofLevels(drive[0], drive[1], drive[2], 8));
              });
      try (PseudoTerminal terminal =
          new PseudoTerminal(port, meter::write, () -> meter.read(Duration.ZERO))) {
        ProcessBuilder command =
            x.host(site.daemon(enrolled, "meter=ca410", "port=" + port, "warm-up-minutes=0"));
        return watch(site, command, enrolled, time, IdleTrial::showPattern);
      }
    }
  }

  private static Result watch(
      Site site,
      ProcessBuilder command,
      Settings enrolled,
      Duration time,
      Consumer<Channel> moreWork)
      throws IOException, InterruptedException {
    Process process = site.start(command);
    ManagedChannel daemon = site.dial(process, enrolled);
    try {
      Site.awaitDelivery(daemon);
      Rest fresh = rest(process, time);
      StartRunRequest calibrate =
          StartRunRequest.newBuilder()
              .setCalibrate(CalibrateTask.getDefaultInstance())
              .setWithoutWarning(true)
              .build();
      MeasurementGrpc.newBlockingStub(daemon).startRun(calibrate).forEachRemaining(event -> {});
      assertThat(Site.status(daemon).getDisplays(0).getLut().getState())
          .isEqualTo(VideoLutState.VIDEO_LUT_STATE_LOADED);
      moreWork.accept(daemon);
      Site.awaitDelivery(daemon);
      return new Result(fresh, rest(process, time));
    } finally {
      daemon.shutdownNow();
      process.destroyForcibly().waitFor();
    }
  }

  /** The call's deadline closes it. */
  private static void showPattern(Channel daemon) {
    ShowPatternRequest request =
        ShowPatternRequest.newBuilder().setPattern("TG18-OIQ").setWithoutWarning(true).build();
    assertThatThrownBy(
            () ->
                MeasurementGrpc.newBlockingStub(daemon)
                    .withDeadlineAfter(5, TimeUnit.SECONDS)
                    .showPattern(request))
        .hasMessageStartingWith("DEADLINE_EXCEEDED");
  }

  private static Rest rest(Process process, Duration time)
      throws IOException, InterruptedException {
    Thread.sleep(Math.min(SETTLING.toMillis(), time.toMillis()));
    Duration before = process.info().totalCpuDuration().orElseThrow();
    long start = System.nanoTime();
    double most = 0;
    while (System.nanoTime() - start < time.toNanos()) {
      Thread.sleep(250);
      most = Math.max(most, residentMegabytes(process));
    }
    Duration used = process.info().totalCpuDuration().orElseThrow().minus(before);
    return new Rest(most, 100.0 * used.toNanos() / (System.nanoTime() - start));
  }

  private static double residentMegabytes(Process process) throws IOException {
    return Files.readAllLines(Path.of("/proc", String.valueOf(process.pid()), "status")).stream()
        .filter(line -> line.startsWith("VmRSS:"))
        .mapToDouble(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1e6)
        .findFirst()
        .orElseThrow();
  }
}
