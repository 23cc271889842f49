package org.isolume.daemon.screen;

import java.awt.Graphics2D;
import java.time.Duration;
import java.util.List;
import org.isolume.daemon.meter.RunCancelledException;

/** Shows which display is which: its number and name, large and dim, for a few seconds. */
public final class DisplayLabel {
  private static final Duration TIME = Duration.ofSeconds(3);

  private DisplayLabel() {}

  /** Returns after that time, or at a key or a click. */
  public static void show(MonitorWindow window, int number, String name) {
    try {
      window.draw(
          (graphics, width, height) -> {
            int side = Math.min(width, height);
            graphics.setColor(Caption.PAPER);
            graphics.fillRect(0, 0, width, height);
            centered(graphics, String.valueOf(number), side / 3, width, height / 2 - side / 4);
            centered(graphics, name, side / 24, width, height / 2 + side / 6);
          });
      window.next(TIME);
    } catch (RunCancelledException expected) {
      // Escape ends it early.
    }
  }

  private static void centered(Graphics2D graphics, String text, int size, int width, int top) {
    Caption.setFont(graphics, size);
    Caption.write(
        graphics, List.of(text), (width - graphics.getFontMetrics().stringWidth(text)) / 2, top);
  }
}
