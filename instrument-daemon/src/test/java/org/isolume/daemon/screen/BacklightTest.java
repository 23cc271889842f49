package org.isolume.daemon.screen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.core.display.IdealPanel;
import org.isolume.core.qa.GrayResponse;
import org.isolume.daemon.ddc.Backlight;
import org.isolume.daemon.ddc.DdcTarget;
import org.isolume.daemon.ddc.MonitorControl;
import org.isolume.daemon.emulator.EmulatedScreen;
import org.isolume.daemon.emulator.MeterEmulator;
import org.isolume.daemon.meter.MeterSetup;
import org.isolume.daemon.meter.OpenMeter;
import org.isolume.daemon.run.CalibrationRun;
import org.isolume.daemon.run.Progress;
import org.isolume.daemon.run.Screen;
import org.isolume.daemon.store.DisplayFolder;
import org.isolume.services.compliance.check.ComplianceService;
import org.isolume.services.profile.ProfileService;
import org.isolume.testing.InProcessServices;
import org.isolume.testing.StandInMonitor;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.CieXy;
import org.isolume.v1.ProfileKind;
import org.isolume.v1.Verdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Whole runs on an emulated panel of 600 cd/m², whose backlight is a stand-in monitor's. */
class BacklightTest implements Screen, Backlight {
  private static final InProcessServices SERVICES =
      new InProcessServices(new ComplianceService(), new ProfileService());

  @TempDir Path data;
  private final List<String> guidance = new ArrayList<>();
  private final EmulatedScreen panel =
      new EmulatedScreen(IdealPanel.GAMMA_2_2, 8, EmulatedScreen.Noise.TYPICAL);
  private StandInMonitor monitor;
  private SettingsTrial trial;
  private DisplayFolder folder;
  private Progress progress = Progress.NONE;
  private boolean lightFollows = true;

  @ParameterizedTest
  @EnumSource(names = {"BUSY", "GARBLED", "COARSE"})
  void whiteIsReachedByTheBacklightAndTheTableKeepsItsLevels(StandInMonitor.Quirk quirk)
      throws IOException {
    CheckResponse after = calibrate(white(400), quirk).after();

    assertThat(seen(1)).isCloseTo(400, within(8.0));
    assertThat(
            GrayResponse.of(IntStream.range(0, 18).mapToDouble(i -> seen(i / 17.0)).toArray())
                .maxContrastError())
        .isLessThan(0.05);
    assertThat(255 * table().apply(Rgb.WHITE).green())
        .isGreaterThan(quirk == StandInMonitor.Quirk.COARSE ? 245 : 251);
    assertThat(after.getVerdict()).isEqualTo(Verdict.PASS);
    assertThat(String.join(" ", after.getMeasurements().getNotesList()))
        .contains(
            "set from 100 to " + monitor.brightness(),
            "by DDC/CI: brightness " + monitor.brightness());
    assertThat(folder.brightnessRollback()).isEmpty();
    assertThat(guidance).isEmpty();
  }

  @Test
  void aWhitePointIsLeftTheLightThatItCosts() throws IOException {
    CalibrationRun.Result result =
        calibrate(
            white(300)
                .clearProfileKind()
                .setGrid(9)
                .setWhitePoint(CieXy.newBuilder().setX(0.3457).setY(0.3585)));
    assertThat(result.calibration().getMaxLuminance()).isCloseTo(300, within(6.0));
    assertThat(600 * monitor.backlight()).isBetween(340.0, 375.0);
  }

  @Test
  void aRunThatFailsRestoresTheBrightness() throws IOException {
    assertThat(calibrate(white(120)).after().getVerdict()).isEqualTo(Verdict.FAIL);
    assertThat(monitor.calls()).anyMatch(call -> call.matches("setvcp 10 1\\d .*"));
    assertThat(monitor.brightness()).isEqualTo(100).isEqualTo(trial.settings().getBrightness());
  }

  @Test
  void aSettingThatChangesDuringTheRunEndsIt() {
    progress =
        (phase, done, total) -> {
          if (phase.equals("Verifying")) {
            monitor.write("12", "C 51 100");
          }
        };
    assertThatThrownBy(() -> calibrate(white(400))).hasMessageContaining("contrast from 50 to 51");
    assertThat(monitor.brightness()).isEqualTo(100);
  }

  @ParameterizedTest
  @EnumSource(names = {"MUTE", "LOCKED"})
  void whereTheMonitorWillNotAPersonIsGuidedByALiveReading(StandInMonitor.Quirk quirk)
      throws IOException {
    assertThat(calibrate(white(400), quirk).after().getVerdict()).isEqualTo(Verdict.PASS);
    assertThat(guidance.get(0)).containsPattern("Now (59|60)\\d cd/m²: turn it down");
    assertThat(seen(1)).isCloseTo(400, within(8.0));
    assertThat(600 * monitor.backlight()).isLessThan(410);
    assertThat(folder.isBrightnessUnknown()).isFalse();
  }

  @Test
  void aFailureAfterAMuteMonitorWasTurnedByHandIsRemembered() throws IOException {
    assertThat(calibrate(white(130), StandInMonitor.Quirk.MUTE).after().getVerdict())
        .isEqualTo(Verdict.FAIL);
    assertThat(folder.isBrightnessUnknown()).isTrue();
  }

  @Test
  void aBrightnessThatDoesNotMoveTheLightIsPutBackAndNobodyIsWaitedForLong() throws IOException {
    lightFollows = false;
    CalibrationRun.Result result = calibrate(white(400));
    assertThat(guidance.get(0)).contains("its light does not follow");
    assertThat(monitor.brightness()).isEqualTo(100);
    assertThat(result.calibration().getMaxLuminance()).isCloseTo(400, within(8.0));
  }

  private static CalibrationSettings.Builder white(double luminance) {
    return CalibrationSettings.newBuilder()
        .setMaxLuminance(luminance)
        .setGrid(2)
        .setProfileKind(ProfileKind.PROFILE_KIND_MONOCHROME);
  }

  private CalibrationRun.Result calibrate(
      CalibrationSettings.Builder settings, StandInMonitor.Quirk... quirks) throws IOException {
    monitor = new StandInMonitor(data, quirks);
    folder = new DisplayFolder(data, "key");
    DdcTarget target = new DdcTarget("", "", "", "screen", Set.of("screen"), true);
    try (SettingsTrial opened =
            new SettingsTrial(
                MonitorControl.byDdcutil(monitor.program().toString(), target), folder);
        OpenMeter meter =
            MeterEmulator.open(MeterSetup.of("ca410", ""), () -> panel.look().times(share()))) {
      trial = opened;
      return new CalibrationRun(
              this, meter, true, SERVICES.channel(), CheckRequest.getDefaultInstance(), progress)
          .allowBacklight()
          .calibrate(settings.build());
    }
  }

  private double share() {
    return lightFollows ? monitor.backlight() : 1;
  }

  private double seen(double gray) {
    return panel.settled(Rgb.gray(gray)).y() * share();
  }

  /** The person does as the screen says, a step at a time, if the control does anything. */
  @Override
  public boolean guide(String text, Duration time) {
    trial.handOver();
    guidance.add(text);
    panel.pause(time);
    if (lightFollows && !text.contains("that is right")) {
      monitor.turnTo(monitor.brightness() + (text.contains("turn it down") ? -1 : 1));
    }
    return text.contains("that is right");
  }

  @Override
  public Backlight.Setting setting() {
    return trial.brightness();
  }

  @Override
  public int set(int value) {
    return trial.setBrightness(value);
  }

  @Override
  public Optional<Backlight> backlight() {
    return Optional.of(this);
  }

  @Override
  public void requireSameSettings() {
    trial.requireSame();
  }

  @Override
  public void keep(BuildCalibrationResponse calibration) {
    trial.keep();
  }

  @Override
  public void restore(VideoLut previous) {
    trial.restore();
    load(previous);
  }

  @Override
  public List<String> notes() {
    return List.of(trial.note());
  }

  @Override
  public void show(Rgb pixel) {
    panel.show(pixel);
  }

  @Override
  public void pause(Duration time) {
    panel.pause(time);
  }

  @Override
  public Duration clock() {
    return panel.clock();
  }

  @Override
  public VideoLut table() {
    return panel.table();
  }

  @Override
  public void load(VideoLut table) {
    panel.load(table);
  }
}
