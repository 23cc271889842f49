package org.isolume.services.fleet.state;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Collectors;
import org.isolume.core.BadInputException;
import org.isolume.rpc.internal.Cause;
import org.isolume.rpc.internal.ReasonCauses;
import org.isolume.services.fleet.alerts.AlertRepository;
import org.isolume.services.fleet.inventory.Displays;
import org.isolume.services.fleet.inventory.Workstations;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.Advice;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.StateReason;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Recomputes the stale rows of the overview table, and opens and closes alerts to match.
 *
 * <p>The table is a cache of the history. Whatever outdates a row increments its revision in the
 * same transaction. A refresh reads the revision before the facts, and writes only if the revision
 * is unchanged, so a concurrent change leaves the row stale and is never lost. Alerts are
 * reconciled in that transaction, only after a successful write.
 *
 * <p>The job thread and request threads may call it at once. A fair lock keeps one replica from
 * repeating work; between replicas, the revision check decides. Rows are written in the order of
 * their IDs, to avoid deadlock.
 */
public final class OverviewRefresh {
  private static final Logger LOG = LoggerFactory.getLogger(OverviewRefresh.class);
  private static final Duration TIME_LIMIT = Duration.ofSeconds(4);
  private static final int ROWS_AT_A_TIME = 40;
  private static final int MAX_SEARCH_TEXT = 4000;
  private static final int MAX_METERS = 60;

  /** Faults that say nothing about a display's history. Its row stays stale. */
  private static final Set<Status.Code> PASSING =
      Set.of(Status.Code.UNAVAILABLE, Status.Code.DEADLINE_EXCEEDED, Status.Code.CANCELLED);

  private final Database database;
  private final ReentrantLock working = new ReentrantLock(true);

  private record Stale(String displayId, long revision) {}

  public OverviewRefresh(Database database) {
    this.database = database;
  }

  /** Refreshes rows until none is stale, or until the time limit. */
  public void catchUp() {
    long deadline = System.nanoTime() + TIME_LIMIT.toNanos();
    while (!database.read(OverviewRefresh::stale).isEmpty() && System.nanoTime() < deadline) {
      working.lock();
      try {
        // Compliance may have to be asked, so the rows are worked out before the transaction.
        Map<Stale, OverviewRow> rows = database.read(OverviewRefresh::workOut);
        Set<String> workstations = database.write(sql -> storeAll(sql, rows));
        // Apart, since other writers lock a workstation before its rows of the overview.
        if (!workstations.isEmpty()) {
          database.change(
              sql -> workstations.forEach(id -> Workstations.incrementGeneration(sql, id)));
        }
      } finally {
        working.unlock();
      }
    }
  }

  private static List<Stale> stale(Sql sql) {
    return sql.list(
        row -> new Stale(row.getString(1), row.getLong(2)),
        "select display_id, revision from overview where stale_at <= ? order by stale_at limit "
            + ROWS_AT_A_TIME,
        sql.now());
  }

  private static Map<Stale, OverviewRow> workOut(Sql sql) {
    // Revisions are read before facts, so a change in between leaves its row stale.
    List<Stale> stale = stale(sql).stream().sorted(Comparator.comparing(Stale::displayId)).toList();
    States states = States.now(sql);
    Map<Stale, OverviewRow> rows = new LinkedHashMap<>();
    for (Stale each : stale) {
      rows.put(each, rowOrUnknown(sql, states, each.displayId()));
    }
    return rows;
  }

  /** Returns the workstations whose daemons show a state that has changed. */
  private static Set<String> storeAll(Sql sql, Map<Stale, OverviewRow> rows) {
    Set<String> toTell = new TreeSet<>();
    Map<String, FleetWorkstation> workstations =
        Workstations.get(
            sql,
            rows.values().stream()
                .map(row -> row.overview().getState().getDisplay().getWorkstationId())
                .toList());
    rows.forEach(
        (each, row) -> {
          DisplayState state = row.overview().getState();
          FleetWorkstation workstation =
              workstations.getOrDefault(
                  state.getDisplay().getWorkstationId(), FleetWorkstation.getDefaultInstance());
          boolean news =
              !state.getDisplay().getKey().isEmpty()
                  && !storedReasons(sql, each.displayId()).equals(state.getReasonsList());
          if (store(sql, each, row, workstation)) {
            AlertRepository.reconcile(sql, state, workstation);
            if (news) {
              toTell.add(workstation.getId());
            }
          }
        });
    return toTell;
  }

  private static List<StateReason> storedReasons(Sql sql, String displayId) {
    return sql.first(
            Sql.body(DisplayOverview.parser()),
            "select body from overview where display_id = ? and body is not null",
            displayId)
        .map(row -> row.getState().getReasonsList())
        .orElse(List.of());
  }

  /**
   * Computes a row, or an UNKNOWN one if the chain is damaged, so that it does not block the other
   * displays.
   */
  private static OverviewRow rowOrUnknown(Sql sql, States states, String displayId) {
    try {
      return OverviewRow.of(sql, states, displayId);
    } catch (StatusRuntimeException | BadInputException e) {
      if (e instanceof StatusRuntimeException call
          && PASSING.contains(call.getStatus().getCode())) {
        throw e;
      }
      LOG.error("Cannot work out the state of display {}: {}", displayId, e.getMessage());
      Advice damaged = Cause.HISTORY_DAMAGED.advice();
      DisplayOverview.Builder overview = DisplayOverview.newBuilder();
      overview
          .getStateBuilder()
          .setDisplay(Displays.get(sql, displayId))
          .setStatus(DisplayState.Status.UNKNOWN)
          .setMayRead(false)
          .setConnected(true)
          .addReasons(
              ReasonCauses.explain(
                  ReasonCauses.reason(
                      StateReason.Code.TEST_INCOMPLETE,
                      DisplayState.Status.UNKNOWN,
                      damaged.getCause()),
                  damaged));
      return new OverviewRow(overview.build(), sql.now() + Times.HOUR, List.of());
    }
  }

  private static boolean store(
      Sql sql, Stale stale, OverviewRow row, FleetWorkstation workstation) {
    DisplayState state = row.overview().getState();
    FleetDisplay display = state.getDisplay();
    String words =
        String.join(
                " ",
                display.getId(),
                display.getName(),
                display.getManufacturer(),
                display.getModel(),
                display.getSerialNumber(),
                display.getAssetTag(),
                workstation.getName(),
                workstation.getHostName(),
                workstation.getRoomName(),
                workstation.getSiteName(),
                workstation.getStationName(),
                String.join(" ", workstation.getAeTitlesList()))
            .toLowerCase(Locale.ROOT);
    return sql.update(
            "update overview set revision = revision + 1, stale_at = ?, status = ?, attention = ?, due_at = ?, sort_name = ?, search_text = ?,"
                + " site_id = ?, room_id = ?, workstation_id = ?, use_name = ?, retired = ?, emulated = ?,  meter_ids = ?, body = ?"
                + " where display_id = ? and revision = ?",
            row.staleAt(),
            state.getStatusValue(),
            row.attention(),
            Times.millis(state.getTestDueAt()),
            display.getName().toLowerCase(Locale.ROOT),
            words.substring(0, Math.min(words.length(), MAX_SEARCH_TEXT)),
            workstation.getSiteId(),
            workstation.getRoomId(),
            workstation.getId(),
            display.getUse(),
            display.getRetired(),
            display.getEmulated(),
            row.meterIds().stream().limit(MAX_METERS).collect(Collectors.joining(" ")),
            row.overview(),
            stale.displayId(),
            stale.revision())
        == 1;
  }
}
