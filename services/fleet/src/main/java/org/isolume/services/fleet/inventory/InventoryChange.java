package org.isolume.services.fleet.inventory;

import com.google.common.collect.ImmutableMap;
import com.google.protobuf.Descriptors.FieldDescriptor;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.internal.Serials;
import org.isolume.core.readings.Side;
import org.isolume.core.readings.internal.notation.SheetDates;
import org.isolume.services.fleet.inventory.InventorySheet.Line;
import org.isolume.services.fleet.inventory.SheetDisplays.Match;
import org.isolume.services.fleet.store.SiteRights;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.UsePolicy;

/**
 * What one row of an inventory would do to the fleet as it stands. An empty cell changes nothing.
 *
 * @param before the display and its workstation, each the default instance if there is none
 * @param after the same afterwards. What is new has no ID. A row of places alone has no display
 * @param movesWorkstation whether a workstation that the fleet has goes to another room
 */
record InventoryChange(Match before, Match after, boolean movesWorkstation) {
  private static final Match NONE =
      new Match(FleetDisplay.getDefaultInstance(), FleetWorkstation.getDefaultInstance());

  /** The fields that a row can set, as people call them. */
  private static final Map<String, String> LABELS =
      ImmutableMap.of(
          "name", "Name",
          "use", "Use",
          "manufacturer", "Manufacturer",
          "model", "Model",
          "serial_number", "Serial number",
          "asset_tag", "Asset tag",
          "warranty_until", "Warranty",
          "notes", "Notes");

  /** Plans a row, or refuses it with a {@link BadInputException}. */
  static InventoryChange of(Sql sql, Line line, SheetDates dates) {
    SheetPlace place =
        new SheetPlace(
            line.get(InventoryColumn.SITE),
            line.get(InventoryColumn.ROOM),
            line.get(InventoryColumn.WORKSTATION));
    String name = name(line, place);
    Match before = find(sql, line, name, place).orElse(NONE);
    FleetDisplay display = FleetDisplay.getDefaultInstance();
    if (!before.isNew() || !name.isEmpty()) {
      display = edited(sql, before.display(), line, name, dates);
    } else if (place.isEmpty() || !line.get(InventoryColumn.MODEL).isEmpty()) {
      throw new BadInputException("It gives no display's name, serial number or asset tag.");
    }
    FleetWorkstation to = place.destination(sql, before.workstation(), display.getName());
    if (!SiteRights.allows(to.getSiteId())) {
      throw new BadInputException("It must name one of your sites, or one of their workstations.");
    }
    boolean moves =
        !to.getId().isEmpty()
            && !to.getRoomName().isEmpty()
            && (to.getRoomId().isEmpty()
                || !to.getRoomId().equals(Workstations.get(sql, to.getId()).getRoomId()));
    return new InventoryChange(before, new Match(display, to), moves);
  }

  /** Named as the import of readings names it, so that a later round finds it. */
  private static String name(Line line, SheetPlace place) {
    String name = line.get(InventoryColumn.DISPLAY);
    String serial = line.get(InventoryColumn.SERIAL_NUMBER);
    String number = Serials.isUnique(serial) ? serial : line.get(InventoryColumn.ASSET_TAG);
    if (!name.isEmpty()) {
      return Side.withPlace(name, "", List.of(place.workstation(), place.room(), number));
    }
    String at = place.workstation().isEmpty() ? place.room() : place.workstation();
    return number.isEmpty() ? "" : (at + " " + number).strip();
  }

  /** By ID, else by serial number, else by name. */
  private static Optional<Match> find(Sql sql, Line line, String name, SheetPlace place) {
    SheetDisplays displays = new SheetDisplays();
    String id = line.get(InventoryColumn.ID);
    if (!id.isEmpty()) {
      return Optional.of(
          displays
              .named(sql, id)
              .filter(found -> found.display().getId().equals(id))
              .orElseThrow(
                  () ->
                      new BadInputException(
                          "There is no display with the ID "
                              + Text.quote(id)
                              + ". Leave the ID empty for a new one, and head your own numbers 'Asset tag'.")));
    }
    String serial = line.get(InventoryColumn.SERIAL_NUMBER);
    Optional<Match> bySerial =
        Serials.isUnique(serial) ? displays.withSerialNumber(sql, serial) : Optional.empty();
    if (name.isEmpty() || bySerial.filter(found -> isCalled(found, line, name)).isPresent()) {
      return bySerial;
    }
    Optional<Match> named =
        displays.named(sql, name).filter(found -> !found.display().getRetired());
    if (named.isEmpty() || named.equals(bySerial)) {
      if (bySerial.isEmpty() && Serials.isUnique(serial)) {
        requireNotRetired(sql, serial);
      }
      return bySerial;
    }
    FleetDisplay known = named.get().display();
    if (bySerial.isPresent()) {
      throw new BadInputException(
          Text.format(
              "It gives %s the serial number %s, which the fleet has for %s. Correct the row or the displays' settings.",
              Text.quote(name),
              Text.quote(serial),
              Text.quote(bySerial.get().display().getName())));
    }
    if (Serials.isReal(serial)
        && Serials.isReal(known.getSerialNumber())
        && !Serials.areSame(serial, known.getSerialNumber())) {
      throw new BadInputException(
          Text.format(
              "The fleet's %s has the serial number %s, not %s. If it was replaced, retire it first.",
              Text.quote(name), Text.quote(known.getSerialNumber()), Text.quote(serial)));
    }
    if (SheetDisplays.isElsewhere(sql, named.get(), place)) {
      throw new BadInputException(
          Text.format(
              "The fleet's %s is at %s. To move it, give its ID or serial number. If this is another display, give it a name of its own.",
              Text.quote(name), named.get().place()));
    }
    return named;
  }

  private static boolean isCalled(Match found, Line line, String name) {
    return Stream.of(name, line.get(InventoryColumn.DISPLAY))
        .anyMatch(found.display().getName()::equalsIgnoreCase);
  }

  /** An old list must not bring a retired monitor back as a new one, without its history. */
  private static void requireNotRetired(Sql sql, String serial) {
    List<FleetDisplay> known = Displays.withSerialNumber(sql, serial);
    if (!known.isEmpty() && known.stream().allMatch(FleetDisplay::getRetired)) {
      throw new BadInputException(
          "The display with the serial number "
              + Text.quote(serial)
              + " is retired. Take the row out, or put the display back in use in its settings.");
    }
  }

  private static FleetDisplay edited(
      Sql sql, FleetDisplay before, Line line, String name, SheetDates dates) {
    FleetDisplay.Builder after = before.toBuilder();
    String written = line.get(InventoryColumn.DISPLAY);
    if (before.getId().isEmpty()) {
      after.setName(name).setUse(UsePolicies.DEFAULT_USE).setSource(SheetDisplays.SOURCE);
    } else if (!written.isEmpty() && !written.equals(before.getName())) {
      after.setName(name);
    }
    line.cells()
        .forEach(
            (column, text) -> {
              switch (column) {
                case USE -> after.setUse(use(sql, text));
                case MANUFACTURER -> after.setManufacturer(text);
                case MODEL -> after.setModel(text);
                case SERIAL_NUMBER -> after.setSerialNumber(text);
                case ASSET_TAG -> after.setAssetTag(text);
                case WARRANTY -> after.setWarrantyUntil(warranty(text, dates));
                case NOTES -> after.setNotes(text);
                default -> {}
              }
            });
    if (before.getId().isEmpty()) {
      after.setUseAssigned(line.cells().containsKey(InventoryColumn.USE));
    }
    return DisplayEdits.validated(after).build();
  }

  private static String use(Sql sql, String words) {
    return UsePolicies.statedIn(sql, words)
        .orElseThrow(
            () ->
                new BadInputException(
                    Text.format(
                        "The use %s is none of the fleet's: %s.",
                        Text.quote(words),
                        UsePolicies.newest(sql).stream()
                            .map(UsePolicy::getUse)
                            .collect(Collectors.joining(", ")))));
  }

  private static String warranty(String text, SheetDates dates) {
    try {
      return dates.toIso(text).replaceFirst("T.*", "");
    } catch (BadInputException e) {
      throw new BadInputException(
          "The warranty date " + Text.quote(text) + " is not clear. Write it as 2029-03-31.", e);
    }
  }

  boolean hasDisplay() {
    return !after.display().getName().isEmpty();
  }

  boolean changesPlace() {
    FleetWorkstation to = after.workstation();
    boolean isNew =
        to.getName().isEmpty()
            ? to.getRoomId().isEmpty() && !to.getRoomName().isEmpty()
            : to.getId().isEmpty();
    return isNew
        || movesWorkstation
        || (hasDisplay() && !to.getId().equals(before.workstation().getId()));
  }

  boolean changesAnything() {
    return changesPlace() || !after.display().equals(before.display());
  }

  /** What changes about things that the fleet has already, as sentences. */
  List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (!before.isNew()) {
      LABELS.forEach(
          (name, label) -> {
            FieldDescriptor field = FleetDisplay.getDescriptor().findFieldByName(name);
            String old = (String) before.display().getField(field);
            String now = (String) after.display().getField(field);
            if (!old.equals(now)) {
              notes.add(
                  label
                      + ": "
                      + Text.quote(now)
                      + (old.isEmpty() ? "." : ", in place of " + Text.quote(old) + "."));
            }
          });
    }
    String from = before.workstation().getId();
    if (!from.isEmpty() && !from.equals(after.workstation().getId())) {
      notes.add("It moves from " + before.place() + ", and then needs a new test.");
    }
    if (!before.isNew() && from.isEmpty() && changesPlace()) {
      notes.add("It is placed at " + after.place() + ".");
    }
    if (movesWorkstation) {
      notes.add(
          "Its workstation moves to "
              + after.workstation().getRoomName()
              + ", with all of its displays.");
    }
    return notes;
  }

  /** Makes the change, and returns the display and its workstation as they are stored. */
  Match apply(Sql sql) {
    FleetWorkstation at =
        changesPlace() ? SheetPlace.settle(sql, after.workstation()) : after.workstation();
    if (!hasDisplay()) {
      return new Match(after.display(), at);
    }
    FleetDisplay.Builder display = after.display().toBuilder().setWorkstationId(at.getId());
    if (display.getUse().equals(before.display().getUse())
        || (before.isNew() && !display.getUseAssigned())) {
      display.clearUse();
    }
    return new Match(DisplayEdits.save(sql, display.build()), at);
  }
}
