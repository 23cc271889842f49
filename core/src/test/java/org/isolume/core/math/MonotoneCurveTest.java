package org.isolume.core.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MonotoneCurveTest {
  @Test
  void aCurveThroughAnySeriesMadeRisingNeverFallsAndInverts() {
    Random random = new Random(6);
    for (int trial = 0; trial < 200; trial++) {
      int count = 2 + random.nextInt(20);
      double[] x = random.doubles(count).sorted().toArray();
      double[] raw = Arrays.stream(x).map(at -> at + 0.2 * random.nextGaussian()).toArray();
      double[] y = Smoother.rising(raw);
      assertThat(Arrays.stream(y).sum()).isCloseTo(Arrays.stream(raw).sum(), within(1e-9));
      MonotoneCurve curve = new MonotoneCurve(x, y);
      IntStream.range(0, 200)
          .forEach(
              i ->
                  assertThat(curve.at((i + 1) / 200.0)).isGreaterThan(curve.at(i / 200.0) - 1e-12));
      double value = curve.at(random.nextDouble());
      assertThat(curve.at(curve.inverse(value))).isCloseTo(value, within(1e-7));
    }
  }
}
