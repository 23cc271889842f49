package org.isolume.core.readings.internal.notation;

import org.jspecify.annotations.Nullable;

/** What a display's name says about its place in a pair. */
public final class Sides {
  private Sides() {}

  /** {@link Term#LEFT} or {@link Term#RIGHT}, or null for none or both. */
  public static @Nullable Term namedIn(String name) {
    Phrase words = new Phrase(name);
    if (words.has(Term.LEFT) == words.has(Term.RIGHT)) {
      return null;
    }
    return words.has(Term.LEFT) ? Term.LEFT : Term.RIGHT;
  }

  /** The name without its side, case or punctuation. */
  public static String without(String name) {
    return Term.RIGHT
        .removeFrom(Term.LEFT.removeFrom(Phrase.plain(name)))
        .replaceAll(" +", " ")
        .strip();
  }

  /** Whether any workstation could have a display of this name, such as "Left" or "Monitor 2". */
  public static boolean isGeneric(String name) {
    return !name.isEmpty() && without(new Phrase(name).without(Term.DISPLAY)).matches("\\d?|[a-d]");
  }
}
