package org.isolume.core.readings;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A cell of a sheet or a text. It is claimed once something has accounted for it. */
final class SheetCell {
  private static final Pattern PREFIXED_LEVEL =
      Pattern.compile(
          "(?i)(?:ddl|gl|level|gr[ae]y(?: level)?|p|l|step|pattern|patch)[ _=-]?(\\d{1,5})");
  private static final Pattern BRACKETED = Pattern.compile(" ?[(\\[].*");
  private static final Pattern NOTHING = Pattern.compile("(?i)[-–—_.?/x ]*|n[/.]?a\\.?|none|#N/A");

  /** From 0, as the sheet is saved. */
  final int row;

  final int column;
  final String text;

  /** Its number, with either mark taken as a decimal mark, or NaN. Only for telling shapes. */
  final double number;

  /** Its TG18-LN pattern from 1, or 0. */
  final int pattern;

  /** The level or pattern that it could stand for, or NaN. */
  final double level;

  private final SheetGrid.Phrases phrases;
  private boolean claimed;

  SheetCell(int row, int column, String text, SheetGrid.Phrases phrases) {
    this.row = row;
    this.column = column;
    this.text = text;
    this.phrases = phrases;
    number = Numbers.roughly(text);
    if (!Double.isNaN(number) || text.isEmpty() || text.length() > 40) {
      pattern = 0;
      level = number;
    } else {
      String bare = BRACKETED.matcher(text).replaceFirst("");
      pattern = Levels.patternNumber(bare);
      Matcher prefixed = PREFIXED_LEVEL.matcher(bare);
      level =
          pattern > 0
              ? pattern
              : prefixed.matches() ? Integer.parseInt(prefixed.group(1)) : Double.NaN;
    }
  }

  boolean isEmpty() {
    return text.isEmpty();
  }

  /** Whether it is empty, or holds a dash or the like in place of a value. */
  boolean isNothing() {
    return !isNumber() && NOTHING.matcher(text).matches();
  }

  boolean isNumber() {
    return !Double.isNaN(number);
  }

  boolean isLevel() {
    return !Double.isNaN(level);
  }

  boolean isText() {
    return !isEmpty() && !isNumber();
  }

  /** Whether it holds something that nothing has accounted for. */
  boolean isFree() {
    return !isEmpty() && !claimed;
  }

  boolean isFreeNumber() {
    return isNumber() && !claimed;
  }

  boolean isClaimed() {
    return claimed;
  }

  void claim() {
    claimed = !isEmpty();
  }

  Phrase phrase() {
    return phrases.of(isNumber() ? "" : text);
  }

  RowLabel label() {
    return isText() && !isLevel() ? phrase().label() : RowLabel.NONE;
  }
}
