package org.isolume.core.visual;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.pattern.DigitPattern;

/**
 * A guided visual test: questions on test patterns, to each of which yes passes. They are Isolume's
 * own wording of what the patterns are made to show, and not the text of a standard.
 */
public record Guide(String id, String title, String instructions, List<Question> questions) {
  /** The pattern is named as {@code isolume pattern} names it. */
  public record Question(String id, String pattern, String text) {
    /** The digits that its pattern hides, if it is of that kind. */
    public Optional<DigitPattern> digits() {
      return DigitPattern.of(pattern);
    }

    /** The pattern to show this time. One that hides digits is a new one at each call. */
    public String patternToShow() {
      return digits().map(DigitPattern::randomName).orElse(pattern);
    }

    /** Whether a record of the test may leave it out, as those of earlier releases do. */
    public boolean isOptional() {
      return OPTIONAL.contains(this);
    }
  }

  /** TG18's tests of reflection, geometry, resolution and noise, with which each guide ends. */
  private static final List<Question> OPTIONAL =
      List.of(
          new Question(
              "reflections",
              "TG18-AD",
              "From where you read, is the dark screen free of mirrored lamps, windows and bright clothes?"),
          new Question(
              "geometry",
              "TG18-OIQ",
              "Are the grid's cells square all over, and is the outer frame as wide as it is high, within 2% by a ruler?"),
          new Question(
              "resolution",
              DigitPattern.RESOLUTION.family(),
              "Can you read the two finely striped digits in each corner and in the middle? Look closely, or use a magnifier."),
          new Question(
              "noise",
              DigitPattern.NOISE.family(),
              "Can you read the two faint dotted digits in each of the three frames, from about 30 cm?"));

  private static final String SIT =
      "Clean the screen, set the room light as it is for reading, and sit at your usual distance.";

  public static final List<Guide> ALL =
      List.of(
          new Guide(
              "guided",
              "Visual test with the TG18 patterns",
              SIT,
              withOptional(
                  new Question(
                      "patches",
                      "TG18-OIQ",
                      "Can you tell all 16 gray patches apart, and see the 5% and 95% squares inside the black and white ones?"),
                  new Question(
                      "ramps",
                      "TG18-OIQ",
                      "Are both ramps smooth, the grid lines straight, and the line pairs sharp in the middle and in every corner?"),
                  new Question(
                      "low-contrast",
                      "TG18-CT",
                      "Can you see the half-moon in the middle of each of the 16 patches?"),
                  new Question(
                      "gray-steps",
                      "TG18-MP",
                      "Do the ramps rise evenly, with no band that is wider than the space between two long marks?"),
                  new Question(
                      "dark-field",
                      "TG18-UN10",
                      "Is the field even, with no bright pixels, blotches or glow at the edges?"),
                  new Question(
                      "bright-field",
                      "TG18-UN80",
                      "Is the field even in brightness and colour, with no dark pixels or ghost images?"))),
          new Guide(
              "tg270",
              "Visual test with the TG270 patterns",
              SIT,
              withOptional(
                  new Question(
                      "bars",
                      "TG270-sQC",
                      "Can you see both groups of bars in each of the 18 squares, the darkest and the brightest included?"),
                  new Question(
                      "ramp",
                      "TG270-sQC",
                      "Is the ramp at the bottom smooth, and are the fine lines beside it sharp?"),
                  new Question(
                      "bands",
                      "TG270-pQC",
                      "Can you see the bars of the outer columns in all 18 bands?"),
                  new Question(
                      "uniformity",
                      "TG270-ULN-120",
                      "Do the nine fields look alike, with no blotches or faulty pixels?"))));

  public Guide {
    questions = List.copyOf(questions);
  }

  private static List<Question> withOptional(Question... questions) {
    return Stream.concat(Stream.of(questions), OPTIONAL.stream()).toList();
  }

  public static Guide named(String id) {
    return ALL.stream()
        .filter(guide -> guide.id.equalsIgnoreCase(id))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "There is no guided test "
                        + Text.quote(id)
                        + ". Choose from "
                        + String.join(", ", ALL.stream().map(Guide::id).toList())
                        + "."));
  }
}
