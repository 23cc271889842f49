package org.isolume.daemon.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.isolume.core.color.Rgb;
import org.isolume.core.display.Display;
import org.isolume.core.display.IdealPanel;
import org.isolume.core.qa.GrayResponse;
import org.isolume.daemon.emulator.EmulatedScreen;
import org.isolume.daemon.emulator.EmulatedScreen.Noise;
import org.isolume.daemon.emulator.MeterEmulator;
import org.isolume.daemon.meter.MeterModel;
import org.isolume.daemon.store.VideoLuts;
import org.isolume.services.compliance.check.ComplianceService;
import org.isolume.services.profile.ProfileService;
import org.isolume.testing.InProcessServices;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.ProfileKind;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnevenLevelsTest {
  private static final InProcessServices SERVICES =
      new InProcessServices(new ComplianceService(), new ProfileService());

  private record Outcome(double trueErrorPercent, int readings, long grays, String notes) {}

  @AfterAll
  static void stop() {
    SERVICES.close();
  }

  /** A monitor's own 8-bit table, as for its gamma or contrast, repeats and skips levels. */
  @ParameterizedTest
  @CsvSource({"1.15, 1, 0.005", "1, 0.87, 0.005", "1.15, 1, 0.001"})
  void aMonitorThatRoundsItsOwnTableIsNoticedAndMapped(double power, double gain, double noise) {
    Display rounding =
        drive -> {
          double[] levels =
              Arrays.stream(drive.toArray())
                  .map(level -> Math.rint(255 * gain * Math.pow(level, power)) / 255)
                  .toArray();
          return IdealPanel.GAMMA_2_2.show(new Rgb(levels[0], levels[1], levels[2]));
        };
    Outcome outcome = calibrate(rounding, noise, false);
    assertThat(outcome.notes()).contains("single levels are uneven");
    assertThat(outcome.trueErrorPercent()).isLessThan(5);
    assertThat(outcome.readings()).isBetween(101, 200);
  }

  @Test
  void aSmoothPanelIsNot() {
    Outcome outcome = calibrate(IdealPanel.SRGB, 0.005, false);
    assertThat(outcome.notes()).doesNotContain("uneven", "one by one");
    assertThat(outcome.readings()).isLessThanOrEqualTo(100);
  }

  @Test
  void aThoroughRunReadsMoreThan64Levels() {
    Outcome outcome = calibrate(IdealPanel.GAMMA_2_2, 0.005, true);
    assertThat(outcome.grays()).isGreaterThan(86);
    assertThat(outcome.notes()).contains("Every third level").doesNotContain("uneven");
    assertThat(outcome.trueErrorPercent()).isLessThan(3);
  }

  private static Outcome calibrate(Display panel, double noise, boolean thorough) {
    EmulatedScreen screen = new EmulatedScreen(panel, 8, new Noise(noise, noise, 1));
    AtomicInteger readings = new AtomicInteger();
    CalibrationRun.Result result =
        new CalibrationRun(
                screen,
                MeterModel.CA410.connect(
                    MeterEmulator.watching(
                        MeterModel.CA410,
                        () -> {
                          readings.incrementAndGet();
                          return screen.look();
                        })),
                true,
                SERVICES.channel(),
                CheckRequest.getDefaultInstance(),
                Progress.NONE,
                new RunOptions(RunOptions.DEFAULT.warmUpLimit(), 0, thorough))
            .calibrate(
                CalibrationSettings.newBuilder()
                    .setProfileKind(ProfileKind.PROFILE_KIND_MONOCHROME)
                    .build());
    double[] truth =
        IntStream.range(0, 18).mapToDouble(i -> screen.settled(Rgb.gray(i / 17.0)).y()).toArray();
    return new Outcome(
        100 * GrayResponse.of(truth).maxContrastError(),
        readings.get(),
        result.calibration().getMeasurements().getReadingsList().stream()
            .map(each -> VideoLuts.rgb(each.getDrive()))
            .filter(Rgb::isGray)
            .distinct()
            .count(),
        String.join("\n", result.after().getNotesList()));
  }
}
