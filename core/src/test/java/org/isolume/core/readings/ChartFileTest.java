package org.isolume.core.readings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.core.readings.ChartFile.Kind;
import org.junit.jupiter.api.Test;

class ChartFileTest {
  @Test
  void patchesNamedByColumnArePutInReadingOrder() {
    String rows =
        join(
            24,
            "\n",
            i -> (char) ('A' + i / 4) + "" + (i % 4 + 1) + " " + (10 + i) + ",5 -1,5 2,5");
    ChartFile file =
        read(
            "CGATS.17\nBEGIN_DATA_FORMAT\nSAMPLE_NAME Lab_L Lab_a Lab_b\nEND_DATA_FORMAT\nBEGIN_DATA\n"
                + rows
                + "\nEND_DATA");
    assertThat(file.kind()).isEqualTo(Kind.LAB);
    assertThat(file.patches().get(1)).containsExactly(14.5, -1.5, 2.5);
  }

  @Test
  void theBlueOfRgbIsNotTakenForTheBOfLab() {
    ChartFile file = read("Name,R,G,B,L*,a*,b*\n" + join(24, "\n", i -> "patch,1,2,3,50.5,5,6"));
    assertThat(file.patches().get(0)).containsExactly(50.5, 5, 6);
  }

  @Test
  void spectraMayLieInRowsOrColumnsAndBeInPercentOrNot() {
    ChartFile inRows =
        read(
            "Patch;"
                + join(31, ";", b -> (400 + 10 * b) + " nm")
                + "\n"
                + join(24, "\n", p -> (p + 1) + ";" + join(31, ";", b -> (p + b + 10) + ",0")));
    ChartFile inColumns =
        read(
            "nm,"
                + join(24, ",", p -> "P" + p)
                + "\n"
                + join(
                    31, "\n", b -> (400 + 10 * b) + "," + join(24, ",", p -> "0." + (p + b + 10))));
    assertThat(inRows.wavelengths()).hasSize(31).isEqualTo(inColumns.wavelengths());
    assertThat(inRows.patches().get(7))
        .containsExactly(inColumns.patches().get(7), within(1e-12))
        .contains(0.17);
  }

  @Test
  void aFaultIsNamed() {
    assertThatThrownBy(() -> read("L,a,b\n" + join(23, "\n", i -> "50.5,1,2")))
        .hasMessage("chart.txt: it has 23 patches, and a chart has 24.");
    assertThatThrownBy(
            () -> read("L,a,b\n" + join(24, "\n", i -> i == 3 ? "50.5,x,2" : "50.5,1,2")))
        .hasMessage("chart.txt: row 5: the Lab value 'x' is not a number.");
    assertThatThrownBy(() -> read(join(24, "\n", i -> "50.5,1,2")))
        .hasMessageContaining("no header");
  }

  private static ChartFile read(String text) {
    return ChartFile.read("chart.txt", text.getBytes(UTF_8));
  }

  private static String join(int count, String separator, IntFunction<String> part) {
    return IntStream.range(0, count).mapToObj(part).collect(Collectors.joining(separator));
  }
}
