package org.isolume.cli.fleet;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.rpc.internal.NextSteps;
import org.isolume.services.common.CellNotes;
import org.isolume.v1.FleetRun;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.ImportedRow;
import org.isolume.v1.MeasurementSet;

/** What became of an imported display, for a terminal. */
final class ImportWording {
  private ImportWording() {}

  /** A row that was kept, or in a preview would be. */
  static String kept(ImportedRow row, boolean preview) {
    String opening = preview ? "Would record" : "Recorded";
    if (!row.hasDetail()) {
      return opening
          + " the calibration of "
          + row.getDisplay().getName()
          + ". Its state is unknown until readings from after it are recorded.";
    }
    FleetRun run = row.getDetail().getRun();
    MeasurementSet readings = row.getDetail().getResult().getMeasurements();
    List<String> lines = new ArrayList<>();
    lines.add(
        (opening + " for " + row.getDisplay().getName() + " at " + Wording.when(run) + ": ")
            + (run.getVerdict() + ". " + Wording.figures(run)));
    lines.add(NextSteps.text(row.getDetail().getResult()));
    lines.add(run.getSummary());
    lines.add(Wording.voided(run).strip());
    Stream.of(
            inventory(row),
            row.getNotesList(),
            readings.getUnsettledList(),
            CellNotes.unused(readings),
            CellNotes.understood(readings))
        .flatMap(List::stream)
        .forEach(note -> lines.add("- " + note));
    return lines.stream().filter(line -> !line.isEmpty()).collect(Collectors.joining("\n"));
  }

  /** Why a row was refused, and the flag that would let it in. */
  static String refused(ImportedRow row) {
    String problem = row.getProblem();
    return (problem.contains(row.getLabel()) ? problem : row.getLabel() + ": " + problem)
        + switch (row.getNeed()) {
          case DATE -> " Give the date, as in --at 2026-03-02.";
          case NAME -> " Give the name, as in --display 'Room 3 left'.";
          case WORKSTATION -> " Give --workstation, or --display with --as.";
          default -> "";
        };
  }

  private static List<String> inventory(ImportedRow row) {
    if (row.getStatus() == ImportedRow.Status.UNCHANGED) {
      return List.of("The fleet had these readings already.");
    }
    if (row.getAdditionsCount() == 0) {
      return List.of();
    }
    FleetWorkstation at = row.getWorkstation();
    String place =
        Stream.of(at.getSiteName(), at.getRoomName(), at.getName())
            .filter(name -> !name.isEmpty())
            .collect(Collectors.joining(", "));
    return List.of(
        ("New " + String.join(", ", row.getAdditionsList()) + ": for ")
            + (row.getDisplay().getUse()
                + " use"
                + (place.isEmpty() ? "." : ", at " + place + ".")));
  }
}
