package org.isolume.core.visual;

import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/**
 * A guided visual test: questions on test patterns, to each of which yes passes. They are Isolume's
 * own wording of what the patterns are made to show, and not the text of a standard.
 */
public record Guide(String id, String title, String instructions, List<Question> questions) {
  /** The pattern is named as {@code isolume pattern} names it. */
  public record Question(String id, String pattern, String text) {}

  private static final String SIT =
      "Clean the screen, set the room light as it is for reading, and sit at your usual distance.";

  public static final List<Guide> ALL =
      List.of(
          new Guide(
              "guided",
              "Visual test with the TG18 patterns",
              SIT,
              List.of(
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
              List.of(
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
