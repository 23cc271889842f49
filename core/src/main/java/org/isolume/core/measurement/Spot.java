package org.isolume.core.measurement;

import java.util.List;
import java.util.Locale;
import org.isolume.core.BadInputException;

/** Where a patch is on the screen: in the middle, or against a corner or an edge. */
public enum Spot {
  TOP_LEFT,
  TOP,
  TOP_RIGHT,
  LEFT,
  CENTER,
  RIGHT,
  BOTTOM_LEFT,
  BOTTOM,
  BOTTOM_RIGHT;

  /**
   * TG18's five spots or TG270's nine, from the centre and then clockwise from the top left.
   *
   * @throws BadInputException unless {@code points} is 5 or 9
   */
  public static List<Spot> tour(int points) {
    return switch (points) {
      case 5 -> List.of(CENTER, TOP_LEFT, TOP_RIGHT, BOTTOM_RIGHT, BOTTOM_LEFT);
      case 9 ->
          List.of(CENTER, TOP_LEFT, TOP, TOP_RIGHT, RIGHT, BOTTOM_RIGHT, BOTTOM, BOTTOM_LEFT, LEFT);
      default ->
          throw new BadInputException(
              "Uniformity is measured at 5 or 9 points, not " + points + ".");
    };
  }

  /** The share of the spare width that lies left of the patch: 0, 0.5 or 1. */
  public double across() {
    return switch (this) {
      case TOP_LEFT, LEFT, BOTTOM_LEFT -> 0;
      case TOP, CENTER, BOTTOM -> 0.5;
      case TOP_RIGHT, RIGHT, BOTTOM_RIGHT -> 1;
    };
  }

  /** The share of the spare height that lies above the patch: 0, 0.5 or 1. */
  public double down() {
    return switch (this) {
      case TOP_LEFT, TOP, TOP_RIGHT -> 0;
      case LEFT, CENTER, RIGHT -> 0.5;
      case BOTTOM_LEFT, BOTTOM, BOTTOM_RIGHT -> 1;
    };
  }

  /** For people, such as "top left". */
  public String label() {
    return this == CENTER ? "centre" : name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
