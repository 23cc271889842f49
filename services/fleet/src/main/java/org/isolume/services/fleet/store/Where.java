package org.isolume.services.fleet.store;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.isolume.core.BadInputException;

/** A query's conditions, gathered with their values. */
public final class Where {
  private static final int MAX_WORDS = 12;

  private final List<String> conditions = new ArrayList<>(List.of("true"));
  private final List<Object> values = new ArrayList<>();

  public Where and(String condition, Object... itsValues) {
    conditions.add(condition);
    values.addAll(List.of(itsValues));
    return this;
  }

  public Where andIf(boolean wanted, String condition, Object... itsValues) {
    return wanted ? and(condition, itsValues) : this;
  }

  /** A filter that an empty value leaves out. */
  public Where equalIfGiven(String column, String value) {
    return andIf(!value.isEmpty(), column + " = ?", value);
  }

  /** Every word must occur in a column of lower-case text. */
  public Where containsWords(String column, String query) {
    List<String> words =
        Pattern.compile("\\s+")
            .splitAsStream(query.strip().toLowerCase(Locale.ROOT))
            .filter(word -> !word.isEmpty())
            .toList();
    if (words.size() > MAX_WORDS) {
      throw new BadInputException("A search has at most " + MAX_WORDS + " words.");
    }
    words.forEach(word -> and("position(? in " + column + ") > 0", word));
    return this;
  }

  public String clause() {
    return " where " + String.join(" and ", conditions);
  }

  public Object[] values() {
    return values.toArray();
  }
}
