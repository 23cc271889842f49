package org.isolume.core.readings.internal.guess;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.isolume.core.readings.internal.notation.Phrase;
import org.isolume.core.readings.internal.notation.SheetDates;
import org.isolume.core.readings.internal.notation.Term;

/**
 * Whose readings a column holds, as far as its header and its labelled rows say.
 *
 * @param labelled what labelled rows say, such as its serial number and date, to tell columns apart
 * @param certain whether it surely names a display or an occasion, and not a quantity
 * @param repeat whether the header numbers it as a repeat
 */
record HeaderName(
    String name,
    String occasion,
    List<String> labelled,
    boolean certain,
    boolean repeat,
    boolean mayBeTarget) {
  static final HeaderName NONE = new HeaderName("", "", List.of(), false, false, true);

  private static final Pattern WORD_BREAK = Pattern.compile("[\\s()\\[\\],:;_]+");
  private static final Pattern ROOM_LIGHT =
      Pattern.compile(
          "(?i)(l_? ?amb|ambient\\w*|room light)\\s*(of|[=:])?\\s*\\d[\\d.,]*( ?(lux|lx))?");
  private static final Pattern UNITS =
      Pattern.compile("(?i)\\broom light\\w*|\\b(in )?cd ?/ ?m\\^?2?|\\bfoot.lamberts?");
  private static final Pattern OCCASION =
      Pattern.compile("(?i)\\b(as|last|this) (found|left|year)");
  private static final Term[] QUANTITY = {
    Term.UNIT,
    Term.AMBIENT,
    Term.UNIFORMITY,
    Term.LUMINANCE,
    Term.MEASURED,
    Term.REPEAT,
    Term.MEAN,
    Term.INCLUDED,
    Term.EXCLUDED,
    Term.PRIME,
    Term.CORRECTED,
    Term.TELESCOPIC,
    Term.CONTACT
  };

  /**
   * @param own the lowest row of the header
   * @param labelled the values of the labelled rows that tell displays apart
   * @param sided whether the table has a column for the right, so that L is the left one
   */
  static HeaderName of(Phrase header, Phrase own, List<String> labelled, boolean sided) {
    List<String> name = new ArrayList<>();
    List<String> occasion = new ArrayList<>();
    if (header.isEmpty()) {
      return new HeaderName("", "", labelled, !labelled.isEmpty(), false, mayBeTarget(own));
    }
    String text = ROOM_LIGHT.matcher(header.text()).replaceAll(" ");
    text = OCCASION.matcher(UNITS.matcher(text).replaceAll(" ")).replaceAll("$1\u00a0$2");
    boolean numbered = false;
    boolean afterName = false;
    for (String word : WORD_BREAK.split(text, -1)) {
      Phrase phrase = word.equals(header.text()) ? header : new Phrase(word);
      boolean side = sided && phrase.plain().equals("l");
      if (phrase.isEmpty()) {
        continue;
      }
      if (phrase.is(Term.OCCASION)
          || phrase.is(Term.BASELINE)
          || SheetDates.isYear(word)
          || SheetDates.isDate(word)) {
        occasion.add(word.replace('\u00a0', ' '));
      } else if (!side
          && phrase.without(QUANTITY).isEmpty()
          && !(afterName && word.length() == 1 && !phrase.has(Term.LUMINANCE))) {
        afterName = false;
      } else if (!side
          && !afterName
          && Term.ORDINAL.words().matcher(phrase.without(QUANTITY)).matches()) {
        numbered = true;
      } else {
        name.add(word);
        afterName = !word.matches(".*\\d");
      }
    }
    String called = String.join(" ", name);
    Phrase rest = called.equals(header.text()) ? header : new Phrase(called);
    boolean certain =
        !labelled.isEmpty()
            || (!occasion.isEmpty() && !header.has(Term.BASELINE))
            || rest.has(Term.DISPLAY, Term.WORKSTATION, Term.ROOM)
            || rest.has(Term.LEFT) != rest.has(Term.RIGHT)
            || (rest.plain().matches(".*\\p{L}.* \\d.*")
                && !rest.has(Term.TARGET, Term.DERIVED, Term.LIMIT, Term.LEVEL, Term.PATTERN));
    return new HeaderName(
        rest.text(),
        String.join(" ", occasion),
        labelled,
        certain,
        numbered && header.has(Term.REPEAT),
        mayBeTarget(own));
  }

  private static boolean mayBeTarget(Phrase own) {
    return own.has(Term.TARGET, Term.LIMIT) || !own.namesDisplay();
  }

  /** Whether a labelled row names it. */
  boolean listed() {
    return !labelled.isEmpty();
  }

  boolean isEmpty() {
    return name.isEmpty() && occasion.isEmpty() && !certain;
  }

  /** Equal for the columns of one display on one occasion. */
  HeaderName identity() {
    return new HeaderName(name, occasion, labelled, certain, false, true);
  }

  /** This name, which stands above several columns, with what one of them adds to it. */
  HeaderName with(HeaderName lower) {
    boolean adds =
        name.isEmpty()
            ? lower.certain
            : new Phrase(lower.name).namesDisplay() && !lower.name.equals(name);
    return new HeaderName(
        adds ? (name + " " + lower.name).strip() : name,
        (occasion + " " + lower.occasion).strip(),
        labelled,
        true,
        repeat || lower.repeat,
        lower.mayBeTarget);
  }

  HeaderName asRepeat() {
    return new HeaderName(name, occasion, labelled, certain, true, mayBeTarget);
  }
}
