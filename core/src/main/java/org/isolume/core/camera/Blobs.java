package org.isolume.core.camera;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Finds the flat four-sided areas of a photograph, in a copy of it that is made smaller. */
final class Blobs {
  private static final int FEWEST_PIXELS = 12;
  private static final int MOST_BLOBS = 600;

  /** Its centre and area are in the photograph's own pixels. */
  record Blob(Point centre, double area) {}

  private final int scale;
  private final int width;
  private final int height;

  /** The largest change of any channel across each pixel. */
  private final float[] edges;

  /** Averages squares of {@code scale} pixels a side, which also quiets noise. */
  Blobs(Photo photo, int scale) {
    this.scale = scale;
    width = photo.width() / scale;
    height = photo.height() / scale;
    edges = new float[width * height];
    for (int c = 0; c < 3 && edges.length > 0; c++) {
      float[] plane = new float[edges.length];
      for (int y = 0; y < height; y++) {
        double[] rows = photo.channel(0, y * scale, width * scale, scale, c);
        for (int i = 0; i < rows.length; i++) {
          plane[y * width + i % (width * scale) / scale] += (float) rows[i] / (scale * scale);
        }
      }
      addEdges(plane);
    }
  }

  /** The areas in which no edge is stronger than the threshold, the largest first. */
  List<Blob> find(double threshold) {
    boolean[] open = new boolean[edges.length];
    for (int y = 1; y < height - 1; y++) {
      for (int x = 1; x < width - 1; x++) {
        open[y * width + x] = edges[y * width + x] <= threshold;
      }
    }
    List<Blob> blobs = new ArrayList<>();
    int[] members = new int[edges.length];
    for (int seed = 0; seed < open.length; seed++) {
      if (open[seed]) {
        int count = flood(seed, open, members);
        if (count >= FEWEST_PIXELS && count < edges.length / Chart.PATCHES) {
          addIfFourSided(members, count, blobs);
        }
      }
    }
    return blobs.stream()
        .sorted(Comparator.comparingDouble(Blob::area).reversed())
        .limit(MOST_BLOBS)
        .toList();
  }

  /** On square roots, so that dark patches and linear files have edges as strong as the rest. */
  private void addEdges(float[] plane) {
    for (int i = 0; i < plane.length; i++) {
      plane[i] = (float) Math.sqrt(plane[i] + 0.02);
    }
    for (int i = width + 1; i < plane.length - width - 1; i++) {
      float falling = plane[i + width + 1] - plane[i - width - 1];
      float rising = plane[i - width + 1] - plane[i + width - 1];
      float across = plane[i + 1] - plane[i - 1] + falling + rising;
      float down = plane[i + width] - plane[i - width] + falling - rising;
      edges[i] = Math.max(edges[i], (float) Math.sqrt(across * across + down * down) / 3);
    }
  }

  private int flood(int seed, boolean[] open, int[] members) {
    int[] steps = {1, -1, width, -width};
    int count = 1;
    members[0] = seed;
    open[seed] = false;
    for (int i = 0; i < count; i++) {
      for (int step : steps) {
        int next = members[i] + step;
        if (open[next]) {
          open[next] = false;
          members[count++] = next;
        }
      }
    }
    return count;
  }

  /** A filled parallelogram has 12 times the root of its covariance's determinant for its area. */
  private void addIfFourSided(int[] members, int count, List<Blob> blobs) {
    double sumX = 0;
    double sumY = 0;
    double sumXx = 0;
    double sumXy = 0;
    double sumYy = 0;
    for (int i = 0; i < count; i++) {
      double x = members[i] % width;
      double y = Math.floorDiv(members[i], width);
      sumX += x;
      sumY += y;
      sumXx += x * x;
      sumXy += x * y;
      sumYy += y * y;
    }
    Point mean = new Point(sumX / count, sumY / count);
    double xx = sumXx / count - mean.x() * mean.x() + 1 / 12.0;
    double yy = sumYy / count - mean.y() * mean.y() + 1 / 12.0;
    double xy = sumXy / count - mean.x() * mean.y();
    double spread = Math.sqrt(xx * yy - xy * xy);
    if (count > 0.8 * 12 * spread && xx + yy < 4.5 * spread) {
      blobs.add(new Blob(mean.plus(new Point(0.5, 0.5)).times(scale), 12 * spread * scale * scale));
    }
  }
}
