package org.isolume.core.render;

import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.util.List;
import org.isolume.core.BadInputException;

/** The shapes of a Graphic Object Sequence (PS3.3 C.10.5.1.2). */
public enum GraphicType {
  POINT,
  POLYLINE,
  INTERPOLATED,
  CIRCLE,
  ELLIPSE;

  /** The path through these points, closed if it ends where it begins. */
  public Shape path(List<Point2D> points) {
    boolean enough =
        switch (this) {
          case POINT, POLYLINE, INTERPOLATED -> !points.isEmpty();
          case CIRCLE -> points.size() == 2;
          case ELLIPSE -> points.size() == 4;
        };
    if (!enough) {
      throw new BadInputException(this + " cannot have " + points.size() + " points.");
    }
    return switch (this) {
      case POINT -> dots(points);
      case POLYLINE -> line(points, false);
      case INTERPOLATED -> line(points, true);
      case CIRCLE -> {
        double radius = points.get(0).distance(points.get(1));
        yield ellipse(points.get(0).getX(), points.get(0).getY(), radius, radius, 0);
      }
      case ELLIPSE -> {
        Point2D a = points.get(0);
        Point2D b = points.get(1);
        yield ellipse(
            (a.getX() + b.getX()) / 2,
            (a.getY() + b.getY()) / 2,
            a.distance(b) / 2,
            points.get(2).distance(points.get(3)) / 2,
            Math.atan2(b.getY() - a.getY(), b.getX() - a.getX()));
      }
    };
  }

  private static Shape dots(List<Point2D> points) {
    Path2D path = new Path2D.Double();
    points.forEach(point -> path.append(new Line2D.Double(point, point), false));
    return path;
  }

  /** A smooth line is a Catmull-Rom spline, which passes through every point. */
  private static Shape line(List<Point2D> points, boolean smooth) {
    int last = points.size() - 1;
    boolean closed = last > 1 && points.get(0).equals(points.get(last));
    Path2D path = new Path2D.Double(Path2D.WIND_EVEN_ODD);
    path.moveTo(points.get(0).getX(), points.get(0).getY());
    for (int i = 0; i < Math.max(1, last); i++) {
      Point2D from = points.get(i);
      Point2D to = points.get(Math.min(last, i + 1));
      if (smooth) {
        Point2D before = points.get(i > 0 ? i - 1 : closed ? last - 1 : 0);
        Point2D after = points.get(i + 2 <= last ? i + 2 : closed ? 1 : last);
        path.curveTo(
            from.getX() + (to.getX() - before.getX()) / 6,
            from.getY() + (to.getY() - before.getY()) / 6,
            to.getX() - (after.getX() - from.getX()) / 6,
            to.getY() - (after.getY() - from.getY()) / 6,
            to.getX(),
            to.getY());
      } else {
        path.lineTo(to.getX(), to.getY());
      }
    }
    if (closed) {
      path.closePath();
    }
    return path;
  }

  private static Shape ellipse(double x, double y, double major, double minor, double angle) {
    AffineTransform place = AffineTransform.getTranslateInstance(x, y);
    place.rotate(angle);
    return place.createTransformedShape(new Ellipse2D.Double(-major, -minor, 2 * major, 2 * minor));
  }
}
