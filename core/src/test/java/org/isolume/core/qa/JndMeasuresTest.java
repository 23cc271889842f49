package org.isolume.core.qa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.isolume.core.gsdf.Gsdf;
import org.junit.jupiter.api.Test;

class JndMeasuresTest {
  private static final double[] LEVELS = IntStream.range(0, 64).asDoubleStream().toArray();

  private static JndIntervals intervals(DoubleUnaryOperator size) {
    double[] seen = new double[LEVELS.length];
    double jnd = 60;
    for (int i = 0; i < seen.length; i++) {
      seen[i] = Gsdf.luminance(jnd);
      jnd += size.applyAsDouble((i - 31) / 31.0);
    }
    return new JndIntervals(LEVELS, seen);
  }

  @Test
  void fitFindsTheOrderOfATrendUnderNoise() {
    Random random = new Random(1);
    assertThat(intervals(x -> 8).order()).isZero();
    assertThat(intervals(x -> 8 + x + 0.1 * random.nextGaussian()).order()).isEqualTo(1);
    assertThat(intervals(x -> 8 + x * x + 0.1 * random.nextGaussian()).order()).isEqualTo(2);
    assertThat(intervals(x -> 8 + x * x * x + 0.1 * random.nextGaussian()).order()).isEqualTo(3);
  }

  @Test
  void noiseAloneFailsFitOneTimeInTwentyAndSetsLum() {
    Random random = new Random(2);
    List<JndIntervals> trials =
        IntStream.range(0, 1000)
            .mapToObj(i -> intervals(x -> 8 + 0.5 * random.nextGaussian()))
            .toList();
    assertThat(trials.stream().filter(trial -> trial.order() > 0).count()).isBetween(30L, 70L);
    assertThat(trials.stream().mapToDouble(JndIntervals::lum).average().orElseThrow())
        .isCloseTo(0.5, within(0.01));
  }

  @Test
  void levelsCloserThanAJndAreNotRealized() {
    assertThat(
            JndRange.of(
                IntStream.range(0, 256).mapToDouble(i -> Gsdf.luminance(100 + 0.6 * i)).toArray()))
        .isEqualTo(new JndRange(154, 127));
    assertThat(
            JndRange.of(
                IntStream.range(0, 256).mapToDouble(i -> Gsdf.luminance(100.5 + 2 * i)).toArray()))
        .isEqualTo(new JndRange(510, 255));
  }
}
