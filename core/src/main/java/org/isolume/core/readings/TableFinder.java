package org.isolume.core.readings;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Finds the columns that give tables their rows: runs of levels, of labels or, failing those, of
 * luminances alone.
 */
final class TableFinder {
  /** The kinds of run, from the most certain to the least. A sheet is searched in this order. */
  enum Kind {
    /** Pattern names, or numbers that go from black to white on a usual scale. */
    LEVELS,
    /** Spots, black and white, or other labels with a value for each display. */
    LABELS,
    /** Numbers that only their header or their even spacing marks as levels. */
    NUMBERED,
    /** Luminances with no levels beside them. */
    LUMINANCES
  }

  /** The rows of a run, from its first level or label to its last, without blank rows. */
  record Run(Kind kind, int column, List<Integer> rows) {
    int top() {
      return rows.get(0);
    }

    int bottom() {
      return rows.get(rows.size() - 1);
    }
  }

  private static final int MAX_GAP = 60;

  private final SheetGrid grid;
  private final Kind kind;
  private final List<Column> named;

  private TableFinder(SheetGrid grid, Kind kind, List<Column> named) {
    this.grid = grid;
    this.kind = kind;
    this.named = named;
  }

  /**
   * The runs of one kind among the unclaimed cells, from the top left.
   *
   * @param named what --columns gives, or empty
   */
  static List<Run> runs(SheetGrid grid, Kind kind, List<Column> named) {
    TableFinder finder = new TableFinder(grid, kind, named);
    List<Run> runs = new ArrayList<>();
    for (int column = 0; column < grid.width(); column++) {
      int row = grid.below(-1);
      while (row >= 0) {
        if (finder.starts(row, column)) {
          Run run =
              new Run(
                  kind,
                  column,
                  kind == Kind.LABELS ? finder.labels(row, column) : finder.levels(row, column));
          if (finder.qualifies(run)) {
            runs.add(run);
          }
          row = run.bottom();
        }
        row = grid.below(row);
      }
    }
    runs.sort(Comparator.comparingInt(Run::top).thenComparingInt(Run::column));
    return runs;
  }

  private boolean starts(int row, int column) {
    SheetCell cell = grid.at(row, column);
    return cell.isFree()
        && !grid.isComment(row)
        && (kind == Kind.LABELS
            ? cell.label().isKnown()
                && hasValue(row, column)
                && (!cell.label().isUniformity() || hasNumber(row, column))
            : isKey(cell));
  }

  private boolean isKey(SheetCell cell) {
    return kind == Kind.LUMINANCES ? cell.isNumber() : cell.isLevel();
  }

  private boolean hasValue(int row, int column) {
    return IntStream.rangeClosed(1, 3).anyMatch(step -> grid.at(row, column + step).isFree());
  }

  private boolean hasNumber(int row, int column) {
    return IntStream.rangeClosed(-1, 3).anyMatch(step -> grid.at(row, column + step).isNumber());
  }

  /** Labels with values, until a title, or a label that recurs and so begins another block. */
  private List<Integer> labels(int top, int column) {
    List<Integer> rows = new ArrayList<>();
    Set<RowLabel> seen = new HashSet<>();
    int known = 0;
    for (int row = top; row >= 0; row = grid.below(row)) {
      SheetCell cell = grid.at(row, column);
      RowLabel label = cell.label();
      boolean keyed = grid.at(row, column - 1).isFree();
      if (!cell.isText()
          || cell.isClaimed()
          || (!rows.isEmpty() && row - rows.get(rows.size() - 1) > 2)
          || (!label.isKnown() && !grid.isTransposed() && !hasNumber(row, column))
          || (label.isKnown() && !seen.add(label) && !keyed && endsBlock(label))) {
        break;
      }
      rows.add(row);
      known = label.isKnown() ? rows.size() : known;
    }
    return rows.subList(0, known);
  }

  private static boolean endsBlock(RowLabel label) {
    return label.kind() == LabelKind.NAME || label.kind().isEnd();
  }

  private List<Integer> levels(int top, int column) {
    Progress run = new Progress(grid.at(top, column).level);
    List<Integer> rows = new ArrayList<>(List.of(top));
    List<Integer> gap = new ArrayList<>();
    for (int row = grid.below(top); row >= 0 && gap.size() < MAX_GAP; row = grid.below(row)) {
      SheetCell cell = grid.at(row, column);
      if (cell.isClaimed()) {
        break;
      }
      if (grid.isComment(row) || !isKey(cell)) {
        gap.add(row);
        continue;
      }
      if (row > rows.get(rows.size() - 1) + 1 && !continues(run, top, gap, row, column)) {
        break;
      }
      gap.stream().filter(each -> !grid.isComment(each)).forEach(rows::add);
      gap.clear();
      rows.add(row);
      run.add(cell.level);
    }
    return rows;
  }

  /** Whether the levels after a gap belong to the same table. */
  private boolean continues(Progress run, int top, List<Integer> gap, int row, int column) {
    SheetCell corner = grid.at(grid.above(top), column);
    String header =
        corner.label().isKnown() && hasNumber(grid.above(top), column) ? "" : corner.text;
    boolean title = kind == Kind.LUMINANCES;
    boolean foreign = false;
    for (int between : gap) {
      SheetCell cell = grid.at(between, column);
      if (grid.isComment(between) || (!header.isEmpty() && cell.text.equals(header))) {
        title = true;
      } else if (!((cell.isEmpty() || cell.label().isKnown()) && hasNumber(between, column))) {
        title = true;
        foreign |= !cell.isEmpty();
        if (!cell.isEmpty()
            && (run.count < 2
                || (!hasNumber(between, column)
                    && cell.phrase()
                        .has(Term.LEVEL, Term.PATTERN, Term.LUMINANCE, Term.UNIFORMITY)))) {
          return false;
        }
      }
    }
    double next = grid.at(row, column).level;
    if (title
        && ((run.ascending && next < run.last)
            || (run.seen.contains(next)
                && (next == run.first
                    || run.seen.contains(grid.at(grid.below(row), column).level))))) {
      return false;
    }
    int last = grid.above(gap.isEmpty() ? row : gap.get(0));
    if (run.isWhole()
        && grid.at(last, column + 1).isNumber()
        && !grid.at(row, column + 1).isNumber()
        && !run.isNext(next)) {
      return false;
    }
    if (run.isWhole()
        && grid.at(row, column + 2).isNumber()
        && grid.at(last, column + 2).isEmpty()
        && grid.at(top, column + 2).isEmpty()) {
      return false;
    }
    boolean inStep = !foreign && run.isNext(next);
    return !run.isWhole()
        || inStep
        || run.seen.contains(next)
        || !(foreign || run.seen.size() == 18);
  }

  /** What a run has held so far. */
  private static final class Progress {
    final Set<Double> seen = new HashSet<>();
    final double first;
    double last;
    double step;
    double max;
    int count;
    boolean ascending = true;

    Progress(double first) {
      this.first = first;
      last = first;
      add(first);
    }

    void add(double level) {
      ascending &= level >= last;
      step = level - last;
      last = level;
      max = Math.max(max, level);
      seen.add(level);
      count++;
    }

    boolean isNext(double level) {
      return ascending && level - last == step;
    }

    boolean isWhole() {
      return seen.size() >= 5
          && (seen.contains(0.0) ? Levels.isTop(max) : seen.contains(1.0) && max == 18);
    }
  }

  private boolean qualifies(Run run) {
    if (kind == Kind.LABELS) {
      return isTableOfLabels(run);
    }
    List<SheetCell> keys =
        run.rows().stream().map(row -> grid.at(row, run.column())).filter(this::isKey).toList();
    if (keys.size() < 2) {
      return false;
    }
    double[] written = keys.stream().mapToDouble(cell -> cell.level).toArray();
    double[] levels = Arrays.stream(written).sorted().distinct().toArray();
    boolean whole = Arrays.stream(levels).allMatch(level -> level == Math.rint(level));
    boolean even = Levels.areEven(levels);
    Phrase header = grid.at(grid.above(run.top()), run.column()).phrase();
    if (kind == Kind.LEVELS && isRedOfThree(run)) {
      return true;
    }
    boolean luminance = header.namesLuminance() && !header.has(Term.LEVEL, Term.PATTERN);
    boolean jnd = header.plain().matches(".*\\b(jnds?|j)\\b.*");
    return switch (kind) {
      case LEVELS ->
          (levels.length > 1
                  && 2 * keys.stream().filter(cell -> cell.pattern > 0).count() > keys.size())
              || (levels.length >= 5
                  && levels[0] == 0
                  && Levels.isTop(levels[levels.length - 1])
                  && !jnd
                  && (even || (whole && !luminance && !header.has(Term.DERIVED))));
      case NUMBERED ->
          named.isEmpty()
              ? !jnd
                  && (even
                      || (!luminance
                          && (header.has(Term.LEVEL)
                              || (whole && header.has(Term.PATTERN))
                              || (whole && levels[0] == 0 && hasValue(run.top(), run.column())))))
              : !grid.isTransposed() && named.size() > 1 && keys.size() > 2;
      default ->
          keys.size() >= 5
              && (ColumnCurve.rises(written)
                  || ColumnCurve.rises(ColumnCurve.reversed(written))
                  || (luminance && keys.size() >= 18));
    };
  }

  /** Drives of coloured patches need not be whole numbers, nor in any order. */
  private boolean isRedOfThree(Run run) {
    int header = grid.above(run.top());
    return Column.spelled(grid.at(header, run.column()).text) == Column.RED
        && Column.spelled(grid.at(header, run.column() + 1).text) == Column.GREEN
        && run.rows().stream().anyMatch(row -> grid.at(row, run.column()).number == 0)
        && !grid.isTransposed();
  }

  private boolean isTableOfLabels(Run run) {
    int column = run.column();
    List<RowLabel> measured =
        run.rows().stream()
            .filter(
                row ->
                    IntStream.rangeClosed(1, 3)
                        .anyMatch(i -> grid.at(row, column + i).isFreeNumber()))
            .map(row -> grid.at(row, column).label())
            .toList();
    if (measured.stream().map(RowLabel::spot).filter(Objects::nonNull).distinct().count() >= 4
        || measured.stream().filter(label -> !Double.isNaN(label.gray())).count() >= 5
        || measured.stream().map(RowLabel::kind).filter(LabelKind::isEnd).distinct().count() == 2) {
      return true;
    }
    // A list of displays: each label has a value for the first two, and none of those is a label.
    List<LabelKind> listed = new ArrayList<>();
    for (int row : run.rows()) {
      LabelKind label = grid.at(row, column).label().kind();
      List<SheetCell> values = List.of(grid.at(row, column + 1), grid.at(row, column + 2));
      if (values.stream()
          .anyMatch(
              cell -> cell.label().kind() != LabelKind.OTHER && !cell.text.matches(".*\\d.*"))) {
        return false;
      }
      if (label != LabelKind.OTHER
          && values.stream()
              .allMatch(label.isLight() ? SheetCell::isFreeNumber : SheetCell::isFree)) {
        listed.add(label);
      }
    }
    boolean light = listed.stream().anyMatch(LabelKind::isLight);
    return listed.contains(LabelKind.NAME)
        ? listed.size() > 1 && (light || grid.isTransposed())
        : light
            && grid.at(grid.above(run.top()), column + 1).isFree()
            && grid.at(grid.above(run.top()), column + 1).isText()
            && grid.at(grid.above(run.top()), column + 2).isText();
  }
}
