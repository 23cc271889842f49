package org.isolume.services.fleet.alerts;

import io.micrometer.core.instrument.Metrics;
import java.io.IOException;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.stream.Stream;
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
 * <p>Every replica runs it. A replica claims deliveries under the lock on their route by moving
 * {@code next_at}, sends them outside any transaction, then deletes the rows. If the replica dies
 * in between, the claim expires and they are sent again. A failed delivery is retried with
 * exponential backoff, up to an hour apart. A webhook gets one alert at a time, and a mailbox all
 * that wait.
 */
public final class AlertSender {
  private static final Logger LOG = LoggerFactory.getLogger(AlertSender.class);

  /**
   * The lease on a delivery, longer than any attempt. When it expires, another replica takes over.
   */
  private static final long CLAIM_MILLIS = 300_000;

  private static final long FIRST_RETRY_MILLIS = 15_000;
  private static final int BATCH_SIZE = 100;

  /** A mail waits until no alert has opened for this long, so that a burst becomes one mail. */
  private static final long BURST_GAP_MILLIS = 60_000;

  private static final long LONGEST_BURST_MILLIS = 600_000;

  private final Database database;
  private final @Nullable MailSettings mail;
  private final PublicAddress publicAddress;
  private final Webhook webhook = new Webhook();

  private record Delivery(Alert alert, boolean recovery, int attempts) {}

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
      for (int sent = 0; sent < BATCH_SIZE; sent++) {
        List<Delivery> claimed = database.write(sql -> claim(sql, routeId));
        if (claimed.isEmpty() || !deliver(routeId, claimed)) {
          break;
        }
      }
    }
  }

  /**
   * Sends the weekly summaries that are due. One that fails is tried again when its claim expires.
   */
  public void sendSummaries(Runnable refresh) {
    for (String routeId :
        database.read(
            sql -> sql.texts("select id from alert_route where summary_at <= ?", sql.now()))) {
      int claimed =
          database.write(
              sql ->
                  sql.update(
                      "update alert_route set summary_at = ? where id = ? and summary_at <= ?",
                      sql.now() + CLAIM_MILLIS,
                      routeId,
                      sql.now()));
      if (claimed == 1) {
        refresh.run();
        sendSummary(database.read(sql -> AlertRouteRepository.withSecret(sql, routeId)));
      }
    }
  }

  /** Deletes the pending deliveries of alerts that have been closed for a day. */
  public void purgeUnsent() {
    database.change(
        sql ->
            sql.update(
                "delete from alert_delivery where alert_id in (select id from alert where closed_at < ?)",
                sql.now() - AlertRepository.QUIET_TIME));
  }

  void send(AlertRoute route, List<Alert> alerts) throws IOException {
    if (route.hasWebhookUrl()) {
      for (Alert alert : alerts) {
        webhook.send(route, alert);
      }
    } else {
      sendMail(route, MailText.of(alerts, publicAddress));
    }
  }

  private void sendMail(AlertRoute route, MailText text) throws IOException {
    if (mail == null) {
      throw new IOException("Central QA was started without a mail server (--smtp).");
    }
    Mail.send(mail, route, text);
  }

  private void sendSummary(AlertRoute route) {
    try {
      sendMail(route, database.read(sql -> WeeklySummary.of(sql, route, publicAddress)));
    } catch (IOException e) {
      LOG.warn(
          "The weekly summary did not go along the route {}: {}",
          route.getId(),
          RequestFields.tidy(String.valueOf(e.getMessage())));
      Metrics.counter("isolume.fleet.alerts", "outcome", "failed").increment();
      return;
    }
    database.change(
        sql ->
            sql.update(
                "update alert_route set summary_at = ? where id = ? and summary_at is not null",
                WeeklySummary.nextAt(sql, route),
                route.getId()));
  }

  /**
   * Claims what is to go in a route's next message. Empty if nothing is, or a burst is not over.
   */
  private static List<Delivery> claim(Sql sql, String routeId) {
    // On PostgreSQL this lock, unlike "for update", lets others add deliveries meanwhile.
    sql.update("update alert_route set secret = secret where id = ?", routeId);
    boolean mailbox =
        sql.first(
                Sql.body(AlertRoute.parser()), "select body from alert_route where id = ?", routeId)
            .filter(AlertRoute::hasEmailAddress)
            .isPresent();
    List<Delivery> due =
        sql.list(
            row ->
                new Delivery(
                    AlertRepository.withDisplayStatus(sql, row), row.getBoolean(5), row.getInt(6)),
            "select "
                + AlertRepository.WITH_STATUS
                + ", d.recovery, d.attempts from alert_delivery d join alert a on a.id = d.alert_id"
                + " left join overview o on o.display_id = a.display_id where d.route_id = ? and d.next_at <= ?"
                + (mailbox
                    ? " and a.closed_at is null"
                    : " and (a.closed_at is null or d.recovery) order by d.attempts, a.opened_at limit 1"),
            routeId,
            sql.now());
    if (mailbox && isStillArriving(due, sql.now())) {
      return List.of();
    }
    due.forEach(
        delivery ->
            update(
                sql,
                "update alert_delivery set next_at = ?",
                routeId,
                delivery,
                sql.now() + CLAIM_MILLIS));
    return due;
  }

  private static boolean isStillArriving(List<Delivery> due, long now) {
    LongSummaryStatistics ages =
        due.stream()
            .mapToLong(each -> now - Times.millis(each.alert().getOpenedAt()))
            .summaryStatistics();
    return ages.getMin() < BURST_GAP_MILLIS && ages.getMax() < LONGEST_BURST_MILLIS;
  }

  /** Runs a statement on a delivery's row, unless a recovery has taken its place. */
  private static void update(
      Sql sql, String statement, String routeId, Delivery delivery, Object... values) {
    sql.update(
        statement + " where alert_id = ? and route_id = ? and recovery = ?",
        Stream.concat(
                Stream.of(values),
                Stream.of(delivery.alert().getId(), routeId, delivery.recovery()))
            .toArray());
  }

  private boolean deliver(String routeId, List<Delivery> deliveries) {
    try {
      send(
          database.read(sql -> AlertRouteRepository.withSecret(sql, routeId)),
          deliveries.stream().map(Delivery::alert).toList());
    } catch (IOException e) {
      String problem = RequestFields.tidy(String.valueOf(e.getMessage()));
      LOG.warn("An alert did not go along the route {}: {}", routeId, problem);
      Metrics.counter("isolume.fleet.alerts", "outcome", "failed").increment();
      int attempts = deliveries.stream().mapToInt(Delivery::attempts).min().orElseThrow();
      long pause = Math.min(Times.HOUR, FIRST_RETRY_MILLIS << Math.min(attempts, 10));
      database.change(
          sql -> {
            for (Delivery delivery : deliveries) {
              update(
                  sql,
                  "update alert_delivery set next_at = ?, attempts = attempts + 1, problem = ?",
                  routeId,
                  delivery,
                  sql.now() + pause,
                  problem);
            }
            // The route's other alerts wait too, so that a dead one does not hold up the rest.
            sql.update(
                "update alert_delivery set next_at = ? where route_id = ? and next_at <= ?",
                sql.now() + FIRST_RETRY_MILLIS,
                routeId,
                sql.now());
          });
      return false;
    }
    Metrics.counter("isolume.fleet.alerts", "outcome", "sent").increment(deliveries.size());
    database.change(
        sql ->
            deliveries.forEach(each -> update(sql, "delete from alert_delivery", routeId, each)));
    return true;
  }
}
