package org.isolume.services.fleet.store;

import com.google.protobuf.Timestamp;
import com.google.protobuf.util.Timestamps;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/** Times as they are stored, in milliseconds since 1970. */
public final class Times {
  public static final long HOUR = 3_600_000;
  public static final long DAY = 24 * HOUR;
  public static final long NEVER = Long.MAX_VALUE;

  private static final long CLOCK_TOLERANCE = 300_000;
  private static final DateTimeFormatter MINUTE =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm 'UTC'", Locale.ROOT).withZone(ZoneOffset.UTC);

  private Times() {}

  public static Timestamp stamp(long millis) {
    return Timestamps.fromMillis(millis);
  }

  public static long millis(Timestamp time) {
    if (!Timestamps.isValid(time)) {
      throw new BadInputException("A time must lie in the years 1 to 9999.");
    }
    return Timestamps.toMillis(time);
  }

  /** A moment that has been; now for none, or for one from a clock that is slightly fast. */
  public static long pastOrNow(String what, boolean given, Timestamp time, long now) {
    long millis = given ? millis(time) : now;
    if (isFuture(millis, now)) {
      throw new BadInputException(what + ", " + minute(millis) + ", is in the future.");
    }
    return Math.min(millis, now);
  }

  /** The day in UTC, for people. */
  public static String day(long millis) {
    return LocalDate.ofInstant(Instant.ofEpochMilli(millis), ZoneOffset.UTC).toString();
  }

  public static String minute(long millis) {
    return MINUTE.format(Instant.ofEpochMilli(millis));
  }

  /** Whether it is later than a clock that is slightly fast would explain. */
  public static boolean isFuture(long millis, long now) {
    return millis > now + CLOCK_TOLERANCE;
  }

  public static LocalDate parseDay(String text) {
    try {
      if (text.matches("[1-9]\\d{3}-\\d\\d-\\d\\d")) {
        return LocalDate.parse(text);
      }
    } catch (DateTimeException e) {
      throw new BadInputException("There is no day " + Text.quote(text) + ".", e);
    }
    throw new BadInputException(Text.quote(text) + " is not a day such as 2026-03-02.");
  }

  /** The last millisecond of a day. */
  public static long endOf(LocalDate day, ZoneId zone) {
    return day.plusDays(1).atStartOfDay(zone).toInstant().toEpochMilli() - 1;
  }
}
