package org.isolume.daemon.service;

import java.awt.Point;
import java.awt.Rectangle;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.isolume.core.calibration.VideoLut;
import org.isolume.daemon.ddc.MonitorControl;
import org.isolume.daemon.meter.MeterSetup;
import org.isolume.daemon.meter.OpenMeter;
import org.isolume.daemon.meter.RoomLightMeter;
import org.isolume.daemon.run.Screen;
import org.isolume.daemon.screen.MonitorArrivals;
import org.isolume.daemon.screen.MonitorWindow;
import org.isolume.daemon.screen.Notice;
import org.isolume.daemon.status.StatusNotices;
import org.isolume.daemon.status.StatusPresenter;
import org.isolume.v1.AttachedDisplay;
import org.isolume.v1.MonitorSettings;

/** The displays and meters of a workstation, real or emulated. Displays are named by their keys. */
interface Hardware extends AutoCloseable {
  /**
   * A display with a meter on it, for one run.
   *
   * @param loadsTables whether a table reaches the whole desktop
   * @param settings the monitor's own, as the run has left them
   * @param cancel ends a wait on the screen
   */
  record Bench(
      Screen screen,
      OpenMeter meter,
      boolean loadsTables,
      Supplier<MonitorSettings> settings,
      Runnable cancel,
      Runnable release)
      implements AutoCloseable {
    @Override
    public void close() {
      try (meter) {
        release.run();
      }
    }
  }

  List<AttachedDisplay> displays();

  /** Where each monitor lies, looked after or not; empty if there is no desktop. */
  default Map<String, Rectangle> layout() {
    return Map.of();
  }

  VideoLut table(String key);

  void load(String key, VideoLut table);

  /** What keeps the video LUT from being all that acts on the pixels, such as HDR. */
  default Optional<String> bypass(String key) {
    return Optional.empty();
  }

  /** The part of {@link #bypass} that comes and goes by itself, as Night light does. */
  default Optional<String> interference() {
    return Optional.empty();
  }

  /** Why this desktop never reads back what the graphics card holds; empty where it does. */
  default Optional<String> unwatched() {
    return Optional.empty();
  }

  /** The monitors that were plugged in, changed or woken since the last call. */
  default List<MonitorArrivals.Arrival> arrivals() {
    return List.of();
  }

  /** Whether the system is known to have switched the monitors off. */
  default boolean isAsleep() {
    return false;
  }

  /** Empty for a display that is no real monitor. */
  default Optional<MonitorControl> control(String key) {
    return Optional.empty();
  }

  /** Where the pointer is; empty if there is no desktop. */
  default Optional<Point> pointer() {
    return Optional.empty();
  }

  /** The tray icon and the notices; empty if there is no desktop. */
  default Optional<StatusPresenter> presenter(StatusNotices notices, Predicate<String> inUse) {
    return Optional.empty();
  }

  Bench bench(String key, MeterSetup meter);

  /** Opens a notice on the display; empty if there is no desktop. */
  Optional<Notice> notice(String key, String accept, String decline);

  MonitorWindow window(String key);

  /** Empty when none is set up. */
  Optional<RoomLightMeter> openRoomLightMeter();

  @Override
  void close();
}
