package org.isolume.core.report;

import java.util.List;

/** A chart. Its axes are scaled to the data; points that are not finite are left out. */
public record Plot(String title, Axis x, Axis y, List<Band> bands, List<Series> series)
    implements Block {
  /** With {@code dated}, values are days since 1970 and ticks are dates. */
  public record Axis(String label, boolean logarithmic, boolean dated) {
    public Axis(String label, boolean logarithmic) {
      this(label, logarithmic, false);
    }

    /** For the horizontal axis. */
    public static Axis dates(String label) {
      return new Axis(label, false, true);
    }

    public static Axis linear(String label) {
      return new Axis(label, false);
    }

    public static Axis log(String label) {
      return new Axis(label, true);
    }
  }

  public record Point(double x, double y) {}

  public enum Style {
    LINE,
    DASHED,
    POINTS,
    LINE_AND_POINTS,
    /** Rings around points of another series, which still show on a print without colour. */
    RINGS
  }

  /** A line or a set of points. {@code color} is 0xRRGGBB; an empty label stays out of the key. */
  public record Series(String label, int color, Style style, List<Point> points) {}

  /** A shaded tolerance band. */
  public record Band(String label, List<Point> lower, List<Point> upper) {
    /** Between two heights, from one place on the x axis to another. */
    public static Band level(String label, double from, double to, double low, double high) {
      return new Band(
          label,
          List.of(new Point(from, low), new Point(to, low)),
          List.of(new Point(from, high), new Point(to, high)));
    }
  }

  public static final int MEASURED = 0x1F6FB5;
  public static final int TARGET = 0x66707A;
  public static final int RED = 0xC93232;
  public static final int GREEN = 0x238B45;
  public static final int BLUE = 0x3355D0;
  public static final int CYAN = 0x1298A8;
  public static final int MAGENTA = 0xB03AA8;
  public static final int YELLOW = 0xB8900A;
}
