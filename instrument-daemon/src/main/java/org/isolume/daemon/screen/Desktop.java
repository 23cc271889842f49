package org.isolume.daemon.screen;

import com.sun.jna.Platform;
import java.awt.Rectangle;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.daemon.ddc.MonitorControl;
import org.isolume.daemon.store.Claim;
import org.isolume.daemon.store.DisplayFolder;
import org.isolume.daemon.store.DurableFiles;
import org.isolume.daemon.store.VideoLuts;
import org.isolume.v1.AttachedDisplay;
import org.isolume.v1.BuildCalibrationResponse;
import org.jspecify.annotations.Nullable;

/**
 * This session's monitors, each named by its {@link AttachedDisplay} key. Listing them and loading
 * their video LUTs opens no window.
 */
public final class Desktop implements AutoCloseable {
  private final Video video;
  private final Path data;
  private final Map<Monitor, MonitorControl> controls = new HashMap<>();
  private List<Monitor> controlled = List.of();
  private boolean withoutDdc;

  Desktop(Video video, Path data) {
    this.video = video;
    this.data = data;
  }

  /**
   * GDI on Windows, RandR on X11 and colord under Wayland.
   *
   * @param data the folder where calibrations are kept
   */
  public static Desktop open(Path data) {
    if (Platform.isMac()) {
      return new Desktop(new MacVideo(), data);
    }
    try {
      return new Desktop(Platform.isWindows() ? new WindowsVideo() : x11OrWayland(), data);
    } catch (LinkageError e) {
      return new Desktop(Platform.isWindows() ? new BlockedVideo(e) : withoutXcb(), data);
    }
  }

  /** With no X server yet, only the environment tells. */
  private static Video x11OrWayland() {
    X11Video x11 = new X11Video(null);
    boolean wayland = WaylandVideo.isSession();
    try {
      wayland |= x11.isXwayland();
    } catch (ScreenException e) {
      // X11Video refuses the video LUT of an Xwayland that starts later.
    }
    return wayland ? WaylandVideo.over(x11) : x11;
  }

  private static Video withoutXcb() {
    Video dispwin = new DispwinVideo("dispwin");
    return WaylandVideo.isSession() ? WaylandVideo.over(dispwin) : dispwin;
  }

  /**
   * Fills a monitor for one run. A calibration that passes is kept for the daemon to restore.
   *
   * @param monitor its number from 1, its connector or its key; null when there is only one
   */
  public static MonitorScreen openScreen(@Nullable String monitor) {
    Desktop desktop = open(DurableFiles.userFolder());
    List<AttachedDisplay> displays;
    try {
      displays = desktop.displays();
      desktop.arrivals(Duration.ZERO).check(Instant.now());
    } catch (ScreenException e) {
      desktop.close();
      Integer number =
          monitor == null ? null : monitor.matches("\\d{1,3}") ? Integer.parseInt(monitor) : 0;
      return MonitorScreen.pixelsOnly(number, String.valueOf(e.getMessage()));
    }
    try {
      String key = choose(displays, monitor).getKey();
      DisplayFolder folder = new DisplayFolder(desktop.data, key);
      return desktop.screen(
          key,
          passed -> folder.keep(passed, UUID.randomUUID().toString(), Instant.now()),
          desktop::close);
    } catch (RuntimeException e) {
      desktop.close();
      throw e;
    }
  }

  /**
   * The display with this number from 1, connector or key.
   *
   * @param name null or empty when there is only one
   */
  public static AttachedDisplay choose(List<AttachedDisplay> displays, @Nullable String name) {
    boolean unnamed = name == null || name.isEmpty();
    StringJoiner choices = new StringJoiner(", ");
    for (int i = 0; i < displays.size(); i++) {
      AttachedDisplay display = displays.get(i);
      if (unnamed
          ? displays.size() == 1
          : Stream.of(String.valueOf(i + 1), display.getConnector(), display.getKey())
              .anyMatch(each -> each.equalsIgnoreCase(name))) {
        return display;
      }
      choices.add(
          (i + 1) + " (" + (display.getConnector() + " " + display.getModel()).strip() + ")");
    }
    throw new BadInputException(
        displays.isEmpty()
            ? "There is no monitor."
            : (unnamed ? "" : "There is no monitor " + Text.quote(String.valueOf(name)) + ". ")
                + "Choose the monitor with --screen: "
                + choices
                + ".");
  }

  /** Lists the displays, the primary one first. */
  public List<AttachedDisplay> displays() {
    List<Monitor> all = video.monitors();
    return all.stream().map(monitor -> monitor.describe(all)).toList();
  }

  /** Where each monitor lies on the desktop, in device pixels, by its key. */
  public Map<String, Rectangle> layout() {
    Map<String, Rectangle> layout = new LinkedHashMap<>();
    for (Monitor monitor : video.monitors()) {
      layout.put(
          monitor.key(),
          new Rectangle(monitor.x(), monitor.y(), monitor.width(), monitor.height()));
    }
    return layout;
  }

  /**
   * @param interval between the caller's checks
   */
  public MonitorArrivals arrivals(Duration interval) {
    return new MonitorArrivals(video, data, interval);
  }

  /** Reads the video LUT. */
  public VideoLut table(String key) {
    return video.read(monitor(key));
  }

  /** Loads the video LUT, and fails unless it reads back the same. */
  public void load(String key, VideoLut table) {
    Monitor monitor = monitor(key);
    video.write(monitor, table);
    if (!VideoLuts.holds(video.read(monitor), table)) {
      throw new ScreenException(
          "The video LUT of "
              + monitor.connector()
              + " did not keep the table. Is a night light or another calibration loader running?");
    }
  }

  /** Loads a slightly dimmer table, reads it back and restores the one that was there. */
  public void tryVideoLut(String key) {
    DisplayFolder folder = new DisplayFolder(data, key);
    try (Claim claim = folder.claim();
        LutTrial trial = new LutTrial(this, key, folder)) {
      trial.load(trial.table().followedBy(new VideoLut(List.of(Rgb.BLACK, Rgb.gray(0.97)))));
    }
  }

  /**
   * Says what to do about Windows' HDR, automatic colour management, an MHC2 profile or Night
   * light, under which a video LUT that reads back proves nothing. Empty without them.
   */
  public Optional<String> bypass(String key) {
    return video.bypass(monitor(key)).or(video::interference);
  }

  /** The part of {@link #bypass} that comes and goes by itself, as Night light does. */
  public Optional<String> interference() {
    return video.interference();
  }

  /** Why this desktop never reads back what the graphics card holds; empty where it does. */
  public Optional<String> unwatched() {
    return video.unwatched();
  }

  /** Whether the system is known to have switched the monitors off. */
  public boolean isAsleep() {
    return video.isAsleep();
  }

  /** The bits of each channel of the patches: 10 on a 30-bit desktop, and otherwise 8. */
  public int bits(String key) {
    return Math.max(8, video.bits(monitor(key)));
  }

  /** Sends nothing by DDC/CI from now on. */
  public synchronized void leaveMonitorsAlone() {
    withoutDdc = true;
  }

  /** The monitor's DDC/CI. It is found afresh whenever the desktop's monitors have changed. */
  public synchronized MonitorControl control(String key) {
    if (withoutDdc) {
      return MonitorControl.unavailable("The daemon's configuration has monitor-control = false.");
    }
    List<Monitor> all = video.monitors();
    if (!all.equals(controlled)) {
      controlled = all;
      controls.clear();
    }
    return controls.computeIfAbsent(monitor(key), monitor -> video.control(monitor, all));
  }

  /** Puts back the brightness that a run changed and did not keep. The caller holds the claim. */
  public static void restoreBrightness(MonitorControl control, DisplayFolder folder) {
    folder.brightnessRollback().ifPresent(control::setBrightness);
    folder.clearBrightnessRollback();
  }

  /** A few lines in a corner of the monitor, which ask for nothing. */
  public Banner banner(String key, String text) {
    return new Banner(Devices.of(monitor(key)), text);
  }

  /** Fills a monitor for one run, whose caller keeps any calibration. */
  public MonitorScreen screen(String key) {
    return screen(key, passed -> {}, () -> {});
  }

  /** Fills a monitor with a window to draw on. */
  public MonitorWindow window(String key) {
    return MonitorWindow.filling(Devices.of(monitor(key)), video::stayAwake);
  }

  /** A small window in a corner of the monitor, with two buttons. */
  public Notice notice(String key, String accept, String decline) {
    return new Notice(Devices.of(monitor(key)), accept, decline);
  }

  @Override
  public void close() {
    video.close();
  }

  private MonitorScreen screen(
      String key, Consumer<BuildCalibrationResponse> keeper, Runnable after) {
    Monitor monitor = monitor(key);
    DisplayFolder folder = new DisplayFolder(data, key);
    Deque<Runnable> opened = new ArrayDeque<>(List.of(folder.claim()::close));
    try {
      String whyNoLut = whyNoLut(monitor);
      MonitorScreen.Hardware hardware = null;
      if (whyNoLut.isEmpty()) {
        hardware = new MonitorScreen.Hardware(monitor, new LutTrial(this, key, folder), keeper);
        opened.push(hardware.lut()::close);
      }
      SettingsTrial settings = new SettingsTrial(control(key), folder);
      opened.push(settings::close);
      DeepPatch deep = video.deepPatch(monitor).orElse(null);
      if (deep != null) {
        opened.push(deep::close);
      }
      return new MonitorScreen(
          window(key),
          new MonitorScreen.Panel(video, monitor, settings, deep),
          hardware,
          whyNoLut,
          () -> {
            opened.addLast(after);
            closeAll(opened);
          });
    } catch (RuntimeException e) {
      closeAll(opened);
      throw e;
    }
  }

  private String whyNoLut(Monitor monitor) {
    try {
      video.read(monitor);
      return bypass(monitor.key()).orElse("");
    } catch (ScreenException e) {
      return String.valueOf(e.getMessage());
    }
  }

  /** Runs every one, whichever of them throw. */
  private static void closeAll(Deque<Runnable> opened) {
    Runnable next = opened.poll();
    if (next != null) {
      try {
        next.run();
      } finally {
        closeAll(opened);
      }
    }
  }

  private Monitor monitor(String key) {
    return video.monitors().stream()
        .filter(monitor -> monitor.key().equals(key))
        .findFirst()
        .orElseThrow(
            () -> new ScreenException("The monitor " + key + " is unplugged or switched off."));
  }
}
