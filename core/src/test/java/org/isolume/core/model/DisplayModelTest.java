package org.isolume.core.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Lab;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;
import org.isolume.core.display.IdealPanel;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Reading;
import org.isolume.core.measurement.RoomLight;
import org.isolume.core.readings.ReadOptions;
import org.isolume.core.readings.ReadingsReader;
import org.isolume.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DisplayModelTest {
  /** Each channel is driven a little harder by its neighbour, and blue turns green as it dims. */
  private static final Display LCD =
      drive ->
          IdealPanel.GAMMA_2_2
              .show(
                  new Rgb(
                      drive.red() * (0.95 + 0.05 * drive.green()),
                      drive.green() * (0.95 + 0.05 * drive.blue()),
                      drive.blue() * (0.95 + 0.05 * drive.red())))
              .plus(new Xyz(0, 12, 0).times(drive.blue() * drive.blue() * (1 - drive.blue())));

  @ParameterizedTest
  @CsvSource({
    "dell_p2417h, 0.408",
    "dell_u2718q, 0.432",
    "koios_k2721ug_spectral, 0.493",
    "thinkpad_x61, 0.688"
  })
  void withheldPatchesArePredictedBetterThanByArgyll(String name, double argyll) throws Exception {
    List<Reading> all =
        ReadingsReader.read(
                name,
                Files.readAllBytes(Needs.shared("data/ti3/" + name + ".ti3")),
                ReadOptions.NONE)
            .readings();
    List<Reading> kept = new ArrayList<>();
    List<Reading> withheld = new ArrayList<>();
    for (int i = 0; i < all.size(); i++) {
      Rgb drive = all.get(i).drive();
      (i % 5 == 4 && !drive.equals(Rgb.BLACK) && !drive.equals(Rgb.WHITE) ? withheld : kept)
          .add(all.get(i));
    }
    DisplayModel model = DisplayModel.fit(Measurements.contact(name, kept));
    double error =
        withheld.stream()
            .mapToDouble(reading -> difference(model.show(reading.drive()), reading.xyz(), model))
            .average()
            .orElseThrow();
    assertThat(error).isLessThan(argyll);
    assertThat(model.expectedError()).isCloseTo(error, within(0.25 * error));
  }

  @Test
  void graysAndPrimariesAreEnoughAndTheirErrorIsNotPretendedToBeKnown() {
    DisplayModel model = DisplayModel.fit(read(IdealPanel.GAMMA_2_2, PatchProposal.of(21), 0));
    assertThat(meanError(model, IdealPanel.GAMMA_2_2)).isLessThan(0.01);
    assertThat(model.expectedError()).isNull();
    assertThat(model.notes()).anyMatch(note -> note.contains("error is unknown"));
  }

  @Test
  void crosstalkAndShiftingPrimariesAreLearntThroughNoise() {
    double few = meanError(DisplayModel.fit(read(LCD, PatchProposal.of(21), 0.002)), LCD);
    double many = meanError(DisplayModel.fit(read(LCD, PatchProposal.of(300), 0.002)), LCD);
    assertThat(many).isLessThan(0.1).isLessThan(few / 5);
  }

  @Test
  void anOutlierIsNamedAndLeftOut() {
    List<Reading> readings = new ArrayList<>(read(LCD, PatchProposal.of(300), 0.002).readings());
    Reading good = readings.get(249);
    readings.set(249, Reading.of(good.drive(), good.xyz().times(0.3), 250));
    DisplayModel model = DisplayModel.fit(Measurements.contact("lcd", readings));
    assertThat(model.notes()).anyMatch(note -> note.endsWith("row 250."));
    assertThat(difference(model.show(good.drive()), good.xyz(), model)).isLessThan(0.3);
  }

  @Test
  void theInverseIsExactDownToBlackAndRoomLightIsAnOffset() {
    RoomLight room = RoomLight.ofLuminance(0.5);
    DisplayModel model = DisplayModel.fit(read(LCD, PatchProposal.of(300), 0).withRoomLight(room));
    assertThat(model.show(Rgb.BLACK).toArray())
        .containsExactly(LCD.show(Rgb.BLACK).plus(room.xyz()).toArray(), within(1e-4));
    assertThat(model.driveFor(model.show(Rgb.BLACK))).isEqualTo(Rgb.BLACK);
    colors()
        .forEach(
            drive ->
                assertThat(
                        difference(
                            model.show(model.driveFor(model.show(drive))),
                            model.show(drive),
                            model))
                    .isLessThan(1e-4));
  }

  @Test
  void unevenLevelsAreToldFromNoiseAndKept() {
    double[] offsets = new Random(3).doubles(256, -0.5, 0.5).toArray();
    DoubleUnaryOperator moved =
        level -> level % 1 == 0 ? level : level + offsets[(int) Math.round(255 * level)] / 255;
    Display uneven =
        drive ->
            LCD.show(
                new Rgb(
                    moved.applyAsDouble(drive.red()),
                    moved.applyAsDouble(drive.green()),
                    moved.applyAsDouble(drive.blue())));
    FittedDisplay fitted = DisplayModel.fit(read(uneven, PatchProposal.of(300), 0.002)).fitted();
    assertThat(fitted.unevenness()).isCloseTo(0.29, within(0.07));
    assertThat(fitted.meterNoise()).isCloseTo(0.002, within(0.0005));
    for (int level = 15; level <= 60; level += 15) {
      Rgb gray = Rgb.gray(level / 255.0);
      assertThat(fitted.show(gray).y() / uneven.show(gray).y()).isCloseTo(1, within(0.01));
    }
    assertThat(DisplayModel.fit(read(LCD, PatchProposal.of(300), 0.005)).fitted().unevenness())
        .isZero();
  }

  @Test
  void brightnessThatDependsOnThePictureIsNamed() {
    Display oled =
        drive ->
            IdealPanel.SRGB
                .show(drive)
                .times(1 - 0.2 * Math.pow((drive.red() + drive.green() + drive.blue()) / 3, 3));
    assertThat(DisplayModel.fit(read(oled, PatchProposal.of(40), 0.002)).notes())
        .anyMatch(note -> note.contains("depend on the picture"));
    assertThat(DisplayModel.fit(read(IdealPanel.SRGB, PatchProposal.of(120), 0.002)).notes())
        .isEmpty();
  }

  @Test
  void aMonochromeDisplayHasNoColourModel() {
    Display gray = drive -> Chromaticity.D65.withLuminance(IdealPanel.SRGB.show(drive).y());
    assertThatThrownBy(() -> DisplayModel.fit(read(gray, PatchProposal.of(100), 0)))
        .hasMessageContaining("distinct red, green and blue");
  }

  @Test
  void aProposalSpendsExactlyItsBudget() {
    for (int budget : new int[] {21, 30, 80, 150, 200, 800, 1500, 10_000}) {
      assertThat(PatchProposal.of(budget))
          .hasSize(budget)
          .doesNotHaveDuplicates()
          .contains(Rgb.BLACK, Rgb.WHITE, new Rgb(0, 0, 1));
    }
  }

  private static Measurements read(Display panel, List<Rgb> patches, double noise) {
    Random random = new Random(7);
    List<Reading> readings = new ArrayList<>();
    patches.forEach(
        patch ->
            readings.add(
                Reading.of(
                    patch,
                    panel.show(patch).times(1 + noise * random.nextGaussian()),
                    readings.size() + 1)));
    return Measurements.contact("panel", readings);
  }

  private static Stream<Rgb> colors() {
    Random random = new Random(8);
    return Stream.generate(
            () -> new Rgb(random.nextDouble(), random.nextDouble(), random.nextDouble()))
        .limit(300);
  }

  private static double meanError(Display model, Display truth) {
    return colors()
        .mapToDouble(drive -> difference(model.show(drive), truth.show(drive), truth))
        .average()
        .orElseThrow();
  }

  private static double difference(Xyz first, Xyz second, Display display) {
    Xyz white = display.show(Rgb.WHITE);
    return Lab.of(first, white).deltaE2000(Lab.of(second, white));
  }
}
