package org.isolume.services.profile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isolume.services.profile.ProfileCalls.request;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.core.Text;
import org.isolume.core.color.Rgb;
import org.isolume.core.display.IdealPanel;
import org.isolume.core.qa.GrayResponse;
import org.isolume.testing.Needs;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.LikelyRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The likely ranges of a calibration's errors. */
class PredictionTest {
  private static final IdealPanel PANEL = IdealPanel.GAMMA_2_2;

  @TempDir Path folder;

  @Test
  void theRangeHoldsTheTruthAndFollowsTheMetersNoise() throws IOException {
    int held = 0;
    double[] tops = new double[2];
    for (int seed = 0; seed < 12; seed++) {
      BuildCalibrationResponse reply = fromLuminances(seed % 2 == 0 ? 0.001 : 0.01, seed);
      double[] shown =
          IntStream.range(0, 18)
              .mapToDouble(i -> PANEL.show(Rgb.gray(reply.getTable(15 * i).getGreen())).y())
              .toArray();
      double truth = 100 * GrayResponse.of(shown).maxJndStepError();
      LikelyRange range = reply.getPrediction().getTable(0).getJndStepError();
      held += truth >= range.getLowPercent() && truth <= range.getHighPercent() ? 1 : 0;
      tops[seed % 2] += range.getHighPercent() / 6;
    }
    assertThat(held).isGreaterThanOrEqualTo(11);
    assertThat(tops[1]).isGreaterThan(3 * tops[0]).isLessThan(12);
    assertThat(Files.readString(folder.resolve("calibration.html")))
        .containsSubsequence(PredictionTable.TITLE, "meter", PredictionTable.BEST_CASE);
  }

  @Test
  void aRealDisplayGetsASmoothCsdfAndAProfileThatDesktopsAccept() throws IOException {
    BuildCalibrationResponse reply =
        ProfileCalls.build(
            request(
                Needs.shared("data/ti3/koios_k2721ug_spectral.ti3"),
                CalibrationSettings.newBuilder()
                    .setTarget(CalibrationTarget.CALIBRATION_TARGET_CSDF)),
            folder);
    assertThat(reply.getQuality().getLink(1).getColorDeviationPercent()).isLessThan(3);
    assertThat(reply.getPrediction().getUnevenFromRounding()).isTrue();
    assertThat(reply.getPrediction().getLinkAtEightBits(1).getColorStepError().getLowPercent())
        .isGreaterThan(reply.getPrediction().getLink(1).getColorStepError().getMedianPercent());
    byte[] profile = Files.readAllBytes(folder.resolve("display.icc"));
    assertThat(new String(profile, 132, 12 * profile[131], StandardCharsets.ISO_8859_1))
        .contains("rXYZ", "gXYZ", "bXYZ", "rTRC", "gTRC", "bTRC", "wtpt", "lumi", "A2B1", "B2A1");
  }

  private BuildCalibrationResponse fromLuminances(double noise, int seed) throws IOException {
    Random random = new Random(seed);
    String readings =
        IntStream.range(0, 52)
            .mapToObj(
                i ->
                    Text.format(
                        "%d,%.5f\n",
                        5 * i,
                        PANEL.show(Rgb.gray(i / 51.0)).y() * (1 + noise * random.nextGaussian())))
            .collect(Collectors.joining("", "level,luminance\n", ""));
    return ProfileCalls.build(
        request(
                Files.writeString(folder.resolve("grays.csv"), readings),
                CalibrationSettings.newBuilder().setBits(16))
            .setTableOnly(true),
        folder);
  }
}
