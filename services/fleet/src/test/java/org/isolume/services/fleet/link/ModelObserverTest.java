package org.isolume.services.fleet.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.v1.CheckLink;
import org.isolume.v1.ScreenAnswer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Takes the check on simulated screens, and prints the manual's table. An observer sees a disc
 * whose contrast is above a threshold of 1 to 4 JNDs, which varies by 10% from disc to disc. They
 * slip once in 100 clicks, and guess when they see nothing.
 */
class ModelObserverTest {
  private static final int ATTEMPTS = 1000;
  private static final IntToDoubleFunction GAMMA = gamma(0.4, 300);

  record Screen(String name, IntToDoubleFunction luminance) {
    @Override
    public String toString() {
      return name;
    }
  }

  static List<Screen> good() {
    return List.of(
        new Screen("GSDF, 1 to 400", gsdf(1, 400)),
        new Screen("GSDF, 1 to 300", gsdf(1, 300)),
        new Screen("Gamma 2.2, 0.4 to 300", GAMMA),
        new Screen("Gamma 2.2, 0.75 to 250", gamma(0.75, 250)));
  }

  static List<Screen> bad() {
    return List.of(
        faulty("Crushed up to level 8", level -> Math.max(8, level)),
        faulty("Clipped from level 247", level -> Math.min(247, level)),
        faulty("Limited range", level -> (Math.max(16, Math.min(235, level)) - 16) * 255 / 219),
        faulty("5 bits", level -> level / 8 * 8),
        faulty("6 bits, cut off", level -> level / 4 * 4),
        faulty("6 bits, rounded", level -> Math.round(level * 63 / 255f) * 255 / 63),
        flat(20, 100),
        flat(110, 150),
        flat(60, 92));
  }

  /** What the check does not reliably tell from a good screen, or a good one from a bad. */
  static List<Screen> uncertain() {
    IntToDoubleFunction wanted = gsdf(0.4, 300);
    return List.of(
        flat(120, 136),
        faulty("7 bits", level -> level / 2 * 2),
        faulty("Washed out, 16 to 235 shown as sent", level -> 16 + Math.round(level * 219 / 255f)),
        new Screen("Too dim: gamma 2.2, 0.3 to 120", gamma(0.3, 120)),
        faulty(
            "GSDF by an 8-bit table",
            level ->
                (int)
                    Math.round(
                        255
                            * Math.pow(
                                Math.max(0, wanted.applyAsDouble(level) - 0.4) / 299.6, 1 / 2.2))));
  }

  @ParameterizedTest
  @MethodSource("good")
  void aGoodScreenPasses19TimesIn20(Screen screen) {
    assertThat(passes(screen)).allSatisfy(share -> assertThat(share).isGreaterThanOrEqualTo(0.95));
  }

  @ParameterizedTest
  @MethodSource("bad")
  void aBadScreenFails9TimesIn10(Screen screen) {
    assertThat(passes(screen)).allSatisfy(share -> assertThat(share).isLessThanOrEqualTo(0.1));
  }

  @ParameterizedTest
  @MethodSource("uncertain")
  void theManualIsRightThatAKeenObserverOftenPasses(Screen screen) {
    assertThat(passes(screen).get(0)).isGreaterThan(0.5);
  }

  /** The share of attempts that pass, for observers of 1, 2, 3 and 4 JNDs. */
  private static List<Double> passes(Screen screen) {
    double[] jnds =
        IntStream.range(0, 256).mapToDouble(screen.luminance()).map(Gsdf::jnd).toArray();
    Random random = new Random(1);
    int[] passed = new int[4];
    for (int threshold = 1; threshold <= passed.length; threshold++) {
      for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        passed[threshold - 1] += passes(jnds, threshold, random) ? 1 : 0;
      }
    }
    System.out.println(screen + ", passes in " + ATTEMPTS + ": " + Arrays.toString(passed));
    return Arrays.stream(passed).mapToObj(count -> count / (double) ATTEMPTS).toList();
  }

  private static boolean passes(double[] jnds, int threshold, Random random) {
    FaintTargets targets = FaintTargets.placed(CheckLink.Colors.GRAYS, random);
    List<Integer> chosen = new ArrayList<>();
    for (Band.Pair pair : targets.pairs(random)) {
      double contrast = Math.abs(jnds[pair.disc() & 255] - jnds[pair.background() & 255]);
      boolean seen = contrast > threshold * Math.exp(0.1 * random.nextGaussian());
      boolean found = seen && random.nextInt(100) > 0;
      chosen.add(found ? targets.cells().get(chosen.size()) : random.nextInt(25));
    }
    return targets.score(chosen).stream().allMatch(ScreenAnswer::getPassed);
  }

  private static Screen flat(int from, int to) {
    return faulty(
        "Flat from level " + from + " to " + to,
        level -> level > from && level <= to ? from : level);
  }

  private static Screen faulty(String name, IntUnaryOperator shown) {
    return new Screen(name, level -> GAMMA.applyAsDouble(shown.applyAsInt(level)));
  }

  private static IntToDoubleFunction gamma(double black, double white) {
    return level -> black + (white - black) * Math.pow(level / 255.0, 2.2);
  }

  private static IntToDoubleFunction gsdf(double black, double white) {
    double first = Gsdf.jnd(black);
    double last = Gsdf.jnd(white);
    return level -> Gsdf.luminance(first + (last - first) * level / 255);
  }
}
