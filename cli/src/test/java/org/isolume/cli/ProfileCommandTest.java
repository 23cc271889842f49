package org.isolume.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.util.JsonFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;
import org.isolume.core.display.IdealPanel;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.ProfileKind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Flags and exit status. The calibrations are tested in the profile service. */
class ProfileCommandTest {
  private static final Display PANEL = IdealPanel.GAMMA_2_2;

  @TempDir Path folder;

  @Test
  void theFlagsBecomeSettingsAndTheFilesAreWritten() throws Exception {
    CalibrationSettings settings =
        build(
                readings(),
                "--target",
                "csdf",
                "--bits",
                10,
                "--white-point",
                "D50",
                "--ambient",
                0.5,
                "--max-luminance",
                300,
                "--luminance-ratio",
                200,
                "--grid",
                9,
                "--profile-kind",
                "lut",
                "--icc-version",
                2)
            .getSettings();
    assertThat(settings.getTarget()).isEqualTo(CalibrationTarget.CALIBRATION_TARGET_CSDF);
    assertThat(settings.getProfileKind()).isEqualTo(ProfileKind.PROFILE_KIND_LUT);
    assertThat(List.of(settings.getBits(), settings.getGrid(), settings.getIccVersion()))
        .containsExactly(10, 9, 2);
    assertThat(settings.getWhitePoint().getX()).isCloseTo(Chromaticity.D50.x(), within(1e-6));
    assertThat(settings.getMaxLuminance()).isCloseTo(300, within(0.5));
    assertThat(settings.getLuminanceRatio()).isCloseTo(200, within(0.5));
    assertThat(folder.toFile().list())
        .contains(
            "calibration.json",
            "calibration.html",
            "display.icc",
            "target.icc",
            "link.icc",
            "link.cube");
  }

  @Test
  void theTableCanBeHadAlone() throws Exception {
    assertThat(build(readings(), "--table-only").hasQuality()).isFalse();
    assertThat(folder.resolve("lut.csv")).exists();
    assertThat(folder.resolve("link.icc")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({
    "--profile-kind,matrix,depends on the other two",
    "--grid,300,not 300",
    "--icc-version,3,not 3",
    "--white-point,warm,warm",
    "--white-point,'0.6,0.3',not 0.6"
  })
  void whatCannotBeBuiltIsRefusedWithTheReason(String flag, String value, String reason)
      throws Exception {
    Cli.Result result =
        Cli.run("profile", readings(), "--out", folder, "--target", "csdf", flag, value);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(reason);
  }

  private BuildCalibrationResponse build(Path readings, Object... flags) throws IOException {
    Cli.Result result =
        Cli.run(
            Stream.concat(
                    Stream.of("profile", readings, "--out", folder, "--json"), Arrays.stream(flags))
                .toArray());
    assertThat(result.status()).as(result.err()).isZero();
    BuildCalibrationResponse.Builder reply = BuildCalibrationResponse.newBuilder();
    JsonFormat.parser().merge(result.out(), reply);
    return reply.build();
  }

  private Path readings() throws IOException {
    StringBuilder text = new StringBuilder("R,G,B,X,Y,Z\n");
    for (int level = 0; level < 256; level += 5) {
      for (int[] drive :
          new int[][] {{level, 0, 0}, {0, level, 0}, {0, 0, level}, {level, level, level}}) {
        Xyz light = PANEL.show(Rgb.ofLevels(drive[0], drive[1], drive[2], 8));
        text.append(
            Text.format(
                "%d,%d,%d,%.5f,%.5f,%.5f\n",
                drive[0], drive[1], drive[2], light.x(), light.y(), light.z()));
      }
    }
    return Files.writeString(folder.resolve("readings.csv"), text);
  }
}
