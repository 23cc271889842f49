package org.isolume.services.fleet.inventory;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.internal.Serials;
import org.isolume.services.common.Calls;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.inventory.InventorySheet.Line;
import org.isolume.services.fleet.inventory.SheetDisplays.Match;
import org.isolume.services.fleet.store.Database;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.ImportInventoryRequest;
import org.isolume.v1.ImportOutcome;
import org.isolume.v1.ImportedRow;

/**
 * One import of an inventory. Every row is planned before any is stored, so a preview is the same
 * work without its last step, and rows that contradict each other are refused and do not take
 * turns.
 */
public final class InventoryImport {
  private final Database database;
  private final InventorySheet sheet;
  private final SheetDisplays additions = new SheetDisplays();

  /** The first row that named each display, by its ID, its name and its serial number. */
  private final Map<String, String> firstRows = new HashMap<>();

  /** For each workstation, the first row that put it in each room. */
  private final Map<String, Map<String, String>> rooms = new HashMap<>();

  private InventoryImport(Database database, InventorySheet sheet) {
    this.database = database;
    this.sheet = sheet;
  }

  public static ImportOutcome run(Database database, ImportInventoryRequest request) {
    return new InventoryImport(database, InventorySheet.read(request.getContent().toByteArray()))
        .run(request.getPreview());
  }

  private ImportOutcome run(boolean preview) {
    ImportOutcome.Builder outcome =
        ImportOutcome.newBuilder().setPreview(preview).addAllNotes(sheet.notes());
    Map<Integer, InventoryChange> plans = new TreeMap<>();
    for (Line line : sheet.lines()) {
      int index = outcome.getRowsCount();
      attempt(outcome.addRowsBuilder().setLabel(line.label()), () -> plans.put(index, plan(line)));
    }
    plans.forEach(
        (index, plan) -> {
          ImportedRow.Builder row = outcome.getRowsBuilder(index);
          attempt(row, () -> take(sheet.lines().get(index), plan, preview, row));
        });
    return outcome.build();
  }

  private static void attempt(ImportedRow.Builder row, Runnable work) {
    Calls.stopIfCancelled();
    try {
      work.run();
    } catch (BadInputException e) {
      row.setStatus(ImportedRow.Status.REFUSED).setProblem(String.valueOf(e.getMessage()));
    }
  }

  private InventoryChange plan(Line line) {
    InventoryChange plan = database.read(sql -> InventoryChange.of(sql, line, sheet.dates()));
    if (plan.hasDisplay()) {
      requireFirstMention(line, plan);
    }
    rooms
        .computeIfAbsent(workstationKey(plan), key -> new LinkedHashMap<>())
        .putIfAbsent(roomKey(plan), line.label());
    return plan;
  }

  /**
   * Displays of the fleet may share a name or a serial number, but a row may not make them do so.
   */
  private void requireFirstMention(Line line, InventoryChange plan) {
    FleetDisplay before = plan.before().display();
    FleetDisplay after = plan.after().display();
    Map<String, Boolean> keys = new LinkedHashMap<>();
    if (!before.getId().isEmpty()) {
      keys.put("the display " + before.getId(), true);
    }
    keys.put("the name " + Text.quote(after.getName()), !after.getName().equals(before.getName()));
    if (Serials.isUnique(after.getSerialNumber())) {
      keys.put(
          "the serial number " + Text.quote(after.getSerialNumber()),
          !after.getSerialNumber().equals(before.getSerialNumber()));
    }
    keys.forEach(
        (key, mustBeFirst) -> {
          String first = firstRows.get(Displays.key(key));
          if (first != null && mustBeFirst) {
            String what = key.endsWith("'") ? key : "the same display";
            throw new BadInputException(
                first + " has " + what + " too. Correct or remove one of the two.");
          }
        });
    keys.keySet().forEach(key -> firstRows.putIfAbsent(Displays.key(key), line.label()));
  }

  private void take(Line line, InventoryChange plan, boolean preview, ImportedRow.Builder row) {
    if (plan.changesPlace() && !plan.after().workstation().getName().isEmpty()) {
      requireOneRoom(plan);
    }
    Match kept = plan.after();
    if (!preview && plan.changesAnything()) {
      kept =
          database.write(
              sql -> {
                HistoryChain.lock(sql, "");
                // Planned again, since earlier rows and other people may have added its places.
                return InventoryChange.of(sql, line, sheet.dates()).apply(sql);
              });
    }
    row.setStatus(plan.changesAnything() ? ImportedRow.Status.KEPT : ImportedRow.Status.UNCHANGED)
        .addAllAdditions(additions.additions(plan.after()))
        .addAllNotes(plan.notes())
        .setDisplay(kept.display())
        .setWorkstation(kept.workstation());
  }

  private void requireOneRoom(InventoryChange plan) {
    rooms
        .getOrDefault(workstationKey(plan), Map.of())
        .forEach(
            (room, label) -> {
              if (!room.equals(roomKey(plan))) {
                throw new BadInputException(
                    Text.format(
                        "%s puts the workstation %s in another room. Give both rows the same place, or give each workstation a name of its own.",
                        label, Text.quote(plan.after().workstation().getName())));
              }
            });
  }

  private static String workstationKey(InventoryChange plan) {
    FleetWorkstation at = plan.after().workstation();
    return at.getId().isEmpty() ? Displays.key(at.getSiteName() + "\n" + at.getName()) : at.getId();
  }

  private static String roomKey(InventoryChange plan) {
    FleetWorkstation at = plan.after().workstation();
    return Displays.key(at.getSiteName() + "\n" + at.getRoomName());
  }
}
