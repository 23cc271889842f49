package org.isolume.services.fleet.chain;

import com.google.common.collect.Sets;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.isolume.core.internal.Serials;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;

/** Marks rows of the overview that a change has outdated, in the change's own transaction. */
public final class Staleness {
  private static final String MARK = "update overview set revision = revision + 1, stale_at = 0";

  private Staleness() {}

  /**
   * Marks a display stale, with all whose states read its chain: the other records of its monitor,
   * and the displays of the workstations that any of these has been on.
   */
  public static void ofDisplay(Sql sql, String displayId) {
    Set<String> marked = readers(sql, displayId);
    mark(sql, marked);
    // The marks have waited for any transaction that was adding a reader.
    mark(sql, Sets.difference(readers(sql, displayId), marked));
  }

  /** Marks the displays of the room that a reading of light names, if the record is one. */
  static void ofRoomLight(Sql sql, HistoryRecord record) {
    if (!record.getRoomLight().getRoomId().isEmpty()) {
      ofRoom(sql, record.getRoomLight().getRoomId());
    }
  }

  private static Set<String> readers(Sql sql, String displayId) {
    Set<String> records = new TreeSet<>(List.of(displayId));
    records.addAll(
        sql.texts(
            "select kept_id from record_merge where kind = 'display' and other_id = ? union select other_id from record_merge where kind = 'display' and kept_id = ?",
            displayId,
            displayId));
    Set<String> workstations = new TreeSet<>();
    Set<String> serials = new TreeSet<>();
    for (HistoryRecord edit : HistoryChain.all(sql, displayId, Kind.DISPLAY)) {
      workstations.add(edit.getDisplay().getWorkstationId());
      serials.add(Serials.plain(edit.getDisplay().getSerialNumber()));
    }
    serials.stream()
        .filter(Serials::isUnique)
        .forEach(
            serial ->
                records.addAll(
                    sql.texts(
                        "select id from display where serial_key = ? limit " + Serials.MAX_RECORDS,
                        serial)));
    if (records.size() > 1) {
      workstations.addAll(
          sql.texts(
              "select workstation_id from display where id = any(?) and workstation_id is not null",
              records));
    }
    workstations.remove("");
    workstations.forEach(
        id -> records.addAll(sql.texts("select id from display where workstation_id = ?", id)));
    return records;
  }

  public static void ofWorkstation(Sql sql, String workstationId) {
    ofDisplays(sql, "workstation_id = ?", workstationId);
  }

  public static void ofRoom(Sql sql, String roomId) {
    ofDisplays(sql, "workstation_id in (select id from workstation where room_id = ?)", roomId);
  }

  public static void ofSite(Sql sql, String siteId) {
    ofDisplays(
        sql,
        "workstation_id in (select w.id from workstation w join room r on r.id = w.room_id where r.site_id = ?)",
        siteId);
  }

  public static void ofUse(Sql sql, String use) {
    ofDisplays(sql, "use_name = ?", use);
  }

  /**
   * Also marks rows that are stale already, since they may be being worked out from the old dates.
   */
  public static void ofMeter(Sql sql, String meterId) {
    mark(
        sql,
        sql.texts(
            "select display_id from overview where stale_at <= ? or position(? in meter_ids) > 0",
            sql.now(),
            meterId));
  }

  private static void ofDisplays(Sql sql, String condition, String value) {
    mark(sql, sql.texts("select id from display where " + condition, value));
  }

  private static void mark(Sql sql, Collection<String> displayIds) {
    // One at a time and always in the same order, so that two writers do not deadlock.
    sql.batch(MARK + " where display_id = ?", displayIds.stream().sorted().map(List::of).toList());
  }
}
