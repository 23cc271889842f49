package org.isolume.daemon.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Point;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.isolume.core.calibration.VideoLut;
import org.isolume.daemon.ddc.DdcTarget;
import org.isolume.daemon.ddc.MonitorControl;
import org.isolume.daemon.ddc.SettingsMessages;
import org.isolume.daemon.store.Claim;
import org.isolume.daemon.store.DisplayFolder;
import org.isolume.daemon.store.Spool;
import org.isolume.daemon.store.StoredTimes;
import org.isolume.daemon.store.VideoLuts;
import org.isolume.testing.StandInMonitor;
import org.isolume.v1.AttachedDisplay;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.EventAck;
import org.isolume.v1.LastLuminanceTest;
import org.isolume.v1.MonitorSettings;
import org.isolume.v1.VideoLutState;
import org.isolume.v1.WorkstationEvent;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SettingsWatchTest {
  private static final String KEY = "key";

  @TempDir Path data;
  private StandInMonitor monitor;
  private Hardware hardware;
  private Spool spool;
  private LutGuard guard;
  private SettingsWatch watch;
  private DisplayFolder folder;
  private int pointer;
  private boolean asleep;
  private Optional<String> bypass = Optional.empty();

  @BeforeEach
  void open() throws IOException {
    monitor = new StandInMonitor(data);
    MonitorControl control =
        MonitorControl.byDdcutil(
            monitor.program().toString(),
            new DdcTarget("", "", "", "screen", Set.of("screen"), true));
    hardware =
        (Hardware)
            java.lang.reflect.Proxy.newProxyInstance(
                Hardware.class.getClassLoader(),
                new Class<?>[] {Hardware.class},
                (proxy, method, args) ->
                    switch (method.getName()) {
                      case "control" -> Optional.of(control);
                      case "pointer" -> Optional.of(new Point(pointer, 0));
                      case "bypass" -> bypass;
                      case "interference", "unwatched" -> Optional.empty();
                      case "isAsleep" -> asleep;
                      case "displays" ->
                          List.of(
                              AttachedDisplay.newBuilder()
                                  .setKey(KEY)
                                  .setSerialAmbiguous(true)
                                  .build());
                      default -> VideoLut.IDENTITY;
                    });
    spool = new Spool(data.resolve("spool"));
    guard = new LutGuard(hardware, data, spool);
    watch = new SettingsWatch(hardware, data, spool, guard);
    folder = new DisplayFolder(data, KEY);
    folder.noteLastTest(
        LastLuminanceTest.newBuilder()
            .setMonitorSettings(MonitorSettings.newBuilder().setBrightness(100))
            .build());
  }

  @Test
  void aChangeIsReportedOnceAndOutlastsBeingTurnedBack() {
    watch.check(KEY);
    monitor.write("C0", "C 1205 1");
    watch.check(KEY);
    assertThat(change()).isEmpty();
    monitor.turnTo(60);
    watch.check(KEY);
    watch.check(KEY);
    monitor.turnTo(100);
    watch.check(KEY);
    assertThat(events())
        .map(it -> it.getMonitorSettings().getBrightness())
        .containsExactly(100, 60, 100);
    assertThat(change()).isEqualTo("brightness from 100 to 60");
  }

  @Test
  void hoursOfUseTellAMonitorFromItsTwin() {
    for (int hours : new int[] {1000, 1024, 990, 1100}) {
      folder.noteLastTest(
          LastLuminanceTest.newBuilder()
              .setFinishedAt(StoredTimes.toMessage(Instant.now().minus(Duration.ofDays(1))))
              .setMonitorSettings(MonitorSettings.newBuilder().setHoursOfUse(1000))
              .build());
      monitor.write("C0", "C " + hours + " 0");
      watch.check(KEY);
      assertThat(change().contains("another monitor"))
          .as("%s", hours)
          .isEqualTo(hours == 990 || hours == 1100);
    }
    assertThat(events()).filteredOn(it -> !it.getMonitorSettings().hasBrightness()).hasSize(4);
  }

  @Test
  void aSettingThatTheTestLackedIsWatchedFromWhenItIsFirstRead() {
    watch.check(KEY);
    monitor.write("14", "SNC x05");
    watch.check(KEY);
    assertThat(change()).isEqualTo("preset from 11 to 5");
  }

  @Test
  void aRunIsLeftAloneButItsBrightnessIsUndoneIfItIsKilled() {
    try (Claim run = folder.claim()) {
      folder.noteBrightnessRollback(100);
      monitor.turnTo(40);
      watch.check(KEY);
      assertThat(monitor.calls()).isEmpty();
    }
    watch.check(KEY);
    assertThat(monitor.brightness()).isEqualTo(100);
    assertThat(change()).isEmpty();
  }

  @Test
  void aMuteMonitorThatWasTurnedByHandCountsAsChanged() {
    monitor.set(StandInMonitor.Quirk.MUTE, true);
    folder.noteBrightnessUnknown(true);
    watch.poll(KEY);
    watch.poll(KEY);
    assertThat(events()).hasSize(2);
    assertThat(
            SettingsMessages.change(
                events().get(0).getMonitorSettings(), events().get(1).getMonitorSettings()))
        .isNotEmpty();
    assertThat(change()).isNotEmpty();
    assertThat(watch.latest(KEY).problem()).contains("does not answer");
  }

  @Test
  void silenceIsReportedOnlyWhileSomeoneIsAtWorkAndEndsWithTheNextAnswer() {
    watch.check(KEY);
    monitor.set(StandInMonitor.Quirk.MUTE, true);
    for (int check = 0; check < 16; check++) {
      watch.check(KEY);
    }
    assertThat(events()).as("asleep").hasSize(1);
    for (pointer = 1; pointer <= 16; pointer++) {
      watch.check(KEY);
    }
    monitor.set(StandInMonitor.Quirk.MUTE, false);
    watch.check(KEY);
    assertThat(events())
        .map(it -> it.getMonitorSettings().getNotAnswering())
        .containsExactly(false, true, false);
    assertThat(change()).isEmpty();
  }

  @Test
  void aSleepingMonitorIsLeftAloneAndASilentOneIsAskedLessAndLess() {
    watch.poll(KEY);
    int calls = monitor.calls().size();
    asleep = true;
    watch.poll(KEY);
    assertThat(monitor.calls()).hasSize(calls);
    assertThat(watch.latest(KEY).problem()).contains("asleep");

    asleep = false;
    monitor.write("D6", "SNC x04");
    watch.poll(KEY);
    calls = monitor.calls().size();
    for (int poll = 0; poll < 44; poll++) {
      watch.poll(KEY);
    }
    assertThat(monitor.calls().stream().skip(calls))
        .hasSize(5)
        .allMatch(call -> call.startsWith("getvcp D6 --"));

    monitor.write("D6", "SNC x01");
    watch.poll(KEY);
    monitor.set(StandInMonitor.Quirk.MUTE, true);
    for (int poll = 0; poll < 9; poll++) {
      watch.poll(KEY);
    }
    monitor.set(StandInMonitor.Quirk.MUTE, false);
    pointer++;
    watch.poll(KEY);
    assertThat(watch.latest(KEY).problem()).as("with someone back at work").isEmpty();
  }

  @Test
  void hdrSwitchedOnSinceTheTestIsAChangeThoughTheRampReadsBack() {
    bypass = Optional.of("HDR is on.");
    guard.check(KEY);
    assertThat(guard.status(KEY).getState()).isEqualTo(VideoLutState.VIDEO_LUT_STATE_CHANGED);

    folder.noteLastTest(LastLuminanceTest.newBuilder().setBypass("HDR is on.").build());
    guard.check(KEY);
    assertThat(guard.status(KEY).getState())
        .as("tested so")
        .isEqualTo(VideoLutState.VIDEO_LUT_STATE_UNREADABLE);

    folder.keep(
        BuildCalibrationResponse.newBuilder()
            .addAllTable(VideoLuts.drives(VideoLut.IDENTITY))
            .build(),
        "run",
        Instant.now());
    guard.check(KEY);
    assertThat(guard.status(KEY).getState())
        .as("with a calibration")
        .isEqualTo(VideoLutState.VIDEO_LUT_STATE_CHANGED);
    bypass = Optional.empty();
    folder.noteLastTest(LastLuminanceTest.getDefaultInstance());
    guard.check(KEY);
    assertThat(guard.status(KEY).getState()).isEqualTo(VideoLutState.VIDEO_LUT_STATE_LOADED);
  }

  private String change() {
    return folder.lastTest().orElseThrow().getSettingsChange();
  }

  private List<WorkstationEvent> events() {
    return spool.after(EventAck.getDefaultInstance()).getEventsList();
  }
}
