package org.isolume.core.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;

class DateAxisTest {
  @Test
  void aYearIsMarkedAtTheFirstOfItsMonths() {
    assertThat(labels("2025-01-20", "2025-12-20"))
        .containsExactly("Feb 2025", "Apr 2025", "Jun 2025", "Aug 2025", "Oct 2025", "Dec 2025");
  }

  @Test
  void aFewDaysAreMarkedOneByOne() {
    assertThat(labels("2024-02-28", "2024-03-01")).containsExactly("28 Feb", "29 Feb", "1 Mar");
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
