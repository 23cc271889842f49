package org.isolume.core.report;

import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.isolume.core.report.Plot.Point;

/** Draws a plot as inline SVG. Text and axes take the page's colour, so it suits dark pages too. */
public final class SvgPlot {
  private SvgPlot() {}

  public static String render(Plot plot) {
    return render(plot, PlotPainter.Size.FULL);
  }

  static String render(Plot plot, PlotPainter.Size size) {
    StringBuilder svg = new StringBuilder("<svg xmlns=\"http://www.w3.org/2000/svg\"");
    svg.append(" viewBox=\"0 0 " + size.width() + " " + size.height() + "\"")
        .append(" role=\"img\" aria-label=\"" + HtmlReport.escape(plot.title()) + "\">");
    PlotPainter.paint(plot, size, new Elements(svg));
    return svg.append("</svg>").toString();
  }

  private record Elements(StringBuilder svg) implements Canvas {
    @Override
    public void line(List<Point> points, int color, double width, double opacity, boolean dashed) {
      svg.append("<polyline fill=\"none\" stroke=\"" + paint(color) + "\" stroke-width=\"" + width)
          .append("\" opacity=\"" + opacity + (dashed ? "\" stroke-dasharray=\"6 4" : ""));
      end(points);
    }

    @Override
    public void polygon(List<Point> points, int color, double opacity) {
      svg.append("<polygon fill=\"" + paint(color) + "\" opacity=\"" + opacity);
      end(points);
    }

    @Override
    public void dot(Point centre, double radius, int color) {
      svg.append("<circle cx=\"" + round(centre.x()) + "\" cy=\"" + round(centre.y()))
          .append("\" r=\"" + radius + "\" fill=\"" + paint(color) + "\"/>");
    }

    @Override
    public void text(String text, Point at, double size, Anchor anchor, boolean upwards) {
      svg.append("<text fill=\"currentColor\" font-size=\"" + size + "\" text-anchor=\"")
          .append(anchor.name().toLowerCase(Locale.ROOT))
          .append("\" transform=\"translate(" + round(at.x()) + " " + round(at.y()) + ")")
          .append((upwards ? " rotate(-90)" : "") + "\">" + HtmlReport.escape(text) + "</text>");
    }

    private void end(List<Point> points) {
      svg.append("\" points=\"");
      points.forEach(point -> svg.append(round(point.x()) + "," + round(point.y()) + " "));
      svg.append("\"/>");
    }

    private static double round(double value) {
      return Math.round(value * 10) / 10.0;
    }

    private static String paint(int color) {
      return color == INK ? "currentColor" : "#" + HexFormat.of().toHexDigits(color, 6);
    }
  }
}
