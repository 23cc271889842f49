package org.isolume.core.readings;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.isolume.core.measurement.Spot;
import org.isolume.core.readings.TableFinder.Kind;
import org.jspecify.annotations.Nullable;

/** Sorts a table's rows into grays of the ramp, uniformity readings and labelled values. */
final class TableRows {
  /** The rows that belong to one display, or to one group of them, in order. */
  final List<Integer> own = new ArrayList<>();

  /** Rows that repeat the header, as at the top of a new page. */
  final List<Integer> repeatedHeaders = new ArrayList<>();

  /** Labelled rows with a value for each column, which hold for every group of rows. */
  private final List<Integer> shared = new ArrayList<>();

  private final Table table;
  private final SheetGrid grid;
  private final TableColumns columns;
  private final Map<Integer, RowLabel> labels = new HashMap<>();
  private final Map<Integer, SheetCell> labelCells = new HashMap<>();
  private final Set<Double> spottedLevels = new HashSet<>();
  private int nameRow = -1;

  TableRows(Table table, TableColumns columns) {
    this.table = table;
    this.columns = columns;
    grid = table.grid;
    int axis = table.run.column();
    String header =
        table.headerRows.isEmpty()
            ? ""
            : grid.at(table.headerRows.get(table.headerRows.size() - 1), axis).text;
    for (int row : table.run.rows()) {
      if (!header.isEmpty() && grid.at(row, axis).text.equals(header)) {
        repeatedHeaders.add(row);
      } else if (grid.at(row, axis).isLevel()
          || table.run.kind() == Kind.LABELS
          || columns.numeric.stream().anyMatch(column -> grid.at(row, column).isNumber())) {
        own.add(row);
      }
    }
    table.edgeRows.forEach(this::addEdge);
    Collections.sort(own);
    List<Integer> all = new ArrayList<>(own);
    all.addAll(shared);
    Collections.sort(all);
    double gray = Double.NaN;
    for (int row : all) {
      RowLabel label = findLabel(row);
      // A pattern's name stands for the spots below it, as a merged cell does.
      gray = label.spot() == null || !Double.isNaN(label.gray()) ? label.gray() : gray;
      if (label.isKnown() || !isLevel(row)) {
        labels.put(row, new RowLabel(label.kind(), label.spot(), gray));
      }
      if (isLevel(row) && label.spot() != null && label.spot() != Spot.CENTER) {
        spottedLevels.add(columns.gray(row));
      }
    }
    if (grid.isTransposed()
        && all.stream().noneMatch(row -> kind(row) == LabelKind.NAME)
        && columns.numeric.stream()
            .allMatch(
                column ->
                    HeaderName.of(table.header(column), table.ownHeader(column), List.of(), false)
                        .isEmpty())) {
      nameRow =
          shared.stream()
              .filter(
                  row ->
                      row < table.run.top()
                          && !label(row).isKnown()
                          && columns.numeric.stream()
                              .allMatch(column -> !grid.at(row, column).isNumber()))
              .findFirst()
              .orElse(-1);
    }
  }

  private void addEdge(int row) {
    List<Integer> words =
        columns.labelled.stream()
            .filter(
                column ->
                    column < table.run.column()
                        ? !table.header(column).label().kind().isLight()
                        : table.header(column).label().kind().detail != null)
            .toList();
    boolean keyed =
        (!grid.isTransposed()
                || words.stream()
                    .anyMatch(
                        column ->
                            !grid.at(table.run.bottom(), column).isEmpty()
                                && !grid.at(row, column).isEmpty()))
            && grid.at(row, table.run.column()).label().isKnown()
            && words.stream()
                .anyMatch(
                    column ->
                        grid.at(row, column).isText()
                            || !grid.at(row, column).isEmpty()
                            || (row > table.run.bottom()
                                && grid.at(table.run.bottom(), column).isEmpty()))
            && (table.headerRows.isEmpty() || row > table.headerRows.get(0));
    long values =
        columns.numeric.stream()
            .map(column -> grid.at(row, column))
            .filter(
                cell ->
                    !cell.isEmpty() && !cell.phrase().is(Term.UNIT) && !cell.phrase().is(Term.LUX))
            .count();
    boolean labelsAmongValues =
        columns.numeric.stream()
            .anyMatch(
                column ->
                    grid.at(row, column).label().kind() != LabelKind.OTHER
                        && !grid.at(row, column).text.matches(".*\\d.*"));
    if (keyed) {
      own.add(row);
    } else if (grid.isTransposed()
        || (values > (grid.at(row, table.run.column()).label().spot() == null ? 1 : 0)
            && !labelsAmongValues
            && !grid.at(row, table.last() + 1).isNumber())) {
      shared.add(row);
    }
  }

  private boolean isLevel(int row) {
    return table.run.kind() == Kind.LUMINANCES
        || (!columns.drives.isEmpty()
            ? grid.at(row, columns.drives.get(0)).isLevel()
            : table.run.kind() != Kind.LABELS && grid.at(row, table.run.column()).isLevel());
  }

  /** The label may stand where the levels do, or in a column of words beside them. */
  private RowLabel findLabel(int row) {
    SheetCell cell = grid.at(row, table.run.column());
    RowLabel label = cell.label();
    List<Integer> words = new ArrayList<>(columns.labelled);
    words.addAll(columns.derived.keySet());
    for (int column : words) {
      RowLabel other = grid.at(row, column).label();
      if (!Double.isNaN(other.gray())) {
        label =
            new RowLabel(
                LabelKind.OTHER, label.spot() == null ? other.spot() : label.spot(), other.gray());
      } else if (cell.isEmpty()
          && (other.isKnown() || (grid.isTransposed() && grid.at(row, column).isText()))) {
        cell = grid.at(row, column);
        label = other;
      }
    }
    Spot spot = columns.spots < 0 ? null : grid.at(row, columns.spots).label().spot();
    labelCells.put(row, cell);
    if (spot != null) {
      double gray = grid.at(row, columns.spots).label().gray();
      return new RowLabel(LabelKind.OTHER, spot, Double.isNaN(gray) ? label.gray() : gray);
    }
    return label;
  }

  RowLabel label(int row) {
    return labels.getOrDefault(row, RowLabel.NONE);
  }

  LabelKind kind(int row) {
    return row == nameRow ? LabelKind.NAME : label(row).kind();
  }

  SheetCell labelCell(int row) {
    return labelCells.getOrDefault(row, grid.at(row, table.run.column()));
  }

  boolean holdsMeasurement(int row) {
    return label(row).isUniformity() || kind(row).isEnd();
  }

  /** Whether a row is a uniformity reading. The centre of a gray that has no other spot is not. */
  boolean isSpot(int row) {
    RowLabel label = label(row);
    return label.isUniformity()
        && (!isLevel(row)
            || !Double.isNaN(label.gray())
            || spottedLevels.contains(columns.gray(row)));
  }

  /** The rows of a group that are, or should be, grays of the ramp. */
  List<Integer> ramp(List<Integer> group) {
    if (table.run.kind() == Kind.LABELS) {
      return List.of();
    }
    Set<Double> plain = new HashSet<>();
    group.stream()
        .filter(row -> isLevel(row) && !columns.drives.isEmpty() && !isSpot(row))
        .forEach(row -> plain.add(columns.gray(row)));
    return group.stream()
        .filter(
            row ->
                !label(row).isKnown()
                    || (isLevel(row)
                        && (!isSpot(row)
                            || (label(row).spot() == Spot.CENTER
                                && Double.isNaN(label(row).gray())
                                && !plain.contains(columns.gray(row))
                                && (plain.size() + spottedLevels.size() >= 5)))))
        .toList();
  }

  /** The rows with a label that hold for a group. */
  List<Integer> labelled(List<Integer> group) {
    List<Integer> labelled = new ArrayList<>(shared);
    group.stream()
        .filter(row -> table.run.kind() == Kind.LABELS || label(row).isKnown())
        .forEach(labelled::add);
    Collections.sort(labelled);
    return labelled;
  }

  /** A labelled row's value for a column. An empty cell may lie under a merged one. */
  SheetCell value(int row, int column) {
    boolean merged =
        !holdsMeasurement(row)
            && (grid.isTransposed()
                ? kind(row) == LabelKind.NAME && !table.header(column).isEmpty()
                : kind(row) != LabelKind.OTHER);
    int at = column;
    while (merged && grid.at(row, at).isEmpty() && at > table.run.column() + 1) {
      at--;
    }
    return grid.at(row, at);
  }

  /** What a row is a reading of, to tell when one recurs. Null for a row that is no reading. */
  @Nullable Object patch(int row) {
    if (isLevel(row) && !columns.drives.isEmpty()) {
      return List.of(
          columns.drives.stream().map(column -> grid.at(row, column).level).toList(), label(row));
    }
    return table.run.kind() == Kind.LABELS && holdsMeasurement(row) ? label(row) : null;
  }
}
