package org.isolume.core.report;

import java.util.List;
import org.isolume.core.report.Plot.Point;

/** What a plot is drawn on. The origin is at the top left; colours are 0xRRGGBB. */
interface Canvas {
  /** The colour of the page's text. */
  int INK = -1;

  enum Anchor {
    START,
    MIDDLE,
    END
  }

  void line(List<Point> points, int color, double width, double opacity, boolean dashed);

  void polygon(List<Point> points, int color, double opacity);

  void dot(Point centre, double radius, int color);

  void text(String text, Point at, double size, Anchor anchor, boolean upwards);
}
