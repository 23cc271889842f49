package org.isolume.services.fleet.state;

import com.google.protobuf.Timestamp;
import com.google.protobuf.util.Timestamps;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.services.common.Limits;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.evidence.Facts;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.DisplayTrend;
import org.isolume.v1.DriftForecast;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.Metric;
import org.isolume.v1.TrendPoint;
import org.isolume.v1.TrendSeries;

/** A display's figures over time, and the day on which one will cross a limit. */
final class Trends {
  /** How many of the newest runs a line goes through. */
  static final int FITTED_RUNS = 30;

  static final int SHOWN_RUNS = 1000;

  private static final List<Figure> FIGURES =
      List.of(
          new Figure(
              Metric.MAX_LUMINANCE,
              "White (cd/m²)",
              FleetRun::hasMaxLuminance,
              FleetRun::getMaxLuminance),
          new Figure(
              Metric.MIN_LUMINANCE,
              "Black (cd/m²)",
              FleetRun::hasMinLuminance,
              FleetRun::getMinLuminance),
          new Figure(
              Metric.LUMINANCE_RATIO,
              "Luminance ratio",
              FleetRun::hasLuminanceRatio,
              FleetRun::getLuminanceRatio),
          new Figure(
              Metric.CONTRAST_ERROR,
              "Contrast error (%)",
              FleetRun::hasContrastErrorPercent,
              FleetRun::getContrastErrorPercent),
          new Figure(
              Metric.JND_STEP_ERROR,
              "JND step error (%)",
              FleetRun::hasJndStepErrorPercent,
              FleetRun::getJndStepErrorPercent));

  private record Figure(
      Metric metric, String name, Predicate<FleetRun> measured, ToDoubleFunction<FleetRun> value) {
    List<TrendPoint> points(List<HistoryRecord> runs) {
      return runs.stream()
          .map(HistoryRecord::getRun)
          .filter(run -> measured.test(run) && Double.isFinite(value.applyAsDouble(run)))
          .map(
              run ->
                  TrendPoint.newBuilder()
                      .setTime(run.getFinishedAt())
                      .setValue(value.applyAsDouble(run))
                      .setRunId(run.getId())
                      .build())
          .toList();
    }
  }

  private Trends() {}

  static DisplayTrend of(Sql sql, Facts facts, int runCount) {
    List<HistoryRecord> runs =
        new ArrayList<>(
            HistoryChain.newest(sql, facts.display().getId(), Kind.RUN, Times.NEVER, runCount));
    runs.removeIf(run -> run.getRun().getStatus() == FleetRun.Status.ABORTED);
    Collections.reverse(runs);
    Optional<HistoryRecord> calibration = facts.calibration();
    List<HistoryRecord> fitted =
        runs.stream()
            .skip(Math.max(0, runs.size() - FITTED_RUNS))
            .filter(run -> calibration.isEmpty() || HistoryChain.isAfter(run, calibration.get()))
            .filter(run -> !facts.configuration().mayBeOfAnotherPanel(run))
            .toList();
    DisplayTrend.Builder trend = DisplayTrend.newBuilder();
    for (Figure figure : FIGURES) {
      TrendSeries.Builder series =
          TrendSeries.newBuilder()
              .setMetric(figure.metric())
              .setName(figure.name())
              .addAllPoints(figure.points(runs));
      facts.policy().getPolicy().getLimitsList().stream()
          .filter(limit -> limit.getMetric() == figure.metric() && !limit.getAdvisory())
          .forEach(series::addLimits);
      List<TrendPoint> points = figure.points(fitted);
      DriftLine.through(points).ifPresent(drift -> fit(series, drift, points));
      if (series.getPointsCount() > 0) {
        trend.addSeries(series);
      }
    }
    earliest(
            trend.getSeriesList().stream()
                .filter(TrendSeries::hasForecast)
                .map(TrendSeries::getForecast))
        .ifPresent(trend::setForecast);
    return trend.build();
  }

  private static void fit(TrendSeries.Builder series, DriftLine drift, List<TrendPoint> points) {
    TrendPoint last = points.get(points.size() - 1);
    earliest(
            series.getLimitsList().stream()
                .flatMap(limit -> drift.crossing(limit, last).stream())
                .map(forecast -> worded(series.getName(), forecast)))
        .ifPresent(series::setForecast);
    series.setSlopePerDay(drift.slopePerDay());
    for (Timestamp end :
        List.of(
            points.get(0).getTime(),
            series.hasForecast() ? series.getForecast().getCrossingAt() : last.getTime())) {
      series.addLineBuilder().setTime(end).setValue(drift.valueAt(Times.millis(end)));
    }
  }

  private static DriftForecast worded(String name, DriftForecast.Builder forecast) {
    return forecast
        .setText(
            name
                + " is drifting, and will "
                + (Limits.isFloor(forecast.getLimit()) ? "fall below " : "rise above ")
                + Text.number(forecast.getLimit().getValue())
                + " about "
                + Times.day(Times.millis(forecast.getCrossingAt()))
                + ".")
        .build();
  }

  private static Optional<DriftForecast> earliest(Stream<DriftForecast> forecasts) {
    return forecasts.min(
        Comparator.comparing(DriftForecast::getCrossingAt, Timestamps.comparator()));
  }
}
