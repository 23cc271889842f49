package org.isolume.daemon.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.isolume.core.Text;
import org.isolume.core.color.Rgb;
import org.isolume.core.qa.GrayResponse;
import org.isolume.daemon.emulator.EmulatedScreen;
import org.isolume.daemon.emulator.EmulatedScreen.Noise;
import org.isolume.daemon.emulator.MeasuredPanel;
import org.isolume.daemon.meter.Meter;
import org.isolume.daemon.meter.MeterModel;
import org.isolume.daemon.meter.MeterSetup;
import org.isolume.daemon.meter.Operator;
import org.isolume.services.compliance.check.ComplianceService;
import org.isolume.services.profile.ProfileService;
import org.isolume.testing.InProcessServices;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.RunPrompt;
import org.isolume.v1.Verdict;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A person types what a meter of four digits shows. */
class TypedRunTest {
  private static final InProcessServices SERVICES =
      new InProcessServices(new ComplianceService(), new ProfileService());

  private final List<RunPrompt> prompts = new ArrayList<>();
  private EmulatedScreen screen = screen("gsdf", 1);

  @AfterAll
  static void stop() {
    SERVICES.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"srgb", "gamma3.5"})
  void aCalibrationTakesFewReadings(String panel) {
    screen = screen(panel, 1);
    CalibrationRun.Result result =
        run(Map.of()).calibrate(CalibrationSettings.getDefaultInstance());
    assertThat(result.after().getVerdict()).isEqualTo(Verdict.PASS);
    assertThat(trueError(18)).isLessThan(0.1);
    assertThat(prompts).hasSizeLessThan(60).allMatch(each -> each.getPatch().startsWith("gray"));
  }

  @Test
  void aTableThatFailsIsRefinedByItsOwnTestAndTestedAgain() {
    screen = screen("gamma2.2", 2);
    CheckResponse after = run(Map.of()).calibrate(CalibrationSettings.getDefaultInstance()).after();
    assertThat(after.getMeasurements().getNotesList())
        .anyMatch(note -> note.startsWith("The first table failed"));
    assertThat(after.getVerdict()).isEqualTo(Verdict.PASS);
    assertThat(trueError(18)).isLessThan(0.1);
  }

  @Test
  void aMisplacedPointIsQuestionedAtOnceAndLeftOut() {
    CheckResponse result =
        run(Map.of(4, "2050", 9, "7.1")).verify(CalibrationTarget.CALIBRATION_TARGET_GSDF);
    assertThat(prompts.get(4).getDoubt()).startsWith("2050 cd/m² is brighter than the");
    assertThat(prompts.get(4).getPatch()).isEqualTo(prompts.get(3).getPatch());
    assertThat(prompts.get(5).getDoubt()).contains("differ");
    assertThat(prompts.get(9).getDoubt()).startsWith("7.1 cd/m² is far darker than the");
    assertThat(result.getVerdict()).isEqualTo(Verdict.PASS);
  }

  @Test
  void steppingBackReplacesReadingsAsFarAsWhite() {
    CheckResponse result =
        run(Map.of(1, "999", 2, "800", 3, Operator.BACK, 4, Operator.BACK))
            .verify(CalibrationTarget.CALIBRATION_TARGET_GSDF);
    assertThat(prompts.subList(0, 7))
        .extracting(RunPrompt::getPatch)
        .containsExactly(
            "gray 255", "gray 240", "gray 225", "gray 240", "gray 255", "gray 240", "gray 225");
    assertThat(prompts.get(4).getCanGoBack()).isFalse();
    assertThat(result.getVerdict()).isEqualTo(Verdict.PASS);
    assertThat(result.getMeasurements().getReadingsList())
        .hasSize(18)
        .allMatch(each -> each.getLuminance() < 800);
  }

  @Test
  void readingsThatATableWasBuiltFromCannotBeChanged() {
    screen = screen("gamma2.2", 1);
    run(Map.of(24, Operator.BACK)).calibrate(CalibrationSettings.getDefaultInstance());
    assertThat(prompts.get(23).getPatch()).isEqualTo("gray 255");
    assertThat(prompts.get(24).getDoubt()).contains("cannot be changed");
  }

  @Test
  void theTimeLeftFollowsThePersonsPace() {
    long[] now = {0};
    RunPace pace = new RunPace(true, () -> now[0]);
    pace.expect(40);
    for (int i = 0; i < 20; i++) {
      now[0] += Duration.ofSeconds(12).toNanos();
      pace.patchRead();
    }
    assertThat(pace.progress("Measuring").getFraction()).isEqualTo(0.5);
    assertThat(pace.progress("Measuring").getDetail()).isEqualTo("About 4 min left");
    pace.beginWarmUp(Duration.ofMinutes(30));
    now[0] += Duration.ofMinutes(10).toNanos();
    assertThat(pace.progress("Warming up").getDetail()).contains("20 min at most");
  }

  private static EmulatedScreen screen(String panel, int seed) {
    return new EmulatedScreen(MeasuredPanel.named(panel), 8, new Noise(0.002, 0.002, seed));
  }

  /** The largest contrast error over so many levels, without noise. */
  private double trueError(int levels) {
    double[] grays =
        IntStream.range(0, levels)
            .mapToDouble(i -> screen.settled(Rgb.gray(i / (levels - 1.0))).y())
            .toArray();
    return GrayResponse.of(grays).steps().stream()
        .mapToDouble(step -> Math.abs(step.contrastError()))
        .max()
        .orElseThrow();
  }

  /** Takes what is typed in place of the right reading, by the prompt's number from 1. */
  private CalibrationRun run(Map<Integer, String> slips) {
    Operator person =
        new Operator() {
          @Override
          public String ask(String question) {
            throw new AssertionError(question);
          }

          @Override
          public String ask(RunPrompt prompt) {
            prompts.add(prompt);
            return slips.getOrDefault(prompts.size(), Text.number(Math.max(0, screen.look().y())));
          }
        };
    Meter meter = new MeterSetup(MeterModel.MANUAL, "", "", null, "", null).open(person);
    return new CalibrationRun(
        screen,
        meter,
        true,
        SERVICES.channel(),
        CheckRequest.getDefaultInstance(),
        Progress.NONE,
        new RunOptions(Duration.ZERO, 0));
  }
}
