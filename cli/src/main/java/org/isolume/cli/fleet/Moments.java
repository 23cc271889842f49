package org.isolume.cli.fleet;

import com.google.protobuf.Timestamp;
import com.google.protobuf.util.Timestamps;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.function.Consumer;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.jspecify.annotations.Nullable;

/** Parses times as users type them. One without an offset is in UTC. */
final class Moments {
  static final String FORMS = "2026-03-02, 2026-03-02T14:30 (UTC) or 2026-03-02T14:30+01:00";

  private Moments() {}

  /** Parses a time. A date alone means the start of that day. */
  static Timestamp parse(String text) {
    String iso = text.strip().replace(' ', 'T');
    try {
      Instant instant;
      if (iso.equalsIgnoreCase("now")) {
        instant = Instant.now();
      } else if (isDay(iso)) {
        instant = LocalDate.parse(iso).atStartOfDay().toInstant(ZoneOffset.UTC);
      } else if (iso.matches(".*T[\\d:.]+")) {
        instant = LocalDateTime.parse(iso).toInstant(ZoneOffset.UTC);
      } else {
        instant = OffsetDateTime.parse(iso).toInstant();
      }
      return Timestamps.fromMillis(instant.toEpochMilli());
    } catch (DateTimeException | ArithmeticException | IllegalArgumentException e) {
      throw new BadInputException(Text.quote(text) + " is not a time such as " + FORMS + ".", e);
    }
  }

  /** Parses a time. A date alone means the end of that day, or now if it is today. */
  static Timestamp endOf(String text) {
    long start = Timestamps.toMillis(parse(text));
    long now = System.currentTimeMillis();
    return Timestamps.fromMillis(
        isDay(text.strip()) && start <= now
            ? Math.min(start + Duration.ofDays(1).toMillis() - 1, now)
            : start);
  }

  /** Refuses a time that is in the future in every time zone. The server knows the site's. */
  static void requireNotAhead(String text) {
    if (Timestamps.toMillis(parse(text))
        > Instant.now().plus(Duration.ofHours(14)).toEpochMilli()) {
      throw new BadInputException("The date " + text + " is in the future.");
    }
  }

  private static boolean isDay(String text) {
    return text.matches("\\d{4}-\\d\\d-\\d\\d");
  }

  /** Gives a day alone to the first, so that the server places it in the site's time zone. */
  static void set(@Nullable String text, Consumer<String> day, Consumer<Timestamp> moment) {
    if (text != null && isDay(text.strip())) {
      day.accept(text.strip());
    } else if (text != null) {
      moment.accept(parse(text));
    }
  }
}
