package org.isolume.services.fleet.chain;

import java.util.List;
import org.isolume.services.fleet.store.Sql;

/** Marks rows of the overview that a change has outdated, in the change's own transaction. */
public final class Staleness {
  private static final String MARK = "update overview set revision = revision + 1, stale_at = 0";

  private Staleness() {}

  /**
   * Marks a display stale, with the other displays of its workstation, which are matched against
   * it.
   */
  public static void ofDisplay(Sql sql, String displayId) {
    List<String> workstation =
        sql.texts(
            "select workstation_id from display where id = ? and workstation_id is not null",
            displayId);
    if (workstation.isEmpty()) {
      sql.update(MARK + " where display_id = ?", displayId);
    } else {
      ofWorkstation(sql, workstation.get(0));
    }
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

  private static void mark(Sql sql, List<String> displayIds) {
    // One at a time and always in the same order, so that two writers do not deadlock.
    sql.batch(MARK + " where display_id = ?", displayIds.stream().sorted().map(List::of).toList());
  }
}
