package org.isolume.daemon.service;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.status.DisplayAdvisor;
import org.isolume.daemon.status.LocalDisplayState;
import org.isolume.daemon.status.StatusNotices;
import org.isolume.daemon.status.StatusPresenter;
import org.isolume.daemon.status.WarmUpClock;
import org.isolume.daemon.store.DisplayFolder;
import org.isolume.v1.DaemonStatus;

/**
 * Works out each display's state from the daemon's records, and passes it to the tray and the
 * notices.
 */
final class StatusReporter implements AutoCloseable {
  /** The state is worked out at only every so many ticks, since that reads files. */
  private static final int TICKS = 3;

  private final Settings settings;
  private final SettingsWatch monitors;
  private final WarmUpClock warmUp;
  private final StatusNotices notices = new StatusNotices();
  private final Optional<StatusPresenter> presenter;
  private final Predicate<String> inUse;
  private int ticks;

  /**
   * @param inUse whether a run has the display with a key
   */
  StatusReporter(
      Settings settings, Hardware hardware, SettingsWatch monitors, Predicate<String> inUse) {
    this.settings = settings;
    this.monitors = monitors;
    this.inUse = inUse;
    presenter = hardware.presenter(notices, inUse);
    warmUp =
        new WarmUpClock(
            presenter.isPresent() ? settings.measuring().options().warmUpLimit() : Duration.ZERO,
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
      LocalDisplayState state =
          new LocalDisplayState(
              status,
              display.build(),
              folder.lastTest().orElse(null),
              folder.failedVisualTest(),
              settings.room().stated().getReflectionCoefficient(),
              warmUp.left(key, now),
              now);
      display.setFitness(state.fitness());
      display.setAdvice(DisplayAdvisor.advise(state, display.getFitness()));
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
    if (presenter.isEmpty()) {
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
      presenter.orElseThrow().show(status);
    }
    presenter.orElseThrow().tick();
  }

  @Override
  public void close() {
    presenter.ifPresent(StatusPresenter::close);
  }
}
