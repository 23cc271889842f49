package org.isolume.daemon.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.daemon.config.ConfigFile;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.store.Claim;
import org.isolume.daemon.store.DisplayFolder;
import org.isolume.daemon.store.Spool;
import org.isolume.daemon.store.StoredTimes;
import org.isolume.daemon.store.VideoLuts;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.DriveLevel;
import org.isolume.v1.EventAck;
import org.isolume.v1.KnownDisplay;
import org.isolume.v1.LoadedCalibration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LutGuardTest {
  private static final VideoLut DIM = new VideoLut(List.of(Rgb.BLACK, Rgb.gray(0.8)));

  @TempDir Path data;
  private Hardware hardware;
  private Spool spool;
  private LutGuard guard;
  private String key;
  private DisplayFolder folder;

  @BeforeEach
  void open() {
    ConfigFile file = new ConfigFile();
    file.set("emulate", "gamma2.2");
    file.set("data", data.toString());
    Settings settings = Settings.of(file);
    hardware = new EmulatedHardware(settings, settings.emulation());
    spool = new Spool(data.resolve("spool"));
    guard = new LutGuard(hardware, data, spool);
    key = hardware.displays().get(0).getKey();
    folder = new DisplayFolder(data, key);
  }

  @Test
  void theCalibrationIsLoadedAtLoginWithoutAnAlarm() {
    calibrate(CalibrationTarget.CALIBRATION_TARGET_GSDF);
    guard.check(key);
    guard.check(key);
    assertThat(VideoLuts.holds(hardware.table(key), DIM)).isTrue();
    assertThat(reported()).containsExactly("LOADED");
  }

  @Test
  void anOverwrittenTableIsRestoredAndReported() {
    calibrate(CalibrationTarget.CALIBRATION_TARGET_GSDF);
    guard.check(key);
    hardware.load(key, VideoLut.IDENTITY);
    guard.check(key);
    assertThat(VideoLuts.holds(hardware.table(key), DIM)).isTrue();
    assertThat(reported()).containsExactly("LOADED", "CHANGED", "LOADED");
  }

  @Test
  void aTableThatIsFoughtOverCountsAsChangedUntilItHasHeld() {
    calibrate(CalibrationTarget.CALIBRATION_TARGET_GSDF);
    for (int i = 0; i < 20; i++) {
      hardware.load(key, VideoLut.IDENTITY);
      guard.check(key);
      guard.check(key);
    }
    assertThat(reported()).containsExactly("LOADED", "CHANGED", "LOADED", "CHANGED");
    IntStream.range(0, 12).forEach(i -> guard.check(key));
    assertThat(reported()).hasSize(5).endsWith("LOADED");
  }

  @Test
  void anotherProgramsTableIsWatchedFromItsTestOnButNeverTouched() {
    folder.noteTested(DIM);
    hardware.load(key, DIM);
    guard.check(key);
    hardware.load(key, VideoLut.IDENTITY);
    guard.check(key);
    assertThat(VideoLuts.holds(hardware.table(key), VideoLut.IDENTITY)).isTrue();
    assertThat(reported()).containsExactly("UNCALIBRATED", "CHANGED");
  }

  @Test
  void theCsdfKeepsTheVideoLutLinear() {
    calibrate(CalibrationTarget.CALIBRATION_TARGET_CSDF);
    hardware.load(key, DIM);
    guard.check(key);
    assertThat(VideoLuts.holds(hardware.table(key), VideoLut.IDENTITY)).isTrue();
    assertThat(guard.status(key).getDetail()).contains("CLUT service");
  }

  @Test
  void aRunIsLeftAloneButItsTableIsUndoneIfItIsKilled() {
    try (Claim run = folder.claim()) {
      folder.noteRollback(DIM);
      guard.check(key);
      assertThat(VideoLuts.holds(hardware.table(key), VideoLut.IDENTITY)).isTrue();
    }
    guard.check(key);
    assertThat(VideoLuts.holds(hardware.table(key), DIM)).isTrue();
    assertThat(reported()).containsExactly("UNCALIBRATED");
  }

  @Test
  void centralQasCalibrationReplacesOnlyAnOlderOne() {
    calibrate(CalibrationTarget.CALIBRATION_TARGET_GSDF);
    LoadedCalibration.Builder theirs =
        folder.calibration().orElseThrow().toBuilder().setRunId("theirs");
    folder.remember(
        KnownDisplay.newBuilder()
            .setCalibration(theirs.setMadeAt(StoredTimes.toMessage(Instant.EPOCH)))
            .build());
    assertThat(folder.calibration().orElseThrow().getRunId()).isEqualTo("ours");
    theirs.setMadeAt(StoredTimes.toMessage(Instant.now().plusSeconds(1)));
    folder.remember(
        KnownDisplay.newBuilder()
            .setCalibration(theirs.clone().addTable(gray(Double.NaN)))
            .build());
    assertThat(folder.calibration().orElseThrow().getRunId()).isEqualTo("ours");
    folder.remember(KnownDisplay.newBuilder().setCalibration(theirs).build());
    assertThat(folder.calibration().orElseThrow().getRunId()).isEqualTo("theirs");
  }

  private void calibrate(CalibrationTarget target) {
    folder.keep(
        BuildCalibrationResponse.newBuilder()
            .setSettings(CalibrationSettings.newBuilder().setTarget(target))
            .addTable(gray(0))
            .addTable(gray(0.8))
            .build(),
        "ours",
        Instant.now());
  }

  private static DriveLevel gray(double level) {
    return DriveLevel.newBuilder().setRed(level).setGreen(level).setBlue(level).build();
  }

  private List<String> reported() {
    return spool.after(EventAck.getDefaultInstance()).getEventsList().stream()
        .map(event -> event.getLut().getState().name().replace("VIDEO_LUT_STATE_", ""))
        .toList();
  }
}
