package org.isolume.core.targets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.isolume.core.calibration.LuminanceGoal;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Lab;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Srgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.colorqa.ColorCube;
import org.isolume.core.display.Display;
import org.isolume.core.profile.DisplayTables;
import org.isolume.core.qa.GrayResponse;
import org.junit.jupiter.api.Test;

class CalibrationTest {
  private static final Matrix3 WIDE_GAMUT =
      Matrix3.ofPrimaries(
          new Chromaticity(0.68, 0.31),
          new Chromaticity(0.21, 0.71),
          new Chromaticity(0.145, 0.05),
          Chromaticity.D65);

  /** Wide in gamut, with no light at black, and with a green that sags when red is bright. */
  private static final Display OLED =
      drive ->
          Xyz.of(
                  WIDE_GAMUT.apply(
                      Math.pow(drive.red(), 2.4),
                      Math.pow(drive.green(), 2.2 + 0.2 * drive.red()),
                      Math.pow(drive.blue(), 2.4)))
              .times(300);

  private final DisplayTables tables = new DisplayTables(OLED, OLED.show(Rgb.WHITE), 33);

  @Test
  void graysThatFallBeforeWhiteAreUsedUpToTheirPeak() {
    Display falling =
        drive -> Xyz.D50.times(0.5 + 300 * Math.pow(0.9 - Math.abs(drive.green() - 0.9), 2));
    List<String> notes = new ArrayList<>();
    Rgb white = Calibration.gray(falling, LuminanceGoal.WHOLE_RANGE, notes).link().apply(Rgb.WHITE);
    assertThat(white.green()).isCloseTo(0.9, within(0.001));
    assertThat(notes).singleElement().asString().contains("peak");
  }

  @Test
  void srgbIsShownTrueOnAWiderGamut() {
    Display shown = calibrate(Target.SRGB).link().on(OLED);
    Xyz white = Chromaticity.D65.withLuminance(300);
    for (Rgb pixel : ColorCube.points(6)) {
      Xyz wanted =
          Xyz.of(Srgb.TO_XYZ.apply(Arrays.stream(pixel.toArray()).map(Srgb::decode).toArray()))
              .times(300);
      assertThat(Lab.of(shown.show(pixel), white).deltaE2000(Lab.of(wanted, white)))
          .as("%s", pixel)
          .isLessThan(0.3);
    }
  }

  @Test
  void csdfHasEvenStepsOnAllEighteenLinesAndGsdfOnGray() {
    Display shown = calibrate(Target.CSDF).link().on(OLED);
    Xyz white = shown.show(Rgb.WHITE);
    int lines = 0;
    for (int from = 0; from < 8; from++) {
      for (int to = from + 1; to < 8; to++) {
        if ((from & to) == from && to - from != 7) {
          lines++;
          double[] steps = new double[50];
          for (int i = 0; i < steps.length; i++) {
            steps[i] =
                Lab.of(shown.show(between(from, to, i / 50.0)), white)
                    .deltaE2000(Lab.of(shown.show(between(from, to, (i + 1) / 50.0)), white));
          }
          double mean = Arrays.stream(steps).average().orElseThrow();
          assertThat(
                  Arrays.stream(steps)
                      .skip(from == 0 ? 10 : 0)
                      .map(step -> Math.abs(step / mean - 1))
                      .max()
                      .orElseThrow())
              .as("corner %d to %d", from, to)
              .isLessThan(0.03);
        }
      }
    }
    assertThat(lines).isEqualTo(18);
    double[] grays =
        IntStream.range(0, 18).mapToDouble(i -> shown.show(Rgb.gray(i / 17.0)).y()).toArray();
    assertThat(GrayResponse.of(grays).maxJndStepError()).isLessThan(0.001);
  }

  @Test
  void csdfKeepsEveryFaceOfTheCubeAndNeverTurnsBack() {
    UnaryOperator<double[]> warp = calibrate(Target.CSDF).link().warp();
    for (Rgb pixel : ColorCube.points(12)) {
      for (int channel = 0; channel < 3; channel++) {
        double[] moved = pixel.toArray();
        double before = warp.apply(moved)[channel];
        if (moved[channel] == 0 || moved[channel] == 1) {
          assertThat(before).isCloseTo(moved[channel], within(1e-9));
        } else {
          moved[channel] += 0.01;
          assertThat(warp.apply(moved)[channel]).isGreaterThan(before);
        }
      }
    }
  }

  @Test
  void aDisplayWithoutColoursGetsNoColourProfile() {
    Display gray = drive -> Xyz.D50.times(1 + 100 * (drive.red() + drive.green() + drive.blue()));
    assertThatThrownBy(() -> new DisplayTables(gray, gray.show(Rgb.WHITE), 9))
        .hasMessageContaining("too alike");
  }

  private Calibration calibrate(Target target) {
    return Calibration.of(target, OLED, tables, null, LuminanceGoal.WHOLE_RANGE, new ArrayList<>());
  }

  private static Rgb between(int from, int to, double share) {
    double[] levels =
        IntStream.range(0, 3)
            .mapToDouble(c -> (from >> c & 1) + share * ((to - from) >> c & 1))
            .toArray();
    return new Rgb(levels[0], levels[1], levels[2]);
  }
}
