package org.isolume.core.readings;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/**
 * The table within a sheet or a text: its header, what its columns hold, and its rows of values.
 *
 * @param around the titles, comments and footers
 */
record Table(Row header, List<Column> columns, List<Row> data, List<Row> around) {
  private static final Row NO_HEADER = new Row(0, List.of());

  static Table find(List<Row> all, ReadOptions options, List<String> notes) {
    List<Row> rows = withoutLeftMargin(all.stream().filter(row -> !row.isBlank()).toList());
    int start = firstDataRow(rows);
    Row header = header(rows, start);
    List<Column> columns;
    if (!options.columns().isEmpty()) {
      columns = Column.named(options.columns());
    } else if (Column.of(header).contains(Column.LUMINANCE)) {
      columns = Column.of(header);
    } else {
      columns = unnamed(rows.get(start), header, notes);
    }
    int end = rows.size();
    while (end > start + 1 && isFooter(rows.get(end - 1), columns)) {
      end--;
    }
    List<Row> data = new ArrayList<>();
    List<Row> around = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      boolean inside =
          i >= start && i < end && !row.isComment() && !row.cells().equals(header.cells());
      (inside ? data : around).add(row);
      if (i >= end && !row.isComment()) {
        notes.add(
            "Row "
                + row.number()
                + " ("
                + Text.quote(row.text())
                + ") is not a reading and was left out.");
      }
    }
    Table table = new Table(header, columns, data, around);
    table.validate(options);
    return table;
  }

  int indexOf(Column column) {
    return columns.indexOf(column);
  }

  boolean has(Column column) {
    return columns.contains(column);
  }

  private static List<Row> withoutLeftMargin(List<Row> rows) {
    int margin =
        rows.stream()
            .mapToInt(row -> (int) row.cells().stream().takeWhile(String::isEmpty).count())
            .min()
            .orElse(0);
    return margin == 0
        ? rows
        : rows.stream()
            .map(row -> new Row(row.number(), row.cells().subList(margin, row.cells().size())))
            .toList();
  }

  /** The first row of values, unless a clear header follows within a few rows of it. */
  private static int firstDataRow(List<Row> rows) {
    int found = -1;
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      long values = row.cells().stream().filter(Column::isValue).count();
      if (row.isComment() || values == 0) {
        continue;
      }
      if (Column.recognised(Column.of(header(rows, i))) > 1) {
        return i;
      }
      boolean leadsWithValue =
          Column.isValue(
              row.cells().stream().filter(cell -> !cell.isEmpty()).findFirst().orElse(""));
      if (found < 0 && leadsWithValue) {
        found = i;
      }
      if (found >= 0 && i > found + 3) {
        break;
      }
    }
    if (found < 0) {
      throw new BadInputException("it holds no table of readings.");
    }
    return found;
  }

  /** The row of words above the data, with a row of units beneath it joined on. */
  private static Row header(List<Row> rows, int start) {
    int at = start - 1;
    while (at >= 0
        && (rows.get(at).text().matches("[-=|+: ]+")
            || (rows.get(at).isComment() && !Column.of(rows.get(at)).contains(Column.LUMINANCE)))) {
      at--;
    }
    if (at < 0 || rows.get(at).cells().stream().anyMatch(Column::isValue)) {
      return NO_HEADER;
    }
    Row last = rows.get(at);
    if (at > 0
        && Unit.namedIn(last.text()) != null
        && Column.recognised(Column.of(rows.get(at - 1))) > Column.recognised(Column.of(last))) {
      Row names = rows.get(at - 1);
      return new Row(
          names.number(),
          IntStream.range(0, names.cells().size())
              .mapToObj(i -> names.cell(i) + " (" + last.cell(i).replaceAll("[()]", "") + ")")
              .toList());
    }
    return last;
  }

  /** Without names, only one column of luminances, or levels and luminances, is beyond doubt. */
  private static List<Column> unnamed(Row first, Row header, List<String> notes) {
    List<Integer> used =
        IntStream.range(0, first.cells().size())
            .filter(i -> Column.isValue(first.cell(i)))
            .boxed()
            .toList();
    if (used.size() > 2) {
      throw new BadInputException(
          "it has "
              + used.size()
              + " columns of numbers and no header that names the luminance. Name them with --columns, such as --columns "
              + (used.size() == 6
                  ? "R,G,B,Y,x,y or --columns R,G,B,X,Y,Z."
                  : "level,Y,x,y (- skips a column)."));
    }
    if (header.text().matches("(?i).*\\b(lux|lx|density|od|output)\\b.*")) {
      throw header.problem(
          Text.quote(header.text())
              + " does not name a luminance. If it holds one, say so with --columns level,Y.");
    }
    List<Column> columns =
        new ArrayList<>(Collections.nCopies(first.cells().size(), Column.IGNORED));
    columns.set(used.get(0), Column.LEVEL);
    columns.set(used.get(used.size() - 1), Column.LUMINANCE);
    if (used.size() == 2) {
      notes.add(
          "No header names the luminance, so the two columns were taken as level and luminance.");
    }
    return columns;
  }

  private static boolean isFooter(Row row, List<Column> columns) {
    int key = -1;
    for (Column column : List.of(Column.LUMINANCE, Column.PATTERN, Column.LEVEL, Column.RED)) {
      key = columns.contains(column) ? columns.indexOf(column) : key;
    }
    return row.isComment() || key < 0 || !Column.isValue(row.cell(key));
  }

  private void validate(ReadOptions options) {
    if (!has(Column.LUMINANCE)) {
      throw new BadInputException("--columns must name the luminance, as Y.");
    }
    for (Column column : Column.values()) {
      if (column != Column.IGNORED
          && column != Column.PATTERN
          && Collections.frequency(columns, column) > 1) {
        throw new BadInputException(
            "columns "
                + (indexOf(column) + 1)
                + " and "
                + (columns.lastIndexOf(column) + 1)
                + " seem to hold the same thing. Pick one with --columns, such as --columns level,Y,- (- skips a column).");
      }
    }
    for (List<Column> group :
        List.of(
            List.of(Column.RED, Column.GREEN, Column.BLUE),
            List.of(Column.SMALL_X, Column.SMALL_Y),
            List.of(Column.TRISTIMULUS_X, Column.TRISTIMULUS_Z),
            List.of(Column.U_PRIME, Column.V_PRIME))) {
      if (group.stream().anyMatch(this::has) && !columns.containsAll(group)) {
        throw new BadInputException(
            "its columns hold only a part of R,G,B, of Y,x,y or of X,Y,Z. Name them with --columns (- skips a column).");
      }
    }
    for (Row row : data) {
      for (int i = columns.size(); i < row.cells().size(); i++) {
        if (Numbers.isNumber(row.cell(i))) {
          throw row.problem(
              "it has more numbers than "
                  + (options.columns().isEmpty() ? "the table has columns" : "--columns names")
                  + ". If "
                  + Text.quote(row.cell(i))
                  + " is not the end of a number cut at its decimal comma, name every column with --columns (- skips one).");
        }
      }
    }
  }
}
