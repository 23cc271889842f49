package org.isolume.services.fleet.inventory;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.SiteRights;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.Room;
import org.isolume.v1.Site;

/** A site, a room and a workstation as a sheet names them. Each is empty where it says nothing. */
public record SheetPlace(String site, String room, String workstation) {
  /**
   * A workstation is at a site only through a room, so these stand in for the one that is missing.
   */
  private static final String NO_SITE = "Site not given";

  private static final String NO_ROOM = "Room not given";

  public SheetPlace {
    site = RequestFields.line("The site", site);
    room = RequestFields.line("The room", room);
    workstation = RequestFields.line("The workstation", workstation);
  }

  /**
   * Where a new display would stand. The workstation, its room and its site each have an ID only if
   * the fleet has them already. Empty if the sheet names no place.
   */
  public Optional<FleetWorkstation> locate(Sql sql, String displayName) {
    if (isEmpty()) {
      return Optional.empty();
    }
    String name = workstation.isEmpty() ? displayName : workstation;
    return known(sql, name).or(() -> Optional.of(newWorkstation(sql, name)));
  }

  boolean isEmpty() {
    return (site + room + workstation).isEmpty();
  }

  /**
   * Where an inventory puts a display that is now on this workstation, or on none. A workstation
   * that the fleet has keeps its ID, and gets the sheet's site and room. What is new has no ID.
   */
  FleetWorkstation destination(Sql sql, FleetWorkstation present, String displayName) {
    if (isEmpty()) {
      return present;
    }
    String name = workstation.isEmpty() ? displayName : workstation;
    Optional<FleetWorkstation> known =
        Optional.of(present)
            .filter(own -> !own.getId().isEmpty() && !isOnAnotherThan(own))
            .or(() -> name.isEmpty() ? Optional.empty() : known(sql, name));
    if (known.isEmpty()) {
      return newWorkstation(sql, name);
    }
    FleetWorkstation found = known.get();
    if (fits(site, found.getSiteId(), found.getSiteName())
        && fits(room, found.getRoomId(), found.getRoomName())) {
      return found;
    }
    SheetPlace whole =
        new SheetPlace(
            site.isEmpty() ? found.getSiteId() : site,
            room.isEmpty() ? found.getRoomName() : room,
            "");
    return whole.newWorkstation(sql, found.getName()).toBuilder().setId(found.getId()).build();
  }

  private static boolean fits(String written, String id, String name) {
    return written.isEmpty() || written.equals(id) || written.equalsIgnoreCase(name);
  }

  /** Adds what was located and is new, puts the workstation in its room, and returns it. */
  static FleetWorkstation settle(Sql sql, FleetWorkstation located) {
    String roomId = located.getRoomId();
    if (roomId.isEmpty() && !located.getRoomName().isEmpty()) {
      String siteId =
          located.getSiteId().isEmpty()
              ? Places.save(sql, Site.newBuilder().setName(located.getSiteName()).build()).getId()
              : located.getSiteId();
      roomId = Places.roomNamed(sql, siteId, located.getRoomName()).getId();
    }
    if (located.getName().isEmpty()) {
      return located;
    }
    if (located.getId().isEmpty()) {
      return Workstations.get(sql, Workstations.create(sql, located.getName(), roomId));
    }
    FleetWorkstation known = Workstations.get(sql, located.getId());
    return known.getRoomId().equals(roomId)
        ? known
        : Workstations.save(sql, known.toBuilder().setRoomId(roomId).build());
  }

  /** Whether the sheet names another site than this workstation's. */
  boolean isAtAnotherSiteThan(FleetWorkstation known) {
    return !site.isEmpty()
        && !known.getSiteId().isEmpty()
        && !known.getSiteName().equals(NO_SITE)
        && !site.equals(known.getSiteId())
        && !site.equalsIgnoreCase(known.getSiteName());
  }

  /** Whether the sheet names another room than this workstation's. */
  boolean isInAnotherRoomThan(FleetWorkstation known) {
    return !room.isEmpty()
        && !known.getRoomId().isEmpty()
        && !known.getRoomName().equals(NO_ROOM)
        && !room.equals(known.getRoomId())
        && !room.equalsIgnoreCase(known.getRoomName());
  }

  /** Whether the sheet names another workstation than this one. */
  boolean isOnAnotherThan(FleetWorkstation known) {
    return !workstation.isEmpty() && !isCalled(known, workstation);
  }

  /** The workstation of this name, in the caller's sites and at the sheet's if it names one. */
  Optional<FleetWorkstation> known(Sql sql, String name) {
    String folded = name.toLowerCase(Locale.ROOT);
    List<String> ids =
        sql.texts(
            "select id from workstation where not retired and (id = ? or position(? in search_text) > 0)"
                + " union select workstation_id from dicom_name where name = ?",
            name,
            folded,
            folded);
    List<FleetWorkstation> found =
        Workstations.get(sql, ids).values().stream()
            .filter(each -> isCalled(each, name))
            .filter(each -> SiteRights.allows(each.getSiteId()) && !isAtAnotherSiteThan(each))
            .toList();
    if (found.size() > 1) {
      found = found.stream().filter(each -> !isInAnotherRoomThan(each)).toList();
      if (found.size() != 1) {
        throw new BadInputException(
            "Several workstations are called "
                + Text.quote(name)
                + ". Give the site and the room of the one that is meant.");
      }
    }
    return found.stream().findFirst();
  }

  private static boolean isCalled(FleetWorkstation known, String name) {
    return Stream.concat(
            Stream.of(known.getId(), known.getName(), known.getHostName(), known.getStationName()),
            known.getAeTitlesList().stream())
        .anyMatch(name::equalsIgnoreCase);
  }

  private FleetWorkstation newWorkstation(Sql sql, String name) {
    FleetWorkstation.Builder added = FleetWorkstation.newBuilder().setName(name);
    if ((site + room).isEmpty()) {
      return added.build();
    }
    added.setSiteName(site.isEmpty() ? NO_SITE : site).setRoomName(room.isEmpty() ? NO_ROOM : room);
    Optional<Site> known = site.isEmpty() ? siteOfRoom(sql) : Optional.empty();
    known
        .or(() -> siteCalled(sql, added.getSiteName()))
        .ifPresent(
            found -> {
              added.setSiteId(found.getId()).setSiteName(found.getName());
              roomsCalled(sql, found.getId(), added.getRoomName())
                  .findFirst()
                  .ifPresent(own -> added.setRoomId(own.getId()).setRoomName(own.getName()));
            });
    return added.build();
  }

  /** The one site that has a room of this name. */
  private Optional<Site> siteOfRoom(Sql sql) {
    List<String> sites =
        roomsCalled(sql, "", room).map(Room::getSiteId).filter(SiteRights::allows).toList();
    return sites.size() == 1 ? Optional.of(Places.site(sql, sites.get(0))) : Optional.empty();
  }

  private static Optional<Site> siteCalled(Sql sql, String name) {
    List<Site> sites =
        Places.sites(sql).stream()
            .filter(each -> name.equals(each.getId()) || name.equalsIgnoreCase(each.getName()))
            .filter(each -> SiteRights.allows(each.getId()))
            .toList();
    if (sites.size() > 1) {
      throw new BadInputException(
          sites.size() + " sites are called " + Text.quote(name) + ". Rename one of them.");
    }
    return sites.stream().findFirst();
  }

  private static Stream<Room> roomsCalled(Sql sql, String siteId, String name) {
    return Places.rooms(sql, siteId).stream()
        .filter(each -> name.equals(each.getId()) || name.equalsIgnoreCase(each.getName()));
  }
}
