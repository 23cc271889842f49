package org.isolume.services.fleet.inventory;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.readings.internal.file.TextDecoder;
import org.isolume.core.readings.internal.file.Workbook;
import org.isolume.core.readings.internal.notation.Row;
import org.isolume.core.readings.internal.notation.SheetDates;

/**
 * The rows of a spreadsheet of places and displays.
 *
 * @param notes the columns and sheets that were left out, as sentences
 * @param dates the order of day and month that the file's dates show
 */
record InventorySheet(List<Line> lines, List<String> notes, SheetDates dates) {
  private static final int MAX_LINES = 10_000;
  private static final int MAX_TITLE_ROWS = 20;
  private static final int MAX_COLUMNS = 200;

  /** The mark that an export puts before what a spreadsheet would take for a formula. */
  private static final Pattern TEXT_MARK = Pattern.compile("^'(?=[=+\\-@＝＋－＠])");

  private static final Pattern NOTHING = Pattern.compile("(?i)[-–—?]*|n/a");

  /** One row, under a label such as "Row 12". Its cells are those that hold anything. */
  record Line(String label, Map<InventoryColumn, String> cells) {
    String get(InventoryColumn column) {
      return cells.getOrDefault(column, "");
    }
  }

  static InventorySheet read(byte[] content) {
    Map<String, List<Row>> sheets = new LinkedHashMap<>();
    List<String> notes = new ArrayList<>();
    if (Workbook.holds(content)) {
      for (Workbook.Page page : Workbook.pages(content)) {
        if (page.hidden()) {
          notes.add("The hidden sheet " + Text.quote(page.name()) + " was left out.");
        } else {
          sheets.put(page.name(), page.rows());
        }
      }
    } else {
      sheets.put("", textRows(TextDecoder.lines(content)));
    }
    List<Line> lines = new ArrayList<>();
    sheets.forEach((name, rows) -> lines.addAll(lines(sheets.size() > 1 ? name : "", rows, notes)));
    if (lines.isEmpty()) {
      throw new BadInputException(
          "The file holds no inventory. It needs a header that names at least two of Site, Room, Workstation, Display, Model, Serial number and Asset tag, and a row below it.");
    }
    return new InventorySheet(
        lines,
        notes.stream().distinct().toList(),
        SheetDates.usedIn(lines.stream().map(line -> line.get(InventoryColumn.WARRANTY)).toList()));
  }

  /** Splits at the separator that gives the best header, since an inventory may hold no number. */
  private static List<Row> textRows(List<String> lines) {
    List<String> top = lines.stream().limit(MAX_TITLE_ROWS).toList();
    char separator =
        Stream.of(',', ';', '\t', '|')
            .max(
                Comparator.comparingLong(
                    mark ->
                        top.stream()
                            .mapToLong(line -> headerCount(Splitter.on(mark).splitToList(line)))
                            .max()
                            .orElse(0)))
            .orElseThrow();
    CSVFormat format =
        CSVFormat.RFC4180.builder().setDelimiter(separator).setTrailingData(true).get();
    try (CSVParser parser = CSVParser.parse(String.join("\n", lines), format)) {
      return parser.stream()
          .map(row -> new Row((int) row.getRecordNumber(), row.toList()))
          .toList();
    } catch (IOException | UncheckedIOException e) {
      throw new BadInputException(
          "A quotation mark in the file is never closed. Save it again as CSV or xlsx.", e);
    }
  }

  private static long headerCount(List<String> cells) {
    return cells.stream()
        .limit(MAX_COLUMNS)
        .flatMap(cell -> InventoryColumn.headed(cell).stream())
        .distinct()
        .count();
  }

  private static List<Line> lines(String sheet, List<Row> rows, List<String> notes) {
    Optional<Row> found =
        rows.stream()
            .limit(MAX_TITLE_ROWS)
            .filter(row -> headerCount(row.cells()) >= 2)
            .max(Comparator.comparingLong(row -> headerCount(row.cells())));
    if (found.isEmpty()) {
      notes.add("The sheet " + Text.quote(sheet) + " has no header, and was left out.");
      return List.of();
    }
    if (rows.size() > MAX_LINES) {
      throw new BadInputException(
          Text.format("An inventory has at most %,d rows. Split the file.", MAX_LINES));
    }
    Row header = found.get();
    Map<InventoryColumn, Integer> columns = columns(header, notes);
    List<Line> lines = new ArrayList<>();
    for (Row row : rows) {
      if (row.number() <= header.number() || row.isBlank() || row.cells().equals(header.cells())) {
        continue;
      }
      Map<InventoryColumn, String> cells = new EnumMap<>(InventoryColumn.class);
      columns.forEach(
          (column, index) ->
              cells.put(column, TEXT_MARK.matcher(row.cell(index)).replaceFirst("")));
      cells.values().removeIf(NOTHING.asMatchPredicate());
      lines.add(new Line((sheet.isEmpty() ? "Row " : sheet + ", row ") + row.number(), cells));
    }
    return lines;
  }

  private static Map<InventoryColumn, Integer> columns(Row header, List<String> notes) {
    Map<InventoryColumn, Integer> columns = new EnumMap<>(InventoryColumn.class);
    List<String> unread = new ArrayList<>();
    for (int i = 0; i < Math.min(header.cells().size(), MAX_COLUMNS); i++) {
      Optional<InventoryColumn> column = InventoryColumn.headed(header.cell(i));
      if (column.isPresent() && !columns.containsKey(column.get())) {
        columns.put(column.get(), i);
      } else if (!header.cell(i).isEmpty()) {
        unread.add(Text.quote(header.cell(i)));
      }
    }
    if (!unread.isEmpty()) {
      notes.add("Columns that were left out: " + String.join(", ", unread) + ".");
    }
    return columns;
  }
}
