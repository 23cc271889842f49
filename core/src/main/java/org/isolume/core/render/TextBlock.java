package org.isolume.core.render;

import java.awt.Shape;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.List;

/** Lines of upright text, laid out in a picture's coordinates. */
public record TextBlock(List<Lettering> lines) {
  private static final double LINE_HEIGHT = 1.15;
  private static final double ASCENT = 0.9;

  public static TextBlock of(String text) {
    return new TextBlock(
        text.replace("\n\r", "\n")
            .lines()
            .map(line -> Lettering.of(line.replaceAll("\\p{Cc}", " ")))
            .toList());
  }

  /** Whether every character has a glyph. */
  public boolean complete() {
    return lines.stream().allMatch(Lettering::complete);
  }

  /** The largest size at which the text stays inside a box. */
  public double sizeToFit(Rectangle2D box) {
    return Math.min(box.getWidth() / width(), box.getHeight() / (lines.size() * LINE_HEIGHT));
  }

  /** The room that it takes at a size, as near to a corner as it can be inside {@code within}. */
  public Rectangle2D boxAt(Point2D corner, double size, Rectangle2D within) {
    double width = width() * size;
    double height = lines.size() * LINE_HEIGHT * size;
    return new Rectangle2D.Double(
        Math.max(within.getMinX(), Math.min(corner.getX(), within.getMaxX() - width)),
        Math.max(within.getMinY(), Math.min(corner.getY(), within.getMaxY() - height)),
        width,
        height);
  }

  /**
   * From the top of a box down.
   *
   * @param justification 0 for left, 0.5 for centred and 1 for right
   */
  public Shape outline(Rectangle2D box, double size, double justification) {
    Path2D outline = new Path2D.Double();
    for (int i = 0; i < lines.size(); i++) {
      Lettering line = lines.get(i);
      double x = box.getX() + justification * (box.getWidth() - line.width() * size);
      outline.append(line.at(x, box.getY() + (ASCENT + i * LINE_HEIGHT) * size, size), false);
    }
    return outline;
  }

  private double width() {
    return lines.stream().mapToDouble(Lettering::width).max().orElse(0);
  }
}
