package org.isolume.daemon.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;
import org.isolume.core.display.IdealPanel;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.core.qa.GrayResponse;
import org.isolume.daemon.emulator.EmulatedScreen;
import org.isolume.daemon.emulator.EmulatedScreen.Flaws;
import org.isolume.daemon.emulator.EmulatedScreen.Noise;
import org.isolume.daemon.emulator.MeterEmulator;
import org.isolume.daemon.meter.Line;
import org.isolume.daemon.meter.Meter;
import org.isolume.daemon.meter.Meter.Light;
import org.isolume.daemon.meter.MeterException;
import org.isolume.daemon.meter.MeterModel;
import org.isolume.daemon.meter.MeterSetup;
import org.isolume.daemon.meter.OpenMeter;
import org.isolume.daemon.meter.Operator;
import org.isolume.daemon.meter.RunCancelledException;
import org.isolume.daemon.store.VideoLuts;
import org.isolume.services.compliance.check.ComplianceService;
import org.isolume.services.profile.PatchesService;
import org.isolume.services.profile.ProfileService;
import org.isolume.testing.InProcessServices;
import org.isolume.testing.PseudoTerminal;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.ComplianceGrpc;
import org.isolume.v1.Metric;
import org.isolume.v1.PatchReading;
import org.isolume.v1.ProfileKind;
import org.isolume.v1.TestResult;
import org.isolume.v1.TestStatus;
import org.isolume.v1.Verdict;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs on emulated displays that misbehave as real ones do. */
class MeasuringWellTest {
  private static final InProcessServices SERVICES =
      new InProcessServices(new ComplianceService(), new ProfileService(), new PatchesService());
  private static final Noise EXACT = new Noise(0, 0, 1);
  private static final Duration MINUTES = Duration.ofMinutes(5);
  private static final Duration QUICK = Duration.ofMillis(25);
  private static final CalibrationSettings SETTINGS =
      CalibrationSettings.newBuilder().setProfileKind(ProfileKind.PROFILE_KIND_MONOCHROME).build();
  private static final VideoLut EARLIER =
      new VideoLut(List.of(Rgb.BLACK, Rgb.gray(0.4), Rgb.WHITE));

  private final AtomicInteger readings = new AtomicInteger();
  private EmulatedScreen screen = new EmulatedScreen(IdealPanel.GAMMA_2_2, 8, Noise.TYPICAL);
  private UnaryOperator<Xyz> between = UnaryOperator.identity();
  private RunOptions options = RunOptions.DEFAULT;
  private Progress progress = Progress.NONE;
  private String policy = "tg18-primary";

  @AfterAll
  static void stop() {
    SERVICES.close();
  }

  @Test
  void aColdDisplayIsWaitedForAndAWarmOneIsNot() {
    screen = gsdf(new Flaws(0.15, MINUTES, QUICK, 0));
    assertThat(verify().getLuminanceResponse().getMaxLuminance())
        .isCloseTo(600, withinPercentage(1));
    assertThat(screen.clock()).isBetween(Duration.ofMinutes(12), Duration.ofMinutes(30));
    screen = gsdf(Flaws.TYPICAL);
    verify();
    assertThat(screen.clock()).isLessThan(Duration.ofSeconds(90));
  }

  @Test
  void aDisplayThatIsStillColdAtTheLimitIsCalledSo() {
    screen = gsdf(new Flaws(0.15, MINUTES, QUICK, 0));
    options = new RunOptions(Duration.ofMinutes(2), 0);
    assertThat(verify().getNotesList()).anyMatch(note -> note.contains("NOT WARM"));
  }

  @Test
  void driftDuringTheRunIsTakenOutOfTheReadings() {
    screen = gsdf(new Flaws(0.2, Duration.ofMinutes(2), QUICK, 0));
    options = new RunOptions(Duration.ZERO, 0);
    CheckResponse reply = verify();
    assertThat(reply.getLuminanceResponse().getLuminanceRatio())
        .isCloseTo(1000, withinPercentage(0.5));
    for (PatchReading reading : reply.getMeasurements().getReadingsList()) {
      assertThat(
              reading.getLuminance() / screen.settled(Rgb.gray(reading.getDrive().getGreen())).y())
          .isCloseTo(reply.getLuminanceResponse().getMaxLuminance() / 600, withinPercentage(0.5));
    }
    assertThat(reply.getNotesList()).anyMatch(note -> note.matches("White moved by \\+[3-6].*"));
  }

  @Test
  void aJumpInBrightnessDoesNotTurnAFailureIntoAPass() {
    Display flawed = drive -> IdealPanel.GSDF.show(drive).times(drive.green() > 0.85 ? 0.966 : 1);
    screen = new EmulatedScreen(flawed, 8, EXACT);
    options = new RunOptions(Duration.ZERO, 0);
    assertThat(verify().getVerdict()).isEqualTo(Verdict.FAIL);

    for (double jump : new double[] {0.9, 0.96, 0.97}) {
      for (int from = 6; from < 22; from++) {
        int at = from;
        readings.set(0);
        between = light -> light.times(readings.get() >= at ? jump : 1);
        assertThat(verify().getVerdict()).as("%s at %d", jump, at).isEqualTo(Verdict.FAIL);
      }
    }
  }

  @Test
  void aDisplayThatGoesOnDimmingGetsNoPass() {
    screen = gsdf(Flaws.TYPICAL);
    options = new RunOptions(Duration.ZERO, 0);
    between = light -> light.times(Math.pow(0.996, readings.get()));
    assertThatThrownBy(this::verify)
        .isInstanceOf(MeterException.class)
        .hasMessageContaining("White moved too much");
  }

  @Test
  void aSlowDisplayIsGivenTimeToSettle() {
    screen = gsdf(new Flaws(0, MINUTES, Duration.ofSeconds(1), 0));
    CheckResponse reply = verify();
    assertThat(reply.getLuminanceResponse().getMaxContrastErrorPercent()).isLessThan(2);
    assertThat(reply.getNotesList()).anyMatch(note -> note.contains("settles slowly"));
  }

  @Test
  void darkPatchesAreReadMoreOften() {
    GsdfRange range = GsdfRange.between(0.05, 100);
    screen =
        new EmulatedScreen(
            drive -> Chromaticity.D65.withLuminance(range.luminanceAt(drive.green())), 8, EXACT);
    List<Double> seen = new ArrayList<>();
    between =
        light -> {
          seen.add(light.y());
          return light;
        };
    verify();
    assertThat(
            IntStream.of(15, 30, 120)
                .mapToLong(
                    level ->
                        seen.stream()
                            .filter(y -> Math.abs(y / range.luminanceAt(level / 255.0) - 1) < 0.01)
                            .count()))
        .containsExactly(6L, 4L, 2L);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.9, 1.1, 3})
  void oneBadReadingIsNamedAndMeasuredAgainWhereverItFalls(double factor) {
    for (int bad = 1; bad <= 26; bad++) {
      int at = bad;
      screen = gsdf(Flaws.TYPICAL);
      readings.set(0);
      between = light -> readings.get() == at ? light.times(factor) : light;
      CheckResponse reply = verify();
      assertThat(reply.getLuminanceResponse().getMaxContrastErrorPercent())
          .as("reading %d", at)
          .isLessThan(0.5);
      if (at > 8 && at < 24) {
        assertThat(reply.getNotesList())
            .anyMatch(note -> note.matches("Measured again .*: gray \\d+\\."));
      }
    }
  }

  @Test
  void aReadingThatIsNotANumberIsTakenAgain() {
    screen = gsdf(Flaws.TYPICAL);
    Meter meter =
        new Meter() {
          @Override
          public String name() {
            return "Faulty";
          }

          @Override
          public Light read() {
            return new Light(
                readings.incrementAndGet() == 12 ? Double.NaN : screen.look().y(), null);
          }
        };
    assertThat(run(meter).verify(CalibrationTarget.CALIBRATION_TARGET_GSDF).getVerdict())
        .isEqualTo(Verdict.PASS);
  }

  @Test
  void aPointerThatKeepsCrossingThePatchDoesNotSpoilTheTable() {
    between = light -> readings.get() % 7 == 0 ? light.plus(new Xyz(90, 90, 90)) : light;
    assertThat(run().calibrate(SETTINGS).after().getVerdict()).isEqualTo(Verdict.PASS);
    assertThat(trueErrorPercent()).isLessThan(4);
  }

  @Test
  void aPrimaryIsReadOnceUnlessTheThreeDoNotAddUpToWhite() {
    Rgb blue = new Rgb(0, 0, 1);
    Xyz truth = IdealPanel.GAMMA_2_2.show(blue);
    // Blue gives so little luminance that only its Z shows the second to be wrong.
    for (double factor : new double[] {1, 1.1}) {
      screen = new EmulatedScreen(IdealPanel.GAMMA_2_2, 8, EXACT);
      AtomicInteger blues = new AtomicInteger();
      between =
          light ->
              light.z() > 5 * light.y() && blues.incrementAndGet() == 1
                  ? light.times(factor)
                  : light;
      assertThat(run().calibrate(SETTINGS).calibration().getMeasurements().getReadingsList())
          .filteredOn(each -> VideoLuts.rgb(each.getDrive()).equals(blue))
          .singleElement()
          .satisfies(
              each -> assertThat(each.getLuminance()).isCloseTo(truth.y(), withinPercentage(0.5)));
      assertThat(blues).hasValue(factor == 1 ? 1 : 3);
    }
  }

  @Test
  void aReadingIsDroppedWhenTheScreenSaysThatItsPatchWasCovered() {
    screen = gsdf(Flaws.TYPICAL);
    // Too small a change for its neighbours to give it away.
    between = light -> light.times(readings.get() == 12 ? 1.01 : 1);
    Screen watchful =
        (Screen)
            Proxy.newProxyInstance(
                Screen.class.getClassLoader(),
                new Class<?>[] {Screen.class},
                (proxy, method, args) ->
                    method.getName().equals("disturbed")
                        ? (Object) (readings.get() == 12)
                        : method.invoke(screen, args));
    CheckResponse reply =
        new CalibrationRun(
                watchful,
                meter(MeterModel.CA410),
                true,
                SERVICES.channel(),
                CheckRequest.getDefaultInstance(),
                progress)
            .verify(CalibrationTarget.CALIBRATION_TARGET_GSDF);
    assertThat(reply.getLuminanceResponse().getMaxContrastErrorPercent()).isLessThan(0.5);
    assertThat(reply.getNotesList()).anyMatch(note -> note.startsWith("Measured again"));
  }

  @Test
  void aRealFlawIsConfirmedAndNotSmoothedAway() {
    Display flawed =
        drive -> IdealPanel.GSDF.show(drive).times(drive.green() == 120 / 255.0 ? 1.06 : 1);
    screen = new EmulatedScreen(flawed, 8, Noise.TYPICAL);
    CheckResponse reply = verify();
    assertThat(reply.getVerdict()).isEqualTo(Verdict.FAIL);
    assertThat(reply.getLuminanceResponse().getMaxContrastErrorPercent())
        .isCloseTo(trueErrorPercent(), within(2.0));
  }

  @Test
  void theClosedLoopMendsWhatTheFirstTableCouldNotKnow() {
    // Up to 0.8 of a level off between the TG18 grays, and true at each of them.
    DoubleUnaryOperator wavy =
        level -> level + 0.8 / 255 * Math.sin(17 * Math.PI * level) * Math.min(1, 8 * level);
    screen = new EmulatedScreen(distorted(wavy), 8, EXACT);
    List<Double> firstTable = new ArrayList<>();
    progress =
        (stage, done, total) -> {
          if (stage.equals("Refining")) {
            firstTable.add(trueErrorPercent());
          }
        };
    run().calibrate(SETTINGS);
    assertThat(firstTable.get(0)).isGreaterThan(8);
    assertThat(trueErrorPercent()).isLessThan(4);
  }

  @Test
  void aCsdfLinkIsBuiltFromMoreGraysWhereTheFirstOnesMislead() {
    // True at every fifth level, which the first link is built from, and off between them.
    DoubleUnaryOperator wavy =
        level -> level + 1.2 / 255 * Math.sin(51 * Math.PI * level) * Math.min(1, 8 * level);
    screen = new EmulatedScreen(distorted(wavy), 10, EXACT);
    CheckResponse after =
        run()
            .calibrate(
                CalibrationSettings.newBuilder()
                    .setTarget(CalibrationTarget.CALIBRATION_TARGET_CSDF)
                    .setBits(10)
                    .setGrid(17)
                    .build())
            .after();
    assertThat(after.getNotesList())
        .anyMatch(note -> note.matches("The link was built.*|.*read one by one.*"));
    assertThat(after.getLuminanceResponse().getMaxContrastErrorPercent()).isLessThan(10);
  }

  @Test
  void anOledsBlackIsTooDarkToMeasureAndIsLiftedIntoTheGsdf() {
    Xyz black = IdealPanel.GAMMA_2_2.show(Rgb.BLACK);
    screen =
        new EmulatedScreen(
            drive -> IdealPanel.GAMMA_2_2.show(drive).minus(black),
            10,
            new Noise(0.002, 0.0002, 1));
    CalibrationRun.Result result =
        run(meter(MeterModel.PR655)).calibrate(SETTINGS.toBuilder().setBits(10).build());
    assertThat(result.after().getVerdict()).isEqualTo(Verdict.PASS);
    assertThat(result.after().getLuminanceResponse().getMinLuminance()).isBetween(0.045, 0.06);
    assertThat(String.join("\n", result.calibration().getNotesList()))
        .contains("Too dark", "gray 0", "lifts it to 0.05");
  }

  @Test
  void aMeterThatDoesNotSeeThePatchesGivesNoVerdict() {
    between = light -> Chromaticity.D65.withLuminance(120);
    assertThatThrownBy(this::verify)
        .isInstanceOf(MeterException.class)
        .hasMessageContaining("does not see the patches");
    between = light -> light.times(readings.get() > 20 ? 0.5 : 1);
    readings.set(0);
    assertThatThrownBy(this::verify)
        .isInstanceOf(MeterException.class)
        .hasMessageContaining("dim or blank");
  }

  @Test
  void aCancelledRunIsNotAFailureAndPutsTheOldTableBack() {
    screen.load(EARLIER);
    AtomicReference<CalibrationRun> run = new AtomicReference<>();
    List<Integer> rows = new ArrayList<>();
    progress =
        new Progress() {
          @Override
          public void update(String stage, int done, int total) {}

          @Override
          public void completed(String stage, PatchReading reading) {
            rows.add(reading.getRow());
            if (stage.equals("Refining")) {
              run.get().cancel();
            }
          }
        };
    run.set(run());
    assertThatThrownBy(() -> run.get().calibrate(SETTINGS))
        .isInstanceOf(RunCancelledException.class);
    assertThat(screen.table()).isEqualTo(EARLIER);
    assertThat(rows).hasSizeGreaterThan(25).isSorted().doesNotHaveDuplicates();
  }

  @Test
  void aTableThatDoesNotPassIsNotLeftLoaded() {
    screen.load(EARLIER);
    policy = "tg270-diagnostic";
    assertThat(run().calibrate(SETTINGS).after().getVerdict()).isEqualTo(Verdict.FAIL);
    assertThat(screen.table()).isEqualTo(EARLIER);
  }

  @Test
  void theLoopRunsOverAPseudoTerminalAndUnpluggingPutsTheOldTableBack(@TempDir Path folder)
      throws Exception {
    Path port = folder.resolve("meter");
    Line far = MeterEmulator.of(MeterModel.LS100, screen);
    try (var terminal = new PseudoTerminal(port, far::write, () -> far.read(Duration.ZERO));
        OpenMeter meter = MeterSetup.of("ls100", port.toString()).open(Operator.ABSENT)) {
      assertThat(run(meter).calibrate(SETTINGS).after().getVerdict()).isEqualTo(Verdict.PASS);
      VideoLut calibrated = screen.table();
      assertThat(calibrated).isNotEqualTo(VideoLut.IDENTITY);
      progress =
          (stage, done, total) -> {
            if (stage.equals("Verifying") && done == 5) {
              terminal.unplug();
            }
          };
      assertThatThrownBy(() -> run(meter).calibrate(SETTINGS)).isInstanceOf(MeterException.class);
      assertThat(screen.table()).isSameAs(calibrated);
    }
  }

  @Test
  void aPersonIsAskedAgainOnlyWhereAJumpCouldHideAFlaw() {
    screen = gsdf(Flaws.TYPICAL);
    assertThat(
            run(meter(MeterModel.MANUAL))
                .verify(CalibrationTarget.CALIBRATION_TARGET_GSDF)
                .getVerdict())
        .isEqualTo(Verdict.PASS);
    assertThat(readings.get()).isBetween(19, 35);
  }

  @ParameterizedTest
  @CsvSource({
    "5, tg18-primary, 0.2, 22.22, PASSED",
    "5, tg18-primary, 0.3, 35.29, FAILED",
    "9, tg18-primary, 0.3, 35.29, FAILED",
    "9, tg270-diagnostic, 0.3, 17.65, PASSED"
  })
  void uniformityIsJudgedByThePolicysOwnFormula(
      int points, String policyId, double cornerLoss, double percent, TestStatus status) {
    screen = gsdf(new Flaws(0, MINUTES, QUICK, cornerLoss));
    options = new RunOptions(Duration.ZERO, points);
    policy = policyId;
    CheckResponse reply = verify();
    TestResult test =
        reply.getTestsList().stream()
            .filter(each -> each.getLimit().getMetric() == Metric.LUMINANCE_UNIFORMITY)
            .findFirst()
            .orElseThrow();
    assertThat(test.getValue()).isCloseTo(percent, within(0.01));
    assertThat(test.getStatus()).isEqualTo(status);
    assertThat(reply.getUniformityList())
        .hasSize(points == 5 ? 2 : 3)
        .allMatch(each -> each.getPoints() == points);
    CheckRequest.Builder again = CheckRequest.newBuilder().setPolicyId(policyId);
    again.getInputBuilder().setMeasurements(reply.getMeasurements());
    var compliance = ComplianceGrpc.newBlockingStub(SERVICES.channel());
    assertThat(compliance.check(again.build()).getTestsList()).isEqualTo(reply.getTestsList());
    again.getInputBuilder().getMeasurementsBuilder().clearReadings();
    assertThat(compliance.check(again.build()).getVerdict())
        .as("with no ramp")
        .isEqualTo(status == TestStatus.FAILED ? Verdict.FAIL : Verdict.INCOMPLETE);
    again.getInputBuilder().getMeasurementsBuilder().removeUniformity(0);
    assertThatThrownBy(() -> compliance.check(again.build()))
        .hasMessageContaining("needs the centre and the four corners");
  }

  private static Display distorted(DoubleUnaryOperator level) {
    return drive ->
        IdealPanel.GAMMA_2_2.show(
            Rgb.clamped(
                level.applyAsDouble(drive.red()),
                level.applyAsDouble(drive.green()),
                level.applyAsDouble(drive.blue())));
  }

  private static EmulatedScreen gsdf(Flaws flaws) {
    return new EmulatedScreen(IdealPanel.GSDF, 8, EXACT, flaws);
  }

  private double trueErrorPercent() {
    return 100
        * GrayResponse.of(
                IntStream.range(0, 18)
                    .mapToDouble(i -> screen.settled(Rgb.gray(i / 17.0)).y())
                    .toArray())
            .maxContrastError();
  }

  private CheckResponse verify() {
    return run().verify(CalibrationTarget.CALIBRATION_TARGET_GSDF);
  }

  private Meter meter(MeterModel model) {
    return model.connect(
        MeterEmulator.watching(
            model,
            () -> {
              readings.incrementAndGet();
              return between.apply(screen.look());
            }));
  }

  private CalibrationRun run() {
    return run(meter(MeterModel.CA410));
  }

  private CalibrationRun run(Meter meter) {
    return new CalibrationRun(
        screen,
        meter,
        true,
        SERVICES.channel(),
        CheckRequest.newBuilder().setPolicyId(policy).build(),
        progress,
        options);
  }
}
