package org.isolume.gateway.dashboard;

import com.google.protobuf.Timestamp;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.isolume.core.report.Plot;
import org.isolume.v1.DisplayTrend;
import org.isolume.v1.Limit;
import org.isolume.v1.TrendPoint;
import org.isolume.v1.TrendSeries;

/** A display's figures over time, with their limits and the line that a forecast rests on. */
final class TrendPlots {
  private static final double SECONDS_A_DAY = 86_400;

  private TrendPlots() {}

  static List<Plot> of(DisplayTrend trend) {
    return trend.getSeriesList().stream()
        .filter(series -> series.getPointsCount() > 0)
        .map(series -> plot(series, trend.getCalibratedAtList()))
        .toList();
  }

  private static Plot plot(TrendSeries trend, List<Timestamp> calibrations) {
    List<Plot.Point> runs = points(trend.getPointsList());
    List<Plot.Point> line = points(trend.getLineList());
    double first = runs.get(0).x();
    double last =
        Stream.concat(runs.stream(), line.stream()).mapToDouble(Plot.Point::x).max().orElseThrow();
    List<Plot.Series> series = new ArrayList<>();
    for (Limit limit : trend.getLimitsList()) {
      series.add(
          new Plot.Series(
              Words.capital(Words.limit(limit)),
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
    return new Plot(
        Words.capital(trend.getName()),
        Plot.Axis.dates(""),
        Plot.Axis.linear(""),
        List.of(),
        series);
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
