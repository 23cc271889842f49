package org.isolume.core.readings.internal.file;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.isolume.core.BadInputException;
import org.isolume.core.readings.internal.notation.Row;

/** One table of a CGATS file, the form that ArgyllCMS keeps everything in. */
public record Cgats(Map<String, Row> keywords, List<String> fields, List<Row> rows) {
  public static List<Cgats> tables(List<String> lines) {
    List<Cgats> tables = new ArrayList<>();
    Cgats table = empty();
    String section = "";
    for (int i = 0; i < lines.size(); i++) {
      Row row = Row.ofWords(i + 1, lines.get(i).replace("\"", ""));
      String word = row.cell(0);
      if (row.isBlank() || row.isComment()) {
        continue;
      }
      if (word.equals("END_DATA")) {
        table.requireAllRows(row);
        tables.add(table);
        table = empty();
      }
      if (word.startsWith("BEGIN_") || word.startsWith("END_")) {
        section = word;
      } else if (section.equals("BEGIN_DATA_FORMAT")) {
        table.fields.addAll(row.cells());
      } else if (section.equals("BEGIN_DATA")) {
        table.rows.add(row);
      } else {
        table.keywords.put(word, row);
      }
    }
    if (tables.isEmpty() || section.startsWith("BEGIN_")) {
      throw new BadInputException("it ends before END_DATA, so it was cut short.");
    }
    return tables;
  }

  /** Whether the file's first word, which names its type, begins with this. */
  public static boolean isOfType(List<String> lines, String type) {
    return lines.stream()
        .map(String::strip)
        .filter(line -> !line.isEmpty() && !line.startsWith("#"))
        .findFirst()
        .orElse("")
        .startsWith(type);
  }

  /** A keyword's value, or the empty string. */
  public String value(String keyword) {
    Row row = keywords.get(keyword);
    return row == null ? "" : row.text().substring(keyword.length()).strip();
  }

  /** Counted from the row's end, because a quoted name before it may hold spaces. */
  public int column(Row row, String field) {
    if (!fields.contains(field)) {
      throw new BadInputException(
          "it has no " + field + " field, so it is not a display's readings.");
    }
    if (row.cells().size() < fields.size()) {
      throw row.problem("it has " + row.cells().size() + " of " + fields.size() + " values.");
    }
    boolean named = fields.contains("SAMPLE_NAME") || fields.contains("SAMPLE_LOC");
    if (row.cells().size() > fields.size() && !named) {
      throw row.problem("it has more than " + fields.size() + " values.");
    }
    return row.cells().size() - fields.size() + fields.indexOf(field);
  }

  private void requireAllRows(Row end) {
    String stated = value("NUMBER_OF_SETS");
    if (!stated.isEmpty() && !stated.equals(String.valueOf(rows.size()))) {
      throw end.problem(
          "the table has " + rows.size() + " rows, but NUMBER_OF_SETS says " + stated + ".");
    }
  }

  private static Cgats empty() {
    return new Cgats(new HashMap<>(), new ArrayList<>(), new ArrayList<>());
  }
}
