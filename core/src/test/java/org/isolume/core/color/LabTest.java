package org.isolume.core.color;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.util.Arrays;
import java.util.Random;
import org.isolume.testing.Needs;
import org.junit.jupiter.api.Test;

class LabTest {
  @Test
  void ciede2000AgreesWithAllOfSharmasPairs() throws Exception {
    var pairs =
        Files.readAllLines(Needs.shared("data/camera/ciede2000_test_data.txt")).stream()
            .filter(line -> !line.isBlank() && !line.startsWith("#"))
            .map(
                line ->
                    Arrays.stream(line.trim().split("\\s+"))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
            .toList();
    assertThat(pairs).hasSize(34);
    for (double[] v : pairs) {
      Lab first = new Lab(v[2], v[3], v[4]);
      Lab second = new Lab(v[17], v[18], v[19]);
      assertThat(first.deltaE2000(second)).isCloseTo(v[15], within(5.1e-5));
      assertThat(second.deltaE2000(first)).isCloseTo(v[15], within(5.1e-5));
    }
  }

  @Test
  void labConvertsBackToTheSameLight() {
    Random random = new Random(2);
    for (int i = 0; i < 500; i++) {
      Xyz light =
          new Xyz(random.nextDouble(), random.nextDouble(), random.nextDouble())
              .times(random.nextDouble());
      assertThat(Lab.of(light, Xyz.D50).toXyz(Xyz.D50).toArray())
          .containsExactly(light.toArray(), within(1e-12));
    }
  }
}
