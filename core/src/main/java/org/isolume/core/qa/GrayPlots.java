package org.isolume.core.qa;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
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
        IntStream.range(0, 256).mapToObj(i -> new Point(i, range.luminanceAt(i / 255.0))).toList();
    return new Plot(
        "Luminance response",
        LEVEL,
        Axis.log("L′ (cd/m²)"),
        band(target, tolerance, " (a guide: the limit is on contrast)"),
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
