package org.isolume.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.cli.Cli;
import org.isolume.core.roomlight.DeviationMap;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.LightDeviation;
import org.isolume.v1.LightRange;
import org.isolume.v1.StudyRoomLightResponse;
import org.isolume.v1.Verdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RoomLightTest {
  @TempDir Path folder;

  /** 18 readings of a display from 0.7 to 500 cd/m² that is calibrated exactly for this light. */
  private Path calibratedFor(double lux, double included) throws IOException {
    double[] own = new DeviationMap(0.7, 500, 0.006).ownLight(lux);
    return Files.writeString(
        folder.resolve(lux + "-" + included + ".csv"),
        IntStream.range(0, 18)
            .mapToObj(i -> 15 * i + "," + (own[15 * i] + included))
            .collect(Collectors.joining("\n", "level,luminance\n", "\n")));
  }

  private static CheckResponse.Builder check(Path file, double lux) {
    return JsonReplies.of(
        CheckResponse.newBuilder(), "check", file, "--lux", lux, "--reflection", 0.006);
  }

  @Test
  void aDisplayCalibratedAt80LuxHoldsOverTheExpectedRanges() {
    assertThat(Cli.run("room-light", "0.7..500", "--lux", 80, "--reflection", 0.006).out())
        .containsPattern("18 +20.9 to 153.9 lux")
        .containsPattern("256 +47.5 to 122.9 lux")
        .containsPattern("equation 3.* 144.\\d")
        .containsPattern("0.25 Lmin/Rd +29.1 +yes")
        .containsPattern("ratio of 250 +217.5");
  }

  @Test
  void theVerdictTurnsExactlyAtTheEndsOfTheRange() throws IOException {
    Random random = new Random(8);
    for (int i = 0; i < 5; i++) {
      double lux = 70 + random.nextInt(60);
      Path file = calibratedFor(lux, 0);
      CheckResponse.Builder reply = check(file, lux);
      LightRange contrast = reply.getAmbientHeadroom();
      for (double end : new double[] {contrast.getMinLux(), contrast.getMaxLux()}) {
        assertThat(check(file, end).getLuminanceResponse().getMaxContrastErrorPercent())
            .isBetween(9.9999, 10.0);
      }
      LightRange whole = reply.getRoomLight();
      assertThat(whole.getMaxSetBy()).isEqualTo("ambient ratio");
      assertThat(check(file, whole.getMaxLux() - 0.01).getVerdict()).isEqualTo(Verdict.PASS);
      assertThat(check(file, whole.getMaxLux() + 0.01).getVerdict()).isEqualTo(Verdict.FAIL);
    }
  }

  @Test
  void aDisplayThatFailsNowIsToldWhereItWouldHold() throws IOException {
    LightRange range = check(calibratedFor(80, 0), 400).getAmbientHeadroom();
    assertThat(range.getMinLux()).isCloseTo(20.9, within(0.1));
    assertThat(range.getMaxLux()).isCloseTo(153.9, within(0.1));
  }

  @Test
  void telescopicReadingsGiveTheSameRangeAndNoneWhenTheirLightIsUnknown() throws IOException {
    Path file = calibratedFor(80, 0.48);
    assertThat(
            JsonReplies.of(
                    CheckResponse.newBuilder(),
                    "check",
                    file,
                    "--telescopic",
                    "--lux",
                    80,
                    "--reflection",
                    0.006)
                .getAmbientHeadroom()
                .getMaxLux())
        .isCloseTo(153.9, within(0.1));
    assertThat(
            JsonReplies.of(CheckResponse.newBuilder(), "check", file, "--telescopic")
                .hasAmbientHeadroom())
        .isFalse();
  }

  @Test
  void theMapToleratesMoreChangeAfterCalibratingInMoreLight() {
    List<LightDeviation> map =
        JsonReplies.of(
                StudyRoomLightResponse.newBuilder(),
                "room-light",
                "0.7..500",
                "--lux",
                20,
                "--reflection",
                0.006)
            .getMapList();
    assertThat(map.stream().filter(point -> point.getChangeLux() == 0))
        .hasSize(31)
        .allMatch(point -> point.getContrastErrorPercent() < 1e-6);
    assertThat(
            map.stream()
                .filter(point -> point.getChangeLux() == 50)
                .map(LightDeviation::getContrastErrorPercent))
        .isSortedAccordingTo(Comparator.reverseOrder())
        .allMatch(error -> error > 1);
    JsonReplies.assertRefused("--reflection", "room-light", "0.7..500", "--ambient", 0.3);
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
}
