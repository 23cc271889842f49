package org.isolume.core.readings.internal.notation;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A kind of word in headers and labels. The words themselves are in {@code words.txt}. */
public enum Term {
  LEVEL,
  PATTERN,
  POSITION,
  LUMINANCE,
  UNIT,
  MEASURED,
  TARGET,
  LIMIT,
  DERIVED,
  MEAN,
  SUM,
  REPEAT,
  ORDINAL,
  DISPLAY,
  OCCASION,
  BASELINE,
  AMBIENT,
  LUX,
  REFLECTION,
  /** Words that turn a mention of the room into something other than its light. */
  NOT_LIGHT,
  /** Numbers that a form records about the equipment, and that are no amount of light. */
  INVENTORY,
  /** Makers, and the places where displays stand. */
  EQUIPMENT,
  INCLUDED,
  EXCLUDED,
  CORRECTED,
  PRIME,
  TELESCOPIC,
  CONTACT,
  UNIFORMITY,
  BLACK,
  WHITE,
  NAME,
  SERIAL,
  MODEL,
  SITE,
  ROOM,
  WORKSTATION,
  USE,
  TESTER,
  METER,
  DATE,
  RESULT,
  VISUAL,
  /** Words that mark a heading of the whole sheet, and not a display's name. */
  TITLE,
  FILLER,
  LEFT,
  RIGHT,
  CENTER,
  TOP,
  BOTTOM,
  SPOT_FILLER,
  YES,
  DONE,
  OTHER_DATE,
  ENGLISH,
  ABOUT_LIGHT,
  DARK,
  ANY_SUBJECT,
  HARMLESS,
  NO,
  BOX,
  EARLIER,
  LATER,
  STATES_INCLUSION,
  ROOM_LIGHTING,
  INSTRUCTION,
  HELP_SHEET,
  LAMB_SYMBOL,
  IN_CANDELAS,
  UNITS_ONLY,
  CALIBRATION,
  TIME,
  ELAPSED;

  /** The terms whose words count as understood. */
  static final List<Term> VOCABULARY = List.copyOf(EnumSet.range(LEVEL, RIGHT));

  private static final Map<String, String> WORDS = load();

  private static final AtomicReferenceArray<@Nullable Pattern> PATTERNS =
      new AtomicReferenceArray<>(values().length);

  /** Matches its words in plain text: whole words in Latin letters, any part in other scripts. */
  public Pattern words() {
    Pattern compiled = PATTERNS.get(ordinal());
    if (compiled == null) {
      compiled = Phrase.anyOf(Objects.requireNonNull(WORDS.get(name()), name()));
      PATTERNS.set(ordinal(), compiled);
    }
    return compiled;
  }

  /** Plain text without its words. */
  public String removeFrom(String plain) {
    return words().matcher(plain).replaceAll("");
  }

  private static Map<String, String> load() {
    try (InputStream in = Objects.requireNonNull(Term.class.getResourceAsStream("words.txt"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .replaceAll("\\R +", "")
          .lines()
          .filter(line -> !line.isEmpty() && !line.startsWith("#"))
          .map(line -> line.split(" = ", 2))
          .collect(Collectors.toMap(entry -> entry[0], entry -> entry[1]));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
