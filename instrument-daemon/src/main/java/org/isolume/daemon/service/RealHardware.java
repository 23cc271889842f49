package org.isolume.daemon.service;

import java.awt.GraphicsEnvironment;
import java.awt.MouseInfo;
import java.awt.Point;
import java.awt.PointerInfo;
import java.awt.Rectangle;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.isolume.core.calibration.VideoLut;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.ddc.MonitorControl;
import org.isolume.daemon.meter.MeterSetup;
import org.isolume.daemon.meter.RoomLightMeter;
import org.isolume.daemon.screen.Desktop;
import org.isolume.daemon.screen.MonitorArrivals;
import org.isolume.daemon.screen.MonitorScreen;
import org.isolume.daemon.screen.MonitorWindow;
import org.isolume.daemon.screen.Notice;
import org.isolume.daemon.status.StatusNotices;
import org.isolume.daemon.status.StatusPresenter;
import org.isolume.v1.AttachedDisplay;

/** This session's monitors, and the meters that the configuration names. */
final class RealHardware implements Hardware {
  private final Settings settings;
  private final Desktop desktop;
  private final MonitorArrivals arrivals;

  RealHardware(Settings settings) {
    this.settings = settings;
    desktop = Desktop.open(settings.data());
    arrivals = desktop.arrivals(settings.lutCheck());
    if (!settings.control().enabled()) {
      desktop.leaveMonitorsAlone();
    }
  }

  @Override
  public List<AttachedDisplay> displays() {
    return desktop.displays().stream().filter(this::isLookedAfter).toList();
  }

  @Override
  public Map<String, Rectangle> layout() {
    return desktop.layout();
  }

  @Override
  public VideoLut table(String key) {
    return desktop.table(key);
  }

  @Override
  public void load(String key, VideoLut table) {
    desktop.load(key, table);
  }

  @Override
  public Optional<String> bypass(String key) {
    return desktop.bypass(key);
  }

  @Override
  public Optional<String> interference() {
    return desktop.interference();
  }

  @Override
  public Optional<String> unwatched() {
    return desktop.unwatched();
  }

  @Override
  public List<MonitorArrivals.Arrival> arrivals() {
    return arrivals.check(Instant.now());
  }

  @Override
  public boolean isAsleep() {
    return desktop.isAsleep();
  }

  @Override
  public Optional<MonitorControl> control(String key) {
    return Optional.of(desktop.control(key));
  }

  @Override
  public Optional<Point> pointer() {
    return GraphicsEnvironment.isHeadless()
        ? Optional.empty()
        : Optional.ofNullable(MouseInfo.getPointerInfo()).map(PointerInfo::getLocation);
  }

  @Override
  public Optional<StatusPresenter> presenter(StatusNotices notices, Predicate<String> inUse) {
    return Optional.of(new StatusPresenter(notices, desktop::banner, inUse, settings.telling()));
  }

  @Override
  public Bench bench(String key, MeterSetup meter) {
    MonitorScreen screen = desktop.screen(key);
    try {
      return new Bench(
          screen,
          meter.open(screen),
          screen.hasVideoLut(),
          screen::settings,
          screen::cancel,
          screen::close);
    } catch (RuntimeException e) {
      screen.close();
      throw e;
    }
  }

  @Override
  public Optional<Notice> notice(String key, String accept, String decline) {
    return Optional.of(desktop.notice(key, accept, decline));
  }

  @Override
  public MonitorWindow window(String key) {
    return desktop.window(key);
  }

  @Override
  public Optional<RoomLightMeter> openRoomLightMeter() {
    return Optional.ofNullable(settings.room().port()).map(settings.room().meter()::open);
  }

  @Override
  public void close() {
    desktop.close();
  }

  private boolean isLookedAfter(AttachedDisplay display) {
    return settings.displays().isEmpty()
        || Stream.of(display.getConnector(), display.getModel(), display.getKey())
            .anyMatch(name -> settings.displays().stream().anyMatch(name::equalsIgnoreCase));
  }
}
