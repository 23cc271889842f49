package org.isolume.core.qa;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.core.report.Plot;
import org.isolume.core.report.Plot.Axis;
import org.isolume.core.report.Plot.Band;
import org.isolume.core.report.Plot.Point;
import org.isolume.core.report.Plot.Series;
import org.isolume.core.report.Plot.Style;

/** The plots of TG18 and TG270. A tolerance is a fraction, and zero draws no band. */
public final class GrayPlots {
  private static final Axis LEVEL = Axis.linear("Gray level");
  private static final String FAILED = "Failing step";

  private GrayPlots() {}

  /**
   * The luminance response beside the GSDF.
   *
   * @param points level (0 to 255) and L′ (cd/m²), from black to white
   * @throws BadInputException if black or white is above 4000 cd/m²
   */
  public static Plot luminance(String label, List<Point> points, double tolerance) {
    GsdfRange range = GsdfRange.between(points.get(0).y(), points.get(points.size() - 1).y());
    List<Point> target =
        IntStream.rangeClosed(0, 51)
            .mapToObj(i -> new Point(5 * i, range.luminanceAt(i / 51.0)))
            .toList();
    return new Plot(
        "Luminance response",
        LEVEL,
        Axis.log("L′ (cd/m²)"),
        band(target, tolerance, " (a guide only)"),
        List.of(
            new Series("GSDF", Plot.TARGET, Style.DASHED, target),
            new Series(label, Plot.MEASURED, Style.POINTS, points)));
  }

  /** The contrast of each step beside the GSDF's, against the JND index. */
  public static Plot contrast(String label, GrayResponse response, double tolerance) {
    List<Point> target = byJnd(response, GrayResponse.Step::targetContrast);
    List<Point> found = byJnd(response, GrayResponse.Step::contrast);
    // A step without contrast has no place on a logarithmic axis, and must not vanish.
    boolean logarithmic = found.stream().allMatch(point -> point.y() > 0);
    return new Plot(
        "Contrast response at " + (found.size() + 1) + " levels",
        Axis.linear("JND index"),
        new Axis("ΔL/L per JND", logarithmic),
        band(target, tolerance, ""),
        List.of(
            new Series("GSDF", Plot.TARGET, Style.DASHED, target),
            new Series(label, Plot.MEASURED, Style.POINTS, found)));
  }

  /** The JND step error of each step, in percent, against the gray level from 0 to 255. */
  public static Plot jndSteps(String label, GrayResponse response) {
    int count = response.steps().size();
    List<Point> errors =
        IntStream.range(0, count)
            .mapToObj(
                i ->
                    new Point(
                        (i + 0.5) * 255 / count, 100 * response.steps().get(i).jndStepError()))
            .toList();
    return new Plot(
        "JND step error at " + (count + 1) + " levels",
        LEVEL,
        Axis.linear("Departure from the mean step (%)"),
        List.of(),
        List.of(
            new Series("", Plot.TARGET, Style.DASHED, List.of(new Point(0, 0), new Point(255, 0))),
            new Series(label, Plot.MEASURED, Style.LINE_AND_POINTS, errors)));
  }

  /**
   * The luminance response, with the steps that failed drawn over it.
   *
   * @param failed the indices of the steps among the 17 between TG18's levels
   */
  public static Plot luminance(
      String label, List<Point> points, double tolerance, List<Integer> failed) {
    Plot plain = luminance(label, points, tolerance);
    List<Series> marks = new ArrayList<>();
    for (int step : failed) {
      List<Point> stretch =
          points.stream().filter(point -> Math.abs(point.x() - 15 * (step + 0.5)) < 7.7).toList();
      marks.add(
          new Series(marks.isEmpty() ? FAILED : "", Plot.RED, Style.LINE_AND_POINTS, stretch));
    }
    return with(plain, plain.bands(), marks);
  }

  /** The contrast response, with a ring around each step whose index is in {@code failed}. */
  public static Plot contrast(
      String label, GrayResponse response, double tolerance, List<Integer> failed) {
    Plot plain = contrast(label, response, tolerance);
    return with(plain, plain.bands(), rings(plain, failed));
  }

  /** The JND step errors in their band, with a ring around each step that failed. */
  public static Plot jndSteps(
      String label, GrayResponse response, double tolerance, List<Integer> failed) {
    Plot plain = jndSteps(label, response);
    double percent = 100 * tolerance;
    Band band = Band.level("±" + Text.number(percent) + "%", 0, 255, -percent, percent);
    return with(plain, tolerance == 0 ? List.of() : List.of(band), rings(plain, failed));
  }

  private static List<Series> rings(Plot plot, List<Integer> failed) {
    List<Point> measured = plot.series().get(plot.series().size() - 1).points();
    return failed.isEmpty()
        ? List.of()
        : List.of(
            new Series(FAILED, Plot.RED, Style.RINGS, failed.stream().map(measured::get).toList()));
  }

  private static Plot with(Plot plot, List<Band> bands, List<Series> more) {
    List<Series> series = Stream.concat(plot.series().stream(), more.stream()).toList();
    return new Plot(plot.title(), plot.x(), plot.y(), bands, series);
  }

  private static List<Point> byJnd(
      GrayResponse response, ToDoubleFunction<GrayResponse.Step> value) {
    return response.steps().stream()
        .map(step -> new Point(step.jnd(), value.applyAsDouble(step)))
        .toList();
  }

  private static List<Band> band(List<Point> target, double tolerance, String remark) {
    return tolerance == 0
        ? List.of()
        : List.of(
            new Band(
                "±" + Text.number(100 * tolerance) + "%" + remark,
                scaled(target, 1 - tolerance),
                scaled(target, 1 + tolerance)));
  }

  private static List<Point> scaled(List<Point> points, double factor) {
    return points.stream().map(point -> new Point(point.x(), point.y() * factor)).toList();
  }
}
