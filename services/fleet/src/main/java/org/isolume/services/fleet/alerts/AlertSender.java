package org.isolume.services.fleet.alerts;

import io.micrometer.core.instrument.Metrics;
import java.io.IOException;
import java.util.List;
import org.isolume.core.internal.PublicAddress;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.Alert;
import org.isolume.v1.AlertRoute;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Delivers pending alerts by webhook and e-mail, at least once.
 *
 * <p>Every replica runs it, on one job thread. A replica claims a delivery by a compare-and-set on
 * {@code next_at}, sends it outside any transaction, then deletes the row. If the replica dies in
 * between, the claim expires and the alert is sent again. A failed delivery is retried with
 * exponential backoff, up to an hour apart.
 */
public final class AlertSender {
  private static final Logger LOG = LoggerFactory.getLogger(AlertSender.class);

  /**
   * The lease on a delivery, longer than any attempt. When it expires, another replica takes over.
   */
  private static final long CLAIM_MILLIS = 300_000;

  private static final long FIRST_RETRY_MILLIS = 15_000;
  private static final int BATCH_SIZE = 100;

  private final Database database;
  private final @Nullable MailSettings mail;
  private final PublicAddress publicAddress;
  private final Webhook webhook = new Webhook();

  private record Delivery(Alert alert, long nextAt, int attempts) {}

  public AlertSender(Database database, @Nullable MailSettings mail, PublicAddress publicAddress) {
    this.publicAddress = publicAddress;
    this.database = database;
    this.mail = mail;
  }

  public void run() {
    for (String routeId :
        database.read(
            sql ->
                sql.texts(
                    "select distinct route_id from alert_delivery where next_at <= ?",
                    sql.now()))) {
      for (Delivery delivery : database.read(sql -> due(sql, routeId))) {
        if (claim(routeId, delivery) && !deliver(routeId, delivery)) {
          break;
        }
      }
    }
  }

  /** Deletes the pending deliveries of alerts that are closed and can no longer be reopened. */
  public void purgeUnsent() {
    database.change(
        sql ->
            sql.update(
                "delete from alert_delivery where alert_id in (select id from alert where closed_at < ?)",
                sql.now() - AlertRepository.QUIET_TIME));
  }

  void send(AlertRoute route, Alert alert) throws IOException {
    if (route.hasWebhookUrl()) {
      webhook.send(route, alert);
    } else if (mail == null) {
      throw new IOException("Central QA was started without a mail server (--smtp).");
    } else {
      Mail.send(mail, publicAddress, route, alert);
    }
  }

  private static List<Delivery> due(Sql sql, String routeId) {
    return sql.list(
        row ->
            new Delivery(Sql.parse(Alert.parser(), row.getBytes(1)), row.getLong(2), row.getInt(3)),
        "select a.body, d.next_at, d.attempts from alert_delivery d join alert a on a.id = d.alert_id"
            + " where d.route_id = ? and d.next_at <= ? and a.closed_at is null order by d.attempts, a.opened_at limit "
            + BATCH_SIZE,
        routeId,
        sql.now());
  }

  private boolean claim(String routeId, Delivery delivery) {
    return database.write(
            sql ->
                sql.update(
                    "update alert_delivery set next_at = ? where alert_id = ? and route_id = ? and next_at = ?",
                    sql.now() + CLAIM_MILLIS,
                    delivery.alert().getId(),
                    routeId,
                    delivery.nextAt()))
        == 1;
  }

  private boolean deliver(String routeId, Delivery delivery) {
    String alertId = delivery.alert().getId();
    try {
      send(database.read(sql -> AlertRouteRepository.withSecret(sql, routeId)), delivery.alert());
    } catch (IOException e) {
      String problem = RequestFields.tidy(String.valueOf(e.getMessage()));
      LOG.warn("An alert did not go along the route {}: {}", routeId, problem);
      Metrics.counter("isolume.fleet.alerts", "outcome", "failed").increment();
      long pause = Math.min(Times.HOUR, FIRST_RETRY_MILLIS << Math.min(delivery.attempts(), 10));
      database.change(
          sql -> {
            sql.update(
                "update alert_delivery set next_at = ?, attempts = attempts + 1, problem = ? where alert_id = ? and route_id = ?",
                sql.now() + pause,
                problem,
                alertId,
                routeId);
            // The route's other alerts wait too, so that a dead one does not hold up the rest.
            sql.update(
                "update alert_delivery set next_at = ? where route_id = ? and next_at <= ?",
                sql.now() + FIRST_RETRY_MILLIS,
                routeId,
                sql.now());
          });
      return false;
    }
    Metrics.counter("isolume.fleet.alerts", "outcome", "sent").increment();
    database.change(
        sql ->
            sql.update(
                "delete from alert_delivery where alert_id = ? and route_id = ?",
                alertId,
                routeId));
    return true;
  }
}
