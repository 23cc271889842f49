package org.isolume.gateway.rendering;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.render.Picture;

/** Parallel slices, sampled linearly at any point that they cover. Not thread-safe. */
final class SliceStack {
  /** Positions this close, in millimetres, are the same but for rounding. */
  private static final double SAME_PLACE = 0.01;

  /** A gap of more than this many of the usual spacings lacks a slice. */
  private static final double WIDEST_GAP = 1.5;

  private final List<Slice> slices;
  private final ImagePlane.Vector normal;
  private final double[] heights;
  private final double spacing;

  /**
   * One slice.
   *
   * @param values gives its gray picture, and is called only if the slice is needed
   */
  record Slice(ImagePlane plane, Supplier<Picture> values) {}

  SliceStack(List<Slice> given) {
    ImagePlane first = given.get(0).plane();
    if (!given.stream().allMatch(slice -> first.isParallelTo(slice.plane()))) {
      throw new BadInputException("The superimposed slices are not parallel.");
    }
    ImagePlane.Vector up = first.normal();
    normal = up;
    slices =
        given.stream()
            .sorted(Comparator.comparingDouble(slice -> slice.plane().origin().dot(up)))
            .toList();
    double[] levels =
        slices.stream().mapToDouble(slice -> slice.plane().origin().dot(up)).toArray();
    heights = levels;
    double[] gaps =
        IntStream.range(1, levels.length)
            .mapToDouble(i -> levels[i] - levels[i - 1])
            .sorted()
            .toArray();
    if (gaps.length > 0 && gaps[0] < SAME_PLACE) {
      throw new BadInputException(
          "Two superimposed slices lie in the same place, as in a dynamic series. Give one of each.");
    }
    // One gap alone does not tell the spacing.
    spacing = Math.max(first.thickness(), gaps.length > 1 ? gaps[0] : 0);
  }

  /** The value at a point, from 0 to 1; NaN where no slice covers it. */
  double at(ImagePlane.Vector point) {
    double height = point.dot(normal);
    int found = Arrays.binarySearch(heights, height);
    int above = found < 0 ? -found - 1 : found;
    int below = above - 1;
    double toBelow = below < 0 ? Double.POSITIVE_INFINITY : height - heights[below];
    double toAbove = above == heights.length ? Double.POSITIVE_INFINITY : heights[above] - height;
    double gap = toBelow + toAbove;
    if (gap <= WIDEST_GAP * spacing && Math.min(toBelow, toAbove) > SAME_PLACE) {
      return (within(below, point) * toAbove + within(above, point) * toBelow) / gap;
    }
    return Math.min(toBelow, toAbove) <= spacing / 2 + SAME_PLACE
        ? within(toBelow < toAbove ? below : above, point)
        : Double.NaN;
  }

  private double within(int index, ImagePlane.Vector point) {
    Slice slice = slices.get(index);
    Picture values = slice.values().get();
    double x = slice.plane().columnOf(point);
    double y = slice.plane().rowOf(point);
    if (x < -0.5 || y < -0.5 || x > values.width() - 0.5 || y > values.height() - 0.5) {
      return Double.NaN;
    }
    int left = (int) Math.floor(x);
    int top = (int) Math.floor(y);
    double sum = 0;
    for (int row = top; row <= top + 1; row++) {
      for (int column = left; column <= left + 1; column++) {
        int pixel =
            Math.max(0, Math.min(values.height() - 1, row)) * values.width()
                + Math.max(0, Math.min(values.width() - 1, column));
        sum += (1 - Math.abs(x - column)) * (1 - Math.abs(y - row)) * values.samples()[pixel];
      }
    }
    return sum / Picture.WHITE;
  }
}
