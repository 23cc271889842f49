package org.isolume.core.readings.internal.grid;

import java.util.regex.Pattern;
import org.isolume.core.readings.internal.notation.CellRange;
import org.isolume.core.readings.internal.notation.Levels;
import org.isolume.core.readings.internal.notation.Phrase;
import org.jspecify.annotations.Nullable;

/**
 * A cell of a sheet, filled or not. Rows and columns count from 0, as the sheet is saved.
 *
 * @param number with either mark taken as a decimal mark, or NaN. Only for telling shapes
 * @param level the level or the number of the pattern that it could stand for, or NaN
 * @param phrase its words, which are none for a number
 */
public record SheetCell(
    int sheet, int row, int column, String text, double number, double level, Phrase phrase) {
  private static final Pattern NOTHING = Pattern.compile("(?i)[-–—_.?/x ]*|n[/.]?a\\.?|none|#N/A");
  private static final Pattern COMMENT = Pattern.compile("(?s)(#(?![A-Z/0]+[!?]?$)|//).*");

  public boolean isEmpty() {
    return text.isEmpty();
  }

  /** Whether it is empty, or holds a dash or the like in place of a number. */
  public boolean isNothing() {
    return isEmpty() || (!isNumber() && NOTHING.matcher(text).matches());
  }

  public boolean isNumber() {
    return !Double.isNaN(number);
  }

  public boolean isLevel() {
    return !Double.isNaN(level);
  }

  public boolean isText() {
    return !isEmpty() && !isNumber();
  }

  public boolean isComment() {
    return isText() && text.charAt(0) <= '/' && COMMENT.matcher(text).matches();
  }

  /** Its TG18-LN pattern from 1, or 0. */
  public int pattern() {
    return isText() && isLevel() ? Levels.patternNumber(text) : 0;
  }

  public CellRange range() {
    return CellRange.of(row, column);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SheetCell cell
        && cell.sheet == sheet
        && cell.row == row
        && cell.column == column;
  }

  @Override
  public int hashCode() {
    return (sheet * 1009 + column) * 100_003 + row;
  }
}
