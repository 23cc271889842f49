package org.isolume.services.fleet.state;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Metrics;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.ListDisplaysRequest;
import org.isolume.v1.StateCounts;

/**
 * The gauges that describe the whole fleet, and so read the same on every replica. They are worked
 * out in the background, so that a scrape never waits for the database, and are NaN while it is
 * down.
 */
public final class FleetMetrics {
  private static final Map<String, ToIntFunction<StateCounts>> STATES =
      Map.of(
          "compliant", StateCounts::getCompliant,
          "marginal", StateCounts::getMarginal,
          "failed", StateCounts::getFailed,
          "overdue", StateCounts::getOverdue,
          "unknown", StateCounts::getUnknown);

  private record Sample(StateCounts displays, long alertsWaiting, double oldestAlertSeconds) {}

  private static volatile Optional<Sample> latest = Optional.empty();

  static {
    STATES.forEach(
        (state, count) ->
            gauge(
                "isolume.fleet.displays",
                sample -> count.applyAsInt(sample.displays()),
                "state",
                state));
    gauge("isolume.fleet.alerts.waiting", Sample::alertsWaiting);
    gauge("isolume.fleet.alerts.oldest.waiting.seconds", Sample::oldestAlertSeconds);
  }

  private final Database database;

  public FleetMetrics(Database database) {
    this.database = database;
  }

  /** Does nothing in a process that serves no metrics. */
  public void update() {
    if (Metrics.globalRegistry.getRegistries().isEmpty()) {
      return;
    }
    try {
      publish(Optional.of(database.read(FleetMetrics::sample)));
    } catch (RuntimeException e) {
      publish(Optional.empty());
      throw e;
    }
  }

  private static void publish(Optional<Sample> sample) {
    latest = sample;
  }

  private static Sample sample(Sql sql) {
    StateCounts displays =
        Overview.list(sql, ListDisplaysRequest.getDefaultInstance(), new ListSnapshots.Pager(1, ""))
            .getCounts();
    String waiting =
        " from alert_delivery d join alert a on a.id = d.alert_id where a.closed_at is null or d.recovery";
    long oldest = sql.number("select min(coalesce(a.closed_at, a.opened_at))" + waiting);
    return new Sample(
        displays,
        sql.number("select count(*)" + waiting),
        oldest == 0 ? 0 : (sql.now() - oldest) / 1000.0);
  }

  private static void gauge(String name, Function<Sample, Number> value, String... tags) {
    Gauge.builder(name, () -> latest.map(value).orElse(Double.NaN))
        .tags(tags)
        .register(Metrics.globalRegistry);
  }
}
