package org.isolume.services.fleet.inventory;

import com.google.protobuf.Descriptors.FieldDescriptor;
import java.time.LocalDate;
import java.util.Optional;
import java.util.Set;
import org.isolume.core.internal.Serials;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.Staleness;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.UpdateDisplayRequest;

/** Saves and updates displays, so that no edit undoes another or changes what it does not state. */
public final class DisplayEdits {
  private static final Set<String> EDITABLE =
      Set.of(
          "name",
          "workstation_id",
          "use",
          "manufacturer",
          "model",
          "serial_number",
          "reflection_coefficient",
          "retired",
          "notes",
          "asset_tag",
          "warranty_until",
          "reported_fault");

  /** Without a version these are replaced even by nothing, as they bear on no state. */
  private static final Set<String> ALWAYS_STATED = Set.of("name", "notes");

  private DisplayEdits() {}

  /** As the contract of SaveDisplay says. */
  public static FleetDisplay save(Sql sql, FleetDisplay given) {
    String id = RequestFields.idOrNew(given.getId());
    HistoryChain.lock(sql, id);
    Edits.requireVersion("display", given, version(sql, id));
    FleetDisplay present = Displays.find(sql, id).orElse(FleetDisplay.getDefaultInstance());
    Optional<FleetDisplay> base =
        given.getVersion() == 0
            ? Optional.empty()
            : HistoryChain.at(sql, id, given.getVersion())
                .filter(HistoryRecord::hasDisplay)
                .map(HistoryRecord::getDisplay);
    // Emulated readings must never come to stand for a real display.
    FleetDisplay.Builder wanted =
        present.toBuilder().setId(id).setEmulated(given.getEmulated() || present.getEmulated());
    if (!given.getUse().isBlank() || present.getId().isEmpty()) {
      wanted.setUseAssigned(!given.getUse().isBlank());
    }
    if (!given.getSource().isEmpty()) {
      wanted.setSource(RequestFields.line("The source", given.getSource()));
    }
    for (FieldDescriptor field : FleetDisplay.getDescriptor().getFields()) {
      Object value = given.getField(field);
      if (!isStated(field, given, base.isPresent())
          || base.filter(old -> old.getField(field).equals(value)).isPresent()) {
        continue;
      }
      Object now = present.getField(field);
      if (base.filter(old -> !old.getField(field).equals(now) && !value.equals(now)).isPresent()) {
        throw Edits.conflict(
            "Someone else has changed the display's "
                + field.getName().replace('_', ' ')
                + " since version "
                + given.getVersion()
                + ".");
      }
      Edits.copy(field, given, wanted);
    }
    return replace(sql, present, wanted, sql.now());
  }

  static FleetDisplay update(Sql sql, UpdateDisplayRequest request) {
    String id = Displays.get(sql, request.getDisplayId()).getId();
    HistoryChain.lock(sql, id);
    long version = version(sql, id);
    Edits.requireVersion("display", request, version);
    if (request.getDisplay().getVersion() != 0) {
      Edits.requireVersion("display", request.getDisplay().getVersion(), version);
    }
    FleetDisplay present = Displays.get(sql, id);
    FleetDisplay.Builder wanted = present.toBuilder();
    Edits.patch(wanted, request.getDisplay(), request.getUpdateMask(), EDITABLE);
    RequestFields.name("The display's use", wanted.getUse());
    if (request.getUpdateMask().getPathsList().contains("use")) {
      wanted.setUseAssigned(true);
    }
    long time =
        Times.pastOrNow(
            "The time of the change", request.hasChangedAt(), request.getChangedAt(), sql.now());
    // A day's midnight would let that day's tests of the old configuration count.
    if (request.hasChangedAt() && time % Times.DAY == 0) {
      time =
          Math.min(
              sql.now(),
              Times.endOf(LocalDate.ofEpochDay(time / Times.DAY), Displays.zone(sql, id)));
    }
    return replace(sql, present, wanted, time);
  }

  private static boolean isStated(FieldDescriptor field, FleetDisplay given, boolean versioned) {
    String name = field.getName();
    if (!EDITABLE.contains(name) || (name.equals("use") && given.getUse().isBlank())) {
      return false;
    }
    return given.hasField(field)
        || given.getStatedFields().getPathsList().contains(name)
        || (versioned ? !given.hasStatedFields() : ALWAYS_STATED.contains(name));
  }

  /** Tidies the texts of a display, and refuses those that cannot be stored. */
  static FleetDisplay.Builder validated(FleetDisplay.Builder display) {
    return display
        .setName(RequestFields.name("The display's name", display.getName()))
        .setUse(display.getUse().isBlank() ? UsePolicies.DEFAULT_USE : display.getUse().strip())
        .setManufacturer(RequestFields.line("The manufacturer", display.getManufacturer()))
        .setModel(RequestFields.line("The model", display.getModel()))
        .setSerialNumber(RequestFields.line("The serial number", display.getSerialNumber()))
        .setAssetTag(RequestFields.line("The asset tag", display.getAssetTag()))
        .setWarrantyUntil(RequestFields.day(display.getWarrantyUntil()))
        .setNotes(RequestFields.text("The notes", display.getNotes()))
        .setReportedFault(
            RequestFields.text("The reported fault", display.getReportedFault()).strip());
  }

  private static FleetDisplay replace(
      Sql sql, FleetDisplay before, FleetDisplay.Builder after, long time) {
    String id = after.getId();
    validated(after);
    UsePolicies.at(sql, after.getUse(), sql.now());
    if (!before.getMergedInto().isEmpty() && !after.getRetired()) {
      throw RequestFields.cannot(
          "It has been merged into the display "
              + before.getMergedInto()
              + ". Undo that to use it again.");
    }
    if (after.hasReflectionCoefficient()) {
      RequestFields.range(
          "The reflection coefficient", after.getReflectionCoefficient(), 1e-5, 1 / Math.PI);
    }
    if (!before.getWorkstationId().equals(after.getWorkstationId())) {
      if (!after.getWorkstationId().isEmpty()) {
        Workstations.get(sql, after.getWorkstationId());
      }
      Staleness.ofWorkstation(sql, before.getWorkstationId());
      Workstations.incrementGeneration(sql, before.getWorkstationId());
      Displays.stopWatching(sql, id);
      after.clearKey().clearConnector().clearFormerWorkstationId();
    }
    if (Displays.store(sql, before, after.build(), time)) {
      Workstations.incrementGeneration(sql, after.getWorkstationId());
      if (!Serials.areSame(before.getSerialNumber(), after.getSerialNumber())
          || !before.getWorkstationId().equals(after.getWorkstationId())) {
        DisplayMerges.doubtTwins(sql, after.build());
      }
    }
    return after.setVersion(version(sql, id)).build();
  }

  private static long version(Sql sql, String id) {
    return HistoryChain.lastPosition(sql, id, HistoryRecord.Kind.DISPLAY);
  }
}
