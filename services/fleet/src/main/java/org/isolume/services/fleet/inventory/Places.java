package org.isolume.services.fleet.inventory;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.Staleness;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Where;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.Room;
import org.isolume.v1.Site;

/** Sites and their rooms. */
public final class Places {
  /** The room in which a site's workstations wait for their place. It has no light of its own. */
  public static final String ARRIVALS = "Newly enrolled";

  private Places() {}

  static Site save(Sql sql, Site given) {
    Site site =
        Site.newBuilder()
            .setId(RequestFields.idOrNew(given.getId()))
            .setName(RequestFields.name("The site's name", given.getName()))
            .setAddress(RequestFields.text("The address", given.getAddress()))
            .setTimeZone(given.getTimeZone().strip())
            .build();
    zone(site);
    Site before =
        sql.first(
                Sql.body(Site.parser()),
                "select body from site where id = ? for update",
                site.getId())
            .orElse(Site.getDefaultInstance());
    Edits.requireVersion("site", given, before.getVersion());
    if (before.toBuilder().clearVersion().build().equals(site)) {
      return before;
    }
    site = site.toBuilder().setVersion(before.getVersion() + 1).build();
    HistoryChain.append(sql, HistoryChain.aboutFleet(sql, Kind.SITE).setSite(site));
    sql.put("site", site.getId(), "body", site);
    Staleness.ofSite(sql, site.getId());
    return site;
  }

  static Room save(Sql sql, Room given) {
    Room room =
        Room.newBuilder()
            .setId(RequestFields.idOrNew(given.getId()))
            .setName(RequestFields.name("The room's name", given.getName()))
            .setSiteId(site(sql, RequestFields.name("The room's site", given.getSiteId())).getId())
            .build();
    Room before =
        sql.first(
                Sql.body(Room.parser()),
                "select body from room where id = ? for update",
                room.getId())
            .orElse(Room.getDefaultInstance());
    Edits.requireVersion("room", given, before.getVersion());
    if (before.toBuilder().clearVersion().build().equals(room)) {
      return before;
    }
    room = room.toBuilder().setVersion(before.getVersion() + 1).build();
    HistoryChain.append(sql, HistoryChain.aboutFleet(sql, Kind.ROOM).setRoom(room));
    sql.put("room", room.getId(), "site_id, body", room.getSiteId(), room);
    Staleness.ofRoom(sql, room.getId());
    return room;
  }

  public static Site site(Sql sql, String id) {
    return sql.first(Sql.body(Site.parser()), "select body from site where id = ?", id)
        .orElseThrow(() -> RequestFields.notFound("site", id));
  }

  public static Room room(Sql sql, String id) {
    return sql.first(Sql.body(Room.parser()), "select body from room where id = ?", id)
        .orElseThrow(() -> RequestFields.notFound("room", id));
  }

  /** A site's room of this name, which is added if there is none. */
  public static Room roomNamed(Sql sql, String siteId, String name) {
    return rooms(sql, siteId).stream()
        .filter(room -> room.getName().equals(name))
        .findFirst()
        .orElseGet(() -> save(sql, Room.newBuilder().setSiteId(siteId).setName(name).build()));
  }

  public static ZoneId zone(Site site) {
    try {
      return site.getTimeZone().isEmpty() ? ZoneOffset.UTC : ZoneId.of(site.getTimeZone());
    } catch (DateTimeException e) {
      throw new BadInputException(
          Text.quote(site.getTimeZone()) + " is not a time zone such as Europe/Oslo.", e);
    }
  }

  static List<Site> sites(Sql sql) {
    return sql.list(Sql.body(Site.parser()), "select body from site").stream()
        .sorted(Comparator.comparing(Site::getName, String.CASE_INSENSITIVE_ORDER))
        .toList();
  }

  static List<Room> rooms(Sql sql, String siteId) {
    Where where = new Where().equalIfGiven("site_id", siteId);
    return sql
        .list(Sql.body(Room.parser()), "select body from room" + where.clause(), where.values())
        .stream()
        .sorted(Comparator.comparing(Room::getName, String.CASE_INSENSITIVE_ORDER))
        .toList();
  }
}
