package org.isolume.services.fleet.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.isolume.core.color.Lab;
import org.isolume.core.color.Srgb;
import org.isolume.core.color.Xyz;
import org.isolume.v1.CheckLink;
import org.isolume.v1.ScreenAnswer;
import org.junit.jupiter.api.Test;

class FaintTargetsTest {
  private static final int CELLS = FaintTargets.COLUMNS * FaintTargets.COLUMNS;

  /** Scores every pattern of hits and misses, and weighs it by its chance. */
  @Test
  void guessingPassesLessThanOnceInAThousandLinksEvenOnOneBackground() {
    FaintTargets targets = FaintTargets.placed(CheckLink.Colors.GRAYS, new Random(1));
    int fields = targets.cells().size();
    double all = 0;
    double[] each = new double[targets.backgrounds().size()];
    for (int pattern = 0; pattern < 1 << fields; pattern++) {
      int hits = pattern;
      List<ScreenAnswer> answers =
          targets.score(
              IntStream.range(0, fields)
                  .mapToObj(i -> (targets.cells().get(i) + 1 - (hits >> i & 1)) % CELLS)
                  .toList());
      double chance =
          Math.pow(1.0 / CELLS, Integer.bitCount(hits))
              * Math.pow(1 - 1.0 / CELLS, fields - Integer.bitCount(hits));
      all += answers.stream().allMatch(ScreenAnswer::getPassed) ? chance : 0;
      for (int i = 0; i < each.length; i++) {
        each[i] += answers.get(i).getPassed() ? chance : 0;
      }
    }
    assertThat(FaintTargets.ATTEMPTS * all).isCloseTo(4.6e-11, within(1e-12));
    assertThat(Arrays.stream(each).boxed())
        .allSatisfy(one -> assertThat(FaintTargets.ATTEMPTS * one).isBetween(7.4e-4, 7.5e-4));
  }

  @Test
  void noCellIsLikelierAndOneTargetSaysNothingOfTheNext() {
    Random random = new Random(2);
    int[] pairs = new int[CELLS * CELLS];
    for (int round = 0; round < 250_000; round++) {
      List<Integer> cells = FaintTargets.placed(CheckLink.Colors.GRAYS, random).cells();
      pairs[cells.get(round % 11) * CELLS + cells.get(round % 11 + 1)]++;
    }
    assertThat(Arrays.stream(pairs).boxed())
        .allSatisfy(count -> assertThat(count).isBetween(310, 490));
  }

  @Test
  void stainsDifferInColourAndHardlyInLightness() {
    for (FaintTargets.Background stain : FaintTargets.backgrounds(CheckLink.Colors.STAINS)) {
      assertThat(lab(stain.color()).deltaE2000(lab(stain.target()))).isCloseTo(1.5, within(0.1));
      assertThat(lab(stain.color()).l()).isCloseTo(lab(stain.target()).l(), within(0.1));
    }
  }

  private static Lab lab(int rgb) {
    double[] linear =
        IntStream.of(16, 8, 0)
            .mapToDouble(shift -> Srgb.decode((rgb >> shift & 255) / 255.0))
            .toArray();
    return Lab.of(
        Xyz.of(Srgb.TO_XYZ.apply(linear)), Xyz.of(Srgb.TO_XYZ.apply(new double[] {1, 1, 1})));
  }
}
