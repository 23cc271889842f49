package org.isolume.core.readings;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.isolume.core.BadInputException;
import org.isolume.core.readings.TableFinder.Kind;

/** Sorts a table's columns into levels, colours, words and other numbers. */
final class TableColumns {
  private static final List<List<Column>> COLOR_SETS =
      List.of(
          List.of(Column.TRISTIMULUS_X, Column.TRISTIMULUS_Z),
          List.of(Column.SMALL_X, Column.SMALL_Y),
          List.of(Column.U_PRIME, Column.V_PRIME));
  private static final List<Column> DRIVES = List.of(Column.RED, Column.GREEN, Column.BLUE);

  /** The columns of red, green and blue; three times the same for grays; empty without levels. */
  List<Integer> drives = List.of();

  /** The kind of colour that is read, as its two columns' meanings; empty for none. */
  List<Column> colorKind = List.of();

  /** Each pair of colour columns, from the left. */
  final List<List<Integer>> colors = new ArrayList<>();

  /** The columns that may be luminances. */
  final List<Integer> numeric = new ArrayList<>();

  /** The columns of words, and those whose header labels a value for the whole display. */
  final List<Integer> labelled = new ArrayList<>();

  /** The columns that are known to be no readings, with the reason. */
  final Map<Integer, String> derived = new TreeMap<>();

  /** The columns that --columns leaves out. */
  final List<Integer> skipped = new ArrayList<>();

  /** Whether --columns says which are the luminances. */
  final boolean named;

  /** The column of spots' names beside the levels, or -1. */
  int spots = -1;

  private final Table table;
  private final Map<Integer, Column> meanings = new TreeMap<>();

  TableColumns(Table table, List<Column> names) {
    this.table = table;
    named = !names.isEmpty() && table.run.kind() != Kind.LABELS;
    if (named) {
      assign(names);
    } else {
      recognise();
    }
    findColors();
    for (int column : table.columns) {
      boolean numbers =
          2L * table.numbers(column)
                  >= table.keyRows.stream()
                      .filter(row -> !table.grid.at(row, column).isNothing())
                      .count()
              && table.numbers(column) > 0;
      if (drives.contains(column)
          || derived.containsKey(column)
          || colors.stream().anyMatch(pair -> pair.contains(column))
          || (column == table.run.column() && table.run.kind() == Kind.LABELS)) {
        continue;
      }
      if (meanings.get(column) == Column.LUMINANCE
          && (named || table.header(column).label().kind() == LabelKind.OTHER)) {
        numeric.add(column);
      } else if (namesSpots(column)) {
        spots = column;
      } else if (table.run.kind() == Kind.LABELS
          ? column < table.run.column()
          : !numbers || isLabelled(column)) {
        labelled.add(column);
      } else {
        (named ? skipped : numeric).add(column);
      }
    }
  }

  /** The raw level of a row if it is gray, and otherwise NaN. */
  double gray(int row) {
    if (drives.isEmpty()) {
      return Double.NaN;
    }
    double level = table.grid.at(row, drives.get(0)).level;
    return table.grid.at(row, drives.get(1)).level == level
            && table.grid.at(row, drives.get(2)).level == level
        ? level
        : Double.NaN;
  }

  private boolean namesSpots(int column) {
    return !drives.isEmpty()
        && table.run.rows().stream()
                .map(row -> table.grid.at(row, column).label().spot())
                .filter(Objects::nonNull)
                .distinct()
                .count()
            >= 4;
  }

  private boolean isLabelled(int column) {
    LabelKind kind = table.header(column).label().kind();
    return kind != LabelKind.OTHER && !kind.isEnd() && !drives.isEmpty() && !curve(column).rises();
  }

  private ColumnCurve curve(int column) {
    return new ColumnCurve(
        column,
        table.header(column),
        table.keyRows.stream().map(row -> table.grid.at(row, column)).toList(),
        table.keyRows.stream().mapToDouble(this::gray).toArray());
  }

  private double max(int column) {
    return table.keyRows.stream()
        .mapToDouble(row -> table.grid.at(row, column).number)
        .filter(value -> !Double.isNaN(value))
        .max()
        .orElse(0);
  }

  /**
   * The names count from the sheet's first column or, if they do not fit there, from the table's.
   */
  private void assign(List<Column> names) {
    int margin = table.grid.margin();
    boolean fits = true;
    for (int i = 0; i < names.size(); i++) {
      fits &= names.get(i) == Column.IGNORED || table.columns.contains(margin + i);
    }
    for (int i = 0; i < names.size(); i++) {
      meanings.put((fits ? margin : table.first()) + i, names.get(i));
    }
    if ((DRIVES.stream().anyMatch(names::contains) && !names.containsAll(DRIVES))
        || COLOR_SETS.stream()
            .anyMatch(set -> names.contains(set.get(0)) != names.contains(set.get(1)))) {
      throw new BadInputException("--columns names only a part of R,G,B, of Y,x,y or of X,Y,Z.");
    }
    List<Integer> levels = new ArrayList<>(having(Column.LEVEL));
    levels.addAll(having(Column.PATTERN));
    if (names.contains(Column.RED)) {
      drives = DRIVES.stream().map(each -> having(each).get(0)).toList();
    } else if (!levels.isEmpty()) {
      drives = List.of(levels.get(0), levels.get(0), levels.get(0));
    }
  }

  private List<Integer> having(Column meaning) {
    return meanings.keySet().stream().filter(column -> meanings.get(column) == meaning).toList();
  }

  private void recognise() {
    for (int column : table.columns) {
      Column meaning = Column.spelled(table.ownHeader(column).text());
      // Their size tells the tristimulus values X and Y from the chromaticities x and y.
      if (meaning == Column.SMALL_X && max(column) > 1.1) {
        meaning = Column.TRISTIMULUS_X;
      } else if (meaning == Column.SMALL_Y && max(column) > 1.1) {
        meaning = Column.LUMINANCE;
      }
      if (table.numbers(column) > 0
          && (column != table.run.column()
              || DRIVES.contains(meaning)
              || table.run.kind() == Kind.LUMINANCES)) {
        meanings.put(column, meaning);
      }
    }
    if (table.run.kind() == Kind.LABELS || table.run.kind() == Kind.LUMINANCES) {
      return;
    }
    int axis = table.run.column();
    if (!table.header(axis).has(Term.LEVEL)) {
      axis =
          having(Column.LEVEL).stream()
              .filter(
                  column ->
                      table.numbers(column) == table.keyRows.size() && Levels.isTop(max(column)))
              .findFirst()
              .orElse(axis);
    }
    drives = List.of(axis, axis, axis);
    if (DRIVES.stream().allMatch(each -> having(each).size() == 1)) {
      List<Integer> channels = DRIVES.stream().map(each -> having(each).get(0)).toList();
      boolean light =
          !channels.contains(axis)
              && channels.stream()
                  .anyMatch(
                      column ->
                          curve(column).isShapedLikeLuminance()
                              || (!curve(column).isWhole()
                                  && !curve(column).isStraight()
                                  && !Levels.isTop(max(column))));
      if (!light) {
        drives = channels;
      } else if (!having(Column.LUMINANCE).isEmpty()) {
        channels.forEach(column -> derived.put(column, "the light of one primary"));
      }
    }
    if (!drives.contains(table.run.column())) {
      derived.put(table.run.column(), "row numbers or levels");
    }
  }

  private void findColors() {
    for (List<Column> kind : COLOR_SETS) {
      List<Integer> first = having(kind.get(0));
      List<Integer> second = having(kind.get(1));
      if (first.isEmpty() || first.size() != second.size()) {
        continue;
      }
      for (int i = 0; i < first.size(); i++) {
        List<Integer> pair = Arrays.asList(first.get(i), second.get(i));
        if (colorKind.isEmpty() || colorKind.equals(kind)) {
          colorKind = kind;
          colors.add(pair);
        } else {
          pair.forEach(column -> derived.put(column, "the colour in other terms"));
        }
      }
    }
  }
}
