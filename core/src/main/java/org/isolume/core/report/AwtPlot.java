package org.isolume.core.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.util.List;
import org.isolume.core.report.Plot.Point;

/** Draws a plot in a window or an image. Text and axes take the current colour and font. */
public final class AwtPlot {
  private AwtPlot() {}

  /** Fills so many units from the origin, in which text is 12 high. */
  public static void paint(Plot plot, Graphics2D graphics, int width, int height) {
    Graphics2D pen = (Graphics2D) graphics.create();
    pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    pen.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    PlotPainter.paint(
        plot,
        new PlotPainter.Size(width, height, PlotPainter.Size.HALF.left()),
        new Shapes(pen, pen.getColor()));
    pen.dispose();
  }

  private record Shapes(Graphics2D pen, Color ink) implements Canvas {
    @Override
    public void line(List<Point> points, int color, double width, double opacity, boolean dashed) {
      use(color, opacity);
      pen.setStroke(
          new BasicStroke(
              (float) width,
              BasicStroke.CAP_BUTT,
              BasicStroke.JOIN_ROUND,
              1,
              new float[] {6, dashed ? 4 : 0},
              0));
      pen.draw(path(points));
    }

    @Override
    public void polygon(List<Point> points, int color, double opacity) {
      use(color, opacity);
      pen.fill(path(points));
    }

    @Override
    public void dot(Point centre, double radius, int color) {
      use(color, 1);
      pen.fill(
          new Ellipse2D.Double(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius));
    }

    @Override
    public void text(String text, Point at, double size, Anchor anchor, boolean upwards) {
      use(INK, 1);
      Graphics2D writer = (Graphics2D) pen.create();
      writer.setFont(pen.getFont().deriveFont((float) size));
      writer.translate(at.x(), at.y());
      writer.rotate(upwards ? -Math.PI / 2 : 0);
      int width = writer.getFontMetrics().stringWidth(text);
      writer.drawString(
          text,
          switch (anchor) {
            case START -> 0;
            case MIDDLE -> -width / 2;
            case END -> -width;
          },
          0);
      writer.dispose();
    }

    private void use(int color, double opacity) {
      Color plain = color == INK ? ink : new Color(color);
      pen.setColor(
          new Color(plain.getRed(), plain.getGreen(), plain.getBlue(), (int) (255 * opacity)));
    }

    private static Path2D path(List<Point> points) {
      Path2D path = new Path2D.Double();
      for (Point point : points) {
        if (path.getCurrentPoint() == null) {
          path.moveTo(point.x(), point.y());
        } else {
          path.lineTo(point.x(), point.y());
        }
      }
      return path;
    }
  }
}
