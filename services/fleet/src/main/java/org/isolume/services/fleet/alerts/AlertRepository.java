package org.isolume.services.fleet.alerts;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.rpc.Callers;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.ResultPage;
import org.isolume.services.fleet.store.SiteRights;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.services.fleet.store.Where;
import org.isolume.v1.Alert;
import org.isolume.v1.AlertRoute;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.ListAlertsRequest;
import org.isolume.v1.ListAlertsResponse;
import org.isolume.v1.StateReason;
import org.isolume.v1.StateReason.Code;

/**
 * The repository of alerts. It keeps one open alert for each reason why a display needs attention.
 */
public final class AlertRepository {
  /** A lesser reason that comes back within this time reopens its alert, and is not sent again. */
  static final long QUIET_TIME = Times.DAY;

  /**
   * The reasons that raise no alert: a new display, a monitor that may only be switched off, and
   * what a pass cannot show.
   */
  private static final Set<Code> SILENT =
      Set.of(
          Code.TEST_PASSED,
          Code.TABLE_PREDICTED,
          Code.SERIAL_AMBIGUOUS,
          Code.RETIRED,
          Code.NEVER_TESTED,
          Code.DISCONNECTED);

  /** Leaves closed alerts equal among themselves. One about a DICOM queue ranks as a failure. */
  private static final String WORST_FIRST =
      """
      case when a.closed_at is null then 0 else 1 end,
      case when a.closed_at is null then coalesce(o.attention, 0) end,
      case when a.closed_at is null then coalesce(o.sort_name, '') end,
      case when a.closed_at is null then a.display_id end,
      """;

  /** The columns of an alert {@code a} and of its display's row {@code o} in the overview. */
  static final String WITH_STATUS = "a.body, o.display_id, o.stale_at, o.status";

  private AlertRepository() {}

  /**
   * Opens and closes a display's alerts to match its state. The caller holds the lock on the
   * display's overview row.
   */
  public static void reconcile(Sql sql, DisplayState state, FleetWorkstation workstation) {
    FleetDisplay display = state.getDisplay();
    Map<Code, StateReason> wanted = new EnumMap<>(Code.class);
    state.getReasonsList().stream()
        .filter(reason -> !SILENT.contains(reason.getCode()))
        .forEach(reason -> wanted.putIfAbsent(reason.getCode(), reason));
    for (Alert alert :
        sql.list(
            Sql.body(Alert.parser()),
            "select body from alert where display_id = ? and (closed_at is null or closed_at > ?) order by case when closed_at is null then 0 else 1 end, opened_at desc for update",
            display.getId(),
            sql.now() - QUIET_TIME)) {
      Code code = alert.getReason().getCode();
      StateReason reason = wanted.get(code);
      if (reason == null) {
        if (!alert.hasClosedAt()) {
          close(sql, alert, workstation.getSiteId());
        }
      } else if (alert.hasClosedAt()
          && Stream.of(reason, alert.getReason())
              .anyMatch(each -> isNewsAgain(sql, each, workstation.getSiteId()))) {
        // A recovery that is still unsent must not arrive after the new alert.
        sql.update("delete from alert_delivery where alert_id = ?", alert.getId());
      } else if (isWorse(reason, alert.getReason())) {
        // The routes that take the worse state have not heard of it.
        if (!alert.hasClosedAt()) {
          store(sql, alert.toBuilder().setClosedAt(Times.stamp(sql.now())).build());
        }
      } else {
        wanted.remove(code);
        if (alert.hasClosedAt() || !reason.equals(alert.getReason())) {
          store(sql, alert.toBuilder().setReason(reason).clearClosedAt().build());
        }
      }
    }
    for (StateReason reason : wanted.values()) {
      Alert alert =
          Alert.newBuilder()
              .setId(RequestFields.newId())
              .setDisplayId(display.getId())
              .setDisplayName(display.getName())
              .setPlace(
                  Stream.of(
                          workstation.getSiteName(),
                          workstation.getRoomName(),
                          workstation.getName())
                      .filter(name -> !name.isEmpty())
                      .collect(Collectors.joining(", ")))
              .setReason(reason)
              .setOpenedAt(Times.stamp(sql.now()))
              .setEmulated(display.getEmulated())
              .build();
      open(sql, alert, workstation.getSiteId());
    }
  }

  /** Stores a new alert, and queues it for the routes that want it. */
  static void open(Sql sql, Alert alert, String siteId) {
    store(sql, alert);
    AlertRouteRepository.taking(sql, alert.getReason(), siteId)
        .forEach(route -> queue(sql, alert, route, false));
  }

  /** Closes an alert whose reason has gone, and queues it for the routes that want recoveries. */
  static void close(Sql sql, Alert alert, String siteId) {
    store(sql, alert.toBuilder().setClosedAt(Times.stamp(sql.now())).build());
    AlertRouteRepository.taking(sql, alert.getReason(), siteId).stream()
        .filter(AlertRoute::getRecoveries)
        .forEach(route -> queue(sql, alert, route, true));
  }

  private static void queue(Sql sql, Alert alert, AlertRoute route, boolean recovery) {
    sql.update(
        "delete from alert_delivery where alert_id = ? and route_id = ?",
        alert.getId(),
        route.getId());
    sql.update(
        "insert into alert_delivery (alert_id, route_id, recovery, next_at, attempts, problem) values (?, ?, ?, 0, 0, '')",
        alert.getId(),
        route.getId(),
        recovery);
  }

  /**
   * Whether a reason that comes back is sent again: a failure, or one whose end a route is told of.
   */
  private static boolean isNewsAgain(Sql sql, StateReason reason, String siteId) {
    return reason.getStatus() == DisplayState.Status.FAILED
        || AlertRouteRepository.taking(sql, reason, siteId).stream()
            .anyMatch(AlertRoute::getRecoveries);
  }

  static Alert acknowledge(Sql sql, String id) {
    Alert alert =
        sql
            .first(Sql.body(Alert.parser()), "select body from alert where id = ? for update", id)
            .orElseThrow(() -> RequestFields.notFound("alert", id))
            .toBuilder()
            .setAcknowledgedBy(Callers.current().getName())
            .build();
    store(sql, alert);
    return alert;
  }

  static ListAlertsResponse list(Sql sql, ListAlertsRequest request) {
    ResultPage page = ResultPage.of(request.getPageSize(), request.getPageToken());
    Where where =
        SiteRights.limitDisplays(new Where(), "a.display_id")
            .equalIfGiven("a.display_id", request.getDisplayId())
            .andIf(!request.getIncludeClosed(), "a.closed_at is null");
    List<Alert> rows =
        sql.list(
            row -> withDisplayStatus(sql, row),
            "select "
                + WITH_STATUS
                + " from alert a left join overview o on o.display_id = a.display_id"
                + where.clause()
                + " order by "
                + (request.getWorstFirst() ? WORST_FIRST : "")
                + "a.opened_at desc, a.id"
                + page.clause(),
            where.values());
    return ListAlertsResponse.newBuilder()
        .addAllAlerts(page.items(rows))
        .setNextPageToken(page.nextToken(rows))
        .build();
  }

  /** Reads a row that begins with {@link #WITH_STATUS}. */
  static Alert withDisplayStatus(Sql sql, ResultSet row) throws SQLException {
    // As in the overview, a row that waits to be worked out again is unknown.
    boolean stale = row.getString(2) != null && row.getLong(3) <= sql.now();
    return Sql.parse(Alert.parser(), row.getBytes(1)).toBuilder()
        .setDisplayStatusValue(stale ? DisplayState.Status.UNKNOWN_VALUE : row.getInt(4))
        .build();
  }

  static void store(Sql sql, Alert alert) {
    sql.put(
        "alert",
        alert.getId(),
        "display_id, opened_at, closed_at, body",
        alert.getDisplayId().isEmpty() ? null : alert.getDisplayId(),
        Times.millis(alert.getOpenedAt()),
        alert.hasClosedAt() ? Times.millis(alert.getClosedAt()) : null,
        alert);
  }

  private static boolean isWorse(StateReason now, StateReason before) {
    Set<DisplayState.Status> readable =
        Set.of(DisplayState.Status.COMPLIANT, DisplayState.Status.MARGINAL);
    return readable.contains(before.getStatus()) && !readable.contains(now.getStatus());
  }
}
