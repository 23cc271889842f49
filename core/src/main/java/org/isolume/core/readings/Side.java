package org.isolume.core.readings;

import java.util.List;
import java.util.regex.Pattern;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.jspecify.annotations.Nullable;

/** The place of a display in a pair, as its name gives it. */
public enum Side {
  LEFT(
      "l|lt|lh|li|left|links|linke[rs]?|gauche|izq(uierd[oa])?|sinistr[oa]|sx|esquerd[oa]|vanster|venstre|vasen|lew[ya]|левы.|左|좌측?|왼쪽"),
  RIGHT(
      "r|rt|rh|re|right|rechts|rechte[rs]?|droite?|der(ech[oa])?|destr[oa]|dx|direit[oa]|hoger|h[øo][yj]re|oikea|praw[ya]|правы.|右|우측?|오른쪽");

  private final Pattern words;

  Side(String words) {
    this.words = Phrase.anyOf(words);
  }

  /** The side that a name such as "RR1-L" or "Right monitor" gives, or null for none or both. */
  public static @Nullable Side namedIn(String name) {
    String plain = Phrase.plain(name);
    boolean left = LEFT.words.matcher(plain).find();
    return left == RIGHT.words.matcher(plain).find() ? null : left ? LEFT : RIGHT;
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
    return !name.isEmpty() && without(new Phrase(name).without(Term.DISPLAY)).matches("\\d?|[a-d]");
  }

  /** The name without its side, case or punctuation: the same for both displays of a pair. */
  public static String without(String name) {
    String plain = Phrase.plain(name);
    for (Side side : values()) {
      plain = side.words.matcher(plain).replaceAll("");
    }
    return plain.replaceAll(" +", " ").strip();
  }
}
