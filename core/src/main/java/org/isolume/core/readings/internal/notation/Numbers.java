package org.isolume.core.readings.internal.notation;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isolume.core.Text;

/** Reads numbers with the decimal mark that the rest of their file shows. */
public final class Numbers {
  public static final Numbers DECIMAL_POINT = new Numbers(true, false, true);

  private static final Pattern NUMBER =
      Pattern.compile(
          "'?([+-]?(?:\\d{1,3}(?:[ ']\\d{3})+|\\d{1,3}(?:,\\d{3})+(?=\\.|$)|\\d{1,3}(?:\\.\\d{3})+(?=,)"
              + "|\\d+|(?=[.,]\\d))(?:\\.\\d*|,\\d+)?(?:e[+-]?\\d{1,3})?) ?(%|cd/m\\^?2|nits?|fl|ft-?l)?",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern AMBIGUOUS = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final int MAX_LENGTH = 60;

  private final boolean point;
  private final boolean comma;

  private final boolean shown;

  private Numbers(boolean point, boolean comma, boolean shown) {
    this.shown = shown;
    this.point = point;
    this.comma = comma;
  }

  public static Numbers usedIn(List<Row> rows) {
    return usedInCells(rows.stream().flatMap(row -> row.cells().stream()));
  }

  public static Numbers usedInCells(Stream<String> cells) {
    boolean point = false;
    boolean comma = false;
    for (String digits : cells.map(Numbers::digits).toList()) {
      // No level or luminance is above 65,535, so the mark in 100,250 does not group thousands.
      if (!isAmbiguous(digits) || Math.abs(parse(digits)) > 66) {
        point |= digits.lastIndexOf('.') > digits.lastIndexOf(',');
        comma |= digits.lastIndexOf(',') > digits.lastIndexOf('.');
      }
    }
    return new Numbers(point || !comma, comma, point || comma);
  }

  /** Whether any number showed the decimal mark, so that it is not merely assumed. */
  public boolean isShown() {
    return shown;
  }

  /** The number, with its last mark taken as the decimal mark, or NaN. */
  public static double roughly(String cell) {
    String digits = digits(cell);
    if (digits.isEmpty()) {
      return Double.NaN;
    }
    boolean decimalComma =
        digits.lastIndexOf(',') > digits.lastIndexOf('.')
            && digits.indexOf(',') == digits.lastIndexOf(',');
    double value =
        parse(digits.replace(" ", "").replace("'", "").replace(decimalComma ? "." : ",", ""));
    return Math.max(-Float.MAX_VALUE, Math.min(Float.MAX_VALUE, value));
  }

  public static boolean isNumber(String cell) {
    return !digits(cell).isEmpty();
  }

  /** A value that cannot be negative. */
  public double amount(Row row, int column, String what) {
    double value = read(row, column, what);
    if (value < 0) {
      throw row.problem(
          "the "
              + what
              + " is negative ("
              + row.cell(column)
              + "). Measure it again"
              + (what.equals("luminance") ? ", or write 0 if it was too dark to measure." : "."));
    }
    return value;
  }

  public double read(Row row, int column, String what) {
    String cell = row.cell(column);
    if (cell.isEmpty()) {
      throw row.problem("the " + what + " is missing.");
    }
    String digits = digits(cell);
    if (digits.isEmpty()) {
      throw row.problem("the " + what + " " + Text.quote(cell) + " is not a number.");
    }
    boolean decimalComma = digits.lastIndexOf(',') > digits.lastIndexOf('.');
    if ((decimalComma ? point : comma) && isAmbiguous(digits)) {
      // A mark that differs from the file's can only group thousands, and only in a level.
      if (point == comma || !what.equals("level")) {
        throw row.problem(
            "the mark in "
                + Text.quote(cell)
                + " could be a decimal mark or group thousands."
                + " Write every number with the same decimal mark and no grouping.");
      }
      decimalComma = !decimalComma;
    }
    String bare = digits.replace(" ", "").replace("'", "").replace(decimalComma ? "." : ",", "");
    if (bare.indexOf(',') != bare.lastIndexOf(',') || Math.abs(parse(bare)) > 1e9) {
      throw row.problem("the " + what + " " + Text.quote(cell) + " is too large.");
    }
    return parse(bare);
  }

  private static boolean isAmbiguous(String digits) {
    return digits.length() > 4
        && digits.charAt(digits.length() - 4) < '0'
        && AMBIGUOUS.matcher(digits).matches();
  }

  private static double parse(String bare) {
    return Double.parseDouble(bare.replace(',', '.'));
  }

  /**
   * Digits with at most one decimal mark after the first, as nearly every cell of a large file is.
   */
  static boolean isPlainDecimal(String cell) {
    int point = Math.max(cell.indexOf('.', 1), cell.lastIndexOf(',', cell.length() - 2));
    for (int i = 0; i < cell.length(); i++) {
      if ((i != point || i == 0) && (cell.charAt(i) < '0' || cell.charAt(i) > '9')) {
        return false;
      }
    }
    return true;
  }

  private static String digits(String cell) {
    if (cell.isEmpty() || cell.length() > MAX_LENGTH || cell.charAt(0) > '9') {
      return "";
    }
    if (isPlainDecimal(cell)) {
      return cell;
    }
    Matcher matcher = NUMBER.matcher(cell);
    return matcher.matches() ? matcher.group(1) : "";
  }
}
