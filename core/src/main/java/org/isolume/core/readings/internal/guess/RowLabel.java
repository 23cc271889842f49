package org.isolume.core.readings.internal.guess;

import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.core.measurement.Spot;
import org.isolume.core.readings.internal.form.FieldRole;
import org.isolume.core.readings.internal.notation.Phrase;
import org.isolume.core.readings.internal.notation.Term;
import org.jspecify.annotations.Nullable;

/**
 * What a label says that its value is.
 *
 * @param role REFLECTED_LUMINANCE stands for room light in any unit
 * @param spot the place on the screen that it names
 * @param gray the uniformity pattern that it names, as a level from 0 to 1, or NaN
 */
record RowLabel(FieldRole role, @Nullable Spot spot, double gray) {
  static final RowLabel NONE = new RowLabel(FieldRole.OTHER, null, Double.NaN);

  private static final int MAX_LENGTH = 120;
  private static final Pattern TG18_GRAY = Pattern.compile("\\bunl? (10|80)\\b");
  private static final Pattern TG270_GRAY = Pattern.compile("\\buln(?: (8|12))? (\\d{1,4})\\b");
  private static final Pattern PERCENT_GRAY = Pattern.compile("\\b(\\d{1,2}|100) percent");
  private static final Pattern INITIALS = Pattern.compile("([utlbm])([lrcm])");

  private static final Pattern QUANTITY = Pattern.compile("\\b(lum\\w*|(l )?prime)\\b");
  private static final Pattern JOINED =
      Pattern.compile("(top|upper|bottom|lower|links|rechts)(?=[lrbo][a-z]{3})");

  /** A label of a detail holds the first of these terms, and otherwise only the others. */
  private static final List<Map.Entry<FieldRole, Term[]>> DETAILS =
      List.of(
          Map.entry(FieldRole.METER, new Term[] {Term.METER, Term.MODEL, Term.NAME}),
          Map.entry(FieldRole.SERIAL, new Term[] {Term.SERIAL, Term.DISPLAY}),
          Map.entry(FieldRole.MODEL, new Term[] {Term.MODEL, Term.DISPLAY, Term.NAME}),
          Map.entry(FieldRole.TESTER, new Term[] {Term.TESTER, Term.NAME}),
          Map.entry(FieldRole.DATE, new Term[] {Term.DATE, Term.MEASURED}),
          Map.entry(FieldRole.WORKSTATION, new Term[] {Term.WORKSTATION, Term.NAME}),
          Map.entry(FieldRole.SITE, new Term[] {Term.SITE, Term.NAME}),
          Map.entry(FieldRole.ROOM, new Term[] {Term.ROOM, Term.NAME}),
          Map.entry(FieldRole.USE, new Term[] {Term.USE, Term.DISPLAY}),
          Map.entry(FieldRole.NAME, new Term[] {Term.DISPLAY, Term.NAME}));

  /** The whole labels that the terms do not make up. */
  private static final Map<String, FieldRole> WHOLE =
      Map.ofEntries(
          Map.entry("black level", FieldRole.BLACK), Map.entry("white level", FieldRole.WHITE),
          Map.entry("meter used", FieldRole.METER), Map.entry("meter type", FieldRole.METER),
          Map.entry("make model", FieldRole.MODEL), Map.entry("make and model", FieldRole.MODEL),
          Map.entry("manufacturer model", FieldRole.MODEL),
              Map.entry("manufacturer and model", FieldRole.MODEL),
          Map.entry("medical physicist", FieldRole.TESTER),
              Map.entry("reading room", FieldRole.ROOM),
          Map.entry("name", FieldRole.NAME), Map.entry("side", FieldRole.NAME));

  static RowLabel of(Phrase phrase) {
    if (phrase.isEmpty() || phrase.text().length() > MAX_LENGTH) {
      return NONE;
    }
    FieldRole role = WHOLE.containsKey(phrase.plain()) ? WHOLE.get(phrase.plain()) : role(phrase);
    if (role != FieldRole.OTHER) {
      return new RowLabel(role, null, Double.NaN);
    }
    Spot spot = spot(phrase);
    boolean pattern = phrase.has(Term.UNIFORMITY) && !phrase.has(Term.LIMIT, Term.DERIVED);
    return new RowLabel(role, spot, spot != null || pattern ? gray(phrase) : Double.NaN);
  }

  private static FieldRole role(Phrase label) {
    for (Term end : List.of(Term.BLACK, Term.WHITE)) {
      if (label.is(
          end,
          Term.UNIT,
          Term.AMBIENT,
          Term.INCLUDED,
          Term.PRIME,
          Term.LUMINANCE,
          Term.MEASURED,
          Term.PATTERN)) {
        return end == Term.BLACK ? FieldRole.BLACK : FieldRole.WHITE;
      }
    }
    FieldRole light = light(label);
    if (light != FieldRole.OTHER) {
      return light;
    }
    if (label.has(Term.METER) && label.is(Term.SERIAL, Term.METER)) {
      return FieldRole.METER_SERIAL;
    }
    if (label.has(Term.CALIBRATION) && label.has(Term.METER, Term.DATE)) {
      return label.is(Term.METER, Term.CALIBRATION, Term.DATE)
          ? FieldRole.METER_CALIBRATION_DATE
          : FieldRole.OTHER;
    }
    return DETAILS.stream()
        .filter(each -> label.is(each.getValue()))
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse(FieldRole.OTHER);
  }

  private static FieldRole light(Phrase label) {
    if (label.has(Term.LIMIT, Term.TARGET, Term.METER) && !label.has(Term.MEASURED)) {
      return FieldRole.OTHER;
    }
    if (label.has(Term.REFLECTION) && !label.plain().matches(".*\\b(specular|rs|\\d rd)\\b.*")) {
      return label.has(Term.LUMINANCE) && !label.has(Term.LUX)
          ? FieldRole.REFLECTED_LUMINANCE
          : FieldRole.REFLECTION;
    }
    if (label.plain().startsWith("cd m 2 ") && label.plain().matches("cd m 2 (per )?lu?x")) {
      return FieldRole.REFLECTION;
    }
    boolean room = label.has(Term.AMBIENT, Term.LUX) || label.isExactly(Term.LAMB_SYMBOL);
    return room && !label.has(Term.NOT_LIGHT) ? FieldRole.REFLECTED_LUMINANCE : FieldRole.OTHER;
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
    return role != FieldRole.OTHER;
  }

  private static @Nullable Spot spot(Phrase phrase) {
    String words =
        Term.SPOT_FILLER.removeFrom(
            phrase.without(Term.UNIFORMITY, Term.UNIT, Term.POSITION, Term.MEASURED));
    words = QUANTITY.matcher(words).replaceAll("").strip();
    Matcher initials = INITIALS.matcher(words);
    if (initials.matches()) {
      int down = Map.of("u", 0, "t", 0, "m", 1).getOrDefault(initials.group(1), 2);
      return Spot.values()[3 * down + Map.of("l", 0, "r", 2).getOrDefault(initials.group(2), 1)];
    }
    Phrase place = new Phrase(JOINED.matcher(words).replaceAll("$1 "));
    boolean top = place.has(Term.TOP);
    boolean bottom = place.has(Term.BOTTOM);
    if (place.isEmpty()
        || (top && bottom)
        || !place.without(Term.LEFT, Term.RIGHT, Term.TOP, Term.BOTTOM, Term.CENTER).isEmpty()
        || !place.has(Term.LEFT, Term.RIGHT, Term.TOP, Term.BOTTOM, Term.CENTER)) {
      return null;
    }
    int down = 1 - (top ? 1 : 0) + (bottom ? 1 : 0);
    return Spot.values()[
        3 * down + 1 - (place.has(Term.LEFT) ? 1 : 0) + (place.has(Term.RIGHT) ? 1 : 0)];
  }
}
