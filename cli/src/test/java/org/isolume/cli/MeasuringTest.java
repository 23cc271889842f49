package org.isolume.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.isolume.core.display.IdealPanel;
import org.isolume.daemon.meter.MeterModel;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MeasuringTest {
  @TempDir Path folder;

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
  @EnumSource(MeterModel.class)
  void everyMeterCalibratesAnEmulatedPanel(MeterModel model) {
    var result =
        Cli.run(
            "calibrate",
            "--meter",
            model,
            "--emulate",
            "gamma2.2",
            "--profile-kind",
            "monochrome",
            "--out",
            folder);
    assertThat(result.status()).as(result.toString()).isZero();
    assertThat(result.out()).containsSubsequence("Before: FAIL", "After:  PASS");
  }

  @ParameterizedTest
  @EnumSource(names = {"GAMMA_1_8", "GSDF"})
  void onlyAGsdfPanelPassesAsItIs(IdealPanel panel) {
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
}
