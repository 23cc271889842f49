package org.isolume.cli.fleet;

import com.google.protobuf.ByteString;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.UserFiles;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.v1.ImportInventoryRequest;
import org.isolume.v1.ImportOutcome;
import org.isolume.v1.ImportedRow;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isolume fleet inventory}. */
@Command(
    name = "inventory",
    description = {
      "Add or change sites, rooms, workstations and displays from a spreadsheet without readings. A repeat changes nothing.",
      "Its columns are any of Site, Room, Workstation, Display, Use, Manufacturer, Model, Serial number, Asset tag, Warranty until, Notes and ID.",
      "The dashboard's CSV of the fleet can be edited and brought back. An empty cell changes nothing."
    })
final class InventoryCommand implements Callable<Integer> {
  private static final int MAX_FILE_BYTES = 16 << 20;

  @Parameters(paramLabel = "FILE", description = "CSV, TSV, xlsx, xls or ods.")
  private Path file = Path.of("");

  @Option(names = "--preview", description = "Say what would change, and store nothing.")
  private boolean preview;

  @Mixin private final FleetCall call = new FleetCall();

  @Override
  public Integer call() {
    ImportInventoryRequest request =
        ImportInventoryRequest.newBuilder()
            .setContent(ByteString.copyFrom(UserFiles.read(file, MAX_FILE_BYTES)))
            .setPreview(preview)
            .build();
    ImportOutcome outcome = call.with(client -> client.sheets().importInventory(request));
    call.output().print(outcome, () -> text(outcome));
    List<ImportedRow> refused = rows(outcome, ImportedRow.Status.REFUSED);
    if (!refused.isEmpty()) {
      throw new BadInputException(
          "These rows cannot be taken. Mend them and import again.\n"
              + refused.stream()
                  .map(row -> row.getLabel() + ": " + row.getProblem())
                  .collect(Collectors.joining("\n")));
    }
    return ExitStatus.OK;
  }

  private String text(ImportOutcome outcome) {
    List<String> lines = new ArrayList<>();
    List<ImportedRow> kept = rows(outcome, ImportedRow.Status.KEPT);
    for (ImportedRow row : kept) {
      List<String> parts = new ArrayList<>(List.of(row.getLabel() + ":"));
      if (!row.getDisplay().getName().isEmpty()) {
        parts.add(row.getDisplay().getName() + ".");
      }
      if (row.getAdditionsCount() > 0) {
        parts.add("New " + String.join(", ", row.getAdditionsList()) + ".");
      }
      parts.addAll(row.getNotesList());
      lines.add(String.join(" ", parts));
    }
    lines.addAll(outcome.getNotesList());
    lines.add(
        Text.format(
            "%s %,d of %,d rows. The fleet had %,d already.",
            preview ? "Nothing was stored. Would take" : "Took",
            kept.size(),
            outcome.getRowsCount(),
            rows(outcome, ImportedRow.Status.UNCHANGED).size()));
    return String.join("\n", lines);
  }

  private static List<ImportedRow> rows(ImportOutcome outcome, ImportedRow.Status status) {
    return outcome.getRowsList().stream().filter(row -> row.getStatus() == status).toList();
  }
}
