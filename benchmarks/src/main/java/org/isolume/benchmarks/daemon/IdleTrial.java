package org.isolume.benchmarks.daemon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.grpc.Channel;
import io.grpc.ManagedChannel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.isolume.daemon.config.Settings;
import org.isolume.testing.Eventually;
import org.isolume.v1.CalibrateTask;
import org.isolume.v1.MeasurementGrpc;
import org.isolume.v1.ShowPatternRequest;
import org.isolume.v1.StartRunRequest;
import org.isolume.v1.VideoLutState;

/** A measurement of an idle, connected daemon's memory and CPU, as Linux counts them. */
final class IdleTrial {
  private static final int TICK_MILLIS = 10;
  private static final Duration SETTLING = Duration.ofSeconds(2);

  /**
   * @param residentMegabytes the most in that time, in millions of bytes
   */
  record Rest(double residentMegabytes, double cpuPercent) {}

  /**
   * Before it has done anything, and after a calibration and, on an X server, a pattern and a
   * change of table.
   */
  record Result(Rest fresh, Rest afterWork) {}

  private IdleTrial() {}

  /** At an {@link XWorkstation} whose table follows the room, or with an emulated display. */
  static Result run(Site site, Path folder, boolean realScreen, Duration time)
      throws IOException, InterruptedException {
    if (realScreen) {
      AtomicInteger lux = new AtomicInteger(2);
      try (XWorkstation desk =
          new XWorkstation(
              site, folder, "resting", lux::get, "follow-room=true", "follow-room-minutes=0.3")) {
        return watch(
            desk.process(),
            desk.daemon(),
            time,
            daemon -> {
              showPattern(daemon);
              lux.set(32);
              Eventually.holds(() -> assertThat(desk.display().getLut().hasDerived()).isTrue());
            });
      }
    }
    Settings enrolled = site.enrol("resting", "127.0.0.1:" + site.port());
    Process process =
        site.start(site.daemon(enrolled, "emulate=gamma2.2", "emulate-reading-seconds=0"));
    ManagedChannel daemon = site.dial(process, enrolled);
    try {
      return watch(process, daemon, time, unused -> {});
    } finally {
      daemon.shutdownNow();
      process.destroyForcibly().waitFor();
    }
  }

  private static Result watch(
      Process process, Channel daemon, Duration time, Consumer<Channel> moreWork)
      throws IOException, InterruptedException {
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
    Duration before = cpu(process);
    long start = System.nanoTime();
    double most = 0;
    while (System.nanoTime() - start < time.toNanos()) {
      Thread.sleep(250);
      most = Math.max(most, residentMegabytes(process));
    }
    Duration used = cpu(process).minus(before);
    return new Rest(most, 100.0 * used.toNanos() / (System.nanoTime() - start));
  }

  /** Its own time, and that of the programs that it has run, such as ddcutil. */
  private static Duration cpu(Process process) throws IOException {
    String stat = Files.readString(Path.of("/proc", String.valueOf(process.pid()), "stat"));
    String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
    return Duration.ofMillis(
        TICK_MILLIS * Arrays.stream(fields, 11, 15).mapToLong(Long::parseLong).sum());
  }

  private static double residentMegabytes(Process process) throws IOException {
    return Files.readAllLines(Path.of("/proc", String.valueOf(process.pid()), "status")).stream()
        .filter(line -> line.startsWith("VmRSS:"))
        .mapToDouble(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1e6)
        .findFirst()
        .orElseThrow();
  }
}
