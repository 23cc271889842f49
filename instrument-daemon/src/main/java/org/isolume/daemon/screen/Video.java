package org.isolume.daemon.screen;

import java.util.List;
import java.util.OptionalInt;
import org.isolume.core.calibration.VideoLut;

/** A platform's API for its monitors and their video LUTs. Faults are {@link ScreenException}. */
interface Video extends AutoCloseable {
  /** Lists the monitors, the primary one first. */
  List<Monitor> monitors();

  VideoLut read(Monitor monitor);

  void write(Monitor monitor, VideoLut table);

  /** Holds the screen saver and power saving off for a while. */
  default void stayAwake() {}

  /** The pixel that is really there, whoever drew it, as 0xRRGGBB; empty where that is unknown. */
  default OptionalInt pixel(Monitor monitor, int x, int y) {
    return OptionalInt.empty();
  }

  @Override
  default void close() {}
}
