package org.isolume.benchmarks.measuring;

import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.ClientInterceptors;
import io.grpc.ForwardingClientCall;
import io.grpc.MethodDescriptor;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.core.display.Display;
import org.isolume.core.qa.GrayResponse;
import org.isolume.daemon.emulator.EmulatedScreen;
import org.isolume.daemon.emulator.LightSource;
import org.isolume.daemon.emulator.MeterEmulator;
import org.isolume.daemon.meter.MeterModel;
import org.isolume.daemon.run.CalibrationRun;
import org.isolume.daemon.run.Progress;
import org.isolume.daemon.run.RunOptions;
import org.isolume.v1.BuildCalibrationRequest;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CheckRequest;

/**
 * One whole run of {@code calibrate} on an 8-bit panel, with 0.5% of noise, 0.005 cd/m² of dark
 * noise and 3% of warm-up drift.
 *
 * @param trueErrorPercent the panel's own 18-level contrast error through the table, with no meter
 * @param readings every time that the meter was read, warm-up and verification included
 * @param passed the run's own verdict on the contrast error
 * @param trueErrorAt52Percent the same error at 52 levels, most of which the run never reads
 */
record Trial(double trueErrorPercent, int readings, boolean passed, double trueErrorAt52Percent) {
  static Trial run(Display panel, long seed, Channel services) {
    return run(panel, seed, services, false);
  }

  static Trial run(Display panel, long seed, Channel services, boolean thorough) {
    // The drift rises or falls, and its time constant is from 1 to 16 minutes.
    EmulatedScreen.Flaws flaws =
        new EmulatedScreen.Flaws(
            seed % 2 == 0 ? 0.03 : -0.03,
            Duration.ofMinutes(1L << (seed % 5)),
            Duration.ofMillis(25),
            0);
    EmulatedScreen screen =
        new EmulatedScreen(panel, 8, new EmulatedScreen.Noise(0.005, 0.005, seed), flaws);
    AtomicInteger readings = new AtomicInteger();
    LightSource counted =
        () -> {
          readings.incrementAndGet();
          return screen.look();
        };
    CalibrationRun.Result result =
        new CalibrationRun(
                screen,
                MeterModel.CA410.connect(MeterEmulator.watching(MeterModel.CA410, counted)),
                true,
                ClientInterceptors.intercept(services, new TableOnly()),
                CheckRequest.getDefaultInstance(),
                Progress.NONE,
                new RunOptions(RunOptions.DEFAULT.warmUpLimit(), 0, thorough))
            .calibrate(CalibrationSettings.getDefaultInstance());
    screen.load(
        new VideoLut(
            result.calibration().getTableList().stream()
                .map(drive -> new Rgb(drive.getRed(), drive.getGreen(), drive.getBlue()))
                .toList()));
    return new Trial(
        trueErrorPercent(screen, 18),
        readings.get(),
        result.after().getLuminanceResponse().getMaxContrastErrorPercent() <= 10,
        trueErrorPercent(screen, 52));
  }

  private static double trueErrorPercent(EmulatedScreen screen, int levels) {
    double[] truth =
        IntStream.range(0, levels)
            .mapToDouble(i -> screen.settled(Rgb.gray(i / (levels - 1.0))).y())
            .toArray();
    return 100 * GrayResponse.of(truth).maxContrastError();
  }

  boolean isWithinFivePercent() {
    return trueErrorPercent <= 5;
  }

  /**
   * Leaves out the ICC profiles, which take most of a run's computing and do not change its table.
   */
  private static final class TableOnly implements ClientInterceptor {
    @Override
    public <Q, R> ClientCall<Q, R> interceptCall(
        MethodDescriptor<Q, R> method, CallOptions options, Channel next) {
      return new ForwardingClientCall.SimpleForwardingClientCall<>(next.newCall(method, options)) {
        @Override
        @SuppressWarnings("unchecked") // The message keeps its own class.
        public void sendMessage(Q message) {
          super.sendMessage(
              message instanceof BuildCalibrationRequest request
                  ? (Q) request.toBuilder().setTableOnly(true).build()
                  : message);
        }
      };
    }
  }
}
