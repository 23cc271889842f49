package org.isolume.core.pattern;

import java.awt.Rectangle;

/** Puts the square of 1024 units in the middle of a screen. */
record Layout(int width, int height) {
  /** At least a pixel each way. Boxes that touch in units touch in pixels. */
  Rectangle box(int x, int y, int across, int down) {
    return new Rectangle(
        (width - side()) / 2 + scaled(x),
        (height - side()) / 2 + scaled(y),
        Math.max(1, scaled(x + across) - scaled(x)),
        Math.max(1, scaled(y + down) - scaled(y)));
  }

  int pixels(int units) {
    return Math.max(1, scaled(units));
  }

  private int scaled(int units) {
    return (units * side() + Sheet.UNITS / 2) / Sheet.UNITS;
  }

  private int side() {
    return Math.min(width, height);
  }
}
