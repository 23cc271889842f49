package org.isolume.gateway.dicomio;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import com.google.protobuf.Timestamp;
import java.text.Normalizer;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Text and times in the forms that values take (PS3.5 6.2). */
public final class DicomText {
  private static final DateTimeFormatter DATE_TIME =
      DateTimeFormatter.ofPattern("uuuuMMddHHmmss.SSSSSS", Locale.ROOT);
  private static final Pattern WRITTEN =
      Pattern.compile(
          "(\\d{4})(\\d\\d)(\\d\\d)(\\d\\d)?(\\d\\d)?(\\d\\d)?(?:\\.(\\d{1,6}))?([+-]\\d{4})?");

  private DicomText() {}

  /** One value of at most so many bytes of UTF-8, with no backslash or control character. */
  public static String fit(String text, int maxBytes) {
    String clean = CharMatcher.javaIsoControl().replaceFrom(text, ' ').replace('\\', '/').strip();
    if (clean.getBytes(UTF_8).length <= maxBytes) {
      return clean;
    }
    StringBuilder start = new StringBuilder();
    int bytes = "...".length();
    for (int letter : clean.codePoints().toArray()) {
      bytes += Character.toString(letter).getBytes(UTF_8).length;
      if (bytes > maxBytes) {
        break;
      }
      start.appendCodePoint(letter);
    }
    return start + "...";
  }

  /** Without accents, and with a question mark for anything else that ASCII lacks. */
  public static String ascii(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFKD)
        .replaceAll("\\p{M}", "")
        .replace('′', '\'')
        .replaceAll("[^\\p{ASCII}]|~", "?");
  }

  /** A DT value in UTC. */
  public static String dateTime(Timestamp time) {
    return localDateTime(time, ZoneOffset.UTC) + "+0000";
  }

  /** A DT value that does not name its zone. */
  public static String localDateTime(Timestamp time, ZoneId zone) {
    return DATE_TIME.format(Instant.ofEpochSecond(time.getSeconds(), time.getNanos()).atZone(zone));
  }

  /** The start of a DT value that gives at least the day; empty if it is not one. */
  public static Optional<Instant> instant(String dateTime, ZoneId unlessStated) {
    Matcher parts = WRITTEN.matcher(dateTime);
    if (!parts.matches()) {
      return Optional.empty();
    }
    try {
      String fraction = parts.group(7) == null ? "" : parts.group(7);
      LocalDateTime local =
          LocalDateTime.of(
              number(parts.group(1)),
              number(parts.group(2)),
              number(parts.group(3)),
              number(parts.group(4)),
              number(parts.group(5)),
              number(parts.group(6)) == 60 ? 59 : number(parts.group(6)),
              number((fraction + "000000000").substring(0, 9)));
      ZoneId zone = parts.group(8) == null ? unlessStated : ZoneOffset.of(parts.group(8));
      return Optional.of(local.atZone(zone).toInstant());
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  /** A data set's Timezone Offset From UTC, if it has a valid one. */
  public static Optional<ZoneId> zone(DataSet dataSet) {
    String offset = dataSet.text("TimezoneOffsetFromUTC");
    return offset.matches("[+-](0\\d|1[0-4])[0-5]\\d")
        ? Optional.of(ZoneOffset.of(offset))
        : Optional.empty();
  }

  private static int number(@Nullable String digits) {
    return digits == null ? 0 : Integer.parseInt(digits);
  }
}
