package org.isolume.core.readings.internal.guess;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.isolume.core.readings.internal.form.FieldRole;
import org.isolume.core.readings.internal.grid.CellArea;
import org.isolume.core.readings.internal.grid.CellGrid;
import org.isolume.core.readings.internal.grid.SheetCell;
import org.isolume.core.readings.internal.notation.CellRange;
import org.isolume.core.readings.internal.notation.Column;
import org.isolume.core.readings.internal.notation.Phrase;
import org.isolume.core.readings.internal.notation.SheetDates;
import org.isolume.core.readings.internal.notation.Term;
import org.jspecify.annotations.Nullable;

/**
 * A table of readings in the view in which they run down: its columns, its header and its title.
 */
final class RampTable {
  private static final int MAX_ROWS_ABOVE = 60;
  private static final int MAX_HEADER_ROWS = 3;

  final CellGrid view;
  final LevelRun run;

  /** The column of the levels, or -1. */
  final int levels;

  final List<Integer> columns;

  /** What --columns calls each column of the sheet, or empty. */
  final List<Column> named;

  /** From the lowest up. */
  final List<Integer> headerRows = new ArrayList<>();

  /** The rows above and below the ramp that hold a label and a value for each display. */
  final List<Integer> labelledRows = new ArrayList<>();

  /** The cells that stand alone above it, nearest first. */
  final List<SheetCell> titles = new ArrayList<>();

  private final GuessState found;
  private final List<Integer> numeric;
  private final Map<Integer, Phrase> headers = new HashMap<>();

  /** Whether the lowest row of the header has only the units of the row above it. */
  private final boolean unitsRow;

  private int top;
  private int bottom;

  /** Takes the table before it, whose header also serves a table under it that has none. */
  RampTable(
      GuessState found,
      LevelRun run,
      int levels,
      List<Integer> columns,
      List<Column> named,
      @Nullable RampTable previous) {
    this.found = found;
    this.run = run;
    this.levels = levels;
    this.columns = columns;
    this.named = named;
    view = run.view();
    numeric =
        columns.stream()
            .filter(
                column ->
                    column != levels
                        && run.rows().stream().anyMatch(row -> view.at(row, column).isNumber()))
            .toList();
    top = run.rows().get(0);
    bottom = run.bottom();
    if (isOfEnds()) {
      labelledRows.add(top);
    }
    lookAbove();
    lookBelow();
    if (headerRows.isEmpty()
        && previous != null
        && previous.view.equals(view)
        && previous.columns.equals(columns)
        && previous.run.bottom() < top) {
      headerRows.addAll(previous.headerRows);
    }
    unitsRow =
        headerRows.size() > 1
            && holdsUnits(headerRows.get(0))
            && (labelOf(headerRows.get(1)).isText()
                || valuesOf(headerRows.get(1)).size() >= valuesOf(headerRows.get(0)).size());
  }

  /** Whether it has black and white in place of a ramp. */
  boolean isOfEnds() {
    return found.label(run.first()).role() == FieldRole.WHITE;
  }

  static @Nullable FieldRole colorOf(Column column) {
    return switch (column) {
      case SMALL_X -> FieldRole.CHROMATICITY_X;
      case SMALL_Y -> FieldRole.CHROMATICITY_Y;
      case U_PRIME -> FieldRole.U_PRIME;
      case V_PRIME -> FieldRole.V_PRIME;
      case TRISTIMULUS_X -> FieldRole.TRISTIMULUS_X;
      case TRISTIMULUS_Z -> FieldRole.TRISTIMULUS_Z;
      default -> null;
    };
  }

  /** What labels a row: the words in the column of the levels, or else left of it. */
  SheetCell labelOf(int row) {
    int own = levels < 0 ? run.column() - 1 : levels;
    for (int column = own; column >= Math.min(own, columns.get(0)); column--) {
      if (view.at(row, column).isText()) {
        return view.at(row, column);
      }
    }
    return view.at(row, own);
  }

  /** A row's filled cells over the columns of numbers, or over any if the row may head several. */
  private List<SheetCell> valuesOf(int row) {
    SheetCell label = labelOf(row);
    return columns.stream()
        .filter(column -> column > run.column() || numeric.contains(column))
        .map(column -> view.at(row, column))
        .filter(cell -> !cell.isEmpty() && !cell.equals(label))
        .toList();
  }

  private void lookAbove() {
    int blanks = 0;
    List<Integer> unknown = new ArrayList<>();
    for (int row = top - 1;
        row >= Math.max(0, run.rows().get(0) - MAX_ROWS_ABOVE) && blanks < 2;
        row--) {
      SheetCell label = labelOf(row);
      List<SheetCell> values = valuesOf(row);
      if (values.stream().anyMatch(cell -> cell.isNumber() && found.isClaimed(cell))
          && !found.label(label).isUniformity()) {
        break;
      }
      if (label.isEmpty() && values.isEmpty()) {
        blanks++;
      } else if (label.isComment() && values.isEmpty()) {
        top = blanks == 0 ? row : top;
      } else if (isTitle(label, values) && !isUpperHeader(row, label, values)) {
        titles.add(label.isEmpty() ? values.get(0) : label);
      } else if (blanks > 0
          && !(headerRows.isEmpty() && labelledRows.isEmpty() && isSurelyHeader(label, values))) {
        break;
      } else {
        top = row;
        classify(row, label, values, unknown);
      }
    }
    // In a list, a column of different words under an unknown label names the displays.
    boolean identified =
        labelledRows.stream()
            .map(row -> found.label(labelOf(row)).role())
            .anyMatch(
                role ->
                    role == FieldRole.NAME
                        || role == FieldRole.SERIAL
                        || role == FieldRole.WORKSTATION);
    if (headerRows.isEmpty()) {
      unknown.stream()
          .filter(row -> !identified || (row == top && !view.isTransposed()))
          .filter(
              row ->
                  valuesOf(row).stream().map(SheetCell::text).distinct().count()
                      == valuesOf(row).size())
          .findFirst()
          .ifPresent(
              row -> {
                headerRows.add(row);
                labelledRows.removeIf(each -> each.equals(row) && !view.isTransposed());
              });
    }
  }

  private boolean isTitle(SheetCell label, List<SheetCell> values) {
    boolean alone =
        label.isEmpty()
            ? values.size() == 1 && values.get(0).isText() && !headerRows.isEmpty()
            : values.isEmpty();
    return alone && !(found.label(label).isKnown() && view.isTransposed());
  }

  private boolean isUpperHeader(int row, SheetCell label, List<SheetCell> values) {
    return label.isEmpty()
        && !headerRows.isEmpty()
        && row == top - 1
        && (numeric.size() == 1
            || values.get(0).phrase().namesLuminance()
            || view.column(values.get(0)) > run.column());
  }

  private void classify(int row, SheetCell label, List<SheetCell> values, List<Integer> unknown) {
    boolean words =
        values.stream()
            .allMatch(
                cell ->
                    cell.isText()
                        || SheetDates.isYear(cell.text())
                        || ((label.phrase().has(Term.LEVEL) || label.phrase().is(Term.PATTERN))
                            && cell.number() % 1 == 0));
    boolean header =
        !found.label(label).isKnown()
            && !found.isClaimed(label)
            && !label.isLevel()
            && words
            && headerRows.size() < MAX_HEADER_ROWS;
    boolean upper =
        !headerRows.isEmpty()
            && (label.isEmpty()
                || label.text().equals(labelOf(headerRows.get(0)).text())
                || holdsUnits(headerRows.get(0)));
    if (header && (upper || (headerRows.isEmpty() && isSurelyHeader(label, values)))) {
      // Names that span several columns have the columns' own header under them, in whatever words.
      if (headerRows.isEmpty()
          && unknown.contains(row + 1)
          && label.isEmpty()
          && (values.size() < valuesOf(row + 1).size()
              || (row + 2 == run.rows().get(0) && numeric.size() == 1))) {
        headerRows.add(row + 1);
        labelledRows.remove(Integer.valueOf(row + 1));
      }
      headerRows.add(row);
    } else if (label.isText()) {
      labelledRows.add(row);
      if (header
          && !label.phrase().has(Term.VISUAL, Term.RESULT)
          && values.stream().noneMatch(LabelledValues::isAnswer)) {
        unknown.add(row);
      }
    }
  }

  private boolean holdsUnits(int row) {
    return valuesOf(row).stream()
        .allMatch(
            cell ->
                cell.phrase().isExactly(Term.UNITS_ONLY)
                    || cell.text().matches("\\(.*\\)|\\[.*]|%"));
  }

  private boolean isSurelyHeader(SheetCell label, List<SheetCell> values) {
    Phrase words = label.phrase();
    if (label.isEmpty() || words.has(Term.LEVEL)) {
      return true;
    }
    if (values.stream().noneMatch(SheetCell::isText)) {
      return words.has(Term.PATTERN);
    }
    return words.is(Term.PATTERN, Term.NAME, Term.TITLE)
        || words.is(Term.TITLE)
        || values.stream()
            .anyMatch(cell -> cell.phrase().namesLuminance() || cell.phrase().is(Term.TARGET));
  }

  private void lookBelow() {
    for (int row = bottom + 1;
        row < view.height() && (labelOf(row).isText() || !valuesOf(row).isEmpty());
        row++) {
      SheetCell label = labelOf(row);
      boolean nextTable =
          label.isLevel()
              || view.at(row, run.column()).isNumber()
              || label.phrase().has(Term.LEVEL)
              || (!view.isTransposed()
                  && (valuesOf(row).isEmpty() || found.label(label).role() == FieldRole.NAME));
      if (nextTable && !found.isClaimed(label)) {
        break;
      }
      bottom = row;
      labelledRows.add(row);
    }
  }

  /** The lowest cell of a column's header. */
  SheetCell ownHeader(int column) {
    return headerRows.stream()
        .skip(unitsRow ? 1 : 0)
        .map(row -> view.at(row, column))
        .filter(cell -> !cell.isEmpty())
        .findFirst()
        .orElse(view.at(-1, column));
  }

  /** The words of the upper rows of the header, each of which holds up to the next on its right. */
  String upperHeader(int column) {
    List<String> words = new ArrayList<>();
    for (int row : headerRows.stream().skip(1).toList()) {
      int from = column;
      while (view.at(row, from).isEmpty()
          && from > columns.get(0)
          && from - 1 != levels
          && column - from < 16) {
        from--;
      }
      if (!view.at(row, from).equals(ownHeader(column))) {
        words.add(0, view.at(row, from).text());
      }
    }
    return String.join(" ", words).strip();
  }

  /** All the words above a column. */
  Phrase header(int column) {
    return headers.computeIfAbsent(
        column,
        key -> {
          SheetCell own = ownHeader(column);
          SheetCell lowest = headerRows.isEmpty() ? own : view.at(headerRows.get(0), column);
          String words =
              (upperHeader(column)
                      + " "
                      + own.text()
                      + (lowest.equals(own) ? "" : " " + lowest.text()))
                  .strip();
          return words.equals(own.text()) && own.isText() ? own.phrase() : found.phrase(words);
        });
  }

  List<SheetCell> cells(List<Integer> rows, int column) {
    return rows.stream().map(row -> view.at(row, column)).toList();
  }

  CellArea area(List<Integer> rows, int column) {
    return CellArea.of(cells(rows, column));
  }

  /** The header and the ramp, as the sheet is saved. */
  CellRange bounds() {
    int first = headerRows.stream().filter(row -> row >= top).reduce(run.rows().get(0), Math::min);
    return view.at(view.isTransposed() ? top : first, columns.get(0))
        .range()
        .with(
            view.at(view.isTransposed() ? bottom : run.bottom(), columns.get(columns.size() - 1))
                .range());
  }

  /** Whether a cell is in the rows that adjoin the ramp, above or below. */
  boolean adjoins(SheetCell cell) {
    return cell.sheet() == view.index() && view.row(cell) >= top && view.row(cell) <= bottom;
  }
}
