package org.isolume.daemon.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.daemon.screen.ScreenException;
import org.isolume.daemon.status.LocalDisplayState;
import org.isolume.daemon.store.DisplayFolder;
import org.isolume.daemon.store.Spool;
import org.isolume.daemon.store.StoredTimes;
import org.isolume.daemon.store.VideoLuts;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.DaemonStatus;
import org.isolume.v1.DisplayFitness.Level;
import org.isolume.v1.EventAck;
import org.isolume.v1.LastLuminanceTest;
import org.isolume.v1.Verdict;
import org.isolume.v1.VideoLutState;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What cannot be watched is never a plain fit. */
class UnwatchedDisplayTest {
  private static final String KEY = "key";
  private static final VideoLut DIM = new VideoLut(List.of(Rgb.BLACK, Rgb.gray(0.8)));

  @TempDir Path data;
  private final List<VideoLut> loads = new ArrayList<>();
  private Optional<String> nightLight = Optional.empty();
  private Optional<String> wayland = Optional.empty();
  private boolean readable = true;
  private VideoLut readBack = VideoLut.IDENTITY;
  private Spool spool;
  private LutGuard guard;
  private DisplayFolder folder;

  @BeforeEach
  void open() {
    Object hardware =
        Proxy.newProxyInstance(
            Hardware.class.getClassLoader(),
            new Class<?>[] {Hardware.class},
            (proxy, method, args) ->
                switch (method.getName()) {
                  case "bypass", "interference" -> nightLight;
                  case "unwatched" -> wayland;
                  case "displays" -> List.of();
                  case "load" -> {
                    readBack = (VideoLut) args[1];
                    yield loads.add(readBack);
                  }
                  default ->
                      Optional.of(readBack)
                          .filter(table -> readable)
                          .orElseThrow(() -> new ScreenException("There is no video LUT."));
                });
    spool = new Spool(data.resolve("spool"));
    guard = new LutGuard((Hardware) hardware, data, spool);
    folder = new DisplayFolder(data, KEY);
  }

  @Test
  void aPassInARemoteSessionIsADoubtEvenWithNoCalibration() {
    pass();
    assertThat(level()).isEqualTo(Level.FIT);
    readable = false;
    assertThat(level()).isEqualTo(Level.DOUBTFUL);
    assertThat(state()).isEqualTo(VideoLutState.VIDEO_LUT_STATE_UNREADABLE);
  }

  @Test
  void nightLightIsADoubtWhileItIsOnAndAPassUnderItDoesNotOutlastIt() {
    calibrate();
    pass();
    nightLight = Optional.of("Night light is on.");
    assertThat(level()).isEqualTo(Level.DOUBTFUL);
    assertThat(readBack).isEqualTo(DIM);
    nightLight = Optional.empty();
    assertThat(level()).isEqualTo(Level.FIT);

    nightLight = Optional.of("Night light is on.");
    pass();
    nightLight = Optional.empty();
    assertThat(level()).isEqualTo(Level.UNFIT);
    pass();
    assertThat(level()).isEqualTo(Level.FIT);
  }

  @Test
  void underWaylandAProfileIsBelievedOnlyOnceAMeterHasVerifiedIt() {
    calibrate();
    pass();
    wayland = Optional.of("Wayland.");
    assertThat(level()).isEqualTo(Level.DOUBTFUL);
    assertThat(loads).containsExactly(DIM);
    assertThat(state()).isEqualTo(VideoLutState.VIDEO_LUT_STATE_UNREADABLE);
    pass();
    assertThat(level()).isEqualTo(Level.DOUBTFUL);
    assertThat(state()).isEqualTo(VideoLutState.VIDEO_LUT_STATE_LOADED);
    wayland = Optional.empty();
    assertThat(level()).as("back on X11").isEqualTo(Level.DOUBTFUL);
  }

  @Test
  void aDesktopWithNoVideoLutAtAllStillGetsItsVerdictWithADoubt() {
    wayland = Optional.of("macOS.");
    readable = false;
    pass();
    assertThat(level()).isEqualTo(Level.DOUBTFUL);
    assertThat(state()).isEqualTo(VideoLutState.VIDEO_LUT_STATE_UNCALIBRATED);
  }

  @Test
  void afterWakingTheTableIsLoadedWhateverIsReadBackAndWithNoAlarm() {
    calibrate();
    guard.check(KEY);
    guard.check(KEY);
    guard.loadAgain(KEY);
    guard.check(KEY);
    assertThat(loads).hasSize(2);
    readBack = VideoLut.IDENTITY;
    guard.loadAgain(KEY);
    guard.check(KEY);
    assertThat(loads).hasSize(3);
    assertThat(spool.after(EventAck.getDefaultInstance()).getEventsList()).hasSize(1);
  }

  private void calibrate() {
    folder.keep(
        BuildCalibrationResponse.newBuilder().addAllTable(VideoLuts.drives(DIM)).build(),
        "run",
        Instant.now());
  }

  private void pass() {
    folder.noteLastTest(
        LastLuminanceTest.newBuilder()
            .setFinishedAt(StoredTimes.toMessage(Instant.now()))
            .setVerdict(Verdict.PASS)
            .setCalibrationRunId(folder.calibration().isPresent() ? "run" : "")
            .setBypass(nightLight.orElse(""))
            .setUnwatched(wayland.isPresent())
            .build());
  }

  private VideoLutState state() {
    return guard.status(KEY).getState();
  }

  private Level level() {
    guard.check(KEY);
    return new LocalDisplayState(
            DaemonStatus.getDefaultInstance(),
            DaemonStatus.Display.newBuilder().setLut(guard.status(KEY)).build(),
            folder.lastTest().orElseThrow(),
            false,
            0,
            Duration.ZERO,
            Instant.now())
        .fitness()
        .getLevel();
  }
}
