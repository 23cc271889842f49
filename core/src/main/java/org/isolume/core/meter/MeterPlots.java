package org.isolume.core.meter;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.isolume.core.qa.GrayPlots;
import org.isolume.core.qa.GrayResponse;
import org.isolume.core.report.Plot;
import org.isolume.core.report.Plot.Axis;
import org.isolume.core.report.Plot.Point;
import org.isolume.core.report.Plot.Series;
import org.isolume.core.report.Plot.Style;

/** The plots of Greene's figures 15 to 17 and 20. A meter has the same colour in each. */
public final class MeterPlots {
  private static final int[] COLORS = {
    Plot.MEASURED, Plot.RED, Plot.GREEN, Plot.MAGENTA, Plot.YELLOW, Plot.CYAN, Plot.BLUE, 0x202020
  };
  private static final Axis LEVEL = Axis.linear("Gray level");

  private MeterPlots() {}

  /** Luminance, difference, and where the readings allow, contrast and repeatability. */
  public static List<Plot> of(List<MeterGrays> meters, MeterGrays reference) {
    List<Plot> plots = new ArrayList<>();
    plots.add(
        new Plot(
            "Luminance by each meter",
            LEVEL,
            Axis.log("L′ (cd/m²)"),
            List.of(),
            series(
                meters,
                meter ->
                    points(meter, i -> meter.grays().get(i).luminance()).stream()
                        .filter(point -> point.y() > 0)
                        .toList())));
    plots.add(
        new Plot(
            "Difference from the reference",
            LEVEL,
            Axis.linear("Difference (%)"),
            List.of(),
            series(meters, meter -> points(meter, i -> 100 * meter.differenceFrom(reference, i)))));
    GrayResponse response = reference.response();
    if (response != null) {
      Plot gsdf = GrayPlots.contrast("", response, 0.1);
      List<Series> series = new ArrayList<>(gsdf.series().subList(0, 1));
      series.addAll(series(meters, meter -> contrasts(meter, response)));
      boolean logarithmic =
          series.stream().flatMap(each -> each.points().stream()).allMatch(point -> point.y() > 0);
      plots.add(
          new Plot(
              "Contrast response by each meter",
              gsdf.x(),
              new Axis(gsdf.y().label(), logarithmic),
              gsdf.bands(),
              series));
    }
    List<Series> spreads =
        series(
            meters,
            meter ->
                meter.grays().stream()
                    .filter(gray -> gray.count() > 1 && gray.luminance() > 0)
                    .map(gray -> new Point(gray.level(), 100 * gray.deviation() / gray.luminance()))
                    .toList());
    if (!spreads.isEmpty()) {
      plots.add(
          new Plot(
              "Repeatability", LEVEL, Axis.linear("Standard deviation (%)"), List.of(), spreads));
    }
    return plots;
  }

  /** Each meter's errors from its own GSDF, drawn about the reference's so that one band serves. */
  private static List<Point> contrasts(MeterGrays meter, GrayResponse reference) {
    GrayResponse own = meter.response();
    return own == null
        ? List.of()
        : IntStream.range(0, own.steps().size())
            .mapToObj(
                i ->
                    new Point(
                        reference.steps().get(i).jnd(),
                        reference.steps().get(i).targetContrast()
                            * (1 + own.steps().get(i).contrastError())))
            .toList();
  }

  private static List<Point> points(MeterGrays meter, IntFunction<Double> value) {
    return IntStream.range(0, meter.grays().size())
        .mapToObj(i -> new Point(meter.grays().get(i).level(), value.apply(i)))
        .filter(point -> Double.isFinite(point.y()))
        .toList();
  }

  private static List<Series> series(
      List<MeterGrays> meters, Function<MeterGrays, List<Point>> points) {
    return IntStream.range(0, meters.size())
        .mapToObj(
            i ->
                new Series(
                    meters.get(i).name(),
                    COLORS[i % COLORS.length],
                    Style.LINE_AND_POINTS,
                    points.apply(meters.get(i))))
        .filter(series -> !series.points().isEmpty())
        .toList();
  }
}
