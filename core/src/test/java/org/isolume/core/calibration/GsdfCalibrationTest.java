package org.isolume.core.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.isolume.core.color.Rgb;
import org.isolume.core.display.IdealPanel;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Reading;
import org.isolume.core.measurement.RoomLight;
import org.isolume.core.measurement.SeenReading;
import org.isolume.core.qa.GrayResponse;
import org.isolume.core.readings.ReadOptions;
import org.isolume.core.readings.ReadingsReader;
import org.isolume.testing.Needs;
import org.isolume.testing.StandardTables;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GsdfCalibrationTest {
  @Test
  void tableD12FollowsFromTableD11WithinOneLevel() throws Exception {
    var table = build(read(StandardTables.file("ps314-d1-1-crt-curve.csv")), 10).table().entries();
    var printed = Files.readAllLines(StandardTables.file("ps314-d1-2-crt-lut.csv"));
    for (int input = 0; input < 256; input++) {
      assertThat(Math.round(table.get(input).green() * 1023))
          .as("input %d", input)
          .isCloseTo(Long.parseLong(printed.get(input + 1).split(",")[1]), within(1L));
    }
  }

  @Test
  void theTableMeetsPacsDisplaysFiguresOnItsOwnReadings() throws Exception {
    Measurements readings =
        shared("data/pacsdisplay/uLR_dell_2007wfp.txt").withRoomLight(RoomLight.ofLuminance(0.2));
    Map<Rgb, Double> measured = new HashMap<>();
    readings.seen().forEach(reading -> measured.put(reading.drive(), reading.seenLuminance()));
    var calibration = GsdfCalibration.build(readings, new LuminanceGoal(269.0, 350.0), 8, false);
    assertThat(jndError(calibration, measured::get, 18)).isLessThan(2.32);
    assertThat(jndError(calibration, measured::get, 52)).isLessThan(9.86);
    assertThat(jndError(calibration, measured::get, 256)).isLessThan(64.8);
    assertThat(measured.get(calibration.table().entries().get(0)))
        .isCloseTo(269.0 / 350, within(0.005));
  }

  @ParameterizedTest
  @EnumSource(IdealPanel.class)
  void eighteenLuminancesGiveAPlainTableWithinTolerance(IdealPanel panel) {
    var calibration = build(grays(drive -> panel.show(drive).y(), 18), 10);
    assertThat(calibration.table().entries()).allMatch(Rgb::isGray);
    assertThat(jndError(calibration, drive -> panel.show(drive).y(), 18)).isLessThan(6);
  }

  @Test
  void noiseIsFittedAwayOnDisplaysOfAnyGamma() {
    Random random = new Random(5);
    for (int i = 0; i < 20; i++) {
      double gamma = 1.8 + random.nextDouble();
      double black = 0.3 + random.nextDouble();
      ToDoubleFunction<Rgb> panel = drive -> black + 400 * Math.pow(drive.green(), gamma);
      var calibration =
          build(
              grays(drive -> panel.applyAsDouble(drive) * (1 + 0.01 * random.nextGaussian()), 256),
              12);
      assertThat(calibration.table().entries().stream().mapToDouble(Rgb::green).toArray())
          .isSorted();
      // Unsmoothed, 1% of noise makes these errors about 25%.
      assertThat(jndError(calibration, panel, 52)).isLessThan(10);
    }
  }

  @Test
  void aWildReadingIsNamedAndFittedAround() {
    ToDoubleFunction<Rgb> panel = drive -> IdealPanel.GAMMA_2_2.show(drive).y();
    var calibration =
        build(
            grays(drive -> panel.applyAsDouble(drive) * (drive.green() == 20 / 51.0 ? 3 : 1), 52),
            10);
    assertThat(calibration.notes()).anyMatch(note -> note.contains("row 21"));
    assertThat(jndError(calibration, panel, 18)).isLessThan(2);
  }

  @Test
  void anOledsBlackIsLiftedIntoTheRangeAndSaysSo() {
    var calibration = build(grays(drive -> 300 * Math.pow(drive.green(), 2.4), 52), 10);
    assertThat(calibration.expected().get(0).seenLuminance()).isBetween(0.0499, 0.055);
    assertThat(calibration.notes()).anyMatch(note -> note.contains("OLED"));
  }

  @Test
  void aGoalOutOfReachIsSaidAndNotPretended() {
    var calibration =
        GsdfCalibration.build(
            grays(drive -> IdealPanel.SRGB.show(drive).y(), 52),
            new LuminanceGoal(900.0, 5000.0),
            8,
            false);
    assertThat(calibration.expected().get(255).seenLuminance()).isCloseTo(600, within(0.5));
    assertThat(calibration.notes()).filteredOn(note -> note.contains("out of reach")).hasSize(2);
  }

  @Test
  void realDisplaysGetSubPixelTablesThatNeverFall() throws Exception {
    for (String name :
        List.of(
            "barco_mdcc6130_gamma22",
            "barco_mdcc6130_dicom",
            "eizo_radiforce_r31",
            "sony_pvm2551md_oled")) {
      Measurements readings = shared("data/ramps/" + name + ".csv");
      var calibration = build(readings, 8);
      var plain = GsdfCalibration.build(readings, LuminanceGoal.WHOLE_RANGE, 8, true);
      assertThat(plain.table().entries()).allMatch(Rgb::isGray);
      assertThat(calibration.expected().stream().mapToDouble(SeenReading::seenLuminance).toArray())
          .isSorted();
      assertThat(calibration.expectedResponse(52).maxJndStepError())
          .as(name)
          .isLessThan(plain.expectedResponse(52).maxJndStepError());
    }
  }

  private static GsdfCalibration build(Measurements readings, int bits) {
    return GsdfCalibration.build(readings, LuminanceGoal.WHOLE_RANGE, bits, false);
  }

  private static double jndError(
      GsdfCalibration calibration, ToDoubleFunction<Rgb> panel, int levels) {
    List<Rgb> table = calibration.table().entries();
    return 100
        * GrayResponse.of(
                IntStream.range(0, levels)
                    .mapToDouble(i -> panel.applyAsDouble(table.get(i * 255 / (levels - 1))))
                    .toArray())
            .maxJndStepError();
  }

  private static Measurements grays(ToDoubleFunction<Rgb> panel, int count) {
    List<Reading> readings = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Rgb drive = Rgb.gray(i / (count - 1.0));
      readings.add(new Reading(drive, panel.applyAsDouble(drive), null, i + 1));
    }
    return Measurements.contact("panel", readings);
  }

  private static Measurements shared(String name) throws Exception {
    return read(Needs.shared(name));
  }

  private static Measurements read(Path file) throws Exception {
    return ReadingsReader.read(file.toString(), Files.readAllBytes(file), ReadOptions.NONE);
  }
}
