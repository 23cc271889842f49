package org.isolume.daemon.screen;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.FontMetrics;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isolume.v1.RunProgress;
import org.isolume.v1.RunPrompt;

/**
 * Draws what the patch window shows beside the patch: the run's progress, a prompt and their
 * buttons. Only the target for the meter is ever drawn on the patch, and not during a reading.
 */
final class PatchOverlay {
  /** What a click can do. */
  enum Button {
    NEXT,
    BACK,
    CANCEL
  }

  private static final Color PLAIN = new Color(62, 62, 62);
  private static final Color PRIMARY = new Color(0x2F5D8A);
  private static final Color DOUBT = new Color(0xE0B050);

  /** The prompt's size, in lines of text. */
  private static final int CARD_WIDTH = 56;

  private static final int CARD_HEIGHT = 11;

  private final Rectangle patch;
  private final Rectangle card;
  private final int unit;

  /** Lays out a window of this size, above the patch if that is at the bottom. */
  PatchOverlay(Rectangle patch, int width, int height) {
    this.patch = patch;
    int below = height - patch.y - patch.height;
    boolean atTop = patch.y > below + 1;
    unit =
        Math.max(
            1,
            Math.min(
                Math.min(width / CARD_WIDTH, Math.min(width, height) / 45),
                (atTop ? patch.y : below) / (CARD_HEIGHT + 1)));
    card =
        new Rectangle(
            (width - CARD_WIDTH * unit) / 2,
            atTop ? 0 : height - CARD_HEIGHT * unit,
            CARD_WIDTH * unit,
            CARD_HEIGHT * unit);
  }

  Optional<Button> buttonAt(Input.Click click) {
    return Stream.of(Button.values())
        .filter(it -> bounds(it).contains(click.x(), click.y()))
        .findFirst();
  }

  /** Draws on the surround's own gray, so that the light around the patch hardly changes. */
  void paintProgress(Graphics2D graphics, RunProgress progress, Color surround) {
    graphics.setColor(surround);
    graphics.fill(area(0, 7, CARD_WIDTH, 4));
    progress(graphics, progress, Caption.PAPER);
    Rectangle cancel = bounds(Button.CANCEL);
    graphics.drawRoundRect(cancel.x, cancel.y, cancel.width, cancel.height, unit / 2, unit / 2);
    centered(graphics, "Cancel (Esc)", cancel);
  }

  void paintPrompt(Graphics2D graphics, RunPrompt prompt, String typed, RunProgress progress) {
    graphics.setColor(Caption.PAPER);
    graphics.fill(card);
    boolean isReading = prompt.getKind() == RunPrompt.Kind.READING;
    if (isReading) {
      reading(graphics, prompt, typed);
    } else {
      List<String> lines = Caption.wrap(graphics, prompt.getText(), unit * 6 / 5, 42 * unit);
      Caption.write(graphics, lines, card.x + unit, card.y + unit);
    }
    if (!progress.getStage().isEmpty()) {
      progress(graphics, progress, Caption.INK);
    }
    boolean isTarget = prompt.getKind() == RunPrompt.Kind.PLACE_METER;
    button(graphics, Button.NEXT, isTarget ? "Start (Enter)" : "Next (Enter)");
    if (prompt.getCanGoBack()) {
      button(graphics, Button.BACK, "Back (Up arrow)");
    }
    button(graphics, Button.CANCEL, "Cancel (Esc)");
    if (isTarget) {
      target(graphics);
    }
  }

  private void reading(Graphics2D graphics, RunPrompt prompt, String typed) {
    boolean doubted = !prompt.getDoubt().isEmpty();
    List<String> lines =
        Caption.wrap(graphics, doubted ? prompt.getDoubt() : prompt.getText(), unit, 42 * unit);
    graphics.setColor(doubted ? DOUBT : Caption.INK);
    for (int i = 0; i < Math.min(2, lines.size()); i++) {
      text(graphics, lines.get(i), 1, 1.5 + 1.25 * i);
    }
    graphics.setColor(Caption.INK);
    text(graphics, prompt.getPatch(), 1, 5.9);
    Rectangle field = area(11, 3.5, 32, 4);
    graphics.setColor(Color.BLACK);
    graphics.fill(field);
    graphics.setColor(doubted ? DOUBT : PLAIN);
    graphics.draw(field);
    graphics.setColor(Caption.INK);
    Caption.setFont(graphics, 3 * unit);
    int wide = graphics.getFontMetrics().stringWidth(typed + "_");
    Caption.setFont(graphics, Math.min(3 * unit, 3 * unit * 30 * unit / Math.max(1, wide)));
    text(graphics, typed + "_", 12, 6.6);
  }

  private void progress(Graphics2D graphics, RunProgress progress, Color ink) {
    Caption.setFont(graphics, unit);
    graphics.setColor(ink);
    text(graphics, progress.getStage() + ". " + progress.getDetail() + ".", 1, 9.1);
    graphics.draw(area(1, 9.7, 42, 0.4));
    graphics.fill(area(1, 9.7, 42 * progress.getFraction(), 0.4));
  }

  private void target(Graphics2D graphics) {
    Graphics2D pen = (Graphics2D) graphics.create();
    pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    pen.setColor(Caption.PAPER);
    pen.setStroke(new BasicStroke(Math.max(2, patch.width / 120f)));
    int x = (int) patch.getCenterX();
    int y = (int) patch.getCenterY();
    for (int radius : new int[] {patch.width / 8, patch.width / 4, patch.width * 3 / 8}) {
      pen.drawOval(x - radius, y - radius, 2 * radius, 2 * radius);
    }
    int arm = patch.width * 9 / 20;
    pen.drawLine(x - arm, y, x + arm, y);
    pen.drawLine(x, y - arm, x, y + arm);
    pen.dispose();
  }

  private void button(Graphics2D graphics, Button button, String label) {
    Rectangle box = bounds(button);
    graphics.setColor(button == Button.NEXT ? PRIMARY : PLAIN);
    graphics.fillRoundRect(box.x, box.y, box.width, box.height, unit / 2, unit / 2);
    graphics.setColor(Caption.INK);
    centered(graphics, label, box);
  }

  private void centered(Graphics2D graphics, String label, Rectangle box) {
    Caption.setFont(graphics, unit);
    FontMetrics font = graphics.getFontMetrics();
    graphics.drawString(
        label,
        box.x + (box.width - font.stringWidth(label)) / 2,
        box.y + (box.height - font.getHeight()) / 2 + font.getAscent());
  }

  private Rectangle bounds(Button button) {
    return area(
        45,
        switch (button) {
          case NEXT -> 0.8;
          case BACK -> 4.3;
          case CANCEL -> 7.8;
        },
        10,
        2.5);
  }

  private void text(Graphics2D graphics, String text, double left, double baseline) {
    graphics.drawString(text, card.x + (int) (left * unit), card.y + (int) (baseline * unit));
  }

  private Rectangle area(double left, double top, double width, double height) {
    return new Rectangle(
        card.x + (int) (left * unit),
        card.y + (int) (top * unit),
        (int) (width * unit),
        (int) (height * unit));
  }
}
