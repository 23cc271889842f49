package org.isolume.cli.meter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.protobuf.Message;
import com.google.protobuf.util.JsonFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.isolume.cli.Cli;
import org.isolume.core.Text;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.v1.Ambient;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.CompareMetersResponse;
import org.isolume.v1.DeriveCorrectionResponse;
import org.isolume.v1.MeterAgreement;
import org.isolume.v1.Verdict;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Flags, and the records that the commands keep. The figures are tested in the compliance service.
 */
class MeterCommandTest {
  private static final GsdfRange DISPLAY = GsdfRange.between(0.6, 350);

  @TempDir Path folder;
  private final String home = System.getProperty("user.home");

  @BeforeEach
  void keepRecordsInTheFolder() {
    assumeTrue(System.getenv("ISOLUME_METERS") == null);
    System.setProperty("user.home", folder.toString());
  }

  @AfterEach
  void giveTheHomeBack() {
    System.setProperty("user.home", home);
  }

  @Test
  void compareTakesAReferenceATelescopicFileAndAReport() throws Exception {
    Path far = file("far", light -> light + 0.24);
    Path report = folder.resolve("meters.html");
    MeterAgreement agreement =
        json(
                CompareMetersResponse.newBuilder(),
                "meter",
                "compare",
                far,
                "--reference",
                file("true", light -> light),
                "--telescopic-file",
                far,
                "--lux",
                40,
                "--reflection",
                0.006,
                "--report",
                report)
            .getMeters(0);
    assertThat(agreement.getBiasPercent()).isCloseTo(0, within(0.001));
    assertThat(agreement.getMaxNonlinearityPercent()).isLessThan(0.001);
    assertThat(Files.readString(report)).contains("Difference from the reference");
  }

  @Test
  void aCorrectionIsStoredAppliedListedAndRemoved() throws Exception {
    Path sensor = file("sensor", light -> 1.1 * light + 0.6);
    assertThat(Cli.run("check", sensor).status()).isEqualTo(1);
    var derived =
        json(
            DeriveCorrectionResponse.newBuilder(),
            "meter",
            "correct",
            sensor,
            "--reference",
            file("true", light -> light),
            "--meter-uncertainty",
            4,
            "--name",
            "built-in");

    assertThat(derived.getRecord().getUncertainty().getScalePercent()).isCloseTo(2, within(0.001));

    CheckResponse reply =
        json(CheckResponse.newBuilder(), "check", sensor, "--meter-name", "built-in").build();
    assertThat(reply.getVerdict()).isEqualTo(Verdict.PASS);
    assertThat(reply.getLuminanceResponse().getMaxLuminance()).isCloseTo(350, within(0.01));

    assertThat(Cli.run("meter", "list").out()).contains("built-in", "gain 0.9091");
    assertThat(Cli.run("meter", "remove", "built-in").status()).isZero();
    assertThat(Cli.run("check", sensor, "--meter-name", "built-in").err())
        .contains("no meter 'built-in'");
  }

  @Test
  void aCorrectionHoldsOnlyWithTheMatrixThatItWasDerivedWith() throws Exception {
    String matrix =
        Files.writeString(
                folder.resolve("a.ccmx"),
                "CCMX\nBEGIN_DATA_FORMAT\nXYZ_X XYZ_Y XYZ_Z\nEND_DATA_FORMAT\nBEGIN_DATA\n1.1 0 0\n0 1.1 0\n0 0 1.1\nEND_DATA\n")
            .toString();
    Path bare = folder.resolve("bare.csv");
    Path matched = folder.resolve("matched.csv");
    Cli.run("meter", "measure", "--meter=k10", "--emulate=gsdf", "--out", bare);
    Cli.run(
        "meter", "measure", "--meter=k10", "--emulate=gsdf", "--ccmx", matrix, "--out", matched);
    Path reference = folder.resolve("reference.csv");
    Cli.run("meter", "measure", "--meter=ca410", "--emulate=gsdf", "--out", reference);
    Object[] withMatrix = {
      "verify", "--meter=k10", "--emulate=gsdf", "--ccmx", matrix, "--out", folder.resolve("run")
    };

    Cli.run("meter", "correct", bare, "--reference", reference, "--name", "klein");
    assertThat(Cli.run(withMatrix).err()).contains("derived with no matrix", "the matrix a.ccmx");
    assertThat(Cli.run("check", matched).status()).isEqualTo(2);
    assertThat(Cli.run("check", bare).status()).isZero();

    Cli.run("meter", "correct", matched, "--reference", reference, "--name", "klein");
    assertThat(Cli.run(withMatrix).status()).isZero();
    assertThat(Cli.run("check", bare).err()).contains("does not hold with no matrix");
  }

  @Test
  void aCorrectedMeterIsKnownByItsSerialNumberInLaterRuns() throws Exception {
    Path sensor = folder.resolve("sensor.csv");
    Path reference = folder.resolve("reference.csv");
    Cli.run(
        "meter",
        "measure",
        "--meter",
        "k10",
        "--emulate",
        "gsdf",
        "--emulated-bias",
        10,
        "--out",
        sensor);
    Cli.run(
        "meter",
        "measure",
        "--meter",
        "pr655",
        "--emulate",
        "gsdf",
        "--seed",
        2,
        "--out",
        reference);
    assertThat(
            Cli.run("meter", "correct", sensor, "--reference", reference, "--name", "klein").out())
        .contains("EMU10");
    for (String model : List.of("k10", "cr100")) {
      CheckResponse reply =
          json(
                  CheckResponse.newBuilder(),
                  "verify",
                  "--meter",
                  model,
                  "--emulate",
                  "gsdf",
                  "--emulated-bias",
                  10,
                  "--out",
                  folder)
              .build();
      assertThat(reply.getLuminanceResponse().getMaxLuminance())
          .isCloseTo(model.equals("k10") ? 600 : 660, withinPercentage(0.5));
    }
    assertThat(
            json(CheckResponse.newBuilder(), "check", sensor)
                .getLuminanceResponse()
                .getMaxLuminance())
        .isCloseTo(600, withinPercentage(0.5));
    assertThat(
            Cli.run(
                    "verify",
                    "--meter",
                    "cr100",
                    "--emulate",
                    "gsdf",
                    "--meter-name",
                    "klein",
                    "--out",
                    folder)
                .err())
        .contains("but this one is 'EMU100'");
  }

  @ParameterizedTest
  @CsvSource({"174, 0.5, PASS, true", "166, 0.5, FAIL, true", "166, 1, FAIL, false"})
  void aStoredOrGivenUncertaintyMarksTheVerdictAndLeavesTheExitStatus(
      double white, double black, Verdict verdict, boolean marginal) throws Exception {
    Path file = file("display", GsdfRange.between(black, white), light -> light);
    assertThat(Cli.run("meter", "set", "ours", "--meter-uncertainty", 5).status()).isZero();
    CheckResponse reply =
        json(CheckResponse.newBuilder(), "check", file, "--meter-name", "ours").build();
    assertThat(reply.getVerdict()).isEqualTo(verdict);
    assertThat(reply.getMarginal()).isEqualTo(marginal);
    assertThat(reply.getTests(0).getIntervalHigh())
        .isCloseTo(white * (1 + 1.96 * 0.025), within(0.01));
    var text = Cli.run("check", file, "--meter-uncertainty", 5);
    assertThat(text.out()).startsWith(verdict + (marginal ? " (marginal)  " : "  "));
    assertThat(text.status()).isEqualTo(verdict == Verdict.PASS ? 0 : 1);
  }

  @Test
  void whatCannotBeACorrectionIsRefusedAndNothingIsStored() throws Exception {
    Path reference = file("true", light -> light);
    Path other = file("other", light -> light * (1 + 0.3 * Math.sin(3 * Math.log(light))));
    assertThat(Cli.run("meter", "correct", other, "--reference", reference, "--name", "a").err())
        .contains("no correction mends");
    assertThat(
            Cli.run(
                    "meter",
                    "correct",
                    reference,
                    "--reference",
                    reference,
                    "--telescopic-reference",
                    "--name",
                    "a")
                .err())
        .contains("room light would become part");
    assertThat(
            Cli.run("meter", "correct", reference, "--reference", reference, "--name", "../a")
                .err())
        .contains("A meter's name");
    assertThat(Cli.run("meter", "set", "a", "--zero", -1).err()).contains("must be from 0");
    assertThat(Cli.run("meter", "compare", reference).err()).contains("2 to 8 meters");
    assertThat(Cli.run("meter", "list").out()).startsWith("No meter");
  }

  @Test
  void aRecordOfFormatVersionOneIsRead() throws Exception {
    Files.writeString(
        Files.createDirectories(folder.resolve(".isolume/meters")).resolve("old.json"),
        "{\"formatVersion\": 1, \"correction\": {\"gain\": 0.5, \"exponent\": 1, \"description\": \"half\"}}");
    assertThat(
            json(
                    CheckResponse.newBuilder(),
                    "check",
                    file("a", light -> 2 * light),
                    "--meter-name",
                    "old")
                .getLuminanceResponse()
                .getMaxLuminance())
        .isCloseTo(350, within(0.01));
  }

  @Test
  void theRoomLightIsRead() throws Exception {
    assertThat(json(Ambient.newBuilder(), "meter", "light", "--emulate", 27.3).getIlluminanceLux())
        .isEqualTo(27.3);
  }

  private Path file(String name, DoubleUnaryOperator meter) throws IOException {
    return file(name, DISPLAY, meter);
  }

  private Path file(String name, GsdfRange display, DoubleUnaryOperator meter) throws IOException {
    StringBuilder text = new StringBuilder("level,luminance\n");
    for (int row = 0; row < 18; row++) {
      text.append(
          Text.format("%d,%.7f\n", 15 * row, meter.applyAsDouble(display.luminanceAt(row / 17.0))));
    }
    return Files.writeString(folder.resolve(name + ".csv"), text);
  }

  private static <B extends Message.Builder> B json(B reply, Object... args) throws IOException {
    Cli.Result result = Cli.run(Stream.concat(Stream.of(args), Stream.of("--json")).toArray());
    assertThat(result.status()).as(result.err()).isLessThan(2);
    JsonFormat.parser().merge(result.out(), reply);
    return reply;
  }
}
