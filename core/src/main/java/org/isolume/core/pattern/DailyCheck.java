package org.isolume.core.pattern;

import java.awt.Rectangle;
import java.security.SecureRandom;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/**
 * A visual check that cannot be passed from memory. Nine patches run from black to white, and each
 * hides TG270-sQC's faint bars in one of its nine places. Patches and places are both numbered from
 * 1 in reading order, and the seed alone decides where the bars are.
 */
public record DailyCheck(long seed) {
  public static final String NAME = "DAILY";

  /** How many patches there are, and how many places each has. */
  public static final int COUNT = 9;

  /** The answer for a patch in which no bars can be seen. */
  public static final int NOT_SEEN = 0;

  /** Two lie near each end, so that crushed blacks or whites take two lucky guesses to pass. */
  private static final List<Integer> LEVELS = List.of(0, 8, 30, 75, 128, 180, 225, 247, 255);

  private static final int PLACE = 96;
  private static final int PITCH = 320;
  private static final int MARGIN = 48;
  private static final int TARGET = 45;
  private static final int BACKGROUND = 96;

  /** One place of one patch. */
  public record Spot(int patch, int place) {}

  /**
   * What became of one patch.
   *
   * @param level the patch's gray, from 0 to 255
   */
  public record Finding(int patch, int level, int target, int answer) {
    public boolean found() {
      return answer == target;
    }
  }

  /** The check passes when every target was found. */
  public record Score(List<Finding> findings) {
    public boolean passed() {
      return findings.stream().allMatch(Finding::found);
    }
  }

  /** With a seed that nobody can foresee, short enough to type. */
  public static DailyCheck random() {
    return new DailyCheck(1 + new SecureRandom().nextInt(999_999_999));
  }

  /** The place of the bars in each patch. */
  public List<Integer> targets() {
    // Random's sequence is fixed by its specification, so a stored seed keeps its meaning.
    Random random = new Random(seed);
    return Stream.generate(() -> 1 + random.nextInt(COUNT)).limit(COUNT).toList();
  }

  /**
   * @param bits 8 or 12
   */
  public PatternImage draw(int width, int height, int bits) {
    Sheet sheet = new Sheet(width, height, bits);
    sheet.fill(sheet.whole(), sheet.level(BACKGROUND));
    List<Integer> targets = targets();
    for (int patch = 1; patch <= COUNT; patch++) {
      int level = LEVELS.get(patch - 1);
      for (int place = 1; place <= COUNT; place++) {
        sheet.fill(bounds(new Spot(patch, place), width, height), sheet.level(level));
      }
      Rectangle target = bounds(new Spot(patch, targets.get(patch - 1)), width, height);
      target.grow(-sheet.pixels((PLACE - TARGET) / 2), -sheet.pixels((PLACE - TARGET) / 2));
      Tg270Visual.target(sheet, target, level, (level % 255 == 0 ? 3 : 5) * (level < 128 ? 1 : -1));
    }
    return sheet.finish(TestPattern.SIXTEEN_TIMES_WHITE);
  }

  /** The pixels of a spot on a screen of this size. */
  public static Rectangle bounds(Spot spot, int width, int height) {
    int patch = spot.patch() - 1;
    int place = spot.place() - 1;
    return new Layout(width, height)
        .box(
            MARGIN + PITCH * (patch % 3) + PLACE * (place % 3),
            MARGIN + PITCH * (patch / 3) + PLACE * (place / 3),
            PLACE,
            PLACE);
  }

  /** The spot that a click at a pixel means; none between the patches. */
  public static Optional<Spot> spotAt(int x, int y, int width, int height) {
    return IntStream.range(0, COUNT * COUNT)
        .mapToObj(i -> new Spot(1 + i / COUNT, 1 + i % COUNT))
        .filter(spot -> bounds(spot, width, height).contains(x, y))
        .findFirst();
  }

  /**
   * @param answers for each patch the place where bars were seen, or {@link #NOT_SEEN}
   */
  public Score score(List<Integer> answers) {
    if (answers.size() != COUNT || answers.stream().anyMatch(place -> place < 0 || place > COUNT)) {
      throw new BadInputException(
          "The daily check takes nine answers, one a patch: a place from 1 to 9, or 0 for not seen. Got "
              + Text.quote(answers.toString())
              + ".");
    }
    List<Integer> targets = targets();
    return new Score(
        IntStream.range(0, COUNT)
            .mapToObj(i -> new Finding(i + 1, LEVELS.get(i), targets.get(i), answers.get(i)))
            .toList());
  }
}
