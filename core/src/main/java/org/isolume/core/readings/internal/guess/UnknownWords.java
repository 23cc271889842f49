package org.isolume.core.readings.internal.guess;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isolume.core.readings.internal.form.FieldRole;
import org.isolume.core.readings.internal.form.LayoutField;
import org.isolume.core.readings.internal.grid.SheetCell;
import org.isolume.core.readings.internal.notation.Numbers;
import org.isolume.core.readings.internal.notation.Phrase;
import org.isolume.core.readings.internal.notation.SheetDates;
import org.isolume.core.readings.internal.notation.Term;

/**
 * Tells whether words outside a header could say that the readings hold the room light. They could,
 * unless they are known terms, a proper name, or English on another subject.
 */
final class UnknownWords {
  private static final Pattern PERSON =
      Pattern.compile("\\p{Lu}[\\p{Ll}.]+( \\p{Lu}[\\p{Ll}.]+){1,2}");
  private static final Pattern CAPITALISED = Pattern.compile("\\p{Lu}\\p{L}*");
  private static final int LONG_WORD = 8;

  private UnknownWords() {}

  /** The first such cell of a file, once everything else has been accounted for. */
  static Optional<SheetCell> firstAboutLight(GuessState found) {
    Stream<SheetCell> labelled =
        found.fields.stream()
            .map(GuessState.Owned::item)
            .filter(field -> field.cells().size() == 1)
            .flatMap(
                field ->
                    field.cells().in(found.sheets).stream()
                        .filter(cell -> mayIncludeLight(field, cell)));
    Stream<SheetCell> alone =
        found.sheets.stream()
            .flatMap(sheet -> sheet.filled().stream())
            .filter(cell -> found.isFreeText(cell) && mayIncludeLight(cell.phrase()));
    return Stream.concat(labelled, alone).findFirst();
  }

  private static boolean mayIncludeLight(LayoutField field, SheetCell cell) {
    if (field.role() == FieldRole.METER) {
      // A meter's model has capitals or short words, and may be followed by its method.
      return mayIncludeLight(cell.phrase())
          && unknown(cell.phrase()).stream()
              .anyMatch(
                  word -> word.length() >= LONG_WORD && !capitalised(cell.phrase()).contains(word));
    }
    if (field.role().isLight()) {
      Phrase all = new Phrase(field.label() + " " + (cell.isText() ? cell.text() : ""));
      return all.has(Term.ENGLISH)
          ? new Phrase(String.join(" ", unknown(all))).has(Term.ABOUT_LIGHT) && !all.has(Term.DARK)
          : !unknown(all).isEmpty();
    }
    String value = field.valueIn(cell);
    if (field.role() != FieldRole.OTHER
        || value.isEmpty()
        || Numbers.isNumber(value)
        || SheetDates.isDate(value)
        || value.matches("(?i)pass(ed)?|fail(ed)?|n/a|[-_. ]+")) {
      return false;
    }
    Phrase label = new Phrase(field.label());
    if (label.isEmpty() || label.has(Term.ANY_SUBJECT)) {
      return mayIncludeLight(new Phrase(value));
    }
    Phrase both = new Phrase(field.label() + ": " + value);
    boolean otherSubject =
        (unknown(label).isEmpty() && !label.has(Term.LUMINANCE, Term.MEASURED, Term.AMBIENT))
            || label.has(Term.ENGLISH, Term.VISUAL, Term.INVENTORY);
    return otherSubject
        ? isAboutLight(both)
        : mayIncludeLight(label)
            || (both.has(Term.ENGLISH) ? isAboutLight(both) : !unknown(both).isEmpty());
  }

  private static boolean mayIncludeLight(Phrase text) {
    List<String> unknown = unknown(text);
    return !unknown.isEmpty()
        && (text.has(Term.ENGLISH) ? isAboutLight(text) : !isProperName(text, unknown));
  }

  /** For a title that was taken as a display's name, in which one unknown word is usual. */
  static boolean isMoreThanName(Phrase title) {
    return unknown(title).size() > 1 && mayIncludeLight(title);
  }

  private static List<String> unknown(Phrase text) {
    return text.unknownWords().stream()
        .filter(
            word ->
                Stream.of(Term.HARMLESS, Term.ANY_SUBJECT)
                    .noneMatch(term -> term.words().matcher(word).matches()))
        .toList();
  }

  private static boolean isAboutLight(Phrase text) {
    return (text.has(Term.ABOUT_LIGHT) || (text.has(Term.AMBIENT) && text.has(Term.MEASURED)))
        && !text.has(Term.NOT_LIGHT, Term.DARK);
  }

  /** Such as "St Mary's Hospital". Capitals alone do not show it, as titles have them too. */
  private static boolean isProperName(Phrase text, List<String> unknown) {
    return (text.has(Term.SITE, Term.EQUIPMENT, Term.TESTER, Term.TITLE)
            || text.plain().matches("(dr|prof|mrs?|ms) .*")
            || PERSON.matcher(text.text()).matches())
        && !text.has(Term.AMBIENT, Term.INCLUDED)
        && capitalised(text).containsAll(unknown);
  }

  private static List<String> capitalised(Phrase text) {
    return CAPITALISED
        .matcher(text.text())
        .results()
        .map(word -> Phrase.plain(word.group()))
        .toList();
  }
}
