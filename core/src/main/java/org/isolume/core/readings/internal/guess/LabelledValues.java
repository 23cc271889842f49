package org.isolume.core.readings.internal.guess;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.readings.internal.form.FieldRole;
import org.isolume.core.readings.internal.form.LayoutField;
import org.isolume.core.readings.internal.grid.CellArea;
import org.isolume.core.readings.internal.grid.CellGrid;
import org.isolume.core.readings.internal.grid.SheetCell;
import org.isolume.core.readings.internal.notation.LuminanceUnit;
import org.isolume.core.readings.internal.notation.Numbers;
import org.isolume.core.readings.internal.notation.Phrase;
import org.isolume.core.readings.internal.notation.Sentences;
import org.isolume.core.readings.internal.notation.SheetDates;
import org.isolume.core.readings.internal.notation.Term;
import org.isolume.core.readings.internal.reader.StrictReader;

/**
 * Finds the values outside the tables: beside or under a label, after a colon, or in a sentence.
 */
final class LabelledValues {
  /** The label of words that have none of their own. */
  static final String NOTE = "Note";

  /** The label of a sheet's own verdict on a figure, where only an adverse one counts. */
  static final String STATUS = "Status";

  private static final int MAX_DISTANCE = 8;
  private static final int MAX_NOTE = 40;
  private static final int MAX_SENTENCE = 200;
  private static final Pattern COMMENT_MARK = Pattern.compile("^(#|//)\\s*|\\s*:$");
  private static final Pattern BY = Pattern.compile(",? +by +(?=\\S)");

  /** A field that has yet to be given to its displays. */
  record Unowned(LayoutField field, SheetCell cell, List<String> names) {}

  final List<Unowned> unowned = new ArrayList<>();

  private final GuessState found;

  LabelledValues(GuessState found) {
    this.found = found;
  }

  static boolean speaksOfLight(Phrase text) {
    return text.has(Term.AMBIENT, Term.LUX, Term.TELESCOPIC)
        || (text.has(Term.REFLECTION) && text.text().matches(".*0[.,]0.*"));
  }

  static boolean isAnswer(SheetCell cell) {
    return cell.isText() && (cell.phrase().isEmpty() || cell.phrase().isExactly(Term.BOX));
  }

  /** Adds a value whose displays are known. */
  void add(FieldRole role, Phrase label, SheetCell cell, List<FoundDisplay> owners) {
    found.add(field(role, label, cell, ""), owners);
  }

  /** Adds the amounts of room light in a header, and returns whether it has any. */
  boolean amountsIn(SheetCell header, List<FoundDisplay> owners) {
    List<LayoutField> amounts =
        inSentence(header).stream().filter(field -> field.role().isLight()).toList();
    amounts.forEach(field -> found.add(field, owners));
    return !amounts.isEmpty();
  }

  /** Adds a value whose displays are still to be found. */
  void add(LayoutField field, SheetCell cell, SheetCell label) {
    CellGrid sheet = found.sheets.get(cell.sheet());
    SheetCell key = sheet.from(label, 0, -1);
    List<String> names =
        Stream.of(
                field.role().isLight() && field.prefix().isEmpty() ? label.text() : "",
                key.isText() && !label.equals(cell) ? key.text() : "")
            .filter(name -> !name.isEmpty())
            .toList();
    unowned.add(new Unowned(field, cell, names));
    found.claim(cell);
    found.claim(label);
  }

  /** The role that a label and its value give together. "Ambient included: yes" is no amount. */
  private static LayoutField field(
      FieldRole labelled, Phrase label, SheetCell cell, String prefix) {
    LayoutField field =
        LayoutField.of(
                labelled, CellArea.of(cell), COMMENT_MARK.matcher(label.text()).replaceAll(""))
            .withText("", prefix);
    String value = field.valueIn(cell);
    Phrase answer = prefix.isEmpty() ? cell.phrase() : new Phrase(value);
    boolean light = labelled == FieldRole.REFLECTED_LUMINANCE;
    boolean amount = Sentences.amounts(value).find();
    boolean statement =
        light
            ? !amount
                && (label.has(Term.INCLUDED, Term.EXCLUDED)
                    || answer.has(Term.INCLUDED, Term.EXCLUDED))
            : labelled == FieldRole.OTHER
                && (answer.has(Term.TELESCOPIC, Term.CONTACT) || label.has(Term.TELESCOPIC));
    if (statement && Sentences.includeRoomLight(label, answer).isPresent()) {
      return field.as(FieldRole.ROOM_LIGHT_INCLUDED);
    }
    boolean inLux = value.matches("(?i).*\\d ?(lux|lx)\\b.*");
    if (labelled == FieldRole.OTHER
        && inLux
        && Character.isDigit(value.charAt(0))
        && !label.has(Term.LIMIT, Term.TARGET)) {
      return field.as(FieldRole.ILLUMINANCE);
    }
    if (light && !amount && cell.isText() && !cell.isNothing() && !value.matches("[#=].*")) {
      return field.as(FieldRole.OTHER);
    }
    if (light) {
      boolean inCandelas =
          label.has(Term.UNIT)
              || LuminanceUnit.namedIn(value) != null
              || (label.has(Term.IN_CANDELAS) && !label.has(Term.LUX));
      boolean lux =
          inLux
              || (!inCandelas
                  && (label.has(Term.LUX) || Numbers.roughly(value) >= StrictReader.SURELY_LUX));
      return lux
          ? field.as(FieldRole.ILLUMINANCE)
          : field.withUnit(LuminanceUnit.symbolIn(label.text()));
    }
    boolean noDate =
        labelled == FieldRole.DATE && label.plain().equals("data") && !SheetDates.isDate(value);
    return noDate
        ? field.as(FieldRole.OTHER)
        : field.withUnit(labelled.isEnd() ? LuminanceUnit.symbolIn(label.text()) : "");
  }

  /** The values with known labels, and what sentences say about the room light and the date. */
  void known(CellGrid sheet) {
    int before = unowned.size();
    for (SheetCell cell : sheet.filled()) {
      if (!found.isFreeText(cell)) {
        continue;
      }
      FieldRole role = found.label(cell).role();
      boolean valueFollows =
          found.isFreeNumber(right(sheet, cell)) && !cell.text().matches(".*[:=] ?\\d+");
      if (!(role.isLight() && valueFollows) && Sentences.LABELLED.matcher(cell.text()).matches()) {
        inline(sheet, cell);
      } else if (role != FieldRole.OTHER
          && (valueFollows || !role.isLight() || !Sentences.amounts(cell.text()).find())) {
        valueOf(sheet, cell, role).ifPresent(value -> addLabelled(sheet, cell, value));
      }
      if (found.isFree(cell)) {
        inSentence(cell).forEach(field -> add(field, cell, cell));
      }
    }
    if (unowned.subList(before, unowned.size()).stream()
        .noneMatch(each -> each.field().role() == FieldRole.DATE)) {
      sheet.filled().stream()
          .filter(found::isFreeText)
          .forEach(cell -> dateInSentence(sheet, cell));
    }
  }

  private void inline(CellGrid sheet, SheetCell cell) {
    String text = cell.text();
    int from = 0;
    for (String clause :
        text.chars().filter(c -> c == ':' || c == '=').count() > 1
            ? Sentences.CLAUSE_BREAK.split(text, 20)
            : new String[] {text}) {
      from = text.indexOf(clause, from);
      Matcher pair = Sentences.LABELLED.matcher(clause);
      if (pair.matches()) {
        Phrase label = new Phrase(pair.group(1).strip());
        LayoutField field =
            field(roleOf(sheet, cell, label), label, cell, text.substring(0, from + pair.start(2)));
        if (field.role() != FieldRole.OTHER) {
          add(field, cell, cell);
        }
        SheetCell next = sheet.from(cell, 0, 1);
        // "Lamb: 0,25" in a file with commas between its cells.
        if (field.role().isLight()
            && found.isFree(next)
            && next.text().matches("\\d+\\b.*")
            && pair.group(2).matches("\\d+")) {
          add(field(field.role(), label, next, ""), next, cell);
        }
      }
    }
    if (found.isClaimed(cell)) {
      statementsIn(cell, cell);
    }
  }

  /**
   * A serial number or a model that follows the meter's name, or stands under its heading, is the
   * meter's.
   */
  private FieldRole roleOf(CellGrid sheet, SheetCell cell, Phrase label) {
    FieldRole role = found.label(label).role();
    boolean calibrated =
        role == FieldRole.OTHER
            && label.is(Term.DATE, Term.CALIBRATION)
            && label.has(Term.CALIBRATION);
    if (!(role == FieldRole.SERIAL || role == FieldRole.MODEL || calibrated)
        || label.has(Term.DISPLAY)) {
      return role;
    }
    Predicate<SheetCell> meter =
        other ->
            other.isText() && other.phrase().has(Term.METER) && other.text().length() < MAX_NOTE;
    boolean follows =
        role != FieldRole.MODEL
            && (meter.test(sheet.from(cell, -1, 0))
                || IntStream.rangeClosed(1, 3)
                    .anyMatch(left -> meter.test(sheet.from(cell, 0, -left))));
    boolean headed =
        IntStream.rangeClosed(1, 4)
            .mapToObj(up -> sheet.from(cell, -up, 0))
            .takeWhile(other -> other.isText() && !other.phrase().has(Term.DISPLAY))
            .anyMatch(
                other ->
                    meter.test(other)
                        && sheet.from(other, 0, 1).isEmpty()
                        && !Sentences.LABELLED.matcher(other.text()).matches());
    if (!follows && !headed) {
      return role;
    }
    return calibrated
        ? FieldRole.METER_CALIBRATION_DATE
        : role == FieldRole.MODEL ? FieldRole.METER : FieldRole.METER_SERIAL;
  }

  /** Where a known label has its value: right of it, or else left of it or under it. */
  private Optional<SheetCell> valueOf(CellGrid sheet, SheetCell label, FieldRole role) {
    boolean amount = !role.isDetail();
    SheetCell right = right(sheet, label);
    right = amount && isUnit(right) ? right(sheet, right) : right;
    SheetCell under = sheet.from(label, amount && isUnit(sheet.from(label, 1, 0)) ? 2 : 1, 0);
    SheetCell before = sheet.from(label, 0, -1);
    // Where values precede their labels, what follows a gap is the next block's.
    boolean precedes =
        role.isLight()
            && found.isFreeNumber(before)
            && !sheet.from(label, 0, -2).isText()
            && (!right.isNumber() || right.column() > label.column() + 1)
            && (before.number() % 1 != 0 || right.isEmpty());
    boolean wordsForAmount =
        amount
            && right.isText()
            && !Sentences.amounts(right.text()).find()
            && found.isFreeNumber(under);
    if (precedes) {
      return Optional.of(before);
    }
    if (isValue(sheet, right, role) && !wordsForAmount) {
      return Optional.of(right);
    }
    boolean labelsAnother =
        under.isText()
            && found.isFree(sheet.from(under, 0, 1))
            && sheet.from(label, 0, 1).isEmpty();
    RowLabel beside =
        found.isFree(sheet.from(under, 0, -1))
            ? found.label(sheet.from(under, 0, -1))
            : RowLabel.NONE;
    if (isValue(sheet, under, role)
        && !labelsAnother
        && !beside.role().isLight()
        && !(under.isText() && label.text().endsWith(":"))) {
      return Optional.of(under);
    }
    // A form's empty cell is still the value's place.
    boolean statement =
        role.isLight() && Sentences.includeRoomLight(new Phrase(""), label.phrase()).isPresent();
    return sheet.from(label, 0, 1).isEmpty()
            && !statement
            && (role.isLight() || role == FieldRole.USE || label.text().endsWith(":"))
            && label.text().length() < MAX_NOTE
            && !label.phrase().has(Term.INSTRUCTION, Term.INCLUDED, Term.TELESCOPIC)
        ? Optional.of(sheet.from(label, 0, 1))
        : Optional.empty();
  }

  private boolean isValue(CellGrid sheet, SheetCell cell, FieldRole of) {
    FieldRole own = found.label(cell).role();
    boolean worded =
        cell.text().matches("[<>~≤≥]? ?\\d.*")
            || (own == FieldRole.METER && of == FieldRole.METER)
            || (own.isLight() && cell.phrase().has(Term.INCLUDED, Term.EXCLUDED))
            || (own.isDetail()
                && of.isDetail()
                && own != of
                && sheet.from(cell, 0, 1).isEmpty()
                && sheet.from(cell, 1, 0).isEmpty())
            || (own == of && of == FieldRole.ROOM);
    return found.isFree(cell) && !cell.text().endsWith(":") && (own == FieldRole.OTHER || worded);
  }

  /** Adds a label's value with the unit that stands beside or under either of them. */
  void addLabelled(CellGrid sheet, SheetCell label, SheetCell value) {
    FieldRole role = roleOf(sheet, label, label.phrase());
    List<SheetCell> units =
        role.isDetail()
            ? List.of()
            : Stream.of(
                    sheet.from(value, 0, -1),
                    value.row() > label.row() ? sheet.from(value, -1, 0) : sheet.from(value, 0, 1))
                .filter(cell -> !cell.equals(label) && isUnit(cell))
                .toList();
    units.forEach(found::claim);
    Phrase words =
        units.isEmpty()
            ? label.phrase()
            : new Phrase(
                COMMENT_MARK.matcher(label.text()).replaceAll("")
                    + " ("
                    + units.get(0).text()
                    + ")");
    LayoutField field =
        field(
            role == FieldRole.OTHER && !units.isEmpty() ? found.label(words).role() : role,
            words,
            value,
            "");
    add(field, value, label);
    if (field.role().isLight() || role == FieldRole.METER) {
      statementsIn(value, label);
    }
    if (!field.role().isLight() || value.row() != label.row()) {
      return;
    }
    if (label.phrase().has(Term.STATES_INCLUSION)) {
      statementsIn(label, label);
    }
    // Further numbers may be those of other displays, or the end of one cut at its decimal comma.
    SheetCell more = sheet.from(value, 0, units.isEmpty() ? 1 : 2);
    for (;
        value.column() > label.column()
            && units.isEmpty()
            && found.isFreeNumber(more)
            && !AnswerTables.isCriterion(found, more);
        more = sheet.from(more, 0, 1)) {
      add(field(role, words, more, ""), more, label);
    }
    if (found.isFreeText(more)
        && more.phrase().has(Term.STATES_INCLUSION)
        && !found.label(more).role().isLight()) {
      add(
          LayoutField.of(FieldRole.ROOM_LIGHT_INCLUDED, CellArea.of(more), label.text()),
          more,
          label);
    }
  }

  private void statementsIn(SheetCell cell, SheetCell label) {
    inSentence(cell).stream()
        .filter(
            field ->
                field.role() == FieldRole.ROOM_LIGHT_INCLUDED
                    && cell.phrase().has(Term.TELESCOPIC, Term.STATES_INCLUSION))
        .forEach(field -> add(field, cell, label));
  }

  /** What the clauses of a sentence or a header say about the room light. */
  private List<LayoutField> inSentence(SheetCell cell) {
    List<LayoutField> fields = new ArrayList<>();
    int from = 0;
    for (String clause :
        speaksOfLight(cell.phrase())
            ? Sentences.CLAUSE_BREAK.split(cell.text(), 20)
            : new String[0]) {
      from = cell.text().indexOf(clause, from);
      Phrase words = new Phrase(clause);
      if (!speaksOfLight(words)
          || words.has(Term.INSTRUCTION)
          || (words.has(Term.NOT_LIGHT, Term.LIMIT) && !words.has(Term.TELESCOPIC))) {
        continue;
      }
      // The words before the mention may name the column or the display, with numbers of their own.
      int mention =
          clause.length()
              - clause
                  .replaceFirst("(?i)^.*?(?=l_? ?amb|ambi|room|\\b\\d[\\d.,]* ?(lux|lx|cd))", "")
                  .length();
      Matcher amount = Sentences.amounts(clause);
      if (amount.find(mention) && words.has(Term.AMBIENT, Term.LUX, Term.REFLECTION)) {
        int start =
            from + clause.substring(0, amount.start()).replaceFirst("[-<>≤≥] ?$", "").length();
        fields.add(
            field(
                words.has(Term.REFLECTION) && !words.has(Term.AMBIENT)
                    ? FieldRole.REFLECTION
                    : FieldRole.REFLECTED_LUMINANCE,
                words,
                cell,
                cell.text().substring(0, start)));
      }
      boolean clear = Sentences.includeRoomLight(new Phrase(""), words).isPresent();
      if (!words.has(Term.PRIME)
          && (clear
              || (words.has(Term.AMBIENT)
                  && words.has(Term.INCLUDED)
                  && !words.has(Term.ROOM_LIGHTING)))) {
        fields.add(
            LayoutField.of(FieldRole.ROOM_LIGHT_INCLUDED, CellArea.of(cell), "")
                .withText("", cell.text().substring(0, from)));
      }
    }
    return fields;
  }

  /**
   * A date alone, or after words such as "Measured" or "Annual QA", but not a due date or the like.
   */
  private void dateInSentence(CellGrid sheet, SheetCell cell) {
    Matcher date = SheetDates.WITHIN_TEXT.matcher(cell.text());
    if (cell.text().length() > MAX_SENTENCE || !date.find()) {
      return;
    }
    String words = cell.text().substring(0, date.start());
    SheetCell label =
        words.isBlank() && sheet.from(cell, 0, -1).isText() ? sheet.from(cell, 0, -1) : cell;
    Phrase said = label.equals(cell) ? new Phrase(words) : label.phrase();
    if ((said.isEmpty() || said.has(Term.MEASURED, Term.TITLE, Term.DATE, Term.DONE))
        && !said.has(Term.OTHER_DATE)) {
      add(
          LayoutField.of(FieldRole.DATE, CellArea.of(cell), said.text()).withText("", words),
          cell,
          label);
      Matcher by = BY.matcher(cell.text()).region(date.end(), cell.text().length());
      if (by.lookingAt()) {
        add(
            LayoutField.of(FieldRole.TESTER, CellArea.of(cell), "")
                .withText("", cell.text().substring(0, by.end())),
            cell,
            label);
      }
    }
  }

  private boolean isUnit(SheetCell cell) {
    return cell.isText()
        && (cell.text().equals("%")
            || (cell.phrase().isExactly(Term.UNITS_ONLY)
                && !Sentences.amounts(cell.text()).find()));
  }

  private static SheetCell right(CellGrid sheet, SheetCell cell) {
    int step = 1;
    while (sheet.from(cell, 0, step).isEmpty() && step < MAX_DISTANCE) {
      step++;
    }
    return sheet.from(cell, 0, step);
  }

  /** The values whose labels are not known, and the words that follow a value. */
  void others(CellGrid sheet) {
    for (SheetCell cell : sheet.filled()) {
      if (!found.isFreeText(cell) || (cell.isNothing() && !isAnswer(cell))) {
        continue;
      }
      Matcher pair = Sentences.LABELLED.matcher(cell.text());
      SheetCell value = right(sheet, cell);
      SheetCell under = sheet.from(cell, 1, 0);
      boolean follows =
          IntStream.rangeClosed(1, 3).anyMatch(left -> found.isClaimed(sheet.from(cell, 0, -left)));
      if (pair.matches() && !SheetDates.isDate(cell.text())) {
        add(
            field(
                FieldRole.OTHER,
                new Phrase(pair.group(1)),
                cell,
                cell.text().substring(0, pair.start(2))),
            cell,
            cell);
      } else if (found.isFree(value)
          && !value.text().endsWith(":")
          && !cell.isComment()
          && !(follows && (isAnswer(cell) || !Character.isLetter(cell.text().charAt(0))))) {
        addLabelled(sheet, cell, value);
      } else if (found.isFreeNumber(under)
          && !found.isFreeText(sheet.from(under, 0, -1))
          && !found.isFreeNumber(sheet.from(under, 1, 0))) {
        addLabelled(sheet, cell, under);
      } else if (cell.text().length() <= MAX_NOTE
          && !cell.text().endsWith(":")
          && (follows || cell.phrase().plain().matches("fail(ed)?|not ok|nok|ng"))) {
        add(LayoutField.of(FieldRole.OTHER, CellArea.of(cell), NOTE), cell, cell);
      }
    }
  }
}
