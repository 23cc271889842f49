package org.isolume.gateway.dashboard.fleet;

import java.util.Comparator;
import java.util.List;
import org.isolume.gateway.dashboard.ui.Component;
import org.isolume.gateway.dashboard.ui.Component.Badge;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Listing;
import org.isolume.gateway.dashboard.ui.Component.Table;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.StatusStyle;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.ImportOutcome;
import org.isolume.v1.ImportedRow;
import org.isolume.v1.ImportedRow.Status;

/** What an inventory did or would do: refusals, then changes, then what is merely new. */
final class InventoryTable {
  private InventoryTable() {}

  static List<Component> of(ImportOutcome outcome) {
    List<ImportedRow> rows =
        outcome.getRowsList().stream()
            .filter(row -> row.getStatus() != Status.UNCHANGED)
            .sorted(
                Comparator.comparing((ImportedRow row) -> row.getStatus() != Status.REFUSED)
                    .thenComparing(InventoryTable::isMerelyNew))
            .toList();
    return rows.isEmpty()
        ? List.of()
        : ImportTable.folding(
            rows, InventoryTable::isMerelyNew, "new rows", InventoryTable::listing);
  }

  private static boolean isMerelyNew(ImportedRow row) {
    return row.getStatus() == Status.KEPT && row.getNotesCount() == 0;
  }

  private static Listing listing(List<ImportedRow> rows) {
    return new Listing(
        Table.of(List.of("Outcome", "Display", "Place", "Detail"), rows, InventoryTable::row, ""));
  }

  private static List<Component> row(ImportedRow row) {
    if (row.getStatus() == Status.REFUSED) {
      return List.of(
          new Badge(StatusStyle.MARGINAL, "Refused"),
          new Label(row.getLabel()),
          new Label(""),
          new Label(row.getProblem()));
    }
    FleetDisplay display = row.getDisplay();
    FleetWorkstation at = row.getWorkstation();
    boolean isNew = row.getAdditionsList().contains("display") || row.getNotesCount() == 0;
    return List.of(
        new Badge(StatusStyle.PLAIN, isNew ? "New" : "Changed"),
        Label.link(
            display.getName().isEmpty() ? row.getLabel() : display.getName(),
            Labels.model(display),
            display.getId().isEmpty() ? "" : Paths.display(display.getId())),
        new Label(at.getName(), Labels.place(at)),
        new Label(
            row.getNotesCount() > 0
                ? String.join(" ", row.getNotesList())
                : Labels.joined(
                    Labels.capitalize(display.getUse()),
                    display.getSerialNumber(),
                    display.getAssetTag())));
  }
}
