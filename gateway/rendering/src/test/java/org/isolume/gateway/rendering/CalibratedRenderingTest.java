package org.isolume.gateway.rendering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.isolume.gateway.rendering.Renderings.render;
import static org.isolume.gateway.rendering.Renderings.reply;
import static org.isolume.gateway.rendering.Renderings.request;

import com.google.protobuf.ByteString;
import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Lab;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Srgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;
import org.isolume.core.display.IdealPanel;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.Dicom;
import org.isolume.gateway.dicomio.PixelLevels;
import org.isolume.testing.LittleCms;
import org.isolume.testing.Needs;
import org.isolume.v1.BuildCalibrationRequest;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.ProfileGrpc;
import org.isolume.v1.RenderImageResponse;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class CalibratedRenderingTest {
  private static final Display PANEL = IdealPanel.GAMMA_2_2;

  private static BuildCalibrationResponse gsdf;
  private static BuildCalibrationResponse csdf;

  private final DataSet ramp = Dicom.gray(256, 1, (x, y) -> x);
  private final DataSet photo =
      Dicom.rgb(6 * 6, 6, (x, y) -> 51 * (x % 3 == 0 ? y : x % 3 == 1 ? x / 3 % 6 : x / 18));

  @BeforeAll
  static void calibrate() {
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
    gsdf = build(readings.toString(), CalibrationSettings.newBuilder().setMaxLuminance(300));
    csdf =
        build(
            readings.toString(),
            CalibrationSettings.newBuilder()
                .setTarget(CalibrationTarget.CALIBRATION_TARGET_CSDF)
                .setGrid(17));
  }

  @Test
  void eightBitGraysAreTheRowsOfLutCsv() {
    PixelLevels drives = render(request(ramp).setCalibration(gsdf));
    List<String> rows = file(gsdf, "lut.csv").toStringUtf8().lines().toList();
    for (int p = 0; p < 256; p++) {
      List<Integer> drive = drives.color(p, 0);
      assertThat(
              Text.format(
                  "%d,%d,%d,%d",
                  p, drive.get(0), drive.get(1 % drive.size()), drive.get(2 % drive.size())))
          .isEqualTo(rows.get(p + 1));
    }
  }

  @Test
  void sixteenBitGraysFollowTheGsdfOnThePanel() {
    PixelLevels drives = render(request(ramp).setCalibration(gsdf).setBits(16));
    GsdfRange range = GsdfRange.between(PANEL.show(Rgb.BLACK).y(), 300);
    for (int p = 0; p < 256; p++) {
      assertThat(
              PANEL.show(Rgb.gray(drives.at(p, 0) / 65_535.0)).y() / range.luminanceAt(p / 255.0))
          .isCloseTo(1, within(0.005));
    }
  }

  @Test
  void aPaletteGoesThroughTheCsdfLinkAsLittleCmsAppliesIt() {
    Dicom.palette(ramp.put("PhotometricInterpretation", "PALETTE COLOR"));
    PixelLevels colors = render(ramp);
    assertThat(colors.color(10, 0)).containsExactly(10, 128, 245);
    PixelLevels drives = render(request(ramp).setCalibration(csdf));
    assertThat(drives.farthestFrom(littleCms(colors, file(csdf, "link.icc").toByteArray())))
        .isLessThanOrEqualTo(1);
    assertThat(reply(request(ramp).setCalibration(gsdf)).getNotAppliedList())
        .anyMatch(stage -> stage.contains("--target csdf"));
  }

  @Test
  void pseudoColourSpreadsTheWindowOverThePalette() {
    DataSet state = Dicom.palette(Dicom.state(ramp).put("SOPClassUID", Dicom.PSEUDO_COLOR));
    Dicom.window(state.addItem("SoftcopyVOILUTSequence"), 100, 100)
        .put("VOILUTFunction", "LINEAR_EXACT");
    PixelLevels colors = render(ramp, state);
    assertThat(Stream.of(50, 70, 150).map(x -> colors.color(x, 0)))
        .containsExactly(List.of(0, 128, 255), List.of(51, 128, 204), List.of(255, 128, 0));
  }

  @Test
  void aSegmentedPaletteIsExpanded() {
    Dicom.palette(ramp.put("PhotometricInterpretation", "PALETTE COLOR"))
        .remove("RedPaletteColorLookupTableData");
    ramp.putNumbersAs(
        "SegmentedRedPaletteColorLookupTableData", "OW", 0, 1, 0, 1, 127, 257 * 254, 2, 2, 0, 0);
    PixelLevels colors = render(ramp);
    assertThat(Stream.of(0, 50, 127, 128, 255).map(x -> colors.at(x, 0)))
        .containsExactly(0, 100, 254, 0, 254);
  }

  @Test
  void trueColourGoesThroughItsProfileAndAStatesProfileReplacesIt() {
    byte[] linear = linearProfile();
    byte[] srgb = ICC_Profile.getInstance(ColorSpace.CS_sRGB).getData();
    PixelLevels stored = render(photo);
    PixelLevels managed = render(photo.putBytes("ICCProfile", "OB", linear));
    assertThat(managed.farthestFrom(littleCms(stored, linear, srgb))).isLessThanOrEqualTo(1);
    assertThat(managed.farthestFrom(stored)).isGreaterThan(50);
    DataSet state =
        Dicom.state(photo).put("SOPClassUID", Dicom.COLOR).putBytes("ICCProfile", "OB", srgb);
    assertThat(render(photo, state).farthestFrom(stored)).isLessThanOrEqualTo(1);
    assertThat(reply(request(photo.putBytes("ICCProfile", "OB", new byte[200]))).getNotApplied(0))
        .contains("not an ICC profile");
  }

  @Test
  void aSlidesProfileIsFoundInItsOpticalPath() throws IOException {
    RenderImageResponse tile =
        reply(
            request(Files.readAllBytes(Needs.shared("data/dicom/sm_image_dots.dcm")))
                .setFrame(7)
                .setStrict(true));
    assertThat(tile.getAppliedList()).anyMatch(stage -> stage.startsWith("ICC profile"));
    assertThat(List.of(tile.getWidth(), tile.getFrames())).containsExactly(10, 25);
  }

  @Test
  void trueColourKeepsItsColorimetryOnADisplayThatIsCalibratedToTheGsdfAndDimmed() {
    PixelLevels stored = render(photo);
    PixelLevels drives =
        render(
            request(photo.putBytes("ICCProfile", "OB", linearProfile()))
                .setCalibration(gsdf)
                .setBits(16));
    Xyz black = PANEL.show(Rgb.BLACK);
    IntFunction<Xyz> shown =
        i ->
            PANEL
                .show(
                    Rgb.ofLevels(
                        drives.samples()[3 * i],
                        drives.samples()[3 * i + 1],
                        drives.samples()[3 * i + 2],
                        16))
                .minus(black);
    Xyz white = shown.apply(215);
    assertThat(white.y() + black.y()).isCloseTo(300, within(2.0));
    for (int i = 0; i < 216; i++) {
      Xyz wanted =
          Xyz.of(
              Srgb.TO_XYZ.apply(
                  Arrays.stream(stored.samples(), 3 * i, 3 * i + 3)
                      .mapToDouble(level -> level / 255.0)
                      .toArray()));
      assertThat(
              Lab.of(shown.apply(i), white)
                  .deltaE2000(Lab.of(wanted, Chromaticity.D65.withLuminance(1))))
          .as("colour %d", i)
          .isLessThan(0.5);
    }
  }

  /** sRGB's primaries with no tone curve. */
  private static byte[] linearProfile() {
    return ICC_Profile.getInstance(ColorSpace.CS_LINEAR_RGB).getData();
  }

  private static PixelLevels littleCms(PixelLevels input, byte[]... profiles) {
    Needs.that(LittleCms.installed(), "Little CMS");
    byte[] in = new byte[input.samples().length];
    byte[] out = new byte[in.length];
    IntStream.range(0, in.length).forEach(i -> in[i] = (byte) input.samples()[i]);
    try (LittleCms engine =
        new LittleCms(LittleCms.RGB_8, LittleCms.RGB_8, LittleCms.UNOPTIMIZED, profiles)) {
      engine.apply(in, out, in.length / 3);
    }
    return new PixelLevels(
        input.width(),
        input.height(),
        3,
        IntStream.range(0, out.length).map(i -> out[i] & 0xFF).toArray());
  }

  private static BuildCalibrationResponse build(
      String readings, CalibrationSettings.Builder settings) {
    BuildCalibrationRequest.Builder request =
        BuildCalibrationRequest.newBuilder().setSettings(settings);
    request
        .getInputBuilder()
        .getFileBuilder()
        .setName("readings.csv")
        .setContent(ByteString.copyFromUtf8(readings));
    return ProfileGrpc.newBlockingStub(Renderings.CHANNEL).buildCalibration(request.build());
  }

  private static ByteString file(BuildCalibrationResponse calibration, String name) {
    return calibration.getFilesList().stream()
        .filter(file -> file.getName().equals(name))
        .findFirst()
        .orElseThrow()
        .getContent();
  }
}
