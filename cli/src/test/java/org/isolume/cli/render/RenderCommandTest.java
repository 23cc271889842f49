package org.isolume.cli.render;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.isolume.cli.Cli;
import org.isolume.cli.common.ExitStatus;
import org.isolume.core.Text;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;
import org.isolume.core.display.IdealPanel;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.Dicom;
import org.isolume.gateway.dicomio.PixelLevels;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Flags, files and exit status. The pictures are tested in the rendering module. */
class RenderCommandTest {
  private static final Display PANEL = IdealPanel.GAMMA_2_2;
  @TempDir static Path folder;

  private final DataSet ramp = Dicom.gray(256, 1, (x, y) -> x);

  @BeforeAll
  static void calibrate() throws IOException {
    StringBuilder readings = new StringBuilder("R,G,B,X,Y,Z\n");
    for (int level = 0; level < 256; level += 15) {
      for (int channels : List.of(1, 2, 4, 7)) {
        int[] drive = {
          level * (channels & 1), level * (channels >> 1 & 1), level * (channels >> 2)
        };
        Xyz light = PANEL.show(Rgb.ofLevels(drive[0], drive[1], drive[2], 8));
        readings.append(
            Text.format(
                "%d,%d,%d,%f,%f,%f\n",
                drive[0], drive[1], drive[2], light.x(), light.y(), light.z()));
      }
    }
    Path file = Files.writeString(folder.resolve("readings.csv"), readings);
    for (List<String> flags :
        List.of(List.of("gsdf", "--max-luminance", "300"), List.of("csdf", "--grid", "17"))) {
      Cli.Result result =
          Cli.run(
              "profile",
              file,
              "--out",
              folder.resolve(flags.get(0)),
              "--target",
              flags.get(0),
              flags.get(1),
              flags.get(2));
      assertThat(result.status()).as(result.err()).isZero();
    }
  }

  @Test
  void theStateFrameAndDepthReachTheService() {
    DataSet image = Dicom.gray(4, 1, 2, 8, false, (x, y) -> 100 * y);
    Path state =
        Dicom.write(
            folder.resolve("state.dcm"), Dicom.state(image).put("PresentationLUTShape", "INVERSE"));
    Path out = folder.resolve("second.png");
    assertThat(
            Cli.run(
                    "render",
                    Dicom.write(folder.resolve("frames.dcm"), image),
                    "--state",
                    state,
                    "--frame",
                    2,
                    "--bits",
                    16,
                    "--strict",
                    "--out",
                    out)
                .status())
        .isZero();
    assertThat(PixelLevels.ofPng(out).samples()).containsOnly(155 * 257);
  }

  @Test
  void aCalibrationFolderGivesItsTableItsLinkAndItsProfile() throws IOException {
    String row = Files.readAllLines(folder.resolve("gsdf/lut.csv")).get(101);
    assertThat(row).startsWith("100," + calibrated(ramp, "gsdf").levels().at(100, 0) + ",");
    DataSet photo =
        Dicom.rgb(4, 4, (x, y) -> 128)
            .putBytes(
                "ICCProfile", "OB", ICC_Profile.getInstance(ColorSpace.CS_LINEAR_RGB).getData());
    assertThat(calibrated(photo, "gsdf", "--strict").printed()).contains("drive levels");
    Dicom.palette(ramp.put("PhotometricInterpretation", "PALETTE COLOR"));
    assertThat(calibrated(ramp, "csdf", "--strict").printed()).contains("drive levels");
    assertThat(calibrated(ramp, "gsdf").printed()).contains("NOT APPLIED", "--target csdf");
  }

  @Test
  void jsonListsTheStagesAndNoPixels() {
    assertThat(calibrated(ramp, "gsdf", "--json", "--window", "100,50,sigmoid").printed())
        .startsWith("{")
        .contains(
            "SIGMOID window, centre 100, width 50",
            "Calibration: GSDF",
            "\"values\": \"drive levels\"",
            "\"content\": \"\"");
  }

  @Test
  void aFileThatIsNotDicomIsNamedAndNothingIsWritten() {
    Cli.Result result =
        Cli.run("render", folder.resolve("readings.csv"), "--out", folder.resolve("never.png"));
    assertThat(result.status()).isEqualTo(ExitStatus.BAD_INPUT);
    assertThat(result.err()).contains("readings.csv: It is not a DICOM file.");
    assertThat(folder.resolve("never.png")).doesNotExist();
  }

  private record Rendered(PixelLevels levels, String printed) {}

  private static Rendered calibrated(DataSet image, String calibration, Object... flags) {
    Path out = folder.resolve("out.png");
    Stream<Object> words =
        Stream.of(
            "render",
            Dicom.write(folder.resolve("image.dcm"), image),
            "--calibration",
            folder.resolve(calibration),
            "--out",
            out);
    Cli.Result result = Cli.run(Stream.concat(words, Arrays.stream(flags)).toArray());
    assertThat(result.status()).as(result.err()).isZero();
    return new Rendered(PixelLevels.ofPng(out), result.out());
  }
}
