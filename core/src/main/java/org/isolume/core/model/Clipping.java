package org.isolume.core.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.core.Text;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.measurement.Ramp;

/**
 * Where each channel stops rising, or all but stops, before full drive. No smooth curve has such a
 * corner, so it is found first, and the model is given levels with the corner taken out.
 *
 * <p>The bright end of the ramps is fitted by a polynomial that turns into a straight line, with
 * the corner at each level in turn. The best corner stands if it explains the readings far better
 * than a smooth curve does, and little slope is left beyond it.
 */
public final class Clipping {
  static final Clipping NONE = new Clipping(Collections.nCopies(3, Corner.NONE));

  private static final List<String> CHANNELS = List.of("red", "green", "blue");

  /** In 8-bit levels: the readings that are searched, and the range of a corner. */
  private static final double DARKEST_READING = 170;

  private static final double LOWEST_CORNER = 200;
  private static final double HIGHEST_CORNER = 253;

  /** In levels: a corner's place is uncertain, and a channel often bends just before it. */
  private static final double MARGIN = 2;

  /** With fewer readings the curve below a corner is a parabola, and not a cubic. */
  private static final int MANY_READINGS = 16;

  /** A corner is placed by the readings from this many levels below it, if there are enough. */
  private static final double NEAR = 16;

  /** The gain in squared error, over the variance that is left, beyond which it is no chance. */
  private static final double SIGNIFICANT = 30;

  /** As shares of the slope before a corner: the most that may be left, and what counts as none. */
  private static final double KINKED = 0.4;

  private static final double FLAT = 0.12;

  /** In 8-bit levels: no reading is trusted more finely. */
  private static final double FINEST = 0.05;

  /** A corner at a level from 0 to 255, with the share of the slope that is left beyond it. */
  private record Corner(double level, double slope) {
    static final Corner NONE = new Corner(255, 1);
  }

  /**
   * @param ramp from 0 to 3, for the channels other than this one that are lit
   * @param response the channel's light over that at full drive, as a level of gamma 2.2
   */
  private record Point(int ramp, double level, double response) {}

  private record Trial(Corner corner, double squares) {}

  private final List<Corner> corners;

  private Clipping(List<Corner> corners) {
    this.corners = corners;
  }

  /** From a gray ramp's luminances, which do not tell the channels apart. */
  public static Clipping ofGrays(Ramp grays) {
    return ofGrays(
        grays.steps().stream()
            .map(gray -> new Patch(gray.drive(), Xyz.D50.times(gray.seenLuminance()), 0, 1))
            .toList());
  }

  static Clipping ofGrays(List<Patch> grays) {
    return new Clipping(Collections.nCopies(3, find(points(grays, 1, Xyz::y), SIGNIFICANT)));
  }

  /**
   * @param primaries columns of XYZ above black
   */
  static Clipping of(List<Patch> patches, Matrix3 primaries) {
    Matrix3 toAmounts = primaries.inverse();
    List<List<Point>> channels =
        IntStream.range(0, 3)
            .mapToObj(c -> points(patches, c, light -> toAmounts.apply(light.toArray())[c]))
            .toList();
    if (channels.stream().allMatch(points -> find(points, SIGNIFICANT).equals(Corner.NONE))) {
      return NONE;
    }
    // Once one channel clips, less evidence will do for the others.
    return new Clipping(channels.stream().map(points -> find(points, SIGNIFICANT / 4)).toList());
  }

  /** The highest 8-bit level at which every channel still rises for certain: 255 if none clips. */
  public int highestLevel() {
    double lowest = corners.stream().mapToDouble(Corner::level).min().orElseThrow();
    return lowest == 255 ? 255 : (int) (lowest - MARGIN);
  }

  /** A sentence that names the channels that clip, or none. */
  public List<String> notes() {
    if (highestLevel() == 255) {
      return List.of();
    }
    String where =
        corners.stream().distinct().count() == 1
            ? Text.format("from about level %.0f", corners.get(0).level())
            : IntStream.range(0, 3)
                .filter(c -> corners.get(c).level() < 255)
                .mapToObj(
                    c ->
                        Text.format(
                            "in %s from about level %.0f", CHANNELS.get(c), corners.get(c).level()))
                .collect(Collectors.joining(", "));
    return List.of(
        Text.format(
            "The display clips near white: it hardly gets brighter %s. The calibration uses levels up to %d. To use them all, lower the monitor's contrast or leave its sRGB mode, and measure again.",
            where, highestLevel()));
  }

  /** The levels, from 0 to 1, at which a display without corners gives the same light. */
  double[] straighten(double[] drive) {
    double[] levels = drive.clone();
    for (int c = 0; c < 3; c++) {
      Corner corner = corners.get(c);
      double beyond = levels[c] - corner.level() / 255;
      if (beyond > 0) {
        levels[c] -= (1 - corner.slope()) * beyond;
      }
    }
    return levels;
  }

  /** One channel's bright readings, on each ramp from black whose end was measured. */
  private static List<Point> points(
      List<Patch> patches, int channel, ToDoubleFunction<Xyz> amount) {
    Map<Rgb, Xyz> lights = patches.stream().collect(Collectors.toMap(Patch::drive, Patch::light));
    double black = amount.applyAsDouble(Patch.lightAt(Rgb.BLACK, patches));
    List<Point> points = new ArrayList<>();
    for (Patch patch : patches) {
      double[] drive = patch.drive().toArray();
      double level = drive[channel];
      if (255 * level < DARKEST_READING
          || Arrays.stream(drive).anyMatch(each -> each != 0 && each != level)) {
        continue;
      }
      Xyz end = lights.get(new Rgb(drive[0] / level, drive[1] / level, drive[2] / level));
      double share =
          end == null
              ? 0
              : (amount.applyAsDouble(patch.light()) - black) / (amount.applyAsDouble(end) - black);
      if (share > 0) {
        int ramp = (drive[(channel + 1) % 3] > 0 ? 0 : 1) + (drive[(channel + 2) % 3] > 0 ? 0 : 2);
        points.add(new Point(ramp, 255 * level, 255 * Math.pow(share, 1 / 2.2)));
      }
    }
    return points;
  }

  private static Corner find(List<Point> points, double significant) {
    double[] levels = points.stream().mapToDouble(Point::level).distinct().sorted().toArray();
    int degree = points.size() < MANY_READINGS ? 2 : 3;
    int freedom =
        points.size() - 2 - degree - (int) points.stream().map(Point::ramp).distinct().count();
    if (levels.length < 8 || freedom < 3) {
      return Corner.NONE;
    }
    // White alone beyond a corner could as well be a wrong reading.
    double highest = Math.min(HIGHEST_CORNER, levels[levels.length - 2]);
    Trial best = best(points, degree, Math.max(LOWEST_CORNER, levels[degree + 1]), highest, 1);
    double variance = best.squares() / freedom + FINEST * FINEST;
    if (trial(points, degree + 1, 255).squares() - best.squares() < significant * variance) {
      return Corner.NONE;
    }
    double rough = best.corner().level();
    List<Point> near = points.stream().filter(point -> point.level() > rough - NEAR).toList();
    Corner corner =
        near.stream().filter(point -> point.level() < rough).count() < 8
            ? best(points, degree, rough - 1, rough + 1, 0.25).corner()
            : best(near, 2, rough - 3, Math.min(highest, rough + 3), 0.25).corner();
    if (Math.abs(corner.slope()) < FLAT) {
      return new Corner(corner.level(), 0);
    }
    return Math.abs(corner.slope()) < KINKED
        ? new Corner(corner.level(), Math.max(0, corner.slope()))
        : Corner.NONE;
  }

  private static Trial best(List<Point> points, int degree, double from, double to, double step) {
    Trial best = new Trial(Corner.NONE, Double.POSITIVE_INFINITY);
    for (double level = from; level <= to; level += step) {
      Trial trial = trial(points, degree, level);
      best = trial.squares() < best.squares() ? trial : best;
    }
    return best;
  }

  /** Least squares with the corner at one level. Each ramp has a slope of its own below it. */
  private static Trial trial(List<Point> points, int degree, double corner) {
    int size = 5 + degree;
    double[][] sums = new double[size][size];
    double[] right = new double[size];
    double squares = 0;
    for (Point point : points) {
      double below = Math.min(0, point.level() - corner) / 50;
      double[] row = new double[size];
      row[0] = 1;
      row[1] = Math.max(0, point.level() - corner) / 50;
      row[2] = below;
      if (point.ramp() > 0) {
        row[2 + point.ramp()] = below;
      }
      double power = below;
      for (int k = 6; k < size; k++) {
        power *= below;
        row[k] = power;
      }
      double response = point.response() - 255;
      squares += response * response;
      for (int i = 0; i < size; i++) {
        right[i] += row[i] * response;
        for (int j = 0; j <= i; j++) {
          sums[i][j] += row[i] * row[j];
        }
      }
    }
    IntStream.range(0, size).forEach(i -> sums[i][i] += 1e-8);
    double[] weights = new Cholesky(sums).solve(right);
    return new Trial(
        new Corner(corner, weights[2] > 0 ? weights[1] / weights[2] : 1),
        squares - Cholesky.dot(weights, right, size));
  }
}
