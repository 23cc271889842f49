package org.isolume.services.fleet.link;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.v1.CheckLink;

/**
 * A part of the gray scale, or a stain, on which a round shows four discs.
 *
 * @param pairs draws the four pairs of colours for a round
 */
record Band(String name, Function<Random, List<Pair>> pairs) {
  static final int DISCS = 4;

  /** A field's colour and its disc's, as 0xRRGGBB. */
  record Pair(int background, int disc) {
    static Pair gray(int background, int disc) {
      return new Pair(background * 0x010101, disc * 0x010101);
    }
  }

  /**
   * The differences are the smallest that an observer who needs 4 JNDs still sees on good GSDF and
   * gamma 2.2 screens. Gamma 2.2 has its smallest steps at both ends, so they are larger there. The
   * end bands lie wholly within the eight levels that a crushed or clipped screen loses first.
   */
  private static final List<Band> GRAYS =
      List.of(
          end("the darkest grays", 2, 8),
          range("very dark grays", 8, 52, List.of(2, 3, 3, 3)),
          range("dark grays", 52, 96, List.of(2, 3, 3, 3)),
          range("middle grays", 96, 140, List.of(3, 3, 3, 3)),
          range("light grays", 140, 184, List.of(3, 3, 3, 3)),
          range("very light grays", 184, 244, List.of(4, 4, 4, 4)),
          end("the lightest grays", 251, 247));

  /** About 1.5 ΔE2000 apart in sRGB, and of nearly equal lightness, so that it takes colour. */
  private static final List<Band> STAINS =
      List.of(
          stain("haematoxylin", 0x58388c, 0x583a86),
          stain("eosin", 0xe286b4, 0xe287af),
          stain("pale eosin", 0xf3d6e5, 0xf1d7e3));

  static List<Band> of(CheckLink.Colors colors) {
    return colors == CheckLink.Colors.STAINS ? STAINS : GRAYS;
  }

  /** Each background is one of the three levels from {@code first} up. */
  private static Band end(String name, int first, int disc) {
    return new Band(
        name,
        random ->
            Stream.generate(() -> Pair.gray(first + random.nextInt(3), disc))
                .limit(DISCS)
                .toList());
  }

  /**
   * Draws a background from each quarter of a range, so that no flat stretch falls between them.
   * The four leave different remainders when divided by four. One pair that is three levels apart
   * then lies within a single step of a 6-bit screen, wherever that screen's steps begin.
   */
  private static Band range(String name, int from, int to, List<Integer> differences) {
    int quarter = (to - from) / DISCS;
    return new Band(
        name,
        random -> {
          List<Integer> remainders = shuffled(List.of(0, 1, 2, 3), random);
          List<Integer> steps = shuffled(differences, random);
          return IntStream.range(0, DISCS)
              .mapToObj(
                  i -> {
                    int near = from + i * quarter + random.nextInt(quarter - 3);
                    int level = near + Math.floorMod(remainders.get(i) - near, 4);
                    return Pair.gray(level, level + steps.get(i));
                  })
              .toList();
        });
  }

  private static Band stain(String name, int background, int disc) {
    return new Band(name, random -> Collections.nCopies(DISCS, new Pair(background, disc)));
  }

  private static List<Integer> shuffled(List<Integer> values, Random random) {
    List<Integer> copy = new ArrayList<>(values);
    Collections.shuffle(copy, random);
    return copy;
  }
}
