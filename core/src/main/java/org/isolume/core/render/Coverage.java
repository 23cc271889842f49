package org.isolume.core.render;

import java.awt.Rectangle;
import java.awt.Shape;
import java.awt.geom.PathIterator;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Fills a shape, scan line by scan line. Java's own filling opens the window system, which fails on
 * a server whose DISPLAY is stale.
 */
public final class Coverage {
  private static final int LINES_PER_ROW = 8;
  private static final double FLATNESS = 0.05;

  private final List<Edge> edges = new ArrayList<>();
  private final Rectangle bounds;
  private final boolean evenOdd;
  private final boolean smooth;

  private record Edge(double top, double bottom, double xAtTop, double slope, int winding) {
    double xAt(double y) {
      return xAtTop + (y - top) * slope;
    }
  }

  private Coverage(Shape shape, Rectangle bounds, boolean smooth) {
    this.bounds = bounds;
    this.smooth = smooth;
    PathIterator path = shape.getPathIterator(null, FLATNESS);
    evenOdd = path.getWindingRule() == PathIterator.WIND_EVEN_ODD;
    double[] start = new double[6];
    double[] last = start;
    for (; !path.isDone(); path.next()) {
      double[] next = new double[6];
      int kind = path.currentSegment(next);
      add(last, kind == PathIterator.SEG_LINETO ? next : start);
      start = kind == PathIterator.SEG_MOVETO ? next : start;
      last = kind == PathIterator.SEG_CLOSE ? start : next;
    }
    add(last, start);
    edges.sort(Comparator.comparingDouble(Edge::top));
  }

  /**
   * Within a picture of this size.
   *
   * @param smooth false covers each pixel wholly or not at all
   */
  public static Coverage of(Shape shape, int width, int height, boolean smooth) {
    Rectangle2D inside = shape.getBounds2D().createIntersection(new Rectangle(width, height));
    return new Coverage(shape, inside.isEmpty() ? new Rectangle() : inside.getBounds(), smooth);
  }

  /** Lays a colour, given as one sample a channel, over the picture. */
  public void paint(Picture picture, int[] color, double opacity) {
    List<Edge> active = new ArrayList<>();
    int waiting = 0;
    for (int row = bounds.y; row < bounds.y + bounds.height; row++) {
      double[] changes = new double[bounds.width + 2];
      for (int line = 0; line < LINES_PER_ROW; line++) {
        double y = row + (line + 0.5) / LINES_PER_ROW;
        while (waiting < edges.size() && edges.get(waiting).top() <= y) {
          active.add(edges.get(waiting++));
        }
        active.removeIf(edge -> edge.bottom() <= y);
        cross(active, y, changes);
      }
      double covered = 0;
      for (int x = 0; x < bounds.width; x++) {
        covered += changes[x] / LINES_PER_ROW;
        double share = smooth ? covered : Math.rint(covered);
        if (share > 1e-6) {
          picture.blend(row * picture.width() + bounds.x + x, color, opacity * Math.min(1, share));
        }
      }
    }
  }

  /** Notes by how much one line's coverage changes from each pixel to the next. */
  private void cross(List<Edge> active, double y, double[] changes) {
    active.sort(Comparator.comparingDouble(edge -> edge.xAt(y)));
    int winding = 0;
    for (Edge edge : active) {
      int before = inside(winding);
      winding += edge.winding();
      int change = inside(winding) - before;
      double x = Math.max(0, Math.min(bounds.width, edge.xAt(y) - bounds.x));
      int pixel = (int) x;
      changes[pixel] += change * (pixel + 1 - x);
      changes[pixel + 1] += change * (x - pixel);
    }
  }

  private int inside(int winding) {
    return evenOdd ? winding & 1 : winding == 0 ? 0 : 1;
  }

  private void add(double[] from, double[] to) {
    if (from[1] != to[1]) {
      boolean down = from[1] < to[1];
      double[] upper = down ? from : to;
      double slope = (to[0] - from[0]) / (to[1] - from[1]);
      edges.add(new Edge(upper[1], Math.max(from[1], to[1]), upper[0], slope, down ? 1 : -1));
    }
  }
}
