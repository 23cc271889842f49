package org.isolume.core.calibration;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.isolume.core.gsdf.GsdfRange;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the 256 shades together, as the cheapest path that never gets darker. Keeping each near
 * its target evens the steps between levels far apart, and keeping neighbours' errors alike evens
 * the single steps. No level counts for more than another.
 */
final class EvenSteps {
  private static final int CHOICES = 16;
  private static final double STEP_WEIGHT = 0.25;

  /** In JND² for a u′v′ of 0.01: enough to prefer the more neutral of two equal shades. */
  private static final double TINT_WEIGHT = 0.1;

  /** A fall costs more than any path without one. */
  private static final double FALL = 1e9;

  private record Path(Shade last, double error, double cost, @Nullable Path before) {}

  private EvenSteps() {}

  static List<Shade> between(Shade black, Shade white, Shades shades) {
    GsdfRange range = new GsdfRange(black.jnd(), white.jnd());
    List<Path> paths = List.of(new Path(black, 0, 0, null));
    for (int input = 1; input < 255; input++) {
      List<Shade> choices =
          shades.near(range.luminanceAt(input / 255.0)).stream()
              .filter(shade -> shades.isNeutral(shade, white.color()))
              .limit(CHOICES)
              .toList();
      List<Path> extended = new ArrayList<>();
      for (Shade shade : choices) {
        extended.add(
            extend(paths, shade, shade.jnd() - range.jndAt(input / 255.0), shades.tint(shade)));
      }
      paths = extended;
    }
    List<Shade> table = new ArrayList<>();
    for (Path path = extend(paths, white, 0, 0); path != null; path = path.before()) {
      table.add(path.last());
    }
    Collections.reverse(table);
    return table;
  }

  private static Path extend(List<Path> paths, Shade shade, double error, double tint) {
    Path best = paths.get(0);
    double lowest = Double.POSITIVE_INFINITY;
    for (Path path : paths) {
      double stepError = error - path.error();
      double cost =
          path.cost()
              + STEP_WEIGHT * stepError * stepError
              + (shade.luminance() < path.last().luminance() ? FALL : 0);
      if (cost < lowest) {
        lowest = cost;
        best = path;
      }
    }
    return new Path(
        shade, error, lowest + error * error + TINT_WEIGHT * Math.pow(tint / 0.01, 2), best);
  }
}
