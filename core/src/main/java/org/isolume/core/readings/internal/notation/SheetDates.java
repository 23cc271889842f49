package org.isolume.core.readings.internal.notation;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.format.DateTimeFormatter;
import java.time.format.TextStyle;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/**
 * Reads dates as people write them. 01/02/2026 needs another date in the file to give the order.
 */
public final class SheetDates {
  public static final SheetDates DAY_FIRST = new SheetDates(true, false);
  public static final SheetDates MONTH_FIRST = new SheetDates(false, true);

  /** A date, and its time if it has one, anywhere in a sentence. */
  public static final Pattern WITHIN_TEXT =
      Pattern.compile(
          "(?i)(?<![\\w./-])(?:(?:19|20)\\d\\d[-/.]\\d\\d?[-/.]\\d\\d?|\\d\\d?[-/.]\\d\\d?[-/.](?:19|20)\\d\\d"
              + "|\\d\\d?(?:st|nd|rd|th|\\.)?[ -]MONTH[ -](?:19|20)\\d\\d|MONTH \\d\\d?(?:st|nd|rd|th)?,? (?:19|20)\\d\\d)"
                  .replace(
                      "MONTH",
                      "(?:jan|f[eé][bv]|m[aä]r|a[pv]r|ma[iy]|jui?[nl]|aug|ao[uû]|sep|o[ck]t|nov|d[eé][cz])\\p{L}*\\.?")
              + "(?:(?:T|,? (?:at )?)\\d\\d?:\\d\\d(?::\\d\\d)?(?: ?[ap]m)?(?: ?(?:Z|UTC|[+-]\\d\\d:\\d\\d))?)?(?!\\d)");

  public static final Pattern YEAR = Pattern.compile("(?<!\\d)(19|20)\\d\\d(?!\\d)");

  private static final Pattern TIME =
      Pattern.compile(
          "(?i)(?:T|,? +(?:at +)?)(\\d{1,2}):(\\d\\d)(?::(\\d\\d)(?:\\.\\d+)?)? ?([ap]m)?(?: ?(Z|UTC|[+-]\\d\\d:\\d\\d))?$");
  private static final Pattern YEAR_FIRST =
      Pattern.compile("(\\d{4})[-/.年년] ?(\\d{1,2})[-/.月월] ?(\\d{1,2})[日일.]?");
  private static final Pattern COMPACT = Pattern.compile("((?:19|20)\\d\\d)(\\d\\d)(\\d\\d)");
  private static final Pattern YEAR_LAST =
      Pattern.compile("(\\d{1,2})([-/.]) ?(\\d{1,2})\\2 ?(\\d{4}|\\d\\d)");
  private static final Pattern DAY_MONTH =
      Pattern.compile(
          "(?:[a-z]+ )?(\\d{1,2})(?: (?:st|nd|rd|th|er))? (?:de |of )?([a-z]{3,}) (?:de )?(\\d{4}|\\d\\d)");
  private static final Pattern MONTH_DAY =
      Pattern.compile("(?:[a-z]+ )?([a-z]{3,}) (\\d{1,2})(?: (?:st|nd|rd|th))? (\\d{4})");
  private static final List<String> LANGUAGES =
      List.of("en", "de", "fr", "es", "it", "nl", "pt", "sv");

  private final boolean dayFirst;
  private final boolean monthFirst;

  private SheetDates(boolean dayFirst, boolean monthFirst) {
    this.dayFirst = dayFirst;
    this.monthFirst = monthFirst;
  }

  /** The order that these dates show. */
  public static SheetDates usedIn(Collection<String> dates) {
    boolean dayFirst = false;
    boolean monthFirst = false;
    for (String date : dates) {
      Matcher parts = YEAR_LAST.matcher(TIME.matcher(date).replaceFirst(""));
      if (parts.matches()) {
        int first = Integer.parseInt(parts.group(1));
        int second = Integer.parseInt(parts.group(3));
        dayFirst |= first > 12 && first <= 31 && second <= 12;
        monthFirst |= second > 12 && second <= 31 && first <= 12;
      }
    }
    return new SheetDates(dayFirst, monthFirst);
  }

  /** Whether it has the form of a date in figures, right or wrong. */
  public static boolean isDate(String text) {
    if (text.length() < 6 || text.length() > 40 || !Character.isDigit(text.charAt(0))) {
      return false;
    }
    String day = TIME.matcher(text).replaceFirst("");
    return YEAR_FIRST.matcher(day).matches() || YEAR_LAST.matcher(day).matches();
  }

  public static boolean isYear(String text) {
    return text.length() == 4 && YEAR.matcher(text).matches();
  }

  /**
   * In ISO 8601, with a time and an offset only if it has them.
   *
   * @throws BadInputException if it is no date, or could be either of two
   */
  public String toIso(String text) {
    Matcher time = TIME.matcher(text);
    boolean timed = time.find();
    try {
      String day = day(timed ? text.substring(0, time.start()) : text).toString();
      if (!timed) {
        return day;
      }
      int hour = Integer.parseInt(time.group(1));
      if (time.group(4) != null) {
        hour = hour % 12 + (time.group(4).equalsIgnoreCase("pm") ? 12 : 0);
      }
      LocalTime clock =
          LocalTime.of(
              hour,
              Integer.parseInt(time.group(2)),
              time.group(3) == null ? 0 : Integer.parseInt(time.group(3)));
      String offset =
          time.group(5) == null ? "" : time.group(5).matches("[+-].*") ? time.group(5) : "Z";
      // Spreadsheets write a day as its midnight.
      return clock.equals(LocalTime.MIDNIGHT) && offset.isEmpty()
          ? day
          : day + "T" + clock.format(DateTimeFormatter.ISO_LOCAL_TIME) + offset;
    } catch (DateTimeException e) {
      throw new BadInputException(Text.quote(text) + " is not a date. Write it as 2026-03-02.", e);
    }
  }

  private LocalDate day(String text) {
    for (Pattern form : List.of(YEAR_FIRST, COMPACT)) {
      Matcher parts = form.matcher(text);
      if (parts.matches()) {
        return date(parts.group(1), Integer.parseInt(parts.group(2)), parts.group(3));
      }
    }
    if (text.matches("[3-5]\\d{4}([.,]\\d+)?")) {
      // A spreadsheet counts days from this one.
      return LocalDate.of(1899, 12, 30).plusDays(Long.parseLong(text.substring(0, 5)));
    }
    Matcher parts = YEAR_LAST.matcher(text);
    if (parts.matches()) {
      int first = Integer.parseInt(parts.group(1));
      int second = Integer.parseInt(parts.group(3));
      boolean settled = first > 12 || second > 12 || first == second || parts.group(2).equals(".");
      if (!settled && dayFirst == monthFirst) {
        throw new BadInputException(
            "in "
                + Text.quote(text)
                + " either number could be the month. Write it as 2026-03-02.");
      }
      return (settled ? second <= 12 : dayFirst)
          ? date(parts.group(4), second, parts.group(1))
          : date(parts.group(4), first, parts.group(3));
    }
    String words = Phrase.plain(text);
    parts = DAY_MONTH.matcher(words);
    if (parts.matches()) {
      return date(parts.group(3), month(parts.group(2)), parts.group(1));
    }
    parts = MONTH_DAY.matcher(words);
    if (parts.matches()) {
      return date(parts.group(3), month(parts.group(1)), parts.group(2));
    }
    throw new DateTimeException(text);
  }

  private static LocalDate date(String year, int month, String day) {
    int number = Integer.parseInt(year);
    return LocalDate.of(
        year.length() > 2 ? number : number + (number < 70 ? 2000 : 1900),
        month,
        Integer.parseInt(day));
  }

  /** From 1, or 0 for no month's name. */
  private static int month(String name) {
    for (String language : LANGUAGES) {
      for (Month month : Month.values()) {
        if (Phrase.plain(month.getDisplayName(TextStyle.FULL, Locale.forLanguageTag(language)))
            .startsWith(name)) {
          return month.getValue();
        }
      }
    }
    return 0;
  }
}
