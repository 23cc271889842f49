package org.isolume.core.readings.internal.guess;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.isolume.core.readings.internal.grid.CellGrid;
import org.isolume.core.readings.internal.grid.SheetCell;
import org.isolume.core.readings.internal.notation.Column;
import org.isolume.core.readings.internal.notation.Levels;
import org.isolume.core.readings.internal.notation.Phrase;
import org.isolume.core.readings.internal.notation.Term;

/**
 * Cells down one column that could be the levels of a ramp.
 *
 * @param doubt from 0, for numbers that are surely levels, up to {@link #EVEN_NUMBERS}
 */
record LevelRun(CellGrid view, int column, List<Integer> rows, String header, int doubt) {
  /** The doubt of a run that has only its equal steps to show. */
  static final int EVEN_NUMBERS = 4;

  private static final int MAX_GAP = 3;
  private static final int NO_LEVELS = 5;

  /** Every such run of a view. */
  static List<LevelRun> in(CellGrid view, GuessState found) {
    List<LevelRun> runs = new ArrayList<>();
    for (int column = 0; column < view.width(); column++) {
      for (List<SheetCell> cells : series(view, column, found)) {
        LevelRun run = of(view, cells);
        if (run.doubt() < NO_LEVELS) {
          runs.add(run);
        }
      }
    }
    return runs;
  }

  static LevelRun of(CellGrid view, List<SheetCell> cells) {
    SheetCell first = cells.get(0);
    Phrase header =
        IntStream.rangeClosed(1, MAX_GAP)
            .mapToObj(up -> view.from(first, -up, 0))
            .filter(cell -> cell.isText() && !cell.isLevel())
            .min(Comparator.comparing(cell -> !cell.phrase().has(Term.LEVEL)))
            .map(SheetCell::phrase)
            .orElse(new Phrase(""));
    return new LevelRun(
        view,
        view.column(first),
        cells.stream().map(view::row).toList(),
        header.text(),
        doubt(cells, header));
  }

  private static int doubt(List<SheetCell> cells, Phrase header) {
    double[] levels = distinct(cells);
    SheetCell first = cells.get(0);
    if (levels.length < 2) {
      return NO_LEVELS;
    }
    if (first.isText()) {
      return first.pattern() > 0 || levels.length >= 5 ? 2 : NO_LEVELS;
    }
    boolean whole = Arrays.stream(levels).allMatch(level -> level % 1 == 0);
    boolean even = Levels.areEven(levels);
    boolean toWhite =
        Levels.isTop(levels[levels.length - 1]) && (levels[0] == 0 || levels[0] == -1);
    boolean headed =
        (header.has(Term.LEVEL) && !header.namesLuminance() && (whole || even || toWhite))
            || (Column.spelled(header.text()) == Column.RED && toWhite);
    if (headed && toWhite) {
      return 0;
    }
    if (toWhite
        && levels.length >= 5
        && (even || (whole && levels[levels.length - 1] > 100 && !header.namesLuminance()))) {
      return 1;
    }
    if (headed && levels.length >= 3) {
      return 3;
    }
    return even && !header.namesLuminance() ? EVEN_NUMBERS : NO_LEVELS;
  }

  private static double[] distinct(List<SheetCell> cells) {
    return cells.stream()
        .filter(SheetCell::isLevel)
        .mapToDouble(SheetCell::level)
        .sorted()
        .distinct()
        .toArray();
  }

  /**
   * The series of numbers or of pattern names in a column. Blank rows and comments do not end one.
   */
  static List<List<SheetCell>> series(CellGrid view, int column, GuessState found) {
    List<List<SheetCell>> all = new ArrayList<>();
    List<SheetCell> series = new ArrayList<>();
    for (SheetCell cell : view.down(column).size() < 2 ? List.<SheetCell>of() : view.down(column)) {
      SheetCell last = series.isEmpty() ? null : series.get(series.size() - 1);
      boolean level = cell.isLevel() && (found.isFree(cell) || cell.isNumber());
      if (last != null && level && continues(view, last, cell)) {
        // A row whose level is missing or mistyped stays in, so that the reader names it.
        if (view.row(cell) == view.row(last) + 2 && view.from(last, 1, 1).isNumber()) {
          series.add(view.from(last, 1, 0));
        }
        series.add(cell);
      } else if (level && found.isFree(cell)) {
        series = new ArrayList<>(List.of(cell));
        all.add(series);
      }
    }
    return all.stream()
        .map(
            each ->
                withoutTail(view, each.stream().filter(cell -> !found.isClaimed(cell)).toList()))
        .filter(each -> each.size() > 1)
        .toList();
  }

  private static boolean continues(CellGrid view, SheetCell last, SheetCell next) {
    int gap = view.row(next) - view.row(last);
    boolean labelledValue =
        gap > 1 && view.from(next, 0, -1).isText() && view.from(next, 0, 1).isEmpty();
    if (gap > 2 * MAX_GAP || last.isText() != next.isText() || labelledValue) {
      return false;
    }
    boolean mistyped =
        gap == 2
            && view.from(last, 1, 1).isNumber()
            && next.level() > last.level()
            && view.from(last, -1, 0).isLevel()
            && view.from(next, 1, 0).isLevel()
            && !RowLabel.of(view.from(last, 1, 0).phrase()).isKnown();
    return mistyped
        || IntStream.range(1, gap)
            .allMatch(
                down ->
                    view.from(last, down, 0).isComment()
                        || IntStream.rangeClosed(-1, 1)
                            .allMatch(across -> view.from(last, down, across).isEmpty()));
  }

  /** Other numbers may stand under a whole ramp, after a blank row. */
  private static List<SheetCell> withoutTail(CellGrid view, List<SheetCell> cells) {
    if (cells.size() < 2 || Levels.areEven(distinct(cells))) {
      return cells;
    }
    return IntStream.range(5, cells.size())
        .filter(i -> view.row(cells.get(i)) > view.row(cells.get(i - 1)) + 1)
        .limit(MAX_GAP)
        .mapToObj(i -> cells.subList(0, i))
        .filter(
            head -> {
              double[] levels = distinct(head);
              return Levels.areEven(levels)
                  && (Levels.isTop(levels[levels.length - 1]) || levels.length == 18);
            })
        .findFirst()
        .orElse(cells);
  }

  SheetCell first() {
    return view.at(rows.get(0), column);
  }

  int bottom() {
    return rows.get(rows.size() - 1);
  }
}
