package org.isolume.core.readings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.core.readings.DisplayReadings.Detail;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SheetDatesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Date,2019-03-04|2019-03-04",
        "Datum: 4.3.2019|2019-03-04",
        "Date,14/03/2019 2:30 pm|2019-03-14T14:30:00",
        "Date,43528|2019-03-04",
        "Measured 2019-03-04|2019-03-04",
        "'# Measured 2019-03-04'|2019-03-04",
        "Measured: 2019-03-04 09:15|2019-03-04T09:15:00",
        "Measured,2019-03-04|2019-03-04",
        "Measured on 4 March 2019|2019-03-04",
        "Tested 2019-03-04 by AB|2019-03-04",
        "Annual QA 4 Mar 2019|2019-03-04",
        "2019-03-04|2019-03-04",
        "Next test due 2020-03-04|''",
        "Meter calibrated,2018-01-01|''"
      })
  void theDateOfTheReadingsIsFoundInAnyUsualWording(String line, String date) {
    assertThat(read(line).detail(Detail.DATE)).isEqualTo(date);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Date,03/04/2019", "Measured 2019-02-31", "Date,soon"})
  void aBadOrAmbiguousDateIsNamedAndNotGuessed(String line) {
    assertThat(read(line).detail(Detail.DATE)).isEmpty();
    assertThat(read(line).detail(Detail.DATE_PROBLEM)).contains("Write it as");
  }

  private static DisplayReadings read(String line) {
    String sheet =
        IntStream.range(0, 18)
            .mapToObj(i -> 15 * i + "," + (1.5 + i * i))
            .collect(Collectors.joining("\n", line + "\nLevel,Luminance\n", "\n"));
    return ReadingsReader.displays("a", sheet.getBytes(UTF_8), ReadOptions.NONE, SheetOptions.ALL)
        .get(0);
  }
}
