package org.isolume.core.readings.internal.notation;

import java.util.regex.Pattern;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.jspecify.annotations.Nullable;

/** A unit of luminance, and how it is spelled. */
public enum LuminanceUnit {
  CANDELAS("cd/m2", 1, "(?<![a-z])(cd[ /_.·]?m|кд/м|nits?\\b)"),
  FOOT_LAMBERTS("fL", 3.426259, "(?<![a-z])(fl|ft[-. ]?l|f(oo|ee)?t.?lamberts?)(?![a-z])");

  private final String symbol;
  private final double candelas;
  private final Pattern spelling;

  LuminanceUnit(String symbol, double candelas, String spelling) {
    this.symbol = symbol;
    this.candelas = candelas;
    this.spelling = Pattern.compile(spelling, Pattern.CASE_INSENSITIVE);
  }

  public double toCandelas(double value) {
    return value * candelas;
  }

  public static @Nullable LuminanceUnit namedIn(String text) {
    if (text.isEmpty() || Numbers.isPlainDecimal(text)) {
      return null;
    }
    for (LuminanceUnit unit : values()) {
      if (unit.spelling.matcher(text).find()) {
        return unit;
      }
    }
    return null;
  }

  /** The symbol of the unit that some words name, as a form writes it, or empty. */
  public static String symbolIn(String text) {
    LuminanceUnit unit = namedIn(text);
    return unit == null ? "" : unit.symbol;
  }

  /** The unit that a flag or a form gives, or null for none. */
  public static @Nullable LuminanceUnit given(String name) {
    LuminanceUnit unit = namedIn(name);
    if (unit == null && !name.isEmpty()) {
      throw new BadInputException("--unit is cd/m2 or fL, not " + Text.quote(name) + ".");
    }
    return unit;
  }
}
