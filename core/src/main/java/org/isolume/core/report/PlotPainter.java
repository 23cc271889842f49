package org.isolume.core.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.isolume.core.report.Canvas.Anchor;
import org.isolume.core.report.Plot.Band;
import org.isolume.core.report.Plot.Point;
import org.isolume.core.report.Plot.Series;
import org.isolume.core.report.Plot.Style;

/** Lays a plot out, the same for every kind of canvas. */
final class PlotPainter {
  /** A canvas's size, and the room at its left for the axis. */
  record Size(int width, int height, int left) {
    static final Size FULL = new Size(720, 380, 72);
    static final Size HALF = new Size(400, 290, 62);
  }

  private static final double RING = 7;
  private static final double TEXT = 12;
  private static final int BAND = 0x3FA66B;
  private static final double BAND_OPACITY = 0.2;

  private final Plot plot;
  private final Canvas canvas;
  private final Scale x;
  private final Scale y;
  private final Size size;
  private final double left;
  private final double right;
  private final double bottom;
  private double keyX;
  private double keyY = 40;

  private PlotPainter(Plot plot, Size size, Canvas canvas) {
    this.size = size;
    left = size.left();
    right = size.width() - 14;
    bottom = size.height() - 48;
    keyX = left;
    this.plot = plot;
    this.canvas = canvas;
    List<Point> all = new ArrayList<>();
    plot.series().forEach(series -> all.addAll(series.points()));
    plot.bands().forEach(band -> all.addAll(outline(band)));
    x = Scale.around(all.stream().mapToDouble(Point::x), plot.x().logarithmic());
    y = Scale.around(all.stream().mapToDouble(Point::y), plot.y().logarithmic());
  }

  static void paint(Plot plot, Size size, Canvas canvas) {
    new PlotPainter(plot, size, canvas).paint();
  }

  private void paint() {
    canvas.text(plot.title(), new Point(left, 18), 15, Anchor.START, false);
    key();
    axes();
    for (Band band : plot.bands()) {
      canvas.polygon(place(outline(band)), BAND, BAND_OPACITY);
    }
    for (Series series : plot.series()) {
      List<Point> points = place(series.points());
      draw(series, points, points);
    }
  }

  private void key() {
    for (Series series : plot.series()) {
      if (!series.label().isEmpty()) {
        Point at = keyEntry(series.label());
        draw(
            series,
            List.of(at, new Point(at.x() + 20, at.y())),
            List.of(new Point(at.x() + 10, at.y())));
      }
    }
    for (Band band : plot.bands()) {
      if (!band.label().isEmpty()) {
        Point at = keyEntry(band.label());
        canvas.line(List.of(at, new Point(at.x() + 20, at.y())), BAND, 10, BAND_OPACITY, false);
      }
    }
  }

  /** Writes a label in the key and returns where its sample goes. */
  private Point keyEntry(String label) {
    double width = 42 + 0.52 * TEXT * label.length();
    if (keyX > left && keyX + width > size.width()) {
      keyX = left;
      keyY += 17;
    }
    canvas.text(label, new Point(keyX + 26, keyY), TEXT, Anchor.START, false);
    keyX += width;
    return new Point(keyX - width, keyY - 4);
  }

  private double top() {
    return keyY + 12;
  }

  private void axes() {
    boolean dated = plot.x().dated();
    for (double tick : dated ? x.dateTicks() : x.ticks()) {
      double at = across(tick);
      String label = dated ? x.dateLabel(tick) : Scale.label(tick);
      canvas.line(List.of(new Point(at, top()), new Point(at, bottom)), Canvas.INK, 1, 0.12, false);
      canvas.text(label, new Point(at, bottom + 17), TEXT, Anchor.MIDDLE, false);
    }
    for (double tick : y.ticks()) {
      double at = down(tick);
      canvas.line(List.of(new Point(left, at), new Point(right, at)), Canvas.INK, 1, 0.12, false);
      canvas.text(Scale.label(tick), new Point(left - 7, at + 4), TEXT, Anchor.END, false);
    }
    List<Point> frame =
        List.of(new Point(left, top()), new Point(left, bottom), new Point(right, bottom));
    canvas.line(frame, Canvas.INK, 1, 0.6, false);
    canvas.text(
        plot.x().label(),
        new Point((left + right) / 2, size.height() - 10),
        TEXT,
        Anchor.MIDDLE,
        false);
    canvas.text(plot.y().label(), new Point(16, (top() + bottom) / 2), TEXT, Anchor.MIDDLE, true);
  }

  private void draw(Series series, List<Point> line, List<Point> dots) {
    if (series.style() == Style.RINGS) {
      dots.forEach(dot -> canvas.line(ring(dot), series.color(), 1.8, 1, false));
    } else if (series.style() != Style.POINTS && line.size() > 1) {
      canvas.line(line, series.color(), 1.6, 1, series.style() == Style.DASHED);
    }
    if (series.style() == Style.POINTS || series.style() == Style.LINE_AND_POINTS) {
      dots.forEach(dot -> canvas.dot(dot, dots.size() > 80 ? 1.4 : 3, series.color()));
    }
  }

  private static List<Point> ring(Point centre) {
    return IntStream.rangeClosed(0, 16)
        .mapToObj(
            i ->
                new Point(
                    centre.x() + RING * Math.cos(i * Math.PI / 8),
                    centre.y() + RING * Math.sin(i * Math.PI / 8)))
        .toList();
  }

  private List<Point> place(List<Point> points) {
    return points.stream()
        .map(point -> new Point(across(point.x()), down(point.y())))
        .filter(point -> Double.isFinite(point.x()) && Double.isFinite(point.y()))
        .toList();
  }

  private double across(double value) {
    return left + x.fraction(value) * (right - left);
  }

  private double down(double value) {
    return bottom - y.fraction(value) * (bottom - top());
  }

  private static List<Point> outline(Band band) {
    List<Point> outline = new ArrayList<>(band.upper());
    Collections.reverse(outline);
    outline.addAll(band.lower());
    return outline;
  }
}
