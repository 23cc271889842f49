package org.isolume.daemon.screen;

import java.awt.Rectangle;
import org.isolume.core.color.Rgb;

/** A patch of 10 bits a channel. AWT draws only 8, so it is a window above AWT's own. */
interface DeepPatch extends AutoCloseable {
  int BITS = 10;

  /** Returns once it is drawn, above all other windows. The area is in the monitor's pixels. */
  void show(Rectangle area, Rgb pixel);

  /** Whether the pointer has moved over it since it was shown, or since this was last asked. */
  boolean pointerCrossed();

  @Override
  void close();
}
