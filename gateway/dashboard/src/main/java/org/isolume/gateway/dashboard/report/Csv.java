package org.isolume.gateway.dashboard.report;

import com.google.protobuf.Timestamp;
import io.micronaut.http.HttpResponse;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.isolume.core.report.CsvTable;
import org.isolume.gateway.http.Responses;
import org.jspecify.annotations.Nullable;

/** A spreadsheet to download. */
final class Csv {
  private final CsvTable table;

  Csv(String... header) {
    table = new CsvTable(List.of(header));
  }

  /** Numbers are written as they are, times in ISO 8601, and null or an unset time as nothing. */
  void row(@Nullable Object... cells) {
    table.row(Arrays.stream(cells).map(Csv::cell).toList());
  }

  HttpResponse<?> download(String name) {
    return Responses.withFileName(Responses.text("text/csv", toString()), name);
  }

  @Override
  public String toString() {
    return table.toString();
  }

  private static Object cell(@Nullable Object value) {
    if (value instanceof Timestamp time) {
      return time.getSeconds() == 0 ? "" : Instant.ofEpochSecond(time.getSeconds());
    }
    return value == null ? "" : value;
  }
}
