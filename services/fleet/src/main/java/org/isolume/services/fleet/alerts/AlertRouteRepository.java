package org.isolume.services.fleet.alerts;

import java.util.Comparator;
import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.services.fleet.inventory.Places;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.AlertRoute;
import org.isolume.v1.DisplayState.Status;
import org.isolume.v1.StateReason;

/** The repository of alert routes. A route's secret is stored apart from the rest of it. */
final class AlertRouteRepository {
  private static final List<Status> USUAL = List.of(Status.FAILED, Status.OVERDUE, Status.UNKNOWN);

  private AlertRouteRepository() {}

  static AlertRoute save(Sql sql, AlertRoute given) {
    switch (given.getDestinationCase()) {
      case WEBHOOK_URL -> Webhook.address(given.getWebhookUrl());
      case EMAIL_ADDRESS -> Mail.address(given.getEmailAddress());
      case DESTINATION_NOT_SET ->
          throw new BadInputException("A route needs a webhook's URL or an e-mail address.");
    }
    if (given.hasWebhookUrl() ? given.getWeeklySummary() : given.getRecoveries()) {
      throw new BadInputException(
          "Only a webhook is told of recoveries, and only a mailbox gets the weekly summary.");
    }
    if (!given.getSiteId().isEmpty()) {
      Places.site(sql, given.getSiteId());
    }
    AlertRoute route =
        given.toBuilder()
            .setId(RequestFields.idOrNew(given.getId()))
            .setName(RequestFields.name("The route's name", given.getName()))
            .clearSecret()
            .clearWaiting()
            .clearProblem()
            .build();
    String secret =
        given.getSecret().isEmpty()
            ? sql.texts("select secret from alert_route where id = ?", route.getId()).stream()
                .findFirst()
                .orElse("")
            : RequestFields.line("The secret", given.getSecret());
    sql.put(
        "alert_route",
        route.getId(),
        "secret, summary_at, body",
        secret,
        route.getWeeklySummary() ? WeeklySummary.nextAt(sql, route) : null,
        route);
    return route;
  }

  static AlertRoute withSecret(Sql sql, String id) {
    return sql.first(
            row ->
                Sql.parse(AlertRoute.parser(), row.getBytes(1)).toBuilder()
                    .setSecret(row.getString(2))
                    .build(),
            "select body, secret from alert_route where id = ?",
            id)
        .orElseThrow(() -> RequestFields.notFound("route", id));
  }

  static void delete(Sql sql, String id) {
    if (sql.update("delete from alert_route where id = ?", id) == 0) {
      throw RequestFields.notFound("route", id);
    }
  }

  /** Lists the routes by name, each with its pending deliveries. */
  static List<AlertRoute> list(Sql sql) {
    return all(sql).stream()
        .sorted(Comparator.comparing(AlertRoute::getName))
        .map(
            route ->
                sql.first(
                        row ->
                            route.toBuilder()
                                .setWaiting(row.getInt(1))
                                .setProblem(row.getString(2))
                                .build(),
                        "select count(*), coalesce(max(problem), '') from alert_delivery d join alert a on a.id = d.alert_id where d.route_id = ? and (a.closed_at is null or d.recovery)",
                        route.getId())
                    .orElseThrow())
        .toList();
  }

  /** The routes that want an alert. */
  static List<AlertRoute> taking(Sql sql, StateReason reason, String siteId) {
    return all(sql).stream()
        .filter(route -> route.getSiteId().isEmpty() || route.getSiteId().equals(siteId))
        .filter(
            route ->
                route.getStatusesCount() == 0
                    ? USUAL.contains(reason.getStatus())
                        || reason.getCode() == StateReason.Code.CLOCK_WRONG
                    : route.getStatusesList().contains(reason.getStatus()))
        .toList();
  }

  private static List<AlertRoute> all(Sql sql) {
    return sql.list(Sql.body(AlertRoute.parser()), "select body from alert_route");
  }
}
