package org.isolume.core.readings.internal.guess;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.isolume.core.readings.internal.form.FieldRole;
import org.isolume.core.readings.internal.form.LayoutField;
import org.isolume.core.readings.internal.grid.CellArea;
import org.isolume.core.readings.internal.grid.CellGrid;
import org.isolume.core.readings.internal.grid.SheetCell;
import org.isolume.core.readings.internal.notation.Term;

/**
 * Reads the small tables beside the readings: of tests and their results, and of displays and their
 * values.
 */
final class AnswerTables {
  private static final int MAX_COLUMNS = 12;
  private static final int MAX_ROWS = 400;
  private static final Pattern TICK = Pattern.compile("[xX×✓✔√☑☒]");

  private final GuessState found;
  private final LabelledValues values;

  AnswerTables(GuessState found, LabelledValues values) {
    this.found = found;
    this.values = values;
  }

  /** Whether a cell stands under a header such as "Tolerance" or "Reference". */
  static boolean isCriterion(GuessState found, SheetCell cell) {
    CellGrid sheet = found.sheets.get(cell.sheet());
    return IntStream.rangeClosed(1, 60)
        .takeWhile(up -> !sheet.isBlank(cell.row() - up))
        .mapToObj(up -> sheet.from(cell, -up, 0))
        .filter(found.headers::contains)
        .findFirst()
        .filter(AnswerTables::isCriterion)
        .isPresent();
  }

  private static boolean isCriterion(SheetCell heading) {
    return heading.phrase().has(Term.LIMIT, Term.TARGET, Term.BASELINE, Term.EARLIER)
        && !heading.phrase().has(Term.RESULT, Term.MEASURED)
        && !heading.phrase().has(Term.DISPLAY);
  }

  /** Tables whose columns, or rows, are headed with the names of two or more displays. */
  void ofDisplays(CellGrid view, Blocks blocks) {
    for (int row = 0; row < view.height() && found.displays.size() > 1; row++) {
      Map<SheetCell, List<FoundDisplay>> heads = new LinkedHashMap<>();
      view.across(row).stream()
          .filter(
              cell ->
                  (found.isFree(cell) || (cell.isText() && !found.headers.contains(cell)))
                      && (cell.isText() || cell.text().length() > 4)
                      && !blocks.called(cell.text()).isEmpty())
          .forEach(cell -> heads.put(cell, blocks.ownersOf(cell, List.of(cell.text()), true)));
      if (heads.size() < 2
          || Set.copyOf(heads.values()).size() < heads.size()
          || heads.keySet().stream().anyMatch(found::isClaimed)) {
        continue;
      }
      SheetCell first = heads.keySet().iterator().next();
      int labels = view.wordsBefore(view.from(first, 1, 0)).map(view::column).orElse(-1);
      for (int under = row + 1;
          under < row + MAX_ROWS && view.at(under, labels).isText();
          under++) {
        SheetCell label = view.at(under, labels);
        if (found.isFree(label)) {
          int at = under;
          heads.forEach(
              (head, owners) ->
                  values.add(
                      found.label(label).role(),
                      label.phrase(),
                      view.at(at, view.column(head)),
                      owners));
          found.claim(label);
          heads.keySet().forEach(found::claim);
          found.claim(view.at(row, labels));
        }
      }
    }
  }

  /** Tables with a test in each row, under a header with a column of results or boxes to tick. */
  void ofTests(CellGrid sheet) {
    for (SheetCell first : sheet.filled()) {
      SheetCell corner = sheet.from(first, 0, -1);
      if (isHeading(first)
          && sheet.from(first, 1, -1).isText()
          && !isHeading(sheet.from(first, 0, -2))
          && !found.label(corner).role().isDetail()
          && !corner.text().endsWith(":")) {
        List<SheetCell> header =
            IntStream.range(0, MAX_COLUMNS)
                .mapToObj(step -> sheet.from(first, 0, step))
                .takeWhile(this::isHeading)
                .toList();
        if (headsAnswers(sheet, header)) {
          read(sheet, corner, header);
        }
      }
    }
  }

  private boolean isHeading(SheetCell cell) {
    return cell.isText() && (found.isFree(cell) || found.headers.contains(cell));
  }

  private boolean headsAnswers(CellGrid sheet, List<SheetCell> header) {
    boolean boxes =
        header.stream().filter(AnswerTables::isBox).count() > 1
            && header.stream().anyMatch(cell -> isBox(cell) && isTick(sheet.from(cell, 1, 0)));
    // Words over a row of a label and its figure head a summary, in any language.
    boolean summary =
        sheet.from(header.get(0), 1, 0).isNumber()
            && header.stream()
                .noneMatch(
                    cell ->
                        LabelledValues.isAnswer(cell)
                            || found.label(cell).isKnown()
                            || found.headers.contains(cell))
            && sheet.from(header.get(0), 0, -1).isText()
            && !sheet.from(header.get(0), -1, 0).isText();
    boolean results =
        header.stream().anyMatch(cell -> cell.phrase().is(Term.RESULT))
            && header.stream().noneMatch(LabelledValues::isAnswer);
    return boxes
        || (header.size() > 1 && summary)
        || (results && !found.label(sheet.from(header.get(0), 0, -1)).isKnown());
  }

  private static boolean isBox(SheetCell heading) {
    return heading.phrase().isExactly(Term.BOX);
  }

  private static boolean isTick(SheetCell cell) {
    return TICK.matcher(cell.text()).matches();
  }

  private void read(CellGrid sheet, SheetCell corner, List<SheetCell> header) {
    // A heading such as "Visual checks" says what each of its questions is.
    String kind = corner.phrase().has(Term.VISUAL) ? corner.text() + ": " : "";
    found.headers.addAll(header);
    header.forEach(found::claim);
    found.claim(corner);
    for (int down = 1; down < MAX_ROWS; down++) {
      int next = down + 1;
      // Ticks mean nothing without their header, so they keep it across a blank row.
      boolean ticksFollow =
          header.stream()
              .anyMatch(heading -> isBox(heading) && isTick(sheet.from(heading, next, 0)));
      SheetCell question = sheet.from(corner, down, 0);
      if (!question.isText() && !ticksFollow) {
        return;
      }
      if (found.isFreeText(question)) {
        readRow(sheet, question, header, kind);
      }
    }
  }

  private void readRow(CellGrid sheet, SheetCell question, List<SheetCell> header, String kind) {
    boolean figure = false;
    boolean answered = false;
    for (SheetCell heading : header) {
      SheetCell cell = sheet.at(question.row(), heading.column());
      LayoutField field =
          LayoutField.of(FieldRole.OTHER, CellArea.of(cell), kind + question.text());
      if (found.isClaimed(cell) || cell.phrase().isExactly(Term.UNITS_ONLY)) {
        continue;
      }
      if (isBox(heading)) {
        values.add(field.withText(heading.text(), ""), cell, question);
      } else if (isCriterion(heading) || (figure && cell.text().matches("[<>≤≥±].*"))) {
        values.add(
            LayoutField.of(FieldRole.DERIVED, CellArea.of(cell), "criterion"), cell, question);
      } else if (!answered
          && (cell.isNumber() || (found.label(question).isKnown() && !cell.isEmpty()))) {
        values.addLabelled(sheet, question, cell);
        figure = true;
      } else if (heading.phrase().has(Term.RESULT, Term.MEASURED)
          || (!answered
              && header.stream().noneMatch(AnswerTables::isBox)
              && heading.equals(header.get(0)))) {
        values.add(
            figure
                ? LayoutField.of(FieldRole.OTHER, CellArea.of(cell), LabelledValues.STATUS)
                : field,
            cell,
            question);
      } else {
        values.add(
            LayoutField.of(FieldRole.OTHER, CellArea.of(cell), LabelledValues.NOTE),
            cell,
            question);
        continue;
      }
      answered |= !cell.isEmpty() && !isCriterion(heading);
    }
  }
}
