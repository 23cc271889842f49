package org.isolume.services.fleet.inventory;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.readings.Side;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.SiteRights;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;

/**
 * Finds the fleet's display for each row of one sheet, or plans to add it. It remembers the rows
 * that were accepted, so that a preview sees the inventory as the rows before would have left it.
 */
public final class SheetDisplays {
  static final String SOURCE = "import";

  /**
   * A display and where it stands.
   *
   * @param display without an ID if it is new
   * @param workstation the default instance if it stands alone
   */
  public record Match(FleetDisplay display, FleetWorkstation workstation) {
    public boolean isNew() {
      return display.getId().isEmpty();
    }

    /** Its site, room and workstation, for people. */
    public String place() {
      return Stream.of(workstation.getSiteName(), workstation.getRoomName(), workstation.getName())
          .filter(name -> !name.isEmpty())
          .collect(Collectors.joining(", "));
    }
  }

  private final List<Match> planned = new ArrayList<>();
  private final Set<String> announced = new HashSet<>();

  /** The one display in use that has this serial number. */
  public Optional<Match> withSerialNumber(Sql sql, String serial) {
    List<Match> found =
        Stream.concat(
                Displays.withSerialNumber(sql, serial).stream().map(each -> match(sql, each)),
                planned.stream()
                    .filter(each -> serial.equalsIgnoreCase(each.display().getSerialNumber())))
            .filter(each -> !each.display().getRetired() && !each.display().getSerialAmbiguous())
            .filter(each -> SiteRights.allows(each.workstation().getSiteId()))
            .toList();
    return found.size() == 1 && !serial.isEmpty() ? Optional.of(found.get(0)) : Optional.empty();
  }

  /** The display of this name, ID or serial number. */
  public Optional<Match> named(Sql sql, String name) {
    try {
      return Optional.of(match(sql, Displays.named(sql, name)));
    } catch (StatusRuntimeException e) {
      if (e.getStatus().getCode() != Status.Code.NOT_FOUND) {
        throw e;
      }
      return planned.stream()
          .filter(each -> name.equalsIgnoreCase(each.display().getName()))
          .findFirst();
    }
  }

  /**
   * Whether a display that was found by its name alone may be a namesake at another place. The
   * fleet may know a daemon's workstation by another name than people do, so an unknown name does
   * not count against such a one.
   */
  public static boolean isElsewhere(Sql sql, Match found, SheetPlace place) {
    FleetWorkstation known = found.workstation();
    if (known.getName().isEmpty()) {
      return false;
    }
    boolean namedByPeople =
        found.display().getSource().equals(SOURCE) || Side.needsPlace(found.display().getName());
    boolean otherWorkstation =
        place.isOnAnotherThan(known)
            && (namedByPeople || place.known(sql, place.workstation()).isPresent());
    boolean otherRoom = place.workstation().isEmpty() && place.isInAnotherRoomThan(known);
    return place.isAtAnotherSiteThan(known) || otherWorkstation || otherRoom;
  }

  /** Whether the sheet gives a display another place than the fleet does. */
  public static boolean differsInPlace(Match found, SheetPlace place) {
    FleetWorkstation known = found.workstation();
    return place.isAtAnotherSiteThan(known)
        || place.isInAnotherRoomThan(known)
        || place.isOnAnotherThan(known);
  }

  /** Plans a new display, and refuses one that could not be added. */
  public static Match plan(Sql sql, FleetDisplay given, SheetPlace place) {
    FleetDisplay display =
        given.toBuilder()
            .setName(RequestFields.name("The display's name", given.getName()))
            .setModel(RequestFields.line("The model", given.getModel()))
            .setSerialNumber(RequestFields.line("The serial number", given.getSerialNumber()))
            .setSource(SOURCE)
            .build();
    UsePolicies.at(sql, display.getUse(), sql.now());
    FleetWorkstation workstation =
        place.locate(sql, display.getName()).orElse(FleetWorkstation.getDefaultInstance());
    if (!SiteRights.allows(workstation.getSiteId())) {
      throw new BadInputException(
          "Your sites have no display "
              + Text.quote(display.getName())
              + ". To add it, the sheet must name one of them, or one of their workstations.");
    }
    return new Match(display, workstation);
  }

  /** Adds a planned display with its places, unless another import has just done so. */
  public Match add(Sql sql, Match plan, SheetPlace place) {
    HistoryChain.lock(sql, "");
    Optional<Match> meanwhile =
        named(sql, plan.display().getName()).filter(found -> !found.display().getRetired());
    if (meanwhile.isPresent()) {
      return meanwhile.get();
    }
    FleetWorkstation workstation =
        place
            .locate(sql, plan.display().getName())
            .map(located -> SheetPlace.settle(sql, located))
            .orElse(FleetWorkstation.getDefaultInstance());
    return new Match(
        DisplayEdits.save(
            sql, plan.display().toBuilder().setWorkstationId(workstation.getId()).build()),
        workstation);
  }

  /** Lets the later rows of a preview find a planned display. */
  public void pretendToAdd(Match plan) {
    if (!planned.contains(plan)) {
      planned.add(plan);
    }
  }

  /**
   * What a plan adds that no earlier row has added: "display", "workstation", "room" and "site".
   */
  public List<String> additions(Match plan) {
    FleetWorkstation at = plan.workstation();
    List<String> added = new ArrayList<>();
    announce(added, "display", plan.display().getId(), plan.display().getName(), "");
    announce(added, "workstation", at.getId(), at.getName(), at.getSiteName());
    announce(added, "room", at.getRoomId(), at.getRoomName(), at.getSiteName());
    announce(added, "site", at.getSiteId(), at.getSiteName(), "");
    return added;
  }

  private void announce(List<String> added, String kind, String id, String name, String site) {
    if (id.isEmpty()
        && !name.isEmpty()
        && announced.add(String.join("\n", kind, site, name).toLowerCase(Locale.ROOT))) {
      added.add(kind);
    }
  }

  private static Match match(Sql sql, FleetDisplay display) {
    return new Match(
        display,
        display.getWorkstationId().isEmpty()
            ? FleetWorkstation.getDefaultInstance()
            : Workstations.get(sql, display.getWorkstationId()));
  }
}
