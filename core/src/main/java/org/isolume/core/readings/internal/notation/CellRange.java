package org.isolume.core.readings.internal.notation;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/**
 * A rectangle of cells, counted from 0 and with both ends included.
 *
 * @param sheet empty for a text file, a workbook of one sheet, or every sheet
 */
public record CellRange(String sheet, int top, int left, int bottom, int right) {

  private static final Pattern FORM =
      Pattern.compile("([A-Z]{0,3})([1-9]\\d{0,6})?(?::([A-Z]{0,3})([1-9]\\d{0,6})?)?");

  /** Ranges as a spreadsheet writes them, between commas: B4, B4:C9, D:D, 20:37, Notes!A1. */
  public static List<CellRange> parse(String ranges) {
    List<CellRange> parsed = new ArrayList<>();
    for (String range : ranges.isBlank() ? new String[0] : ranges.split(",", -1)) {
      int mark = range.lastIndexOf('!');
      String cells = range.substring(mark + 1).strip().replace("$", "").toUpperCase(Locale.ROOT);
      Matcher form = FORM.matcher(cells);
      if (!form.matches() || cells.isEmpty() || cells.startsWith(":") || cells.endsWith(":")) {
        throw new BadInputException(
            "--ignore takes cells such as B4, B4:C9, D:D or 20:37, not " + Text.quote(range) + ".");
      }
      int last = form.group(3) == null ? 1 : 3;
      parsed.add(
          new CellRange(
              range.substring(0, Math.max(0, mark)).strip().replaceAll("^'|'$", ""),
              form.group(2) == null ? 0 : Integer.parseInt(form.group(2)) - 1,
              Math.max(0, column(form.group(1))),
              form.group(last + 1) == null
                  ? Integer.MAX_VALUE
                  : Integer.parseInt(form.group(last + 1)) - 1,
              form.group(last).isEmpty() ? Integer.MAX_VALUE : column(form.group(last))));
    }
    return parsed;
  }

  public static CellRange of(int row, int column) {
    return new CellRange("", row, column, row, column);
  }

  public long size() {
    return (bottom - top + 1L) * (right - left + 1L);
  }

  public CellRange moved(int down, int across) {
    return new CellRange(sheet, top + down, left + across, bottom + down, right + across);
  }

  public boolean contains(int row, int column) {
    return row >= top && row <= bottom && column >= left && column <= right;
  }

  public CellRange with(CellRange other) {
    return new CellRange(
        sheet,
        Math.min(top, other.top),
        Math.min(left, other.left),
        Math.max(bottom, other.bottom),
        Math.max(right, other.right));
  }

  /** How many columns lie between this range and a column outside it. */
  public int columnsTo(int column) {
    return Math.max(0, Math.max(left - column, column - right));
  }

  @Override
  public String toString() {

    return (sheet.isEmpty() ? "" : sheet + "!")
        + letters(left)
        + (top + 1)
        + (top == bottom && left == right ? "" : ":" + letters(right) + (bottom + 1));
  }

  private static int column(String letters) {
    return letters.chars().reduce(0, (sum, letter) -> 26 * sum + letter - 'A' + 1) - 1;
  }

  private static String letters(int column) {
    return (column < 26 ? "" : letters(column / 26 - 1)) + (char) ('A' + column % 26);
  }
}
