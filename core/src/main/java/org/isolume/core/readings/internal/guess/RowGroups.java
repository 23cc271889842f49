package org.isolume.core.readings.internal.guess;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.isolume.core.readings.internal.form.FieldRole;
import org.isolume.core.readings.internal.grid.SheetCell;
import org.isolume.core.readings.internal.notation.SheetDates;

/**
 * Divides the rows of a long table among the displays, occasions or runs that some columns name.
 */
final class RowGroups {
  private final RampTable table;
  private final GuessState found;

  /** The columns that tell the groups apart. */
  final List<Integer> keys = new ArrayList<>();

  RowGroups(RampTable table, GuessState found, List<Integer> candidates) {
    this.table = table;
    this.found = found;
    if (table.levels >= 0 && levelsIn(table.run.rows()) < table.run.rows().size()) {
      candidates.stream().limit(40).filter(this::isKey).forEach(keys::add);
    }
  }

  /**
   * Each of its values must have a ramp to itself, unless its header says that it names a display.
   */
  private boolean isKey(int column) {
    Collection<List<Integer>> groups = split(List.of(column), table.run.rows());
    FieldRole role = found.label(table.header(column)).role();
    boolean identifies =
        role == FieldRole.NAME || role == FieldRole.SERIAL || role == FieldRole.WORKSTATION;
    long all = levelsIn(table.run.rows());
    return groups.size() > 1
        && (role.isDetail() || role == FieldRole.OTHER)
        && groups.stream()
            .allMatch(rows -> levelsIn(rows) >= (identifies ? 2 : Math.max(2, 0.8 * all)))
        && table.cells(table.run.rows(), column).stream().noneMatch(cell -> cell.number() % 1 > 0);
  }

  private long levelsIn(List<Integer> rows) {
    return table.cells(rows, table.levels).stream().map(SheetCell::level).distinct().count();
  }

  /** An empty cell continues the value above it, and the times of one day are one value. */
  private Collection<List<Integer>> split(List<Integer> columns, List<Integer> rows) {
    Map<List<String>, List<Integer>> groups = new LinkedHashMap<>();
    String[] values = new String[columns.size()];
    Arrays.fill(values, "");
    for (int row : rows) {
      for (int i = 0; i < values.length; i++) {
        String text = table.view.at(row, columns.get(i)).text();
        values[i] =
            text.isEmpty() ? values[i] : SheetDates.isDate(text) ? text.split("[ T]", 2)[0] : text;
      }
      groups.computeIfAbsent(List.of(values), key -> new ArrayList<>()).add(row);
    }
    return groups.values();
  }

  /** The rows of each group. Hidden rows that repeat visible ones are a group of their own. */
  List<List<Integer>> groups() {
    List<List<Integer>> groups = new ArrayList<>();
    for (List<Integer> rows : split(keys, table.run.rows())) {
      Function<Integer, SheetCell> level = row -> table.view.at(row, table.run.column());
      Set<String> visible =
          rows.stream()
              .map(level)
              .filter(cell -> !table.view.isHidden(cell))
              .map(SheetCell::text)
              .collect(Collectors.toSet());
      groups.addAll(
          rows.stream()
              .collect(
                  Collectors.groupingBy(
                      row ->
                          table.view.isHidden(level.apply(row))
                              && visible.contains(level.apply(row).text()),
                      TreeMap::new,
                      Collectors.toList()))
              .values());
    }
    return groups;
  }
}
