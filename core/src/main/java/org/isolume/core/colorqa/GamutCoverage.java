package org.isolume.core.colorqa;

import java.util.ArrayList;
import java.util.List;
import org.isolume.core.color.Chromaticity;

/** How much of sRGB's triangle in the CIE 1976 u′v′ diagram a display's primaries enclose. */
public final class GamutCoverage {
  /** Red, green and blue, which is anticlockwise. */
  public static final List<Chromaticity> SRGB =
      List.of(
          new Chromaticity(0.64, 0.33), new Chromaticity(0.30, 0.60), new Chromaticity(0.15, 0.06));

  private record Point(double u, double v) {
    /** Positive on the left of the line from one point to the other. */
    double side(Point from, Point to) {
      return (to.u - from.u) * (v - from.v) - (to.v - from.v) * (u - from.u);
    }
  }

  private GamutCoverage() {}

  /** The covered share of sRGB's area, from 0 to 1. The three primaries may be in any order. */
  public static double ofSrgb(List<Chromaticity> primaries) {
    List<Point> srgb = points(SRGB);
    List<Point> shared = points(primaries);
    for (int i = 0; i < 3; i++) {
      shared = leftOf(srgb.get(i), srgb.get((i + 1) % 3), shared);
    }
    return Math.min(1, area(shared) / area(srgb));
  }

  private static List<Point> points(List<Chromaticity> colors) {
    return colors.stream().map(color -> new Point(color.u(), color.v())).toList();
  }

  /** One stage of Sutherland and Hodgman's polygon clipping. */
  private static List<Point> leftOf(Point from, Point to, List<Point> polygon) {
    List<Point> kept = new ArrayList<>();
    for (int i = 0; i < polygon.size(); i++) {
      Point here = polygon.get(i);
      Point next = polygon.get((i + 1) % polygon.size());
      double hereSide = here.side(from, to);
      double nextSide = next.side(from, to);
      if (hereSide >= 0) {
        kept.add(here);
      }
      if ((hereSide >= 0) != (nextSide >= 0)) {
        double share = hereSide / (hereSide - nextSide);
        kept.add(new Point(here.u + share * (next.u - here.u), here.v + share * (next.v - here.v)));
      }
    }
    return kept;
  }

  private static double area(List<Point> polygon) {
    double twice = 0;
    for (int i = 2; i < polygon.size(); i++) {
      twice += polygon.get(i).side(polygon.get(0), polygon.get(i - 1));
    }
    return Math.abs(twice) / 2;
  }
}
