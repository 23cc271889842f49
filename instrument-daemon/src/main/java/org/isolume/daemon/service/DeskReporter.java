package org.isolume.daemon.service;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.desk.Desk;
import org.isolume.daemon.desk.DeskFacts;
import org.isolume.daemon.desk.DeskNotices;
import org.isolume.daemon.desk.WarmUpClock;
import org.isolume.daemon.store.DisplayFolder;
import org.isolume.v1.DaemonStatus;

/** Works out each display's state from the daemon's records, and keeps the desk told of it. */
final class DeskReporter implements AutoCloseable {
  /** The state is worked out at only every so many ticks, since that reads files. */
  private static final int TICKS = 3;

  private final Settings settings;
  private final SettingsWatch monitors;
  private final WarmUpClock warmUp;
  private final DeskNotices notices = new DeskNotices();
  private final Optional<Desk> desk;
  private final Predicate<String> inUse;
  private int ticks;

  /**
   * @param inUse whether a run has the display with a key
   */
  DeskReporter(
      Settings settings, Hardware hardware, SettingsWatch monitors, Predicate<String> inUse) {
    this.settings = settings;
    this.monitors = monitors;
    this.inUse = inUse;
    desk = hardware.desk(notices, inUse);
    warmUp =
        new WarmUpClock(
            desk.isPresent() ? settings.measuring().options().warmUpLimit() : Duration.ZERO,
            settings.control().interval());
  }

  /** Adds each display's state, and its monitor's settings. */
  DaemonStatus withStates(DaemonStatus status) {
    DaemonStatus.Builder whole = status.toBuilder();
    Instant now = Instant.now();
    for (DaemonStatus.Display.Builder display : whole.getDisplaysBuilderList()) {
      String key = display.getAttached().getKey();
      DisplayFolder folder = new DisplayFolder(settings.data(), key);
      SettingsWatch.Reading reading = monitors.latest(key);
      if (reading.settings() != null) {
        display.setMonitorSettings(reading.settings());
      }
      display.setMonitorProblem(settings.control().enabled() ? reading.problem() : "");
      warmUp.seen(key, reading.settings() != null, now);
      display.setFitness(
          new DeskFacts(
                  status,
                  display.build(),
                  folder.lastTest().orElse(null),
                  folder.failedVisualTest(),
                  settings.room().stated().getReflectionCoefficient(),
                  warmUp.left(key, now),
                  now)
              .fitness());
    }
    return whole.build();
  }

  void remark(String key, String text) {
    if (settings.telling().notices()) {
      notices.remark(key, text);
    }
  }

  /** Called every second, by one thread at a time. */
  void tick(Supplier<DaemonStatus> daemon) {
    if (desk.isEmpty()) {
      return;
    }
    if (ticks++ % TICKS == 0) {
      DaemonStatus status = daemon.get();
      Instant now = Instant.now();
      for (DaemonStatus.Display display : status.getDisplaysList()) {
        String key = display.getAttached().getKey();
        if (settings.telling().notices() && !inUse.test(key)) {
          notices.observe(
              status,
              display,
              display.getKnown().getRecentRunsCount() > 0,
              !warmUp.left(key, now).isZero(),
              now);
        }
      }
      desk.orElseThrow().show(status);
    }
    desk.orElseThrow().tick();
  }

  @Override
  public void close() {
    desk.ifPresent(Desk::close);
  }
}
