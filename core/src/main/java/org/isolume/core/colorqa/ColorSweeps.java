package org.isolume.core.colorqa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isolume.core.color.Lab;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Ramp;
import org.isolume.core.measurement.SeenReading;
import org.isolume.core.qa.GrayTracking;
import org.isolume.core.report.Plot;
import org.isolume.core.report.Plot.Point;
import org.jspecify.annotations.Nullable;

/**
 * How even the CIEDE2000 steps are from black to each primary and secondary (White Paper 44, 7.2).
 *
 * @param deviations for each {@link Sweep}, its steps: the level from 0 to 255, and how far the
 *     step is from the sweep's mean, as a fraction
 */
public record ColorSweeps(List<List<Point>> deviations) {
  /** White Paper 44, 7.2. */
  public static final double TOLERANCE = 0.15;

  /** The six sweeps. */
  public enum Sweep {
    RED("Red", 4, Plot.RED),
    GREEN("Green", 2, Plot.GREEN),
    BLUE("Blue", 1, Plot.BLUE),
    CYAN("Cyan", 3, Plot.CYAN),
    MAGENTA("Magenta", 5, Plot.MAGENTA),
    YELLOW("Yellow", 6, Plot.YELLOW);

    private final String label;
    private final int channels;
    private final int color;

    Sweep(String label, int channels, int color) {
      this.label = label;
      this.channels = channels;
      this.color = color;
    }

    public String label() {
      return label;
    }

    public Rgb at(double level) {
      return new Rgb(
          level * (channels >> 2), level * ((channels >> 1) & 1), level * (channels & 1));
    }
  }

  /** The grays and the six sweeps at 18 levels: what a verification measures. */
  public static List<Rgb> patches() {
    List<Rgb> patches = new ArrayList<>(List.of(Rgb.BLACK));
    for (int level = 1; level < 18; level++) {
      patches.add(Rgb.gray(level / 17.0));
      for (Sweep sweep : Sweep.values()) {
        patches.add(sweep.at(level / 17.0));
      }
    }
    return patches;
  }

  /** Null for a display too dim to have two steps from 5 cd/m² up. */
  public static @Nullable ColorSweeps of(Display display, int levels) {
    List<List<Xyz>> sweeps =
        Arrays.stream(Sweep.values())
            .map(
                sweep ->
                    IntStream.range(0, levels)
                        .mapToObj(i -> display.show(sweep.at(i / (levels - 1.0))))
                        .toList())
            .toList();
    return of(
        IntStream.range(0, levels)
            .mapToObj(i -> display.show(Rgb.gray(i / (levels - 1.0))))
            .toList(),
        sweeps);
  }

  /** Null unless the grays and all six sweeps were measured in colour at the 18 levels. */
  public static @Nullable ColorSweeps measured(Measurements measurements) {
    List<Xyz> grays = measured(Rgb.WHITE, measurements);
    List<List<Xyz>> sweeps =
        Arrays.stream(Sweep.values()).map(sweep -> measured(sweep.at(1), measurements)).toList();
    return grays.isEmpty() || sweeps.stream().anyMatch(List::isEmpty) ? null : of(grays, sweeps);
  }

  /** The worst step of all, as a fraction. */
  public double maxDeviation() {
    return Arrays.stream(Sweep.values()).mapToDouble(this::maxDeviation).max().orElseThrow();
  }

  public double maxDeviation(Sweep sweep) {
    return deviations.get(sweep.ordinal()).stream()
        .mapToDouble(step -> Math.abs(step.y()))
        .max()
        .orElseThrow();
  }

  public Plot plot(String title) {
    List<Point> any = deviations.get(0);
    double from = any.get(0).x();
    double to = any.get(any.size() - 1).x();
    double limit = 100 * TOLERANCE;
    return new Plot(
        title,
        Plot.Axis.linear("Level"),
        Plot.Axis.linear("CIEDE2000 step, from the mean (%)"),
        List.of(Plot.Band.level("±15%", from, to, -limit, limit)),
        Arrays.stream(Sweep.values())
            .map(
                sweep ->
                    new Plot.Series(
                        sweep.label,
                        sweep.color,
                        Plot.Style.LINE_AND_POINTS,
                        deviations.get(sweep.ordinal()).stream()
                            .map(step -> new Point(step.x(), 100 * step.y()))
                            .toList()))
            .toList());
  }

  private static List<Xyz> measured(Rgb corner, Measurements measurements) {
    List<SeenReading> readings = Ramp.toward(corner, measurements).evenlySpaced(18);
    List<Xyz> lights = new ArrayList<>();
    for (SeenReading reading : readings == null ? List.<SeenReading>of() : readings) {
      Xyz light = reading.seenXyz();
      if (light == null) {
        return List.of();
      }
      lights.add(light);
    }
    return lights;
  }

  private static @Nullable ColorSweeps of(List<Xyz> grays, List<List<Xyz>> sweeps) {
    int last = grays.size() - 1;
    int first =
        (int) grays.stream().takeWhile(gray -> gray.y() < GrayTracking.DARKEST_JUDGED).count();
    if (last - first < 2) {
      return null;
    }
    List<List<Point>> deviations = new ArrayList<>();
    for (List<Xyz> sweep : sweeps) {
      List<Lab> colors = sweep.stream().map(light -> Lab.of(light, grays.get(last))).toList();
      double[] steps =
          IntStream.range(first, last)
              .mapToDouble(i -> colors.get(i).deltaE2000(colors.get(i + 1)))
              .toArray();
      double mean = Arrays.stream(steps).average().orElseThrow();
      deviations.add(
          IntStream.range(0, steps.length)
              .mapToObj(
                  i ->
                      new Point(
                          255 * (first + i + 0.5) / last, mean > 0 ? steps[i] / mean - 1 : -1))
              .toList());
    }
    return new ColorSweeps(deviations);
  }
}
