package org.isolume.services.fleet.inventory;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.Staleness;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.HistoryRecord.Kind;

/**
 * The repository of displays in their current state. Earlier states are in their history chains.
 */
public final class Displays {
  /** Silence shorter than this is not recorded, so no policy may count it. */
  private static final long SHORTEST_SILENCE = Times.HOUR;

  private static final int MAX_PER_WORKSTATION = 64;

  private Displays() {}

  public static FleetDisplay get(Sql sql, String id) {
    return find(sql, id).orElseThrow(() -> RequestFields.notFound("display", id));
  }

  /** Lists a workstation's displays, including retired ones. */
  public static List<FleetDisplay> on(Sql sql, String workstationId) {
    return sql.list(
        Sql.body(FleetDisplay.parser()),
        "select body from display where workstation_id = ? order by id",
        workstationId);
  }

  public static FleetDisplay save(Sql sql, FleetDisplay given) {
    String id = RequestFields.idOrNew(given.getId());
    HistoryChain.lock(sql, id);
    FleetDisplay before = find(sql, id).orElse(FleetDisplay.getDefaultInstance());
    String use = given.getUse().isBlank() ? UsePolicies.DEFAULT_USE : given.getUse().strip();
    UsePolicies.at(sql, use, sql.now());
    FleetDisplay.Builder after =
        before.toBuilder()
            .setId(id)
            .setName(RequestFields.name("The display's name", given.getName()))
            .setWorkstationId(
                given.getWorkstationId().isEmpty()
                    ? ""
                    : Workstations.get(sql, given.getWorkstationId()).getId())
            .setUse(use)
            .setManufacturer(RequestFields.line("The manufacturer", given.getManufacturer()))
            .setModel(RequestFields.line("The model", given.getModel()))
            .setSerialNumber(RequestFields.line("The serial number", given.getSerialNumber()))
            .clearReflectionCoefficient()
            // Emulated readings must never come to stand for a real display.
            .setEmulated(given.getEmulated() || before.getEmulated())
            .setRetired(given.getRetired())
            .setNotes(RequestFields.text("The notes", given.getNotes()))
            .setReportedFault(
                RequestFields.text("The reported fault", given.getReportedFault()).strip())
            .setSource(
                given.getSource().isEmpty()
                    ? before.getSource()
                    : RequestFields.line("The source", given.getSource()));
    if (given.hasReflectionCoefficient()) {
      RequestFields.range(
          "The reflection coefficient", given.getReflectionCoefficient(), 1e-5, 1 / Math.PI);
      after.setReflectionCoefficient(given.getReflectionCoefficient());
    }
    if (!before.getWorkstationId().equals(after.getWorkstationId())) {
      Staleness.ofWorkstation(sql, before.getWorkstationId());
      Workstations.incrementGeneration(sql, before.getWorkstationId());
      endSilence(sql, id, sql.number("select last_seen_at from display where id = ?", id));
      sql.update("update display set last_seen_at = null where id = ?", id);
      after.clearKey().clearConnector();
    }
    if (store(sql, before, after.build())) {
      Workstations.incrementGeneration(sql, after.getWorkstationId());
    }
    return after.build();
  }

  /** Writes a display and its record if it has changed, and says whether it had. */
  public static boolean store(Sql sql, FleetDisplay before, FleetDisplay after) {
    if (after.equals(before)) {
      return false;
    }
    String workstationId = after.getWorkstationId();
    if (!workstationId.equals(before.getWorkstationId())
        && on(sql, workstationId).stream().filter(other -> !other.getRetired()).count()
            >= MAX_PER_WORKSTATION) {
      throw new BadInputException(
          "A workstation has at most "
              + MAX_PER_WORKSTATION
              + " displays. Retire those that are gone.");
    }
    sql.put(
        "display",
        after.getId(),
        "workstation_id, use_name, body",
        workstationId.isEmpty() ? null : workstationId,
        after.getUse(),
        after);
    if (before.getId().isEmpty()) {
      sql.update("insert into overview (display_id) values (?)", after.getId());
    }
    HistoryChain.append(
        sql, HistoryChain.about(after.getId(), Kind.DISPLAY, sql.now()).setDisplay(after));
    return true;
  }

  /** Notes that a daemon is watching these displays now, and records the silence that this ends. */
  public static void markSeen(Sql sql, String workstationId, Collection<String> ids) {
    long now = sql.now();
    sql.update("update workstation set last_seen_at = ? where id = ?", now, workstationId);
    String own = " where workstation_id = ? and id = any(?)";
    sql.list(
            row -> Map.entry(row.getString(1), row.getLong(2)),
            "select id, last_seen_at from display" + own,
            workstationId,
            ids)
        .forEach(display -> endSilence(sql, display.getKey(), display.getValue()));
    sql.update("update display set last_seen_at = ?" + own, now, workstationId, ids);
  }

  private static void endSilence(Sql sql, String id, long lastSeen) {
    if (lastSeen > 0 && sql.now() - lastSeen >= SHORTEST_SILENCE) {
      HistoryChain.append(
          sql,
          HistoryChain.about(id, Kind.SILENCE, lastSeen).setSilentUntil(Times.stamp(sql.now())));
    }
  }

  private static Optional<FleetDisplay> find(Sql sql, String id) {
    return sql.first(Sql.body(FleetDisplay.parser()), "select body from display where id = ?", id);
  }
}
