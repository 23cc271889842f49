package org.isolume.daemon.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.core.display.IdealPanel;
import org.isolume.core.qa.GrayResponse;
import org.isolume.daemon.config.ConfigFile;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.store.Claim;
import org.isolume.daemon.store.DisplayFolder;
import org.isolume.daemon.store.Spool;
import org.isolume.services.compliance.check.ComplianceService;
import org.isolume.services.profile.ProfileService;
import org.isolume.testing.InProcessServices;
import org.isolume.testing.OfficeDay;
import org.isolume.v1.CalibrateTask;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.ComplianceGrpc;
import org.isolume.v1.DaemonTask;
import org.isolume.v1.DerivedTable;
import org.isolume.v1.EventAck;
import org.isolume.v1.KnownDisplay;
import org.isolume.v1.LastLuminanceTest;
import org.isolume.v1.Policy;
import org.isolume.v1.ProfileKind;
import org.isolume.v1.Verdict;
import org.isolume.v1.VideoLutState;
import org.isolume.v1.VideoLutStatus;
import org.isolume.v1.WorkstationEvent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A calibrated panel in an office, in simulated time: each reading of the room is ten seconds. */
class RoomFollowerTest {
  private static final InProcessServices SERVICES =
      new InProcessServices(new ComplianceService(), new ProfileService());
  private static final String OFFICE_POLICY = "din6868-157-fluoroscopy-ct-rk3";

  @TempDir Path data;
  private final List<String> notices = new ArrayList<>();
  private Hardware hardware;
  private Spool spool;
  private LutGuard guard;
  private RoomFollower follower;
  private DisplayFolder folder;
  private String key;

  @ParameterizedTest
  @ValueSource(longs = {1, 2})
  void overAnOfficeDayTheContrastHoldsWithFewChanges(long seed) {
    calibrate(OFFICE_POLICY, 100);
    double[] fixed = grays();
    double[] day = OfficeDay.lux(seed);
    double[] grays = fixed;
    int good = 0;
    int fixedGood = 0;
    for (double lux : day) {
      good += contrastError(grays, lux) <= 0.1 ? 1 : 0;
      fixedGood += contrastError(fixed, lux) <= 0.1 ? 1 : 0;
      int before = notices.size();
      follower.follow(key, lux);
      grays = notices.size() == before ? grays : grays();
    }

    assertThat(good / (double) day.length).isGreaterThanOrEqualTo(0.99);
    assertThat(fixedGood).isLessThan(good);
    assertThat(notices).hasSizeBetween(1, 12);
    assertThat(reported())
        .as("each change is recorded, and none as an overwritten table")
        .allMatch(it -> it.getState() != VideoLutState.VIDEO_LUT_STATE_CHANGED)
        .filteredOn(VideoLutStatus::hasDerived)
        .hasSameSizeAs(notices)
        .allMatch(it -> it.getDerived().getPredicted() == Verdict.PASS);
  }

  @Test
  void aShadowChangesNothingAndALampDoesAndTheNewTableIsGuarded() {
    calibrate(OFFICE_POLICY, 50);
    stay(180, 1);
    stay(50, 40);
    assertThat(notices).isEmpty();

    stay(180, 3);
    assertThat(notices).singleElement().asString().contains("180 lux");
    double[] rebuilt = grays();
    assertThat(contrastError(rebuilt, 180)).isLessThan(0.075);
    DerivedTable derived = guard.status(key).getDerived();

    hardware.load(key, VideoLut.IDENTITY);
    LutGuard afterLogin = new LutGuard(hardware, data, spool);
    afterLogin.check(key);
    assertThat(grays()).isEqualTo(rebuilt);
    assertThat(afterLogin.status(key).getDerived()).isEqualTo(derived);
  }

  @Test
  void aTableThatWouldFailThePolicyIsNotLoaded() {
    calibrate("tg18-primary", 10);
    double[] before = grays();
    assertThatThrownBy(() -> stay(150, 3))
        .hasMessageContaining("not predicted to pass")
        .hasMessageContaining("ambient ratio");
    assertThat(grays()).isEqualTo(before);
  }

  @Test
  void ageingThatTheLastTestFoundCountsAgainstThePrediction() {
    calibrate(OFFICE_POLICY, 50);
    LastLuminanceTest.Builder test = folder.lastTest().orElseThrow().toBuilder();
    test.getMeasurementsBuilder().getReadingsBuilderList().stream()
        .filter(it -> it.getDrive().getGreen() > 0.5 && it.getDrive().getGreen() < 0.6)
        .forEach(it -> it.setLuminance(1.12 * it.getLuminance()));
    folder.noteLastTest(test.build());
    assertThatThrownBy(() -> stay(180, 3)).hasMessageContaining("contrast error");
    assertThat(notices).isEmpty();
  }

  @Test
  void nothingFollowsDuringARunOrAfterAChangeOfSettings() {
    calibrate(OFFICE_POLICY, 50);
    try (Claim run = folder.claim()) {
      stay(180, 4);
    }
    assertThat(notices).isEmpty();
    stay(180, 10);
    assertThat(notices).as("once the run has ended").hasSize(1);

    folder.noteLastTest(
        folder.lastTest().orElseThrow().toBuilder().setSettingsChange("brightness").build());
    assertThatThrownBy(() -> stay(50, 4)).hasMessageContaining("settings have changed");
  }

  @Test
  void aNewPolicyJudgesTheLoadedTableAgain() {
    calibrate(OFFICE_POLICY, 50);
    stay(180, 3);
    CheckRequest.Builder request = CheckRequest.newBuilder().setPolicyId("tg18-primary");
    request.getInputBuilder().setMeasurements(folder.lastTest().orElseThrow().getMeasurements());
    Policy strict =
        ComplianceGrpc.newBlockingStub(SERVICES.channel()).check(request.build()).getPolicy();
    folder.remember(KnownDisplay.newBuilder().setPolicy(strict).build());
    stay(180, 1);
    assertThat(guard.status(key).getDerived())
        .extracting(DerivedTable::getPolicyId, DerivedTable::getPredicted)
        .containsExactly("tg18-primary", Verdict.FAIL);
  }

  private void calibrate(String policy, int lux) {
    ConfigFile file = new ConfigFile();
    Map.of(
            "emulate",
            "gamma2.2",
            "data",
            data.toString(),
            "emulate-lux",
            "" + lux,
            "reflection",
            "0.01",
            "follow-room",
            "true",
            "policy",
            policy,
            "emulate-reading-seconds",
            "0")
        .forEach(file::set);
    Settings settings = Settings.of(file);
    hardware = new EmulatedHardware(settings, settings.emulation());
    spool = new Spool(data.resolve("spool"));
    guard = new LutGuard(hardware, data, spool);
    key = hardware.displays().get(0).getKey();
    folder = new DisplayFolder(data, key);
    follower =
        new RoomFollower(settings, guard, SERVICES.channel(), (display, text) -> notices.add(text));
    RunExecutor runs =
        new RunExecutor(
            settings,
            hardware,
            new TaskState(spool),
            guard,
            new SettingsWatch(hardware, data, spool, guard),
            new RoomWatch(hardware, settings, spool),
            SERVICES.channel());
    CalibrationSettings quick =
        CalibrationSettings.newBuilder()
            .setProfileKind(ProfileKind.PROFILE_KIND_MONOCHROME)
            .setGrid(2)
            .build();
    runs.perform(
        DaemonTask.newBuilder()
            .setDisplayKey(key)
            .setCalibrate(CalibrateTask.newBuilder().setSettings(quick))
            .build(),
        new ScreenLease("", "", () -> {}),
        event -> {});
    assertThat(guard.status(key).getState()).isEqualTo(VideoLutState.VIDEO_LUT_STATE_LOADED);
  }

  private void stay(double lux, int readings) {
    IntStream.range(0, readings).forEach(i -> follower.follow(key, lux));
  }

  private double[] grays() {
    VideoLut table = hardware.table(key);
    return IntStream.range(0, 18)
        .mapToDouble(i -> IdealPanel.GAMMA_2_2.show(table.apply(Rgb.gray(i / 17.0)).rounded(8)).y())
        .toArray();
  }

  private static double contrastError(double[] emitted, double lux) {
    return GrayResponse.of(Arrays.stream(emitted).map(own -> own + 0.01 * lux).toArray())
        .maxContrastError();
  }

  private List<VideoLutStatus> reported() {
    return spool.after(EventAck.getDefaultInstance()).getEventsList().stream()
        .filter(WorkstationEvent::hasLut)
        .map(WorkstationEvent::getLut)
        .toList();
  }
}
