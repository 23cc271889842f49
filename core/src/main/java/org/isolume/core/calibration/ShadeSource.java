package org.isolume.core.calibration;

import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Rgb;

/** What a table's builder needs to know of a display on and beside its gray axis. */
interface ShadeSource {
  ToneCurve gray();

  /** The gray level, from 0 to 1, that gives the most light. */
  default double brightestLevel() {
    return 1;
  }

  boolean hasColor();

  /** Whether a table of this depth may use the drive. */
  default boolean allows(Rgb drive, int bits) {
    return true;
  }

  /** As seen, in cd/m². */
  double luminance(Rgb drive, int bits);

  Chromaticity color(Rgb drive);
}
