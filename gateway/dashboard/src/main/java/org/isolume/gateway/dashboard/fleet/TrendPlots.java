package org.isolume.gateway.dashboard.fleet;

import com.google.protobuf.Timestamp;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.isolume.core.report.Plot;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.v1.DisplayTrend;
import org.isolume.v1.Limit;
import org.isolume.v1.TrendPoint;
import org.isolume.v1.TrendSeries;

/** A display's figures over time, with their limits and the line that a forecast rests on. */
public final class TrendPlots {
  private static final double SECONDS_A_DAY = 86_400;
  private static final double LOOK_AHEAD_DAYS = 90;

  private TrendPlots() {}

  public static List<Plot> of(DisplayTrend trend) {
    return trend.getSeriesList().stream()
        .filter(series -> series.getPointsCount() > 0)
        .map(series -> plot(series, trend.getCalibratedAtList()))
        .toList();
  }

  private static Plot plot(TrendSeries trend, List<Timestamp> calibrations) {
    List<Plot.Point> runs = points(trend.getPointsList());
    double first = runs.get(0).x();
    double newest = runs.get(runs.size() - 1).x();
    List<Plot.Point> line =
        cutAt(points(trend.getLineList()), newest + Math.max(LOOK_AHEAD_DAYS, newest - first));
    double last =
        Stream.concat(runs.stream(), line.stream()).mapToDouble(Plot.Point::x).max().orElseThrow();
    List<Plot.Series> series = new ArrayList<>();
    for (Limit limit : trend.getLimitsList()) {
      series.add(
          new Plot.Series(
              Labels.capitalize(Labels.limit(limit)),
              Plot.RED,
              Plot.Style.LINE,
              List.of(
                  new Plot.Point(first - 1, limit.getValue()),
                  new Plot.Point(last + 1, limit.getValue()))));
    }
    if (!line.isEmpty()) {
      series.add(
          new Plot.Series(
              trend.hasForecast() ? "Forecast" : "Fitted line",
              Plot.TARGET,
              Plot.Style.DASHED,
              line));
    }
    series.add(new Plot.Series("Runs", Plot.MEASURED, Plot.Style.LINE_AND_POINTS, runs));
    List<Plot.Point> fresh =
        calibrations.stream()
            .flatMap(made -> runs.stream().filter(run -> run.x() >= days(made)).limit(1))
            .toList();
    if (!fresh.isEmpty()) {
      series.add(new Plot.Series("Just calibrated", Plot.YELLOW, Plot.Style.POINTS, fresh));
    }
    List<Plot.Point> beyond =
        runs.stream()
            .filter(run -> trend.getLimitsList().stream().anyMatch(limit -> !meets(run.y(), limit)))
            .toList();
    if (!beyond.isEmpty()) {
      series.add(new Plot.Series("Beyond the limit", Plot.RED, Plot.Style.RINGS, beyond));
    }
    return new Plot(
        Labels.capitalize(trend.getName()),
        Plot.Axis.dates(""),
        Plot.Axis.linear(""),
        List.of(),
        series);
  }

  private static boolean meets(double value, Limit limit) {
    return switch (limit.getComparison()) {
      case AT_LEAST -> value >= limit.getValue();
      case AT_MOST -> value <= limit.getValue();
      case ABOVE -> value > limit.getValue();
      default -> value < limit.getValue();
    };
  }

  /** A forecast that is years away would squeeze the runs into a corner. */
  private static List<Plot.Point> cutAt(List<Plot.Point> line, double day) {
    if (line.size() != 2 || line.get(1).x() <= day) {
      return line;
    }
    Plot.Point from = line.get(0);
    Plot.Point to = line.get(1);
    double slope = (to.y() - from.y()) / (to.x() - from.x());
    return List.of(from, new Plot.Point(day, from.y() + slope * (day - from.x())));
  }

  private static List<Plot.Point> points(List<TrendPoint> points) {
    return points.stream()
        .map(each -> new Plot.Point(days(each.getTime()), each.getValue()))
        .toList();
  }

  private static double days(Timestamp time) {
    return time.getSeconds() / SECONDS_A_DAY;
  }
}
