package org.isolume.services.fleet.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.color.Lab;
import org.isolume.core.color.Srgb;
import org.isolume.core.color.Xyz;
import org.isolume.v1.CheckLink;
import org.isolume.v1.ScreenAnswer;
import org.junit.jupiter.api.Test;

class FaintTargetsTest {
  private static final int CELLS = FaintTargets.COLUMNS * FaintTargets.COLUMNS;

  /** Scores every pattern of hits and misses in a band, and weighs it by its chance. */
  @Test
  void guessingPassesLessThanOnceInAThousandLinksEvenOnOneBand() {
    FaintTargets targets = FaintTargets.placed(CheckLink.Colors.GRAYS, new Random(1));
    for (int band = 0; band < targets.bands().size(); band++) {
      double passes = 0;
      for (int hits = 0; hits < 1 << Band.DISCS; hits++) {
        List<Integer> chosen = new ArrayList<>(targets.cells());
        double chance = 1;
        for (int disc = 0; disc < Band.DISCS; disc++) {
          boolean hit = (hits >> disc & 1) == 1;
          int field = band * Band.DISCS + disc;
          chosen.set(field, (chosen.get(field) + (hit ? 0 : 1)) % CELLS);
          chance *= hit ? 1.0 / CELLS : 1 - 1.0 / CELLS;
        }
        passes += targets.score(chosen).stream().allMatch(ScreenAnswer::getPassed) ? chance : 0;
      }
      assertThat(FaintTargets.ATTEMPTS * passes).isBetween(7.4e-4, 7.5e-4);
    }
  }

  @Test
  void theGraysComeFromAllOfTheScale() {
    Random random = new Random(3);
    FaintTargets targets = FaintTargets.placed(CheckLink.Colors.GRAYS, random);
    assertThat(
            Stream.generate(() -> targets.pairs(random))
                .limit(2000)
                .flatMap(List::stream)
                .map(pair -> pair.background() & 255)
                .distinct())
        .containsAll(IntStream.range(8, 244).boxed().toList());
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
    for (Band.Pair stain :
        FaintTargets.placed(CheckLink.Colors.STAINS, new Random(1)).pairs(new Random(1))) {
      assertThat(lab(stain.background()).deltaE2000(lab(stain.disc()))).isCloseTo(1.5, within(0.1));
      assertThat(lab(stain.background()).l()).isCloseTo(lab(stain.disc()).l(), within(0.1));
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
