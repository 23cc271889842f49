package org.isolume.gateway.dashboard.report;

import com.google.protobuf.Timestamp;
import io.micronaut.http.HttpResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;
import org.isolume.gateway.http.Responses;
import org.jspecify.annotations.Nullable;

/** A table for a spreadsheet, in which what users typed stays text. */
final class Csv {
  /** What a spreadsheet would take for a formula. */
  private static final Pattern FORMULA =
      Pattern.compile("(?U)^[\\s\\p{C}]*[=+\\-@＝＋－＠]|^[\\t\\r\\n]");

  /** The byte-order mark tells Excel that it is UTF-8. */
  private final StringBuilder text = new StringBuilder("\uFEFF");

  Csv(String... header) {
    row((Object[]) header);
  }

  /** Numbers are written as they are, times in ISO 8601, and null or an unset time as nothing. */
  void row(@Nullable Object... cells) {
    try {
      CSVFormat.RFC4180
          .builder()
          .setQuoteMode(QuoteMode.NON_NUMERIC)
          .get()
          .printRecord(text, Arrays.stream(cells).map(Csv::cell).toArray());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  HttpResponse<?> download(String name) {
    return Responses.withFileName(Responses.text("text/csv", toString()), name);
  }

  @Override
  public String toString() {
    return text.toString();
  }

  private static Object cell(@Nullable Object value) {
    if (value instanceof Number) {
      return value;
    }
    if (value instanceof Timestamp time) {
      return time.getSeconds() == 0 ? "" : Instant.ofEpochSecond(time.getSeconds()).toString();
    }
    String words = Objects.toString(value, "");
    return FORMULA.matcher(words).find() ? "'" + words : words;
  }
}
