package org.isolume.core.readings;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.core.measurement.Spot;
import org.jspecify.annotations.Nullable;

/**
 * What the words at the head of a row say that it holds, if not a gray of the ramp.
 *
 * @param spot the place on the screen that it names
 * @param gray the uniformity pattern that it names, as a level from 0 to 1, or NaN
 */
record RowLabel(LabelKind kind, @Nullable Spot spot, double gray) {
  static final RowLabel NONE = new RowLabel(LabelKind.OTHER, null, Double.NaN);

  private static final Pattern TG18_GRAY = Phrase.anyOf("unl? (10|80)");
  private static final Pattern TG270_GRAY = Phrase.anyOf("uln(?: (8|12))? (\\d{1,4})");
  private static final Pattern PERCENT_GRAY = Phrase.anyOf("(?<!\\d)(\\d{1,2}|100) percent");
  private static final Pattern CENTER =
      Phrase.anyOf(
          "c|m|ctr|cc|mc|cent(er|re|ro|ral|rum)|middle|mid|mitte|zentrum|milieu|midden|mitten|中央|中心|중앙");
  private static final Pattern TOP =
      Phrase.anyOf("t|top|upper|up|oben|haut|sup\\w*|arriba|alto|boven|上");
  private static final Pattern BOTTOM =
      Phrase.anyOf("b|bottom|bot|lower|down|unten|bas|inf\\w*|abajo|basso|onder|下");
  private static final Pattern INITIALS = Phrase.anyOf("([utlbm])([lrcm])");
  private static final Pattern SPOT_FILLER =
      Phrase.anyOf("edge|ecke|coin|esquina|a|en|\\d+|percent");

  static RowLabel of(Phrase phrase) {
    LabelKind kind = LabelKind.of(phrase);
    if (kind != LabelKind.OTHER) {
      return new RowLabel(kind, null, Double.NaN);
    }
    Spot spot = phrase.text().length() > 80 ? null : spot(phrase);
    boolean pattern = phrase.has(Term.UNIFORMITY) && !phrase.has(Term.LIMIT, Term.DERIVED);
    return new RowLabel(kind, spot, spot != null || pattern ? gray(phrase) : Double.NaN);
  }

  /** The gray that a header or title of uniformity readings names, from 0 to 1, or NaN. */
  static double gray(Phrase phrase) {
    Matcher named = TG18_GRAY.matcher(phrase.plain());
    if (named.find()) {
      return named.group(1).equals("10") ? 26 / 255.0 : 204 / 255.0;
    }
    named = TG270_GRAY.matcher(phrase.plain());
    if (named.find()) {
      return Math.min(
          1, Integer.parseInt(named.group(2)) / ("12".equals(named.group(1)) ? 4095.0 : 255));
    }
    named = PERCENT_GRAY.matcher(phrase.plain());
    return named.find() ? Math.rint(2.55 * Integer.parseInt(named.group(1))) / 255 : Double.NaN;
  }

  boolean isUniformity() {
    return spot != null || !Double.isNaN(gray);
  }

  boolean isKnown() {
    return kind != LabelKind.OTHER || isUniformity();
  }

  private static @Nullable Spot spot(Phrase phrase) {
    String words =
        SPOT_FILLER
            .matcher(phrase.without(Term.UNIFORMITY, Term.UNIT, Term.POSITION, Term.MEASURED))
            .replaceAll("")
            .replaceAll("\\b(lum\\w*|(l )?prime)\\b", "")
            .strip();
    Matcher initials = INITIALS.matcher(words);
    if (initials.matches()) {
      int down = "ut".contains(initials.group(1)) ? 0 : initials.group(1).equals("m") ? 1 : 2;
      int across = initials.group(2).equals("l") ? 0 : initials.group(2).equals("r") ? 2 : 1;
      return Spot.values()[3 * down + across];
    }
    words = words.replaceAll("(top|upper|bottom|lower|links|rechts)(?=[lrbo][a-z]{3})", "$1 ");
    Side side = Side.namedIn(words);
    boolean top = TOP.matcher(words).find();
    boolean bottom = BOTTOM.matcher(words).find();
    String rest = Side.without(words);
    for (Pattern known : new Pattern[] {TOP, BOTTOM, CENTER}) {
      rest = known.matcher(rest).replaceAll("");
    }
    if (words.isEmpty() || !rest.isBlank() || (top && bottom)) {
      return null;
    }
    return Spot.values()[(top ? 0 : bottom ? 6 : 3) + (side == null ? 1 : 2 * side.ordinal())];
  }
}
