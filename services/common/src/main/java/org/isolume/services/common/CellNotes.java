package org.isolume.services.common;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.v1.CellUse;
import org.isolume.v1.MeasurementSetOrBuilder;

/** The account of a sheet's cells in words, for the notes of replies and reports. */
public final class CellNotes {
  private static final int MAX_LISTED = 24;

  private CellNotes() {}

  /** Which cells were read as what, and which were known to be derived. */
  public static List<String> understood(MeasurementSetOrBuilder set) {
    return Stream.concat(
            note("Cells read: ", set, CellUse.Kind.READ),
            note("Cells that are not readings: ", set, CellUse.Kind.DERIVED))
        .toList();
  }

  /** Which cells were not used. */
  public static List<String> unused(MeasurementSetOrBuilder set) {
    return note("Cells not used: ", set, CellUse.Kind.UNUSED).toList();
  }

  /** Every note that gives cells' addresses. */
  public static List<String> all(MeasurementSetOrBuilder set) {
    return Stream.concat(understood(set).stream(), unused(set).stream()).toList();
  }

  private static Stream<String> note(
      String opening, MeasurementSetOrBuilder set, CellUse.Kind kind) {
    List<CellUse> uses = set.getCellsList().stream().filter(use -> use.getKind() == kind).toList();
    if (uses.isEmpty()) {
      return Stream.of();
    }
    return Stream.of(
        uses.stream()
                .limit(MAX_LISTED)
                .map(use -> use.getCells() + " " + use.getMeaning())
                .collect(Collectors.joining("; ", opening, ""))
            + (uses.size() > MAX_LISTED
                ? "; and " + (uses.size() - MAX_LISTED) + " more, which --json lists."
                : "."));
  }
}
