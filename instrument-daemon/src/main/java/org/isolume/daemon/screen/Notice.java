package org.isolume.daemon.screen;

import java.awt.Color;
import java.awt.FontMetrics;
import java.awt.Graphics2D;
import java.awt.GraphicsDevice;
import java.awt.Rectangle;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isolume.daemon.meter.RunCancelledException;

/** A small two-button dialog in a corner of a monitor, which does not take the keyboard focus. */
public final class Notice implements AutoCloseable {
  private static final int WIDTH = 440;
  private static final int HEIGHT = 190;
  private static final Color BUTTON = new Color(62, 62, 62);

  private final MonitorWindow window;
  private final String accept;
  private final String decline;
  private String shown = "";

  Notice(GraphicsDevice device, String accept, String decline) {
    this.accept = accept;
    this.decline = decline;
    window = MonitorWindow.notice(device, WIDTH, HEIGHT);
  }

  /** Shows the text and waits. Empty when no button was pressed in time; Escape declines. */
  public Optional<Boolean> ask(String text, Duration limit) {
    try {
      if (!text.equals(shown)) {
        shown = text;
        window.draw((graphics, width, height) -> paint(graphics, text, width, height));
      }
      return window.next(limit).flatMap(this::answer);
    } catch (RunCancelledException e) {
      return Optional.of(false);
    }
  }

  @Override
  public void close() {
    window.close();
  }

  private Optional<Boolean> answer(Input input) {
    return Stream.of(true, false)
        .filter(
            accepting ->
                input instanceof Input.Click click
                    && button(accepting, window.width(), window.height())
                        .contains(click.x(), click.y()))
        .findFirst();
  }

  private void paint(Graphics2D graphics, String text, int width, int height) {
    int size = width / 30;
    graphics.setColor(Caption.PAPER);
    graphics.fillRect(0, 0, width, height);
    graphics.setColor(BUTTON);
    graphics.drawRect(0, 0, width - 1, height - 1);
    Caption.write(graphics, Caption.wrap(graphics, text, size, width - 2 * size), size, size);
    FontMetrics font = graphics.getFontMetrics();
    for (boolean accepting : List.of(true, false)) {
      Rectangle button = button(accepting, width, height);
      String label = accepting ? accept : decline;
      graphics.setColor(BUTTON);
      graphics.fill(button);
      Caption.write(
          graphics,
          List.of(label),
          button.x + (button.width - font.stringWidth(label)) / 2,
          button.y + (button.height - font.getHeight()) / 2);
    }
  }

  private static Rectangle button(boolean accepting, int width, int height) {
    int gap = width / 30;
    int wide = (width - 3 * gap) / 2;
    return new Rectangle(accepting ? gap : 2 * gap + wide, height * 4 / 5 - gap, wide, height / 5);
  }
}
