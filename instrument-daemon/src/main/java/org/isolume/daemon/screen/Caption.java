package org.isolume.daemon.screen;

import java.awt.Color;
import java.awt.Font;
import java.awt.FontMetrics;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/** Text on a dark band, dim enough for a reading room. */
public final class Caption {
  static final Color PAPER = new Color(24, 24, 24);
  static final Color INK = new Color(190, 190, 190);

  private Caption() {}

  /** A band across the top or the bottom of a whole monitor, as high as the text needs. */
  public static Painter band(String text, boolean atTop) {
    return band(text, (height, needed) -> new Rectangle(0, atTop ? 0 : height - needed, 0, needed));
  }

  /** All of a whole monitor from this row down. */
  public static Painter below(int row, String text) {
    return band(text, (height, needed) -> new Rectangle(0, row, 0, height - row));
  }

  private static Painter band(String text, BiFunction<Integer, Integer, Rectangle> rows) {
    return (graphics, width, height) -> {
      int size = Math.max(11, Math.min(width, height) / 45);
      List<String> lines = wrap(graphics, text, size, width - 2 * size);
      Rectangle band =
          rows.apply(height, lines.size() * graphics.getFontMetrics().getHeight() + size);
      graphics.setColor(PAPER);
      graphics.fillRect(0, band.y, width, band.height);
      write(graphics, lines, size, band.y + size / 2);
    };
  }

  /** Sets the font, and breaks the text at its line feeds and wherever it is too wide. */
  static List<String> wrap(Graphics2D graphics, String text, int size, int width) {
    setFont(graphics, size);
    List<String> lines = new ArrayList<>();
    for (String paragraph : text.split("\n", -1)) {
      String line = "";
      for (String word : paragraph.split(" ", -1)) {
        String longer = line.isEmpty() ? word : line + " " + word;
        if (!line.isEmpty() && graphics.getFontMetrics().stringWidth(longer) > width) {
          lines.add(line);
          line = word;
        } else {
          line = longer;
        }
      }
      lines.add(line);
    }
    return lines;
  }

  static void setFont(Graphics2D graphics, int size) {
    graphics.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, size));
    graphics.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
  }

  static void write(Graphics2D graphics, List<String> lines, int left, int top) {
    FontMetrics font = graphics.getFontMetrics();
    graphics.setColor(INK);
    for (int i = 0; i < lines.size(); i++) {
      graphics.drawString(lines.get(i), left, top + font.getAscent() + i * font.getHeight());
    }
  }
}
