package org.isolume.core.report;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;

/** A table for a spreadsheet, in which what users typed stays text. */
public final class CsvTable {
  /** What a spreadsheet would take for a formula. */
  private static final Pattern FORMULA =
      Pattern.compile("(?U)^[\\s\\p{C}]*[=+\\-@＝＋－＠]|^[\\t\\r\\n]");

  private static final CSVFormat FORMAT =
      CSVFormat.RFC4180.builder().setQuoteMode(QuoteMode.NON_NUMERIC).get();

  /** The byte-order mark tells Excel that it is UTF-8. */
  private final StringBuilder text = new StringBuilder("\uFEFF");

  /** Starts with a row of the columns' names. */
  public CsvTable(List<String> header) {
    row(header);
  }

  /** Adds a row. Numbers are written as they are, and anything else as text. */
  public void row(List<?> cells) {
    try {
      FORMAT.printRecord(text, cells.stream().map(CsvTable::cell).toArray());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public String toString() {
    return text.toString();
  }

  private static Object cell(Object value) {
    return value instanceof Number || !FORMULA.matcher(value.toString()).find()
        ? value
        : "'" + value;
  }
}
