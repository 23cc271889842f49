package org.isolume.gateway.dashboard.fleet;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.gateway.dashboard.ui.Component;
import org.isolume.gateway.dashboard.ui.Component.Badge;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Listing;
import org.isolume.gateway.dashboard.ui.Component.Table;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.StatusStyle;
import org.isolume.rpc.internal.FormWords;
import org.isolume.rpc.internal.NextSteps;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.FleetRun;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.ImportOutcome;
import org.isolume.v1.ImportedRow;
import org.isolume.v1.ImportedRow.Status;
import org.isolume.v1.Verdict;

/** What an import did or would do, a display a row, with what needs attention first. */
record ImportTable(PageRequest request, ImportOutcome outcome) {
  private static final int MAX_UNFOLDED = 20;

  long count(Status status) {
    return outcome.getRowsList().stream().filter(row -> row.getStatus() == status).count();
  }

  /** How many displays and places are new, as a sentence, or empty. */
  String additions() {
    List<String> counts = new ArrayList<>();
    for (String kind : List.of("display", "workstation", "room", "site")) {
      long count =
          outcome.getRowsList().stream()
              .filter(row -> row.getAdditionsList().contains(kind))
              .count();
      if (count > 0) {
        counts.add(Labels.count(count, kind));
      }
    }
    return counts.isEmpty() ? "" : "New to the fleet: " + String.join(", ", counts) + ".";
  }

  /** Whether the sheet's form was confirmed or guessed, or empty. */
  String form() {
    return outcome.getRowsList().stream()
        .filter(ImportedRow::hasDetail)
        .map(row -> FormWords.origin(row.getDetail().getResult().getMeasurements()))
        .findFirst()
        .orElse("");
  }

  /** Refusals, then what did not pass, then passes, which start folded away if they are many. */
  List<Component> listing() {
    List<ImportedRow> rows =
        outcome.getRowsList().stream()
            .sorted(
                Comparator.comparing((ImportedRow row) -> row.getStatus() != Status.REFUSED)
                    .thenComparing(row -> row.getDetail().getRun().getVerdict() == Verdict.PASS))
            .toList();
    return folding(rows, ImportTable::isPlainPass, "plain passes", this::listing);
  }

  /** Folds the routine rows away below the others, if there are enough to bury those. */
  static List<Component> folding(
      List<ImportedRow> rows,
      Predicate<ImportedRow> routine,
      String what,
      Function<List<ImportedRow>, Component> listing) {
    List<ImportedRow> folded = rows.stream().filter(routine).toList();
    if (folded.size() <= MAX_UNFOLDED) {
      return List.of(listing.apply(rows));
    }
    Component fold =
        new Component.Collapsible(
            Text.format("%,d %s", folded.size(), what), List.of(listing.apply(folded)));
    List<ImportedRow> others = rows.stream().filter(routine.negate()).toList();
    return others.isEmpty() ? List.of(fold) : List.of(listing.apply(others), fold);
  }

  private static boolean isPlainPass(ImportedRow row) {
    CheckResponse result = row.getDetail().getResult();
    return result.getVerdict() == Verdict.PASS
        && !result.getMarginal()
        && row.getNotesCount() == 0
        && FormWords.leftOut(result.getMeasurements()).isEmpty();
  }

  private Component listing(List<ImportedRow> rows) {
    return new Listing(
        Table.of(
            List.of("Verdict", "Display", "Place", "Why", "Measured"),
            rows,
            row -> row.getStatus() == Status.REFUSED ? refused(row) : kept(row),
            "The file has no displays."));
  }

  private List<Component> refused(ImportedRow row) {
    String remedy =
        switch (row.getNeed()) {
          case DATE -> "Give the date under 'Measured on'.";
          case NAME -> "Give it a 'Name in the fleet'.";
          case WORKSTATION -> "Give its 'Workstation'.";
          case FORM -> "See how the sheet was read, and put that right.";
          default -> "";
        };
    return List.of(
        new Badge(StatusStyle.UNKNOWN, outcome.getPreview() ? "Cannot be kept" : "Not kept"),
        new Label(row.getLabel().isEmpty() ? Labels.NONE : row.getLabel()),
        new Label(Labels.NONE),
        new Label(row.getProblem(), remedy),
        new Label(Labels.NONE));
  }

  private List<Component> kept(ImportedRow row) {
    FleetRun run = row.getDetail().getRun();
    CheckResponse result = row.getDetail().getResult();
    FleetWorkstation at = row.getWorkstation();
    String about =
        Labels.joined(
            row.getAdditionsList().contains("display") ? "New" : "",
            Labels.capitalize(row.getDisplay().getUse()),
            row.getDisplay().getSerialNumber());
    String advice = NextSteps.text(result);
    List<String> details =
        Stream.concat(
                Stream.of(
                    row.getStatus() == Status.UNCHANGED
                        ? "The fleet has these readings already."
                        : "",
                    run.getVoidReason().isEmpty() ? "" : "They were voided, and do not count.",
                    advice.isEmpty() ? "" : run.getSummary(),
                    FormWords.leftOut(result.getMeasurements())),
                row.getNotesList().stream())
            .filter(text -> !text.isEmpty())
            .toList();
    return List.of(
        Labels.badge(run.getVerdict(), result.getMarginal()),
        Label.link(
            row.getDisplay().getName(), about, run.getId().isEmpty() ? "" : Paths.run(run.getId())),
        new Label(at.getName().isEmpty() ? Labels.NONE : at.getName(), Labels.place(at)),
        new Label(advice.isEmpty() ? run.getSummary() : advice, String.join(" ", details)),
        new Label(request.when(run.getFinishedAt(), run.getTimeRange())).noWrap());
  }
}
