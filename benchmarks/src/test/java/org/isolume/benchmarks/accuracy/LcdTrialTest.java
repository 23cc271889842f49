package org.isolume.benchmarks.accuracy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.isolume.benchmarks.accuracy.BuiltCalibration.color;
import static org.isolume.benchmarks.accuracy.BuiltCalibration.gray;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.isolume.core.color.Rgb;
import org.isolume.core.display.Display;
import org.isolume.core.display.IdealPanel;
import org.isolume.core.model.PatchProposal;
import org.isolume.testing.Needs;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CalibrationTarget;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Calibrations, scored on the panels that they were built for. */
class LcdTrialTest {
  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void theCsdfIsEvenOnAFlawedLcdAndItsErrorsAreForeseen(int seed) {
    LcdTrial trial = LcdTrial.run(seed);
    List<Double> limits = List.of(2.5, 6.0, 5.0, 8.0);
    for (int i = 0; i < limits.size(); i++) {
      LcdTrial.Outcome outcome = trial.link().get(i);
      assertThat(outcome.error()).as(LcdTrial.NAMES.get(i)).isLessThan(limits.get(i));
      assertThat(outcome.isInRange()).as("%s", outcome).isTrue();
      assertThat(outcome.predicted().getHighPercent()).isLessThan(4 * outcome.error());
    }
    assertThat(trial.grayGap()).isLessThan(0.5);
  }

  @Test
  void aSecondRoundHoldsARealDisplaysGraysToItsReadings() {
    MeasuredRamps panel = MeasuredRamps.read(Needs.shared("data/ramps/apple_cinema.csv"));
    Random noise = new Random(1);
    Display meter = drive -> panel.read(drive, noise);
    BuiltCalibration first =
        BuiltCalibration.of(
            meter, PatchProposal.of(300), CalibrationSettings.newBuilder().setBits(16).setGrid(9));
    assertThat(first.reply().getMinLuminance()).isCloseTo(0.156, within(0.008));
    assertThat(first.reply().getNotesList())
        .anyMatch(note -> note.contains("misses the gray readings"));

    // The backlight has drifted in between.
    BuiltCalibration second = first.refined(drive -> meter.show(drive).times(0.97));
    assertThat(gray(second.table(panel), 18)).isLessThan(3.5);
    assertThat(second.reply().getNotesList()).anyMatch(note -> note.contains("dimmer"));
    assertThatThrownBy(() -> first.refined(first.table(meter)))
        .hasMessageContaining("without the calibration loaded");
  }

  @Test
  void aRealDisplayThatClipsIsCalibratedBelowItsCorner() {
    MeasuredRamps panel = MeasuredRamps.read(Needs.shared("data/ramps/dell_1907fp.csv"));
    Random noise = new Random(1);
    BuiltCalibration built =
        BuiltCalibration.of(
            drive -> panel.read(drive, noise),
            PatchProposal.of(300),
            CalibrationSettings.newBuilder()
                .setTarget(CalibrationTarget.CALIBRATION_TARGET_CSDF)
                .setBits(16)
                .setGrid(35));
    assertThat(built.reply().getNotesList()).anyMatch(note -> note.contains("clips near white"));
    assertThat(255 * built.reply().getTable(255).getGreen()).isBetween(242.0, 246.5);
    assertThat(color(built.link(panel), 18)).isLessThan(15);
    assertThat(gray(built.pair(panel), 18)).isLessThan(6.5);
  }

  /** With 27 patches the gray axis is the ramp's, and with 120 the colour model's. */
  @ParameterizedTest
  @ValueSource(ints = {27, 120})
  void everyFileOfAGsdfCalibrationHasTheSameGrays(int patches) {
    SimulatedLcd panel = new SimulatedLcd(6);
    Random noise = new Random(patches);
    BuiltCalibration built =
        BuiltCalibration.of(
            drive -> panel.read(drive, noise),
            PatchProposal.of(patches),
            CalibrationSettings.newBuilder().setBits(16));
    Display table = built.table(panel);
    for (Display other : List.of(built.link(panel), built.pair(panel), built.cube(panel))) {
      for (int level = 0; level < 256; level += 5) {
        Rgb gray = Rgb.gray(level / 255.0);
        assertThat(other.show(gray).y() / table.show(gray).y())
            .as("level %d", level)
            .isCloseTo(1, within(0.002));
      }
    }
  }

  @Test
  void aLinkForEightBitsRoundsToTheTableAndEvensTheColours() {
    Display panel = IdealPanel.GAMMA_1_8;
    Display eightBits = drive -> panel.show(drive.rounded(8));
    BuiltCalibration built =
        BuiltCalibration.of(
            panel,
            PatchProposal.of(120),
            CalibrationSettings.newBuilder()
                .setTarget(CalibrationTarget.CALIBRATION_TARGET_CSDF)
                .setLinkForBits(true));
    Display link = built.link(eightBits);
    Display table = built.table(panel);
    assertThat(IntStream.range(0, 256).mapToObj(level -> Rgb.gray(level / 255.0)))
        .allMatch(gray -> link.show(gray).equals(table.show(gray)));
    // Plain rounding gives 12.8% and 13.2%.
    for (Display shown : List.of(link, built.cube(eightBits))) {
      assertThat(gray(shown, 18)).isLessThan(3);
      assertThat(color(shown, 18)).isLessThan(9);
    }
  }
}
