package org.isolume.gateway.dashboard.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.util.Timestamps;
import java.io.IOException;
import java.io.StringReader;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CsvTest {
  @ParameterizedTest
  @ValueSource(strings = {"=1+1", "+1", "-1", "@SUM(A1)", " =1", "\t1", "\r=1", "\u00a0=1", "＝1"})
  void whatASpreadsheetWouldWorkOutStaysText(String name) throws IOException {
    assertThat(row(name)).containsExactly("'" + name);
  }

  @Test
  void numbersStayNumbersAndOtherTextIsUnchanged() throws IOException {
    assertThat(row(-1.5, "Läsrum \"2\", left\nside", null, Timestamps.fromSeconds(86_400)))
        .containsExactly("-1.5", "Läsrum \"2\", left\nside", "", "1970-01-02T00:00:00Z");
  }

  private static List<String> row(@Nullable Object... cells) throws IOException {
    Csv csv = new Csv("header");
    csv.row(cells);
    String text = csv.toString().substring(1);
    return CSVFormat.RFC4180.parse(new StringReader(text)).getRecords().get(1).toList();
  }
}
