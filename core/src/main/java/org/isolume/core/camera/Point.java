package org.isolume.core.camera;

/** A place, or a step between places. A photograph's first pixel reaches from (0, 0) to (1, 1). */
public record Point(double x, double y) {
  Point plus(Point other) {
    return new Point(x + other.x, y + other.y);
  }

  Point minus(Point other) {
    return new Point(x - other.x, y - other.y);
  }

  Point times(double factor) {
    return new Point(x * factor, y * factor);
  }

  double length() {
    return Math.sqrt(x * x + y * y);
  }

  double cross(Point other) {
    return x * other.y - y * other.x;
  }
}
