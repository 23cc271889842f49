package org.isolume.core.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;

class DateAxisTest {
  @Test
  void aYearIsMarkedAtTheFirstOfItsMonths() {
    assertThat(labels("2025-01-20", "2025-12-20"))
        .containsExactly("2025-02", "2025-04", "2025-06", "2025-08", "2025-10", "2025-12");
  }

  @Test
  void aFewDaysAreMarkedOneByOne() {
    assertThat(labels("2024-02-28", "2024-03-01"))
        .containsExactly("2024-02-28", "2024-02-29", "2024-03-01");
  }

  private static List<String> labels(String from, String to) {
    Scale scale =
        new Scale(
            (double) LocalDate.parse(from).toEpochDay(),
            (double) LocalDate.parse(to).toEpochDay(),
            false);
    return scale.dateTicks().stream().map(scale::dateLabel).toList();
  }
}
