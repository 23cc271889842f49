package org.isolume.benchmarks.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.Channel;
import io.grpc.ManagedChannel;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.IdealPanel;
import org.isolume.core.qa.GrayResponse;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.emulator.EmulatedScreen;
import org.isolume.daemon.emulator.MeterEmulator;
import org.isolume.daemon.meter.MeterModel;
import org.isolume.daemon.store.StoredTimes;
import org.isolume.testing.Eventually;
import org.isolume.testing.PseudoTerminal;
import org.isolume.testing.StandInMonitor;
import org.isolume.testing.Xvfb;
import org.isolume.v1.CalibrateTask;
import org.isolume.v1.DaemonStatus;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetGrpc;
import org.isolume.v1.GetDisplayStateRequest;
import org.isolume.v1.MeasurementGrpc;
import org.isolume.v1.StartRunRequest;
import org.isolume.v1.WorkstationEvent;
import org.jspecify.annotations.Nullable;

/**
 * An enrolled daemon on an X server, with all that a workstation has around it: a stand-in monitor
 * of 600 cd/m² with DDC/CI's quirks, a CA-410 on a serial port that sees the frame buffer through
 * the video LUT and the backlight, a CL-200A on another, and a system tray if trayer is installed.
 */
final class XWorkstation implements AutoCloseable {
  private static final int WIDTH = 1536;
  private static final int HEIGHT = 2048;
  static final double REFLECTION = 0.01;

  private final Site site;
  private final Xvfb x;
  private final StandInMonitor monitor;
  private final List<PseudoTerminal> ports = new ArrayList<>();
  private final Random noise = new Random(1);
  private final Process process;
  private final ManagedChannel daemon;
  private final String displayId;
  private @Nullable Process tray;

  XWorkstation(Site site, Path parent, String name, DoubleSupplier lux, String... settings)
      throws IOException {
    this.site = site;
    Path folder = parent.resolve(name + "-desk");
    x = new Xvfb(folder, 1, WIDTH, HEIGHT);
    monitor = new StandInMonitor(folder, StandInMonitor.Quirk.BUSY, StandInMonitor.Quirk.GARBLED);
    try {
      tray =
          x.host(new ProcessBuilder("trayer", "--widthtype", "request"))
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
    } catch (IOException e) {
      System.err.println("trayer is not installed, so there is no tray icon.");
    }
    plugIn(folder.resolve("meter"), MeterEmulator.watching(MeterModel.CA410, this::measured));
    plugIn(folder.resolve("room"), MeterEmulator.roomLight(lux));
    Settings enrolled = site.enrol(name, "127.0.0.1:" + site.port());
    Stream<String> usual =
        Stream.of(
            "meter=ca410",
            "port=" + folder.resolve("meter"),
            "room-light-port=" + folder.resolve("room"),
            "reflection=" + REFLECTION,
            "warm-up-minutes=0");
    process =
        site.start(
            x.host(
                site.daemon(
                    enrolled, Stream.concat(usual, Stream.of(settings)).toArray(String[]::new))));
    daemon = site.dial(process, enrolled);
    Eventually.holds(() -> assertThat(display().getKnown().getDisplayId()).isNotEmpty());
    displayId = display().getKnown().getDisplayId();
  }

  Process process() {
    return process;
  }

  Channel daemon() {
    return daemon;
  }

  StandInMonitor monitor() {
    return monitor;
  }

  DaemonStatus.Display display() {
    return Site.status(daemon).getDisplays(0);
  }

  /** Central QA's, at a moment or now. */
  DisplayState state(@Nullable Instant at) {
    GetDisplayStateRequest.Builder request =
        GetDisplayStateRequest.newBuilder().setDisplayId(displayId);
    if (at != null) {
      request.setAt(StoredTimes.toMessage(at));
    }
    return FleetGrpc.newBlockingStub(site.channel()).getDisplayState(request.build());
  }

  /** Calibrates, which must pass, and waits until central QA has heard. */
  void calibrate(CalibrateTask.Builder task) {
    StartRunRequest request =
        StartRunRequest.newBuilder().setCalibrate(task).setWithoutWarning(true).build();
    List<WorkstationEvent> events = new ArrayList<>();
    MeasurementGrpc.newBlockingStub(daemon).startRun(request).forEachRemaining(events::add);
    WorkstationEvent last = events.get(events.size() - 1);
    assertThat(last.getRunFinished().getCalibrationInUse())
        .as(last.getRunAborted().getReason() + last.getRunFinished().getResult().getSummary())
        .isTrue();
    Site.awaitDelivery(daemon);
  }

  /** The true emitted luminance of the 18 TG18 grays, through the X server's video LUT. */
  double[] grays() {
    int[][] lut = x.videoLut(0);
    return IntStream.range(0, 18)
        .mapToDouble(i -> light(lut[0][15 * i], lut[1][15 * i], lut[2][15 * i]).y())
        .toArray();
  }

  /** In per cent. */
  static double contrastError(double[] emitted, double lux) {
    return 100
        * GrayResponse.of(Arrays.stream(emitted).map(own -> own + REFLECTION * lux).toArray())
            .maxContrastError();
  }

  @Override
  public void close() {
    daemon.shutdownNow();
    process.destroyForcibly().onExit().join();
    if (tray != null) {
      tray.destroyForcibly().onExit().join();
    }
    ports.forEach(PseudoTerminal::close);
    x.close();
  }

  private void plugIn(Path port, MeterEmulator meter) throws IOException {
    ports.add(new PseudoTerminal(port, meter::write, () -> meter.read(Duration.ZERO)));
  }

  private Xyz measured() {
    int[] drive = x.driveInMiddle(0);
    double dark = EmulatedScreen.Noise.TYPICAL.dark() * noise.nextGaussian();
    return light(drive[0], drive[1], drive[2])
        .times(1 + EmulatedScreen.Noise.TYPICAL.share() * noise.nextGaussian())
        .plus(new Xyz(dark, dark, dark));
  }

  private Xyz light(int red, int green, int blue) {
    return IdealPanel.GAMMA_2_2.show(Rgb.ofLevels(red, green, blue, 8)).times(monitor.backlight());
  }
}
