package org.isolume.core;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Writes numbers and users' text into messages, the same in every locale. */
public final class Text {
  private Text() {}

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency of its own.
  public static String format(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }

  /** Four significant digits, with no exponent and no trailing zeros. */
  public static String number(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value, new MathContext(4)).stripTrailingZeros().toPlainString()
        : String.valueOf(value);
  }

  /** In quotation marks, and cut short if it is long. */
  public static String quote(String text) {
    return "'" + (text.length() > 40 ? text.substring(0, 40) + "..." : text) + "'";
  }
}
