package org.isolume.services.fleet.state;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.services.fleet.inventory.Displays;
import org.isolume.services.fleet.inventory.Workstations;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.SiteRights;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.services.fleet.store.Where;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.DisplayState;
import org.isolume.v1.DisplayState.Status;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.ListDisplaysRequest;
import org.isolume.v1.ListDisplaysResponse;
import org.isolume.v1.StateReason;

/** Counts, filters and orders the overview's rows. */
final class Overview {

  private Overview() {}

  static ListDisplaysResponse list(
      Sql sql, ListDisplaysRequest request, ListSnapshots.Pager pager) {
    long now = sql.now();
    // A row that waits to be worked out again is counted as unknown, never as what it was.
    String status = "case when stale_at <= ? then " + Status.UNKNOWN_VALUE + " else status end";
    Where where =
        filters(sql, request)
            .andIf(
                request.getVisitWithinDays() != 0,
                "("
                    + status
                    + " not in ("
                    + Status.COMPLIANT_VALUE
                    + ", "
                    + Status.MARGINAL_VALUE
                    + ") or due_at <= ?)",
                now,
                visitBy(request, now));
    ListDisplaysResponse.Builder reply = ListDisplaysResponse.newBuilder();
    StateTally tally = new StateTally();
    sql.each(
        row -> {
          int count = row.getInt(3);
          tally.add(row.getString(4), row.getInt(1), row.getBoolean(2), count);
          if (request.getStatusesCount() == 0
              || request.getStatusesValueList().contains(row.getInt(1))) {
            reply.setTotalSize(reply.getTotalSize() + count);
          }
        },
        "select shown, emulated, count(*), site_id from (select "
            + status
            + " as shown, emulated, site_id from overview"
            + where.clause()
            + ") as found group by shown, emulated, site_id",
        Stream.concat(Stream.of(now), Arrays.stream(where.values())).toArray());
    tally.writeTo(reply);
    if (request.getStatusesCount() > 0) {
      where.and(
          request.getStatusesValueList().stream()
              .distinct()
              .map(String::valueOf)
              .collect(Collectors.joining(", ", status + " in (", ")")),
          now);
    }
    List<String> ids =
        pager.page(
            sql,
            () ->
                sql.texts(
                    "select display_id from overview"
                        + where.clause()
                        + " order by "
                        + order(request),
                    where.values()));
    return reply.addAllDisplays(rows(sql, ids, now)).build();
  }

  /**
   * A display's present state as its row holds it, without the forecast. Empty if the row is stale.
   */
  static Optional<DisplayState> storedState(Sql sql, String displayId, long now) {
    return sql.first(
            Sql.body(DisplayOverview.parser()),
            "select body from overview where display_id = ? and stale_at > ? and body is not null",
            displayId,
            now)
        .map(DisplayOverview::getState)
        .map(
            state ->
                state.toBuilder()
                    .setAt(Times.stamp(now))
                    .clearReasons()
                    .addAllReasons(
                        state.getReasonsList().stream()
                            .filter(reason -> reason.getCode() != StateReason.Code.DRIFTING)
                            .toList())
                    .build());
  }

  /** Computes one display's overview from its history, not from the stored row. */
  static DisplayOverview get(Sql sql, String displayId) {
    return placed(
            sql, List.of(OverviewRow.of(sql, States.now(sql), displayId).overview()), sql.now())
        .get(0);
  }

  private static List<DisplayOverview> rows(Sql sql, List<String> ids, long now) {
    Map<String, DisplayOverview> fresh = new HashMap<>();
    sql.each(
        row -> fresh.put(row.getString(1), Sql.parse(DisplayOverview.parser(), row.getBytes(2))),
        "select display_id, body from overview where display_id = any(?) and stale_at > ?",
        ids,
        now);
    States states = States.now(sql);
    return placed(
        sql,
        ids.stream()
            .map(
                id ->
                    fresh.computeIfAbsent(
                        id, stale -> OverviewRow.of(sql, states, stale).overview()))
            .toList(),
        now);
  }

  private static List<DisplayOverview> placed(Sql sql, List<DisplayOverview> rows, long now) {
    Map<String, FleetWorkstation> workstations =
        Workstations.get(
            sql, rows.stream().map(row -> row.getState().getDisplay().getWorkstationId()).toList());
    List<DisplayOverview> placed = new ArrayList<>();
    for (DisplayOverview row : rows) {
      DisplayOverview.Builder whole = row.toBuilder();
      whole.getStateBuilder().setAt(Times.stamp(now));
      Optional.ofNullable(workstations.get(row.getState().getDisplay().getWorkstationId()))
          .ifPresent(whole::setWorkstation);
      placed.add(whole.build());
    }
    return placed;
  }

  static Where filters(Sql sql, ListDisplaysRequest request) {
    return SiteRights.limitDisplays(new Where(), "display_id")
        .containsWords("search_text", request.getQuery())
        .equalIfGiven("site_id", request.getSiteId())
        .equalIfGiven("room_id", request.getRoomId())
        .equalIfGiven("workstation_id", request.getWorkstationId())
        .andIf(
            !request.getSerialNumber().isEmpty(),
            "display_id = any(?)",
            Displays.withSerialNumber(sql, request.getSerialNumber()).stream()
                .map(FleetDisplay::getId)
                .toList())
        .equalIfGiven("use_name", request.getUse())
        .andIf(!request.getIncludeRetired(), "not retired");
  }

  static long visitBy(ListDisplaysRequest request, long moment) {
    RequestFields.range("The days until a visit", request.getVisitWithinDays(), 0, 366);
    return moment + request.getVisitWithinDays() * Times.DAY;
  }

  private static String order(ListDisplaysRequest request) {
    return switch (request.getOrder()) {
      case NAME -> "sort_name, display_id";
      case TEST_DUE -> "due_at, sort_name, display_id";
      case ORDER_UNSPECIFIED, UNRECOGNIZED -> "attention, due_at, sort_name, display_id";
    };
  }
}
