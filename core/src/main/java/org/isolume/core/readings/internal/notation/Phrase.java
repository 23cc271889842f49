package org.isolume.core.readings.internal.notation;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A header, label or title, and the terms in it. It remembers answers, and is not thread-safe. */
public final class Phrase {
  private static final Pattern ACCENTS = Pattern.compile("[\\u0300-\\u036f]");
  private static final Pattern PRIMED =
      Pattern.compile("(?<![a-z])l ?['`´*](?=min|max|amb|[^a-z]|$)");
  private static final Pattern ELIDED = Pattern.compile("(?<![a-z])[ld]'(?=[a-z])");
  private static final Pattern LESS_AMBIENT = Pattern.compile("^(l|lum\\w*)'? ?- ?(?=l.?amb)");
  private static final Pattern AMOUNT = Pattern.compile("(?<!m) \\d");
  private static final Pattern TOTAL =
      Pattern.compile("\\b(l|lum\\w*) (total|plus l ?[as])\\b|^total lum");
  private static final Pattern NO_WORD = Pattern.compile("\\d*|[a-z]");
  private static final Pattern SPACES = Pattern.compile(" +");
  private static final Pattern CODE =
      Pattern.compile("(?<![\\p{L}/])(?:(?!TG)[A-Z]{1,4}[-_]?\\d+[A-Z]*|[A-Z]{2})(?![\\p{L}/])");

  private final String text;
  private final String plain;
  private final Map<Term, Boolean> terms = new EnumMap<>(Term.class);

  private @Nullable Set<String> unknownWords;

  public Phrase(String text) {
    this.text = text;
    plain = plain(text);
  }

  /** Matches whole words in Latin letters, and any part of a word in other scripts. */
  static Pattern anyOf(String words) {
    return Pattern.compile("(?<![a-zß-ɏ])(?:" + words + ")(?![a-zß-ɏ])");
  }

  /** Lower-case words and numbers between single spaces, without accents, and signs as words. */
  public static String plain(String text) {
    String lower = text.toLowerCase(Locale.ROOT);
    if (!lower.chars().allMatch(c -> c < 128)) {
      lower =
          Normalizer.normalize(
              ACCENTS.matcher(Normalizer.normalize(lower, Normalizer.Form.NFD)).replaceAll(""),
              Normalizer.Form.NFC);
    }
    if (lower.indexOf('-') >= 0) {
      lower = LESS_AMBIENT.matcher(lower).replaceAll("l minus ");
    }
    if (lower.chars().anyMatch(c -> "'`´*".indexOf(c) >= 0)) {
      lower = ELIDED.matcher(PRIMED.matcher(lower).replaceAll("l prime ")).replaceAll("");
    }
    return spaced(
        lower
            .replace("+", " plus ")
            .replace("%", " percent ")
            .replace("δ", " delta ")
            .replace("∆", " delta "));
  }

  /** The runs of letters and the runs of digits, between single spaces. */
  private static String spaced(String text) {
    StringBuilder words = new StringBuilder();
    int before = ' ';
    for (int i = 0; i < text.length(); i = text.offsetByCodePoints(i, 1)) {
      int each = text.codePointAt(i);
      boolean digit = each >= '0' && each <= '9';
      if (digit || Character.isLetter(each)) {
        boolean continues = digit ? before >= '0' && before <= '9' : Character.isLetter(before);
        words.append(continues || words.isEmpty() ? "" : " ").appendCodePoint(each);
      }
      before = each;
    }
    return words.toString();
  }

  public String text() {
    return text;
  }

  public String plain() {
    return plain;
  }

  public boolean isEmpty() {
    return plain.isEmpty();
  }

  /** Whether it holds any of these terms. */
  public boolean has(Term... any) {
    if (isEmpty()) {
      return false;
    }
    for (Term term : any) {
      if (terms.computeIfAbsent(term, key -> key.words().matcher(plain).find())) {
        return true;
      }
    }
    return false;
  }

  /** What is left without these terms, taken out in this order, and without filler words. */
  public String without(Term... some) {
    if (isEmpty()) {
      return plain;
    }
    String rest = plain;
    for (Term term : some) {
      rest = has(term) ? term.words().matcher(rest).replaceAll("") : rest;
    }
    return SPACES.matcher(Term.FILLER.words().matcher(rest).replaceAll("")).replaceAll(" ").strip();
  }

  /** Its words that are no term, no side, and no code such as "CT" or "RX360". */
  public Set<String> unknownWords() {
    if (unknownWords == null) {
      String words = plain(CODE.matcher(text).replaceAll(" "));
      char[] rest = words.toCharArray();
      for (Term term : Term.VOCABULARY) {
        term.words()
            .matcher(words)
            .results()
            .forEach(found -> Arrays.fill(rest, found.start(), found.end(), ' '));
      }
      unknownWords =
          Arrays.stream(new String(rest).split(" "))
              .filter(word -> !NO_WORD.matcher(word).matches())
              .collect(Collectors.toSet());
    }
    return unknownWords;
  }

  /** Whether the whole of it is one of a term's words. */
  public boolean isExactly(Term term) {
    return term.words().matcher(plain).matches();
  }

  /** Whether it holds the first term, and otherwise only the others and filler words. */
  public boolean is(Term... terms) {
    return has(terms[0]) && without(terms).isEmpty();
  }

  /** Whether it says that a column holds luminances. */
  public boolean namesLuminance() {
    return has(Term.LUMINANCE, Term.UNIT, Term.MEASURED);
  }

  /** Whether it tells one display, or one occasion, from another. */
  public boolean namesDisplay() {
    return has(Term.DISPLAY, Term.OCCASION)
        || (has(Term.LEFT) != has(Term.RIGHT) && !has(Term.LUMINANCE));
  }

  /** As a header: whether its luminances hold the room light. */
  public boolean includesRoomLight() {
    if (isEmpty() || has(Term.EXCLUDED)) {
      return false;
    }
    return has(Term.PRIME, Term.TELESCOPIC)
        || (has(Term.AMBIENT) && (has(Term.INCLUDED) || !AMOUNT.matcher(plain).find()))
        || TOTAL.matcher(plain).find();
  }
}
