package org.isolume.services.fleet.state;

import com.google.protobuf.Timestamp;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.hipparchus.distribution.continuous.TDistribution;
import org.isolume.services.common.Limits;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.DriftForecast;
import org.isolume.v1.Limit;
import org.isolume.v1.TrendPoint;

/**
 * The least-squares line through a figure's runs.
 *
 * @param meanMillis with meanValue, the point that the line turns about
 * @param slopeError half the width of the slope's 90% interval
 */
record DriftLine(double meanMillis, double meanValue, double slopePerDay, double slopeError) {
  private static final int FEWEST_RUNS = 4;
  private static final double HORIZON_DAYS = 5 * 365.25;

  /** Empty for too few runs, or for runs that span less than a week. */
  static Optional<DriftLine> through(List<TrendPoint> points) {
    int count = points.size();
    if (count < FEWEST_RUNS
        || millis(points.get(count - 1)) - millis(points.get(0)) < 7 * Times.DAY) {
      return Optional.empty();
    }
    double meanMillis = points.stream().mapToDouble(DriftLine::millis).average().orElseThrow();
    double meanValue = points.stream().mapToDouble(TrendPoint::getValue).average().orElseThrow();
    double xx = 0;
    double xy = 0;
    double yy = 0;
    for (TrendPoint point : points) {
      double x = (millis(point) - meanMillis) / Times.DAY;
      double y = point.getValue() - meanValue;
      xx += x * x;
      xy += x * y;
      yy += y * y;
    }
    double slope = xy / xx;
    double standardError = Math.sqrt(Math.max(0, yy - slope * xy) / (count - 2) / xx);
    return Optional.of(
        new DriftLine(meanMillis, meanValue, slope, standardError * Quantiles.of(count - 2)));
  }

  double valueAt(long millis) {
    return meanValue + slopePerDay * (millis - meanMillis) / Times.DAY;
  }

  /** Empty unless the last run meets the limit and the drift towards it is clear of the noise. */
  Optional<DriftForecast.Builder> crossing(Limit limit, TrendPoint last) {
    double direction = Limits.isFloor(limit) ? -1 : 1;
    double speed = direction * slopePerDay;
    double distance = direction * (limit.getValue() - meanValue);
    if (speed <= slopeError
        || direction * (limit.getValue() - last.getValue()) < 0
        || meanMillis + distance / speed * Times.DAY > millis(last) + HORIZON_DAYS * Times.DAY) {
      return Optional.empty();
    }
    return Optional.of(
        DriftForecast.newBuilder()
            .setLimit(limit)
            .setCrossingAt(after(distance / speed, last))
            .setEarliestAt(after(distance / (speed + slopeError), last))
            .setLatestAt(after(distance / (speed - slopeError), last)));
  }

  private Timestamp after(double days, TrendPoint last) {
    return Times.stamp(
        Math.max(
            millis(last), Math.round(meanMillis + Math.min(days, 10 * HORIZON_DAYS) * Times.DAY)));
  }

  private static long millis(TrendPoint point) {
    return Times.millis(point.getTime());
  }

  /** Student's t at 95%, which is slow to find. */
  private static final class Quantiles {
    private static final Map<Integer, Double> KNOWN = new ConcurrentHashMap<>();

    private Quantiles() {}

    static double of(int degreesOfFreedom) {
      return KNOWN.computeIfAbsent(
          degreesOfFreedom,
          degrees -> new TDistribution(degrees).inverseCumulativeProbability(0.95));
    }
  }
}
