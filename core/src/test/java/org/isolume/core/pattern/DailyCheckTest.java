package org.isolume.core.pattern;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DailyCheckTest {
  @Test
  void theBarsAreWhereTheScoreExpectsThemAndNowhereElse() {
    DailyCheck check = new DailyCheck(2024);
    PatternImage image = check.draw(1280, 800, 8);
    List<Integer> seen = new ArrayList<>();
    for (int i = 0; i < 81; i++) {
      Rectangle box = DailyCheck.bounds(new DailyCheck.Spot(1 + i / 9, 1 + i % 9), 1280, 800);
      int y = (int) box.getCenterY();
      if (IntStream.range(box.x, box.x + box.width).map(x -> image.level(x, y)).distinct().count()
          > 1) {
        seen.add(DailyCheck.spotAt(box.x + 1, y, 1280, 800).orElseThrow().place());
      }
    }
    assertThat(check.score(seen).passed()).isTrue();
    seen.set(8, DailyCheck.NOT_SEEN);
    assertThat(check.score(seen).findings())
        .filteredOn(finding -> !finding.found())
        .extracting(DailyCheck.Finding::level)
        .containsExactly(255);
  }

  @Test
  void yesterdaysAnswersAreRightOnlyByChance() {
    int right = 0;
    for (int seed = 1; seed <= 2000; seed++) {
      DailyCheck.Score score = new DailyCheck(seed).score(new DailyCheck(seed - 1).targets());
      assertThat(score.passed()).isFalse();
      right += (int) score.findings().stream().filter(DailyCheck.Finding::found).count();
    }
    assertThat(right / 18_000.0).isLessThan(0.14);
  }
}
