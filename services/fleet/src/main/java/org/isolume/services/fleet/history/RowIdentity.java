package org.isolume.services.fleet.history;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.internal.Serials;
import org.isolume.core.readings.Side;
import org.isolume.services.fleet.inventory.SheetDisplays;
import org.isolume.services.fleet.inventory.SheetDisplays.Match;
import org.isolume.services.fleet.inventory.SheetPlace;
import org.isolume.services.fleet.inventory.UsePolicies;
import org.isolume.services.fleet.store.SiteRights;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.DisplayDetails;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.ImportSheetRequest;
import org.isolume.v1.ImportedRow.Need;

/**
 * Which display a row of an imported sheet is about. A name that the user gives decides; then the
 * serial number; then the sheet's name for it, if the place fits.
 *
 * @param givenName the user's name for it, or empty
 * @param serialIdentifies false if the sheet gives the same serial number to other displays
 */
record RowIdentity(
    ImportSheetRequest request,
    DisplayDetails details,
    String givenName,
    boolean serialIdentifies) {
  /** The request's places, and the sheet's where it gives none. */
  SheetPlace place() {
    return new SheetPlace(
        firstGiven(request.getSite(), details.getSite()),
        firstGiven(request.getRoom(), details.getRoom()),
        firstGiven(request.getWorkstation(), details.getWorkstation()));
  }

  /** The fleet's display, or the plan of a new one. */
  Match match(Sql sql, SheetDisplays displays) {
    Match found = find(sql, displays).orElseGet(() -> plan(sql));
    String use = request.getUse();
    if (!use.isEmpty() && !use.equals(found.display().getUse())) {
      throw new BadInputException(
          Text.format(
              "%s is for %s use. Change that in the display's settings first.",
              Text.quote(found.display().getName()), found.display().getUse()));
    }
    return found;
  }

  private Optional<Match> find(Sql sql, SheetDisplays displays) {
    if (!givenName.isEmpty() && !isPickedSide(sql, displays)) {
      Optional<Match> named = displays.named(sql, givenName);
      named.filter(found -> Side.needsPlace(givenName)).ifPresent(found -> requireHere(sql, found));
      return named;
    }
    Optional<Match> bySerial =
        hasSerial() ? displays.withSerialNumber(sql, details.getSerialNumber()) : Optional.empty();
    if (bySerial.isPresent()) {
      requireNoRival(sql, displays, bySerial.get());
      return bySerial;
    }
    Optional<Match> named =
        displays.named(sql, ownName()).filter(found -> !found.display().getRetired());
    named.ifPresent(found -> requireHere(sql, found));
    return named;
  }

  /**
   * Picking "Left" from a sheet does not mean the fleet's display of that name at another place.
   */
  private boolean isPickedSide(Sql sql, SheetDisplays displays) {
    SheetPlace place = place();
    return request.getDisplayName().isEmpty()
        && givenName.equalsIgnoreCase(details.getName())
        && Side.needsPlace(givenName)
        && !(place.workstation() + place.room()).isEmpty()
        && displays
            .named(sql, givenName)
            .filter(found -> !place.workstation().isEmpty())
            .filter(found -> !SheetDisplays.differsInPlace(found, place))
            .isEmpty();
  }

  /** A serial number that was copied from another row must not give that display these readings. */
  private void requireNoRival(Sql sql, SheetDisplays displays, Match bySerial) {
    String name = details.getName();
    if (name.equalsIgnoreCase(bySerial.display().getName()) || !canBeNamed()) {
      return;
    }
    displays
        .named(sql, ownName())
        .filter(rival -> !rival.display().getRetired() && !rival.equals(bySerial))
        .ifPresent(
            rival -> {
              throw new BadInputException(
                  Text.format(
                      "The sheet gives %s the serial number %s, which the fleet has for %s. Correct the sheet or the displays' settings.",
                      Text.quote(rival.display().getName()),
                      Text.quote(details.getSerialNumber()),
                      Text.quote(bySerial.display().getName())));
            });
  }

  private void requireHere(Sql sql, Match found) {
    SheetPlace place = place();
    if (SheetDisplays.isElsewhere(sql, found, place)) {
      throw new BadInputException(
          Text.format(
              "The fleet's %s is at %s, and not at the %s. If this is another display, give it a name of its own.",
              Text.quote(found.display().getName()),
              found.place(),
              place.workstation().isEmpty()
                  ? "place " + Text.quote((place.site() + " " + place.room()).strip())
                  : "workstation "
                      + Text.quote(place.workstation())
                      + (place.site().isEmpty() ? "" : " of " + Text.quote(place.site()))));
    }
  }

  private Match plan(Sql sql) {
    boolean given = !givenName.isEmpty() && !isPickedSide(sql, new SheetDisplays());
    String name = given ? givenName : ownName();
    if (request.getKnownDisplaysOnly()) {
      throw new BadInputException(
          (SiteRights.isLimited() ? "Your sites have" : "The fleet has")
              + " no display "
              + Text.quote(name)
              + ".");
    }
    String use =
        request.getUse().isEmpty()
            ? UsePolicies.statedIn(sql, details.getUse()).orElse(UsePolicies.DEFAULT_USE)
            : request.getUse();
    return SheetDisplays.plan(
        sql,
        FleetDisplay.newBuilder()
            .setName(name)
            .setUse(use)
            .setModel(details.getModel())
            .setSerialNumber(details.getSerialNumber())
            .build(),
        place());
  }

  /** The sheet's name for it, with its place in front if any workstation could have such a one. */
  private String ownName() {
    String name = details.getName();
    if (!canBeNamed()) {
      throw name.isEmpty()
          ? new RowRefusal(Need.NAME, "The file does not say whose readings these are.")
          : new RowRefusal(
              Need.WORKSTATION,
              Text.quote(name)
                  + " could be a display of any workstation, and the sheet names no workstation, room or serial number.");
    }
    if (name.isEmpty()) {
      return (firstGiven(place().workstation(), place().room()) + " " + details.getSerialNumber())
          .strip();
    }
    return Side.withPlace(name, "", prefixes());
  }

  private boolean canBeNamed() {
    String name = details.getName();
    return name.isEmpty()
        ? hasSerial()
        : !Side.needsPlace(name) || !String.join("", prefixes()).isEmpty();
  }

  private List<String> prefixes() {
    return List.of(
        place().workstation(), place().room(), hasSerial() ? details.getSerialNumber() : "");
  }

  /** Words such as "n/a" and "unknown", and a row of zeros, are no serial number. */
  private boolean hasSerial() {
    return serialIdentifies
        && details.getSerialNumber().matches(".*[1-9].*")
        && Serials.isReal(details.getSerialNumber());
  }

  private static String firstGiven(String... texts) {
    return Stream.of(texts).filter(text -> !text.isBlank()).findFirst().orElse("");
  }
}
