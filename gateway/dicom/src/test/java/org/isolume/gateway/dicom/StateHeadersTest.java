package org.isolume.gateway.dicom;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.util.Timestamps;
import java.time.Instant;
import java.time.ZoneId;
import org.isolume.gateway.dicomio.DataSet;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StateHeadersTest {
  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          20250701, 120000.25, -0500, 2025-07-01T17:00:00.250Z, ''
          20250701, 1200, '', 2025-07-01T10:00:00Z, Europe/Oslo is assumed
          2025.01.01, 12:00:00, '', 2025-01-01T11:00:00Z, Europe/Oslo is assumed
          20251026, 023000, '', 2025-10-26T00:30:00Z, The clocks went back
          20300101, 000000, +0000, 2030-01-01T00:00:00Z, later than its receipt
          20250230, 120000, '', '', no valid creation time
          20250701, '', '', '', no valid creation time
          00000101, 000000, '', '', no valid creation time
          """)
  void whatIsAssumedAboutTheTimeIsSaid(
      String date, String time, String offset, String created, String note) {
    DataSet state =
        new DataSet()
            .put("PresentationCreationDate", date)
            .put("PresentationCreationTime", time)
            .put("TimezoneOffsetFromUTC", offset);
    var header =
        StateHeaders.of(
            state, Sender.STOW, Instant.parse("2026-01-01T00:00:00Z"), ZoneId.of("Europe/Oslo"));
    assertThat(header.hasCreateTime() ? Timestamps.toString(header.getCreateTime()) : "")
        .isEqualTo(created);
    assertThat(String.join(" ", header.getNotesList())).contains(note);
    assertThat(header.getNotesCount() == 0).isEqualTo(note.isEmpty());
  }
}
