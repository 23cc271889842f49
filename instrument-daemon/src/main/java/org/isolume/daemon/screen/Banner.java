package org.isolume.daemon.screen;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.GraphicsDevice;
import java.awt.image.BufferedImage;
import java.time.Duration;
import java.util.List;
import org.isolume.daemon.meter.RunCancelledException;

/** A few dim lines in a corner of a monitor. It makes no sound, and never takes the keyboard. */
public final class Banner implements AutoCloseable {
  private static final int WIDTH = 420;
  private static final int SIZE = 14;
  private static final int MAX_LINES = 10;

  private final MonitorWindow window;

  Banner(GraphicsDevice device, String text) {
    Graphics2D ruler = new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB).createGraphics();
    List<String> lines =
        Caption.wrap(ruler, text, SIZE, WIDTH - 3 * SIZE).stream().limit(MAX_LINES).toList();
    window =
        MonitorWindow.banner(
            device, WIDTH, lines.size() * ruler.getFontMetrics().getHeight() + 2 * SIZE);
    ruler.dispose();
    window.draw(
        (graphics, width, height) -> {
          int size = SIZE * width / WIDTH;
          graphics.setColor(Caption.PAPER);
          graphics.fillRect(0, 0, width, height);
          graphics.setColor(Color.DARK_GRAY);
          graphics.drawRect(0, 0, width - 1, height - 1);
          Caption.setFont(graphics, size);
          Caption.write(graphics, lines, size, size);
        });
  }

  /** Whether it has been clicked away. */
  public boolean isDismissed() {
    try {
      return window.next(Duration.ZERO).isPresent();
    } catch (RunCancelledException e) {
      return true;
    }
  }

  @Override
  public void close() {
    window.close();
  }
}
