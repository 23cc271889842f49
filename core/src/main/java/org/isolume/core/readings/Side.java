package org.isolume.core.readings;

import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.readings.internal.notation.Sides;
import org.isolume.core.readings.internal.notation.Term;
import org.jspecify.annotations.Nullable;

/** The place of a display in a pair, as its name gives it. */
public enum Side {
  LEFT,
  RIGHT;

  /** The side that a name such as "RR1-L" or "Right monitor" gives, or null for none or both. */
  public static @Nullable Side namedIn(String name) {
    Term side = Sides.namedIn(name);
    return side == null ? null : valueOf(side.name());
  }

  /**
   * A name such as "Left" or "Monitor 2" with the first of its places in front. Any other is kept.
   *
   * @param remedy what the user can do if it needs a place and has none
   * @param places its workstation, room and the like, each empty where it is not known
   * @throws BadInputException if nothing tells it from other displays of that name
   */
  public static String withPlace(String name, String remedy, List<String> places) {
    if (!needsPlace(name)) {
      return name;
    }
    for (String place : places) {
      if (!place.isBlank()) {
        return place + " " + name;
      }
    }
    throw new BadInputException(
        Text.quote(name)
            + " could be a display of any workstation, and the sheet names no workstation, room or serial number. "
            + remedy);
  }

  /** Whether any workstation could have a display of this name, such as "Left" or "Monitor 2". */
  public static boolean needsPlace(String name) {
    return Sides.isGeneric(name);
  }

  /** The name without its side, case or punctuation: the same for both displays of a pair. */
  public static String without(String name) {
    return Sides.without(name);
  }
}
