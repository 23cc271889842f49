package org.isolume.services.fleet.inventory;

import java.util.Locale;
import org.isolume.services.fleet.store.Fields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.FleetWorkstation;

/** The workstations' table. */
public final class Workstations {
  private Workstations() {}

  /** Adds a workstation, in no room if the room's ID is empty, and returns its ID. */
  public static String create(Sql sql, String name, String roomId) {
    String id = Fields.newId();
    sql.put(
        "workstation",
        id,
        "room_id, host_name, search_text, retired, body",
        roomId.isEmpty() ? null : roomId,
        "",
        name.toLowerCase(Locale.ROOT),
        false,
        FleetWorkstation.newBuilder().setId(id).setName(name).setRoomId(roomId).build());
    return id;
  }

  /** With its room's and site's names; NOT_FOUND when there is none. */
  public static FleetWorkstation get(Sql sql, String id) {
    return sql.first(
            Sql.body(FleetWorkstation.parser()), "select body from workstation where id = ?", id)
        .orElseThrow(() -> Fields.notFound("workstation", id));
  }
}
