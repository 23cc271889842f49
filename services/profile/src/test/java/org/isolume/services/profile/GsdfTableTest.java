package org.isolume.services.profile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.isolume.services.profile.ProfileCalls.request;

import com.google.protobuf.Struct;
import com.google.protobuf.util.JsonFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.ToDoubleFunction;
import org.isolume.core.display.IdealPanel;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.CalibrationSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** lut.csv and calibration.cal, held against programs that we did not write. */
class GsdfTableTest {
  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(IdealPanel.class)
  void theJudgeFindsEvenNeutralSteps(IdealPanel panel) throws Exception {
    Path judge = Needs.shared("judge/judge");
    Path python = Needs.program("/usr/bin/python3");
    var measured = Programs.run(python, judge, "measure", panel.id());
    Needs.that(measured.status() == 0, "numpy and Little CMS for the judge");
    Path readings = Files.writeString(folder.resolve("readings.csv"), measured.out());
    for (int bits : new int[] {8, 10}) {
      build(readings, bits);
      var scores = Struct.newBuilder();
      JsonFormat.parser()
          .merge(Programs.run(python, judge, "lut", panel.id(), folder, bits).out(), scores);
      ToDoubleFunction<String> score = name -> scores.getFieldsOrThrow(name).getNumberValue();
      assertThat(score.applyAsDouble("gray18")).isLessThan(bits == 8 ? 3 : 0.8);
      assertThat(score.applyAsDouble("gray52")).isLessThan(bits == 8 ? 18 : 2.5);
      assertThat(score.applyAsDouble("grayTracking")).isLessThan(0.006);
      assertThat(score.applyAsDouble("reversals")).isZero();
      assertThat(score.applyAsDouble("black")).isCloseTo(0.6, within(0.006));
      assertThat(score.applyAsDouble("white")).isCloseTo(600, within(6.0));
    }
  }

  @Test
  void argyllReadsTheCalFileAsTheSameTable() throws Exception {
    build(Needs.shared("data/ramps/eizo_radiforce_r31.csv"), 8);
    Path input = Files.writeString(folder.resolve("in"), "0.4 0.4 0.4\n");
    var lookup =
        Programs.run(
            new ProcessBuilder(
                    Needs.program("xicclu").toString(),
                    "-v0",
                    folder.resolve("calibration.cal").toString())
                .redirectInput(input.toFile()));
    String[] row = Files.readAllLines(folder.resolve("lut.csv")).get(103).split(",");
    for (int channel = 0; channel < 3; channel++) {
      assertThat(255 * Double.parseDouble(lookup.out().strip().split("\\s+")[channel]))
          .isCloseTo(Double.parseDouble(row[channel + 1]), within(0.5));
    }
  }

  @Test
  void theCalFileIncludesTheTableThatTheReadingsWentThrough() throws Exception {
    Path ti3 = Needs.shared("data/ti3/dell_u2718q.ti3");
    assertThat(build(ti3, 8).getNotesList())
        .anyMatch(note -> note.contains("calibration.cal includes that LUT"));
    assertThat(greenAtWhite(folder.resolve("calibration.cal")))
        .isCloseTo(greenAtWhite(ti3), within(1e-6))
        .isLessThan(1);
  }

  private static double greenAtWhite(Path file) throws Exception {
    var lines = Files.readAllLines(file).stream().map(String::strip).toList();
    return Double.parseDouble(lines.get(lines.lastIndexOf("END_DATA") - 1).split(" ")[2]);
  }

  private BuildCalibrationResponse build(Path readings, int bits) throws IOException {
    return ProfileCalls.build(
        request(readings, CalibrationSettings.newBuilder().setBits(bits)), folder);
  }
}
