package org.isolume.core.gsdf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.util.Random;
import org.isolume.testing.StandardTables;
import org.junit.jupiter.api.Test;

class GsdfTest {
  @Test
  void matchesTableB1ToItsPrintedPrecisionOrOnePartInTenThousand() throws Exception {
    var lines = Files.readAllLines(StandardTables.file("ps314-b1-gsdf.csv"));
    assertThat(lines).hasSize(1024);
    for (String line : lines.subList(1, 1024)) {
      double printed = Double.parseDouble(line.split(",")[1]);
      assertThat(Gsdf.luminance(Integer.parseInt(line.split(",")[0])))
          .isCloseTo(printed, within(Math.max(1e-4, 1e-4 * printed)));
    }
  }

  @Test
  void theInverseIsExact() {
    new Random(1)
        .doubles(2000, 1, 1023)
        .forEach(jnd -> assertThat(Gsdf.jnd(Gsdf.luminance(jnd))).isCloseTo(jnd, within(1e-9)));
  }

  @Test
  void luminanceOutsideTheRangeIsRefused() {
    for (double luminance : new double[] {0, 0.04, 4001, Double.NaN}) {
      assertThatThrownBy(() -> Gsdf.jnd(luminance)).hasMessageContaining("outside the GSDF");
    }
  }
}
