package org.isolume.core.readings.internal.reader;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.isolume.core.Text;
import org.isolume.core.readings.internal.form.FieldRole;
import org.isolume.core.readings.internal.form.LayoutField;
import org.isolume.core.readings.internal.form.OpenQuestion;
import org.isolume.core.readings.internal.grid.CellGrid;
import org.isolume.core.readings.internal.grid.SheetCell;
import org.isolume.core.readings.internal.notation.LuminanceUnit;
import org.isolume.core.readings.internal.notation.Numbers;
import org.isolume.core.readings.internal.notation.Row;
import org.jspecify.annotations.Nullable;

/** The fields of one display, and the notes and questions that reading them gives. */
final class DisplayFields {
  final List<CellGrid> sheets;
  final List<LayoutField> all = new ArrayList<>();
  final Set<String> notes = new LinkedHashSet<>();
  final List<OpenQuestion> questions = new ArrayList<>();

  DisplayFields(List<CellGrid> sheets) {
    this.sheets = sheets;
  }

  /** Its own fields of a role, or else those that it shares with the fewest displays. */
  List<LayoutField> of(FieldRole role) {
    List<LayoutField> fields = all.stream().filter(field -> field.role() == role).toList();
    if (role == FieldRole.UNIFORMITY) {
      return fields;
    }
    // A shared value holds where the display's own cell is empty.
    List<LayoutField> own =
        fields.stream()
            .filter(
                field ->
                    !field.displays().isEmpty() && !(role.isSingle() && value(field).isEmpty()))
            .toList();
    return own.isEmpty() ? fields : own;
  }

  List<SheetCell> cells(LayoutField field) {
    return field.cells().in(sheets);
  }

  /** The value of a field of one cell, or its text. */
  String value(LayoutField field) {
    return field.cells().isEmpty() ? field.text() : field.valueIn(cells(field).get(0));
  }

  Row alone(SheetCell cell) {
    return sheets.get(cell.sheet()).alone(cell);
  }

  /** Such as "B2 ('1.5')". */
  String describe(LayoutField field) {
    return (field.cells().isEmpty() ? "the form" : field.cells().address(sheets))
        + (field.role().isSingle() ? " (" + Text.quote(value(field)) + ")" : "");
  }

  void ask(OpenQuestion.Kind kind, String question, LayoutField about) {
    questions.add(OpenQuestion.of(kind, question, about.cells(), about.role(), FieldRole.NOTE));
  }

  /** The unit of the display's luminances, as far as the form or the first of them says. */
  LuminanceUnit unit() {
    return all.stream()
        .filter(field -> field.role().isReading())
        .sorted(Comparator.comparing(LayoutField::role))
        .map(this::statedUnit)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(LuminanceUnit.CANDELAS);
  }

  @Nullable LuminanceUnit statedUnit(LayoutField field) {
    return field.unit().isEmpty()
        ? LuminanceUnit.namedIn(value(field))
        : LuminanceUnit.given(field.unit());
  }

  /** The decimal mark that a field's cells show or, failing that, the display's other readings. */
  Numbers numbers(LayoutField field) {
    Numbers own = Numbers.usedInCells(cells(field).stream().map(field::valueIn));
    return own.isShown()
        ? own
        : Numbers.usedInCells(
            all.stream()
                .filter(each -> each.role().isReading())
                .flatMap(each -> cells(each).stream().limit(300))
                .map(SheetCell::text));
  }
}
