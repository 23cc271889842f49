package org.isolume.core.readings.internal.guess;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.readings.internal.form.FieldRole;
import org.isolume.core.readings.internal.grid.CellGrid;
import org.isolume.core.readings.internal.grid.SheetCell;
import org.isolume.core.readings.internal.notation.Column;
import org.isolume.core.readings.internal.notation.Levels;
import org.jspecify.annotations.Nullable;

/**
 * Finds the tables of a sheet: each run of levels, with the columns beside it that belong to it.
 */
final class TableFinder {
  private static final int MIN_WITHOUT_LEVELS = 10;
  private static final int MAX_RUNS = 20_000;

  private final GuessState found;
  private final CellGrid sheet;
  private final Consumer<RampTable> reader;
  private final Map<List<Object>, List<LevelRun>> runsByColumn;
  private final List<LevelRun> runs;
  private @Nullable RampTable previous;

  /** Takes what reads each table and claims its cells, before the next is looked for. */
  TableFinder(GuessState found, CellGrid sheet, Consumer<RampTable> reader) {
    this.found = found;
    this.sheet = sheet;
    this.reader = reader;
    runs =
        views()
            .flatMap(view -> LevelRun.in(view, found).stream())
            .sorted(
                Comparator.comparingInt(
                        (LevelRun run) ->
                            run.header().isEmpty() ? Math.max(1, run.doubt()) : run.doubt())
                    .thenComparing(run -> run.view().isTransposed()))
            .limit(MAX_RUNS)
            .toList();
    runsByColumn =
        runs.stream()
            .collect(
                Collectors.groupingBy(run -> List.of(run.view().isTransposed(), run.column())));
  }

  private Stream<CellGrid> views() {
    return Stream.of(sheet, sheet.transposed());
  }

  /** The tables that have levels. */
  void withLevels() {
    for (LevelRun run : runs) {
      if (found.isFree(run.first())) {
        offer(run, run.column(), List.of());
      }
    }
  }

  /** The tables whose columns the user has named, counted from the sheet's first. */
  void named(List<Column> names) {
    int levels =
        Math.max(
            names.indexOf(Column.RED),
            names.contains(Column.LEVEL)
                ? names.indexOf(Column.LEVEL)
                : names.indexOf(Column.PATTERN));
    int key = levels < 0 ? names.indexOf(Column.LUMINANCE) : levels;
    for (CellGrid view : views().toList()) {
      int margin =
          IntStream.range(0, view.width())
              .filter(column -> !view.down(column).isEmpty())
              .findFirst()
              .orElse(0);
      List<Column> placed =
          Stream.concat(Collections.nCopies(margin, Column.IGNORED).stream(), names.stream())
              .toList();
      List<List<SheetCell>> series =
          LevelRun.series(view, margin + key, found).stream()
              .filter(cells -> cells.size() >= 5)
              .toList();
      series.forEach(
          cells -> offer(LevelRun.of(view, cells), levels < 0 ? -1 : margin + key, placed));
      if (!series.isEmpty()) {
        return;
      }
    }
  }

  /** Luminances without levels. Beside other displays, only as many as a ramp usually has. */
  void withoutLevels(boolean anyCount) {
    views()
        .forEach(
            view ->
                IntStream.range(0, view.width())
                    .filter(column -> view.down(column).size() >= 5)
                    .forEach(
                        column -> {
                          for (List<SheetCell> cells : LevelRun.series(view, column, found)) {
                            double[] values =
                                cells.stream().mapToDouble(SheetCell::number).toArray();
                            boolean rises =
                                cells.get(0).isNumber()
                                    && (ColumnCurve.rises(values)
                                        || ColumnCurve.rises(ColumnCurve.reversed(values)))
                                    && !Levels.areEven(values);
                            if (rises
                                && found.isFree(cells.get(0))
                                && (Levels.isUsualCount(values.length)
                                    || (anyCount && values.length >= MIN_WITHOUT_LEVELS))) {
                              offer(LevelRun.of(view, cells), -1, List.of());
                            }
                          }
                        }));
  }

  /** The rows labelled black and white, in a file that has no ramp. */
  void ofEnds() {
    for (SheetCell white : sheet.filled()) {
      if (found.isFree(white) && found.label(white).role() == FieldRole.WHITE) {
        views()
            .filter(view -> view.from(white, 0, 1).isNumber())
            .findFirst()
            .ifPresent(
                view ->
                    offer(
                        new LevelRun(view, view.column(white), List.of(view.row(white)), "", 0),
                        view.column(white),
                        List.of()));
      }
    }
  }

  private void offer(LevelRun run, int levels, List<Column> names) {
    List<Integer> columns = new ArrayList<>(grow(run, -1));
    Collections.reverse(columns);
    columns.add(run.column());
    columns.addAll(grow(run, 1));
    RampTable table = new RampTable(found, run, levels, columns, names, previous);
    int before = found.displays.size();
    reader.accept(table);
    previous = found.displays.size() > before ? table : previous;
  }

  /** The columns on one side of a run, up to a gap, another table or a form's labels. */
  private List<Integer> grow(LevelRun run, int side) {
    CellGrid view = run.view();
    List<Integer> columns = new ArrayList<>();
    boolean gap = false;
    boolean adjoined = false;
    int filled = 0;
    for (int column = run.column() + side; column >= 0 && column < view.width(); column += side) {
      int at = column;
      List<SheetCell> cells =
          view.down(column).isEmpty()
              ? List.of()
              : run.rows().stream()
                  .map(row -> view.at(row, at))
                  .filter(cell -> !cell.isEmpty())
                  .toList();
      boolean headed =
          IntStream.rangeClosed(1, view.isTransposed() ? run.rows().get(0) : 2)
              .limit(40)
              .anyMatch(up -> view.at(run.rows().get(0) - up, at).isText());
      if (cells.isEmpty() && !headed) {
        if (gap) {
          break;
        }
        gap = true;
        continue;
      }
      boolean taken =
          cells.stream().anyMatch(found::isClaimed)
              && !(cells.size() == run.rows().size()
                  && found.label(view.at(run.rows().get(0) - 1, at)).spot() != null);
      boolean apart =
          gap
              && (cells.size() < 0.8 * run.rows().size()
                  || IntStream.range(0, 6).anyMatch(step -> holdsLevels(run, at + side * step)));
      adjoined = taken || beginsAnother(run, column, side);
      if (adjoined
          || apart
          || (!cells.isEmpty()
              && 2 * cells.size() < run.rows().size()
              && !isSparseColumn(run, cells, side))) {
        break;
      }
      gap = false;
      columns.add(column);
      filled = cells.isEmpty() ? filled : columns.size();
    }
    // A list may end in displays that were not measured. Other rows without readings are titles.
    boolean list = side > 0 && filled > 1 && !adjoined;
    return list || !view.isTransposed() ? columns : columns.subList(0, filled);
  }

  private Stream<LevelRun> runsBeside(LevelRun run, int column) {
    return runsByColumn.getOrDefault(List.of(run.view().isTransposed(), column), List.of()).stream()
        .filter(
            other -> other.rows().get(0) <= run.bottom() && other.bottom() >= run.rows().get(0));
  }

  private boolean holdsLevels(LevelRun run, int column) {
    return runsBeside(run, column)
        .anyMatch(
            other -> other.doubt() < LevelRun.EVEN_NUMBERS || other.header().equals(run.header()));
  }

  /** Another table has levels under the same header, after some column that is none. */
  private boolean beginsAnother(LevelRun run, int column, int side) {
    return runsBeside(run, column)
            .anyMatch(
                other ->
                    other.header().equals(run.header())
                        && (other.doubt() < LevelRun.EVEN_NUMBERS || !run.header().isEmpty()))
        && runsBeside(run, column - side).findAny().isEmpty();
  }

  /**
   * A column with few values belongs to the table if it is headed, and its header labels no value.
   */
  private boolean isSparseColumn(LevelRun run, List<SheetCell> cells, int side) {
    CellGrid view = run.view();
    SheetCell header = view.at(run.rows().get(0) - 1, view.column(cells.get(0)));
    if (view.isTransposed()) {
      return cells.size() > 1 && cells.stream().allMatch(SheetCell::isNumber);
    }
    boolean labelsValue =
        found.label(header).isKnown()
            && side > 0
            && !view.from(header, 0, 1).isEmpty()
            && view.at(run.bottom(), view.column(header) + 1).isEmpty();
    return header.isText() && !labelsValue && !header.text().endsWith(":");
  }
}
