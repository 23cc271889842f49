package org.isolume.core.pattern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TestPatternTest {
  @ParameterizedTest
  @CsvSource({
    // Pattern, bits, then x y level for each pixel that the published geometry fixes.
    "TG18-LN-09, 8, 350 350 120; 673 673 120; 349 350 153; 674 673 153",
    "TG18-LN12-18, 12, 512 512 4080; 0 0 2457",
    "TG18-UN10, 12, 0 0 410; 512 512 410",
    "TG18-UNL80, 8, 2 2 128; 3 3 204; 327 100 128; 349 500 128; 696 696 128; 1021 1021 128; 1020 1020 204",
    "TG18-CT, 8, 230 231 128; 231 231 12; 332 231 4; 250 250 8; 270 282 6; 295 282 10; 720 720 248; 410 560 136",
    "TG18-MP, 12, 0 0 256; 127 500 512; 896 896 512; 140 131 1; 895 895 4095; 130 140 260; 131 140 4; 132 176 272; 512 128 1792",
    "TG18-MP, 8, 140 175 0; 140 176 1; 895 895 255",
    "TG18-AD, 12, 302 302 200; 330 304 0; 330 305 4; 700 665 196; 721 721 200",
    "TG18-OIQ, 8, 104 500 191; 10 500 191; 250 760 8; 250 250 88; 760 250 168; 760 760 248; 360 760 13; 320 760 0; 660 760 242; 50 256 255; 960 256 0; 241 22 0; 240 22 255; 512 30 249; 14 70 0; 15 70 255; 107 70 130",
    "TG270-sQC, 8, 50 100 0; 64 112 3; 128 176 5; 850 260 90; 864 272 85; 867 272 90; 928 496 252; 700 700 255; 0 1000 0; 896 1000 255",
    "TG270-pQC, 8, 500 80 0; 500 940 255; 100 62 8; 100 71 0; 100 512 139; 300 512 136; 300 521 134; 537 520 136; 539 520 134; 500 30 64; 500 1000 191",
    "TG270-ULN8-120, 8, 100 100 120; 340 100 165; 341 100 165; 342 100 120; 100 683 165",
    "TG270-ULN-135, 8, 682 900 45",
    "HARDCOPY-BARS, 8, 0 0 0; 0 32 8; 0 96 25; 1023 500 123; 0 1023 255"
  })
  void patternsHaveTheirPublishedGeometry(String name, int bits, String pixels) {
    PatternImage image = TestPattern.named(name).draw(1024, 1024, bits);
    for (String pixel : pixels.split("; ", -1)) {
      int[] numbers = Arrays.stream(pixel.split(" ", -1)).mapToInt(Integer::parseInt).toArray();
      assertThat(image.level(numbers[0], numbers[1])).as(pixel).isEqualTo(numbers[2]);
    }
  }

  @ParameterizedTest
  @CsvSource({"1920, 1080", "2048, 2560", "5120, 1440"})
  void theMeasuredPatchIsATenthOfAnyScreen(int width, int height) {
    char[] levels = TestPattern.named("ln-18").draw(width, height, 8).levels();
    assertThat(
            (double) IntStream.range(0, levels.length).filter(i -> levels[i] == 255).count()
                / levels.length)
        .isCloseTo(0.1, within(0.001));
  }

  @Test
  void linePairsStayOnePixelWideOnALargerScreen() {
    PatternImage image = TestPattern.named("TG18-OIQ").draw(1536, 2048, 8);
    assertThat(
            IntStream.range(30, 80)
                .map(x -> Math.abs(image.level(x, 380) - image.level(x + 1, 380))))
        .containsOnly(255);
  }

  @Test
  void everyPatternStaysInRangeAtAwkwardSizes() {
    for (String family : TestPattern.families()) {
      for (int bits : List.of(8, 12)) {
        PatternImage image = TestPattern.all(family).get(0).draw(257, 701, bits);
        assertThat(new String(image.levels()).chars().max().orElseThrow())
            .as(family)
            .isBetween(1, image.white());
      }
    }
  }
}
