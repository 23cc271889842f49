package org.isolume.daemon.screen;

import com.sun.jna.Platform;
import java.util.List;
import java.util.Optional;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.daemon.ddc.MonitorControl;

/** A platform's API for its monitors and their video LUTs. Faults are {@link ScreenException}. */
interface Video extends AutoCloseable {
  /** Lists the monitors, the primary one first. */
  List<Monitor> monitors();

  VideoLut read(Monitor monitor);

  void write(Monitor monitor, VideoLut table);

  /** Holds the screen saver and power saving off for a while. */
  default void stayAwake() {}

  /** The pixel that is really there, whoever drew it; empty where that is unknown. */
  default Optional<Rgb> pixel(Monitor monitor, int x, int y) {
    return Optional.empty();
  }

  /** The bits of each channel of the desktop's pixels. */
  default int bits(Monitor monitor) {
    return 8;
  }

  /** Empty unless the desktop has 10 bits a channel. */
  default Optional<DeepPatch> deepPatch(Monitor monitor) {
    return Optional.empty();
  }

  /** What keeps the video LUT from being all that acts on the pixels, and what to do about it. */
  default Optional<String> bypass(Monitor monitor) {
    return Optional.empty();
  }

  /** What changes the picture for the moment and cannot be read back, such as Night light. */
  default Optional<String> interference() {
    return Optional.empty();
  }

  /** Why this desktop never reads back what the graphics card holds; empty where it does. */
  default Optional<String> unwatched() {
    return Optional.empty();
  }

  /** Whether the system is known to have switched the monitors off. */
  default boolean isAsleep() {
    return false;
  }

  /** Whether a lock screen or a screen saver is known to be up. */
  default boolean isLocked() {
    return false;
  }

  /** Opens nothing yet. */
  default MonitorControl control(Monitor monitor, List<Monitor> all) {
    return Platform.isLinux()
        ? MonitorControl.byDdcutil(monitor.ddcTarget(all))
        : MonitorControl.unavailable("Isolume has DDC/CI only on Linux and Windows.");
  }

  @Override
  default void close() {}
}
