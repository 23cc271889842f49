package org.isolume.core.render;

import java.awt.geom.Point2D;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;

/** Hides part of the image (PS3.3 C.7.6.11). Pixels count from 0, and an edge stays visible. */
public sealed interface Shutter {
  /** The pixels of one row that stay visible. */
  BitSet open(int y, int width);

  private static void span(BitSet row, double from, double to, int width) {
    int first = (int) Math.max(0, Math.ceil(from));
    int last = (int) Math.min(width - 1, Math.floor(to));
    if (first <= last) {
      row.set(first, last + 1);
    }
  }

  /** RECTANGULAR. */
  record Rectangular(int left, int top, int right, int bottom) implements Shutter {
    @Override
    public BitSet open(int y, int width) {
      BitSet row = new BitSet();
      if (y >= top && y <= bottom) {
        span(row, left, right, width);
      }
      return row;
    }
  }

  /**
   * CIRCULAR.
   *
   * @param radius in pixels along a row
   * @param pixelAspect a pixel's height over its width
   */
  record Circular(int centerX, int centerY, int radius, double pixelAspect) implements Shutter {
    @Override
    public BitSet open(int y, int width) {
      BitSet row = new BitSet();
      double down = ((double) y - centerY) * pixelAspect;
      double square = (double) radius * radius - down * down;
      if (square >= 0) {
        span(row, centerX - Math.sqrt(square), centerX + Math.sqrt(square), width);
      }
      return row;
    }
  }

  /** POLYGONAL. */
  record Polygonal(List<Point2D> vertices) implements Shutter {
    @Override
    public BitSet open(int y, int width) {
      BitSet row = new BitSet();
      List<Double> crossings = new ArrayList<>();
      for (int i = 0; i < vertices.size(); i++) {
        Point2D a = vertices.get(i);
        Point2D b = vertices.get((i + 1) % vertices.size());
        if (a.getY() == y) {
          double other = b.getY() == y ? b.getX() : a.getX();
          span(row, Math.min(a.getX(), other), Math.max(a.getX(), other), width);
        }
        if ((a.getY() <= y) != (b.getY() <= y)) {
          crossings.add(a.getX() + (y - a.getY()) * (b.getX() - a.getX()) / (b.getY() - a.getY()));
        }
      }
      Collections.sort(crossings);
      for (int i = 0; i + 1 < crossings.size(); i += 2) {
        span(row, crossings.get(i), crossings.get(i + 1), width);
      }
      return row;
    }
  }

  /** BITMAP (C.7.6.15): a set bit hides its pixel. */
  record Bitmap(Overlay overlay) implements Shutter {
    @Override
    public BitSet open(int y, int width) {
      BitSet row = new BitSet();
      for (int x = 0; x < width; x++) {
        row.set(x, !overlay.covers(x, y));
      }
      return row;
    }
  }
}
