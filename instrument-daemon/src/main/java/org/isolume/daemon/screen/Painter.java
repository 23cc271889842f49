package org.isolume.daemon.screen;

import java.awt.Graphics2D;

/** Draws a whole window, in device pixels whatever the desktop's scaling. */
@FunctionalInterface
public interface Painter {
  void paint(Graphics2D graphics, int width, int height);

  /** This, with the other drawn over it. */
  default Painter under(Painter above) {
    return (graphics, width, height) -> {
      paint(graphics, width, height);
      above.paint(graphics, width, height);
    };
  }
}
