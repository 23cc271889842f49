package org.isolume.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.display.IdealPanel;
import org.isolume.daemon.CalibrationRun;
import org.isolume.daemon.Progress;
import org.isolume.daemon.emulator.EmulatedScreen;
import org.isolume.daemon.emulator.MeterEmulator;
import org.isolume.daemon.meter.Line;
import org.isolume.daemon.meter.Meter;
import org.isolume.daemon.meter.MeterException;
import org.isolume.daemon.meter.MeterModel;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.Verdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MeasuringTest {
  @TempDir Path folder;
  private final EmulatedScreen screen =
      new EmulatedScreen(IdealPanel.GAMMA_2_2, 8, EmulatedScreen.Noise.TYPICAL);

  @Test
  void theDemoGoesFromFailToPassAndWritesItsReport() throws Exception {
    var result = Cli.run("demo", "--out", folder);
    assertThat(result.status()).as(result.err()).isZero();
    assertThat(result.out()).containsSubsequence("Before: FAIL", "After:  PASS");
    assertThat(Files.readString(folder.resolve("report.html")))
        .containsSubsequence("PASS", "emulated", "<svg", "Readings", "Conditions");
    assertThat(Programs.run(Needs.program("pdftotext"), folder.resolve("report.pdf"), "-").out())
        .containsSubsequence(
            "PASS", "Luminance response", "Contrast response", "Readings", "Conditions");
  }

  @ParameterizedTest
  @EnumSource(IdealPanel.class)
  void everyIdealPanelPassesOnceCalibrated(IdealPanel panel) {
    assertThat(
            Cli.run("calibrate", "--meter", "ls100", "--emulate", panel.id(), "--out", folder)
                .status())
        .isZero();
    assertThat(
            Cli.run("verify", "--meter", "ca410", "--emulate", panel.id(), "--out", folder)
                .status())
        .isEqualTo(panel == IdealPanel.GSDF ? 0 : 1);
  }

  @Test
  void aPanelMadeFromRealReadingsPassesOnceCalibrated() {
    var result =
        Cli.run(
            "calibrate",
            "--meter",
            "ca410",
            "--emulate",
            Needs.shared("data/ramps/barco_mdcc6130_gamma22.csv"),
            "--out",
            folder);
    assertThat(result.status()).as(result.toString()).isZero();
  }

  @ParameterizedTest
  @EnumSource(names = {"LS100", "CA410"})
  void theLoopRunsOverAPseudoTerminal(MeterModel model) throws Exception {
    Path port = folder.resolve("meter");
    try (var terminal = new PseudoTerminal(port, MeterEmulator.of(model, screen));
        Line line = model.openPort(port.toString())) {
      assertThatThrownBy(() -> model.openPort(port.toString())).hasMessageContaining("busy");
      var result = calibrate(model.connect(line), "tg18-primary", Progress.NONE);
      assertThat(result.before().getVerdict()).isEqualTo(Verdict.FAIL);
      assertThat(result.after().getVerdict()).isEqualTo(Verdict.PASS);
      assertThat(screen.table()).isNotEqualTo(VideoLut.IDENTITY);
    }
  }

  @Test
  void unpluggingTheMeterIsAFaultAndPutsTheOldTableBack() throws Exception {
    Path port = folder.resolve("meter");
    try (var terminal = new PseudoTerminal(port, MeterEmulator.of(MeterModel.LS100, screen));
        Line line = MeterModel.LS100.openPort(port.toString())) {
      Progress unplug =
          (stage, done, total) -> {
            if (stage.equals("Verifying") && done == 5) {
              terminal.unplug();
            }
          };
      assertThatThrownBy(() -> calibrate(MeterModel.LS100.connect(line), "tg18-primary", unplug))
          .isInstanceOf(MeterException.class);
      assertThat(screen.table()).isEqualTo(VideoLut.IDENTITY);
    }
  }

  @Test
  void theCsdfIsMeasuredAndVerifiedOnItsSixSweeps() throws Exception {
    var result =
        Cli.run(
            "calibrate",
            "--meter",
            "ca410",
            "--emulate",
            "gamma2.2",
            "--target",
            "csdf",
            "--bits",
            10,
            "--out",
            folder);
    assertThat(result.status()).as(result.toString()).isZero();
    assertThat(result.out())
        .containsPattern("Before: FAIL .*colour step error")
        .containsPattern("colour step error .* ≤ 15 .* passed");
    assertThat(Files.readString(folder.resolve("report.html")))
        .contains("Colour sweeps, as measured");
    assertThat(
            Cli.run(
                    "verify",
                    "--meter",
                    "ca410",
                    "--emulate",
                    "gsdf",
                    "--target",
                    "csdf",
                    "--out",
                    folder)
                .status())
        .isEqualTo(1);
    assertThat(
            Cli.run(
                    "calibrate",
                    "--meter",
                    "ls100",
                    "--emulate",
                    "srgb",
                    "--target",
                    "csdf",
                    "--out",
                    folder)
                .err())
        .contains("reads colour");
    assertThat(
            Cli.run("check", Needs.checkout().resolve("examples/readings.csv"), "--target", "csdf")
                .out())
        .startsWith("INCOMPLETE");
  }

  @Test
  void aDisturbedPatchIsReadAgain() {
    Meter real = MeterModel.LS100.connect(MeterEmulator.of(MeterModel.LS100, screen));
    AtomicInteger count = new AtomicInteger();
    Meter crossedByAPointer =
        new Meter() {
          @Override
          public String name() {
            return real.name();
          }

          @Override
          public Light read() {
            return count.incrementAndGet() % 7 == 0
                ? new Light(real.read().luminance() + 90, null)
                : real.read();
          }
        };
    assertThat(calibrate(crossedByAPointer, "tg18-primary", Progress.NONE).after().getVerdict())
        .isEqualTo(Verdict.PASS);
  }

  @Test
  void aTableThatDoesNotPassIsNotLeftLoaded() {
    Meter meter = MeterModel.LS100.connect(MeterEmulator.of(MeterModel.LS100, screen));
    assertThat(calibrate(meter, "tg270-diagnostic", Progress.NONE).after().getVerdict())
        .isEqualTo(Verdict.FAIL);
    assertThat(screen.table()).isEqualTo(VideoLut.IDENTITY);
  }

  @Test
  void mistakesAreFoundBeforeMeasuring() {
    var policy =
        Cli.run(
            "calibrate",
            "--meter",
            "ls100",
            "--emulate",
            "srgb",
            "--policy",
            "nope",
            "--out",
            folder);
    assertThat(policy.status()).isEqualTo(2);
    assertThat(policy.err()).contains("no policy 'nope'").doesNotContain("Measuring");
    var port = Cli.run("verify", "--meter", "ls100", "--port", folder.resolve("absent"));
    assertThat(port.status()).isEqualTo(3);
    assertThat(port.err()).contains("no serial port");
  }

  private CalibrationRun.Result calibrate(Meter meter, String policy, Progress progress) {
    try (Connection services = Connection.inProcess()) {
      return new CalibrationRun(
              screen,
              meter,
              true,
              services.channel(),
              CheckRequest.newBuilder().setPolicyId(policy).build(),
              progress)
          .calibrate(CalibrationSettings.getDefaultInstance());
    }
  }
}
