package org.isolume.core.readings;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Splits a table's rows by display and occasion. A column splits them if its header says that it
 * names a display, or, whatever its header, if each of its values has a ramp to itself.
 */
final class RowGroups {
  private static final Set<LabelKind> IDENTITY =
      Set.of(LabelKind.NAME, LabelKind.SERIAL, LabelKind.WORKSTATION);

  /** The columns that split the rows, or that say which rows are repeats. */
  final List<Integer> keys = new ArrayList<>();

  boolean labelledRepeats;

  private final Table table;
  private final List<Integer> splitting = new ArrayList<>();
  private final Map<Integer, Map<Integer, SheetCell>> filledDown = new HashMap<>();

  /**
   * @param rows all that may belong to a display, in order
   * @param patch what a row is a reading of, or null for a row that is none
   */
  RowGroups(
      Table table,
      List<Integer> candidates,
      List<Integer> rows,
      IntFunction<@Nullable Object> patch) {
    this.table = table;
    List<Integer> readings = rows.stream().filter(row -> patch.apply(row) != null).toList();
    long patches = readings.stream().map(patch::apply).distinct().count();
    for (int column : candidates) {
      Map<Integer, SheetCell> cells = new HashMap<>();
      SheetCell last = table.grid.at(-1, -1);
      for (int row : rows) {
        last = table.grid.at(row, column).isEmpty() ? last : table.grid.at(row, column);
        cells.put(row, last);
      }
      filledDown.put(column, cells);
      Map<String, Set<@Nullable Object>> byValue = new HashMap<>();
      readings.forEach(
          row ->
              byValue
                  .computeIfAbsent(key(row, column), key -> new HashSet<>())
                  .add(patch.apply(row)));
      Phrase header = table.header(column);
      LabelKind kind = header.label().kind();
      long values = rows.stream().map(row -> key(row, column)).distinct().count();
      // A value for nearly every row names the patches, and not the displays.
      if (values < 2 || 5 * values > 3L * rows.size() || readings.isEmpty()) {
        continue;
      }
      long own = byValue.values().stream().mapToInt(Set::size).sum();
      boolean ramps =
          own >= 1.5 * patches && byValue.values().stream().allMatch(each -> each.size() >= 2);
      if (ramps
          && kind == LabelKind.OTHER
          && isRepeat(header, cells.values().iterator().next().phrase())) {
        labelledRepeats = true;
        keys.add(column);
      } else if (IDENTITY.contains(kind)
          || (kind == LabelKind.DATE && own > patches)
          || (ramps && isSteady(column, byValue, patches))) {
        keys.add(column);
        splitting.add(column);
      }
    }
  }

  private static boolean isRepeat(Phrase header, Phrase value) {
    return header.is(Term.REPEAT) || value.is(Term.REPEAT, Term.ORDINAL);
  }

  /** A column of results, such as OK and FAIL, divides the rows too, but not into whole ramps. */
  private boolean isSteady(int column, Map<String, Set<@Nullable Object>> byValue, long patches) {
    return table.header(column).label().kind() != LabelKind.OTHER
        || byValue.values().stream().allMatch(each -> each.size() >= Math.min(patches, 17));
  }

  /**
   * A row's cell in a column, or the last one above it that is not empty, as under a merged cell.
   */
  SheetCell cell(int row, int column) {
    return filledDown.getOrDefault(column, Map.of()).getOrDefault(row, table.grid.at(row, column));
  }

  /** The time of day does not tell one occasion from another, since each reading has its own. */
  private String key(int row, int column) {
    String text = spelling(cell(row, column));
    return text.indexOf(':') < 0 || !SheetDates.isDate(cell(row, column).text)
        ? text
        : text.replaceFirst("[ t]+\\d{1,2}:\\d\\d.*", "");
  }

  /** The same for a name whatever its case, and with or without a full stop. */
  static String spelling(SheetCell cell) {
    String text = cell.text.toLowerCase(Locale.ROOT);
    return text.endsWith(".") ? text.substring(0, text.length() - 1) : text;
  }

  boolean splits(int column) {
    return splitting.contains(column);
  }

  List<List<Integer>> split(List<Integer> rows) {
    Map<List<String>, List<Integer>> groups = new LinkedHashMap<>();
    for (int row : rows) {
      groups
          .computeIfAbsent(
              splitting.stream().map(column -> key(row, column)).toList(), key -> new ArrayList<>())
          .add(row);
    }
    return List.copyOf(groups.values());
  }
}
