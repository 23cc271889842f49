package org.isolume.core.readings.internal.notation;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** Values and statements that stand among other words in one cell. */
public final class Sentences {
  /** A label and its value in one cell. */
  public static final Pattern LABELLED =
      Pattern.compile(
          "(?s)(?=[^:=]{0,119}\\p{L})([^:=]{1,120}?)\\s*(?:(?<![<>])=|(?<!\\d):|:(?!\\d))\\s*(\\S.*)");

  /** What parts one statement from the next. */
  public static final Pattern CLAUSE_BREAK =
      Pattern.compile(
          "(?i)\\s*[;|]\\s*|(?<!\\b(?:incl|excl|inkl|amb|e\\.g|max|min|approx|ca|no|nr))[,.]\\s+|\\s{2,}|\\s+(?:and|und|et)\\s+");

  private static final Pattern UNITS =
      Pattern.compile("(?i)cd ?[/·.* ]? ?m\\^?-? ?2|\\b(sr|lx|lux)\\^?-1|1 ?/ ?sr|tg ?-?(18|270)");
  private static final Pattern AMOUNT =
      Pattern.compile("(?<![\\p{L}\\d.,])(\\d+(?:[.,]\\d+)?|[.,]\\d+)([eE][+-]?\\d{1,2})?(?!\\d)");

  private Sentences() {}

  /** Finds the amounts in some words. The digits of a unit or a standard's name are none. */
  public static Matcher amounts(String text) {
    return AMOUNT.matcher(
        UNITS.matcher(text).replaceAll(unit -> " ".repeat(unit.group().length())));
  }

  /** The values of those amounts, up to a thousand million. */
  public static DoubleStream numbers(String text) {
    return amounts(text)
        .results()
        .mapToDouble(each -> Math.min(1e9, Double.parseDouble(each.group().replace(',', '.'))));
  }

  /**
   * Whether a label and its answer, or a sentence, say that the readings hold the room light.
   *
   * @param label empty for a sentence
   * @return empty if they do not clearly say either
   */
  public static Optional<Boolean> includeRoomLight(Phrase label, Phrase answer) {
    boolean yes = answer.isExactly(Term.YES);
    if (yes || answer.isExactly(Term.NO)) {
      return Optional.of(yes != (label.has(Term.EXCLUDED) || label.has(Term.CONTACT)));
    }
    if (answer.has(Term.TELESCOPIC) != answer.has(Term.CONTACT) && !answer.has(Term.EXCLUDED)) {
      return Optional.of(answer.has(Term.TELESCOPIC));
    }
    // "Measured with the room lights on" and "to be added" do not say what the numbers hold.
    boolean clear =
        (label.has(Term.AMBIENT) || answer.has(Term.AMBIENT))
            && answer.has(Term.EXCLUDED, Term.STATES_INCLUSION);
    return clear ? Optional.of(!answer.has(Term.EXCLUDED)) : Optional.empty();
  }
}
