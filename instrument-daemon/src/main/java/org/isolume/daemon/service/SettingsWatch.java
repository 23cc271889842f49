package org.isolume.daemon.service;

import java.awt.Point;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.isolume.daemon.ddc.DdcException;
import org.isolume.daemon.ddc.MonitorControl;
import org.isolume.daemon.ddc.SettingsMessages;
import org.isolume.daemon.screen.Desktop;
import org.isolume.daemon.store.Claim;
import org.isolume.daemon.store.DisplayFolder;
import org.isolume.daemon.store.Spool;
import org.isolume.daemon.store.StoredTimes;
import org.isolume.v1.LastLuminanceTest;
import org.isolume.v1.MonitorSettings;
import org.isolume.v1.WorkstationEvent;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads each monitor's own settings by DDC/CI, and reports a change. It leaves a monitor alone
 * while a run has it, and writes only to undo what a killed run left.
 *
 * <p>{@link #check} and {@link #ranWith} hold this object's monitor, so a reading from before a run
 * is never reported after it. The getters do not wait for them.
 */
final class SettingsWatch {
  private static final Logger LOG = LoggerFactory.getLogger(SettingsWatch.class);

  /** Stands for a brightness that has changed on a monitor that cannot say so. */
  private static final String UNREAD_CHANGE = "brightness changes that were not read back";

  private static final String OTHER_MONITOR = "hours of use that are another monitor's";

  /** For a counter that is saved only now and then, and for a clock that is a little out. */
  private static final int HOURS_SLACK = 2;

  /** A monitor that has long been silent is asked at only every so many checks. */
  private static final int MUTE_EVERY = 15;

  /** Central QA is told once a monitor has been silent at so many checks with someone at work. */
  private static final int SILENT_CHECKS = 15;

  private final Hardware hardware;
  private final Path data;
  private final Spool spool;
  private final LutGuard guard;
  private final Map<String, MonitorSettings> reported = new HashMap<>();
  private final Map<String, Integer> unanswered = new HashMap<>();
  private final Map<String, Silence> silences = new HashMap<>();
  private final Map<String, Reading> latest = new ConcurrentHashMap<>();

  /** What a monitor last answered, or why it did not. */
  record Reading(@Nullable MonitorSettings settings, String problem) {}

  /** Where the pointer was at a silent monitor's last check, and at how many it had moved. */
  private record Silence(Point pointer, int checksInUse) {}

  SettingsWatch(Hardware hardware, Path data, Spool spool, LutGuard guard) {
    this.hardware = hardware;
    this.data = data;
    this.spool = spool;
    this.guard = guard;
  }

  Reading latest(String key) {
    return latest.getOrDefault(key, new Reading(null, ""));
  }

  /**
   * As {@link #check}, but not while the monitors sleep, and seldom for one that has never answered
   * or has fallen silent: some stay black for as long as they are polled.
   */
  synchronized void poll(String key) {
    if (hardware.isAsleep()) {
      latest.put(key, new Reading(null, String.valueOf(DdcException.asleep().getMessage())));
      unanswered.remove(key);
      return;
    }
    DisplayFolder folder = new DisplayFolder(data, key);
    boolean answered =
        reported.containsKey(key)
            || folder.lastTest().filter(LastLuminanceTest::hasMonitorSettings).isPresent();
    int polls = unanswered.merge(key, 1, Integer::sum);
    boolean due =
        polls % MUTE_EVERY == 1
            || (answered
                && ((polls < MUTE_EVERY && Integer.bitCount(polls) == 1) || isWanted(key)));
    if (due || folder.isBrightnessUnknown()) {
      check(key);
    }
  }

  /** Whether someone is at work, and the monitor's silence has not been reported yet. */
  private boolean isWanted(String key) {
    Silence silence = silences.get(key);
    return silence != null
        && silence.checksInUse() < SILENT_CHECKS
        && !hardware.pointer().orElse(silence.pointer()).equals(silence.pointer());
  }

  synchronized void check(String key) {
    Optional<MonitorControl> control = hardware.control(key);
    if (guard.isInUse(key)) {
      unanswered.remove(key);
      return;
    }
    DisplayFolder folder = new DisplayFolder(data, key);
    if (control.isEmpty()) {
      noteSilence(key, folder);
      return;
    }
    try {
      if (folder.brightnessRollback().isPresent()) {
        restore(control.orElseThrow(), folder);
      }
      MonitorSettings now = control.orElseThrow().poll();
      unanswered.remove(key);
      if (!guard.isInUse(key)) {
        latest.put(key, new Reading(now, ""));
        silences.remove(key);
        report(key, folder, now);
      }
    } catch (DdcException e) {
      latest.put(key, new Reading(null, String.valueOf(e.getMessage())));
      noteSilence(key, folder);
    }
    if (folder.isBrightnessUnknown() && !guard.isInUse(key)) {
      appendChange(key, UNREAD_CHANGE);
      noteChange(key, folder, "the brightness, in a calibration that did not pass");
      folder.noteBrightnessUnknown(false);
    }
  }

  /** Records a run's end, which carries these settings to central QA itself. */
  synchronized WorkstationEvent ranWith(
      String key, MonitorSettings left, Supplier<WorkstationEvent> record) {
    WorkstationEvent finished = record.get();
    if (!left.equals(MonitorSettings.getDefaultInstance())) {
      silences.remove(key);
      reported.merge(key, left, SettingsMessages::merged);
      latest.put(key, new Reading(left, ""));
    }
    return finished;
  }

  /** A sleeping monitor is silent too, but does not stay asleep while the pointer moves. */
  private void noteSilence(String key, DisplayFolder folder) {
    if (folder.lastTest().filter(LastLuminanceTest::hasMonitorSettings).isEmpty()) {
      return;
    }
    Point pointer = hardware.pointer().orElse(null);
    if (pointer == null) {
      return;
    }
    Silence before = silences.computeIfAbsent(key, unused -> new Silence(pointer, 0));
    if (pointer.equals(before.pointer())) {
      return;
    }
    int checks = before.checksInUse() + 1;
    silences.put(key, new Silence(pointer, checks));
    if (checks == SILENT_CHECKS) {
      LOG.warn("{}: The monitor has stopped giving its settings.", key);
      append(key, MonitorSettings.newBuilder().setNotAnswering(true).build());
      // Its next answer is then news, even if nothing has changed.
      reported.remove(key);
    }
  }

  private static void restore(MonitorControl control, DisplayFolder folder) {
    Optional<Claim> claim = folder.tryClaim();
    if (claim.isPresent()) {
      try (Claim held = claim.orElseThrow()) {
        Desktop.restoreBrightness(control, folder);
      }
    }
  }

  private void report(String key, DisplayFolder folder, MonitorSettings now) {
    MonitorSettings before = reported.getOrDefault(key, MonitorSettings.getDefaultInstance());
    MonitorSettings all = SettingsMessages.merged(before, now);
    if (!withoutHours(all).equals(withoutHours(before))) {
      append(key, now);
    }
    reported.put(key, all);
    noteSwap(key, folder, now);
    folder
        .lastTest()
        .ifPresent(
            test -> {
              MonitorSettings filled = SettingsMessages.merged(now, test.getMonitorSettings());
              if (!filled.equals(test.getMonitorSettings())) {
                folder.noteLastTest(test.toBuilder().setMonitorSettings(filled).build());
              }
              noteChange(key, folder, SettingsMessages.change(filled, now));
            });
  }

  /**
   * Monitors with one EDID differ in their hours of use, which cannot fall, or rise faster than
   * time passes.
   */
  private void noteSwap(String key, DisplayFolder folder, MonitorSettings now) {
    LastLuminanceTest test = folder.lastTest().orElse(LastLuminanceTest.getDefaultInstance());
    if (!now.hasHoursOfUse()
        || !test.getMonitorSettings().hasHoursOfUse()
        || !test.getSettingsChange().isEmpty()
        || hardware.displays().stream()
            .noneMatch(it -> it.getKey().equals(key) && it.getSerialAmbiguous())) {
      return;
    }
    int then = test.getMonitorSettings().getHoursOfUse();
    long passed =
        Duration.between(StoredTimes.toInstant(test.getFinishedAt()), Instant.now()).toHours();
    int used = now.getHoursOfUse() - then;
    if (used < -HOURS_SLACK || used > Math.max(0, passed) + HOURS_SLACK) {
      appendChange(key, OTHER_MONITOR);
      noteChange(
          key,
          folder,
          "its hours of use went from "
              + then
              + " to "
              + now.getHoursOfUse()
              + ", so it may be another monitor");
    }
  }

  /** Central QA takes a first value for a blank that is filled in, so two are sent. */
  private void appendChange(String key, String name) {
    for (int count = 0; count < 2; count++) {
      append(key, MonitorSettings.newBuilder().putOther(name, count).build());
    }
  }

  private static void noteChange(String key, DisplayFolder folder, String change) {
    folder
        .lastTest()
        .filter(test -> !change.isEmpty() && !change.equals(test.getSettingsChange()))
        .ifPresent(
            test -> {
              LOG.warn("{}: The monitor's settings have changed: {}.", key, change);
              folder.noteLastTest(test.toBuilder().setSettingsChange(change).build());
            });
  }

  private void append(String key, MonitorSettings settings) {
    spool.append(WorkstationEvent.newBuilder().setDisplayKey(key).setMonitorSettings(settings));
  }

  private static MonitorSettings withoutHours(MonitorSettings settings) {
    return settings.toBuilder().clearHoursOfUse().build();
  }
}
