package org.isolume.core.pattern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DigitPatternTest {
  @Test
  void blurOverTwoPixelsLeavesNothingOfTheDigits() {
    PatternImage one = TestPattern.named("resolution-17").draw(1280, 720, 8);
    PatternImage other = TestPattern.named("ISOLUME-RESOLUTION-18").draw(1280, 720, 8);
    assertThat(Arrays.equals(one.levels(), other.levels())).isFalse();
    assertThat(Arrays.equals(halved(one), halved(other))).isTrue();
  }

  @Test
  void theDotsSpellTheAnswer() {
    List<Integer> dotsOfDigit = List.of(12, 8, 11, 11, 9, 11, 12, 7, 13, 12);
    for (String name : List.of("ISOLUME-NOISE-1", "ISOLUME-NOISE-4711")) {
      char[] levels = TestPattern.named(name).draw(1024, 1024, 8).levels();
      String digits = DigitPattern.NOISE.digitsIn(name);
      for (int row = 0; row < 3; row++) {
        int side = List.of(6, 4, 3).get(row);
        int dots =
            digits
                .substring(2 * row, 2 * row + 2)
                .chars()
                .map(digit -> dotsOfDigit.get(digit - '0'))
                .sum();
        assertThat(IntStream.range(0, levels.length).filter(i -> levels[i] == 128 + side).count())
            .isEqualTo((long) dots * side * side);
      }
    }
  }

  @Test
  void theAnswerCannotBeLearnt() {
    assertThat(
            Stream.generate(DigitPattern.NOISE::randomName)
                .limit(50)
                .map(DigitPattern.NOISE::digitsIn)
                .distinct()
                .count())
        .isGreaterThan(40);
    assertThatThrownBy(() -> DigitPattern.NOISE.digitsIn("ISOLUME-NOISE-x"))
        .hasMessageContaining("ISOLUME-NOISE-1234");
  }

  private static int[] halved(PatternImage image) {
    int width = image.width();
    int[] sums = new int[image.levels().length / 4];
    for (int i = 0; i < image.levels().length; i++) {
      sums[i / width / 2 * (width / 2) + i % width / 2] += image.levels()[i];
    }
    return sums;
  }
}
