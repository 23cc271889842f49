package org.isolume.cli.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.cli.Cli;
import org.isolume.core.roomlight.DeviationMap;
import org.isolume.v1.AnalyzeResponse;
import org.isolume.v1.SimulateResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Flags, files and exit status. The studies are tested in the compliance service. */
class BenchCommandsTest {
  @TempDir Path folder;

  @Test
  void analyzeTakesACalibrationAndWritesAReport() throws IOException {
    Path readings =
        Files.writeString(
            folder.resolve("gamma.csv"),
            IntStream.range(0, 256)
                .mapToObj(i -> i + "," + (0.6 + 400 * Math.pow(i / 255.0, 2.2)))
                .collect(Collectors.joining("\n", "level,luminance\n", "\n")));
    Path report = folder.resolve("report.html");
    Cli.run("profile", readings, "--table-only", "--bits", 10, "--out", folder);
    assertThat(
            JsonReplies.of(AnalyzeResponse.newBuilder(), "analyze", readings)
                .getConformance()
                .getFitPassed())
        .isFalse();
    assertThat(
            JsonReplies.of(
                    AnalyzeResponse.newBuilder(),
                    "analyze",
                    readings,
                    "--calibration",
                    folder,
                    "--report",
                    report)
                .getConformance()
                .getFitPassed())
        .isTrue();
    assertThat(report).content(UTF_8).contains("<html", "gamma.csv");
    JsonReplies.assertRefused("no place on the ABC-AUC plane", "analyze", readings, readings);
  }

  @Test
  void hardcopyPrintsCsv() throws IOException {
    assertThat(Cli.run("hardcopy", "film", "--min-density", 0.2, "--max-density", 3).out().lines())
        .hasSize(257)
        .startsWith("p_value,density", "0,3.0000")
        .endsWith("255,0.2000");
    Path bars =
        Files.writeString(
            folder.resolve("bars.csv"),
            IntStream.range(0, 18)
                .mapToObj(i -> 15 * i + "," + (3 - 0.15 * i))
                .collect(Collectors.joining("\n", "level,density\n", "\n")));
    assertThat(Cli.run("hardcopy", "film", "--readings", bars).out().lines())
        .hasSize(257)
        .startsWith("p_value,density,level", "0,3.0000,0");
    JsonReplies.assertRefused("check --bits", "hardcopy", "film", "--bits", 12, "--readings", bars);
    JsonReplies.assertRefused(
        "outside the GSDF's range", "hardcopy", "paper", "--min-density", 0.1, "--max-density", 4);
  }

  @Test
  void roomLightTakesARangeInPlaceOfAFile() {
    assertThat(Cli.run("room-light", "0.7..500", "--lux", 80, "--reflection", 0.006).out())
        .containsPattern("18 +20.9 to 153.9 lux");
    JsonReplies.assertRefused("--reflection", "room-light", "0.7..500", "--ambient", 0.3);
  }

  @Test
  void simulateCalibratesAnIdealPanelFirst() {
    assertThat(
            JsonReplies.of(
                    SimulateResponse.newBuilder(),
                    "simulate",
                    "gamma2.2",
                    "--bits",
                    16,
                    "--lux",
                    100,
                    "--reflection",
                    0.01)
                .getStudiesList())
        .filteredOn(study -> study.getName().equals("room-light"))
        .singleElement()
        .satisfies(study -> assertThat(study.getFailsAbove()).isBetween(130.0, 155.0));
  }

  @Test
  void aRebuiltCalibrationIsTheOneThatMeasuringAgainWouldGive() throws IOException {
    Cli.run(
        "profile",
        calibratedFor(10, 0.06),
        "--telescopic",
        "--lux",
        10,
        "--reflection",
        0.006,
        "--table-only",
        "--bits",
        10,
        "--out",
        folder.resolve("old"));
    Cli.run(
        "profile",
        calibratedFor(10, 0),
        "--lux",
        150,
        "--reflection",
        0.006,
        "--table-only",
        "--bits",
        10,
        "--out",
        folder.resolve("fresh"));
    assertThat(
            Cli.run("rebuild", folder.resolve("old"), "--lux", 150, "--out", folder.resolve("new"))
                .status())
        .isZero();
    assertThat(Files.readString(folder.resolve("new/lut.csv")))
        .isEqualTo(Files.readString(folder.resolve("fresh/lut.csv")))
        .isNotEqualTo(Files.readString(folder.resolve("old/lut.csv")));
    JsonReplies.assertRefused(
        "another folder",
        "rebuild",
        folder.resolve("old"),
        "--lux",
        150,
        "--out",
        folder.resolve("old"));
    JsonReplies.assertRefused(
        "new room light", "rebuild", folder.resolve("old"), "--out", folder.resolve("other"));
  }

  /** 18 readings of a display from 0.7 to 500 cd/m² that is calibrated exactly for this light. */
  private Path calibratedFor(double lux, double included) throws IOException {
    double[] own = new DeviationMap(0.7, 500, 0.006).ownLight(lux);
    return Files.writeString(
        folder.resolve(lux + "-" + included + ".csv"),
        IntStream.range(0, 18)
            .mapToObj(i -> 15 * i + "," + (own[15 * i] + included))
            .collect(Collectors.joining("\n", "level,luminance\n", "\n")));
  }
}
