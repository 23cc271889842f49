package org.isolume.core.report;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the columns of a table that hold numbers, which are aligned on their decimal points. */
final class NumberColumn {
  private static final Pattern NUMBER = Pattern.compile("([-+±]?\\d+)(?:\\.\\d+)?%?");
  private static final List<String> NO_NUMBER = List.of("", "-", "not measured", "unbounded");

  private NumberColumn() {}

  /** The first column names its rows, so it stays at the left. */
  static boolean isNumeric(Block.Grid grid, int column) {
    boolean any = false;
    for (List<Block.Cell> row : grid.rows()) {
      String text = column < row.size() ? row.get(column).text() : "";
      if (!NO_NUMBER.contains(text) && !NUMBER.matcher(text).matches()) {
        return false;
      }
      any |= !text.isEmpty();
    }
    return any && column > 0;
  }

  /** What follows a number's whole part, or null if the text is no number. */
  static @Nullable String fraction(String text) {
    Matcher number = NUMBER.matcher(text);
    return number.matches() ? text.substring(number.end(1)) : null;
  }
}
