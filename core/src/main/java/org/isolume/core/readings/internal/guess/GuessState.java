package org.isolume.core.readings.internal.guess;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.isolume.core.Text;
import org.isolume.core.readings.internal.form.FieldRole;
import org.isolume.core.readings.internal.form.LayoutField;
import org.isolume.core.readings.internal.form.OpenQuestion;
import org.isolume.core.readings.internal.grid.CellArea;
import org.isolume.core.readings.internal.grid.CellGrid;
import org.isolume.core.readings.internal.grid.SheetCell;
import org.isolume.core.readings.internal.notation.Phrase;

/** What one guess has found so far. A cell is claimed once some step has accounted for it. */
final class GuessState {
  /** A field or a question, and the displays that it is about. None means all. */
  record Owned<T>(T item, List<FoundDisplay> owners) {}

  final List<CellGrid> sheets;
  final List<FoundDisplay> displays = new ArrayList<>();
  final List<Owned<LayoutField>> fields = new ArrayList<>();
  final List<Owned<OpenQuestion>> questions = new ArrayList<>();

  /** The cells that head the columns of some table. */
  final Set<SheetCell> headers = new HashSet<>();

  private final Set<SheetCell> claimed = new HashSet<>();
  private final Map<String, Phrase> phrases = new HashMap<>();
  private final Map<String, RowLabel> labels = new HashMap<>();

  GuessState(List<CellGrid> sheets) {
    this.sheets = sheets;
  }

  /** Whether a cell holds something that nothing has accounted for. */
  boolean isFree(SheetCell cell) {
    return !cell.isEmpty() && !claimed.contains(cell);
  }

  boolean isFreeNumber(SheetCell cell) {
    return cell.isNumber() && isFree(cell);
  }

  boolean isFreeText(SheetCell cell) {
    return cell.isText() && isFree(cell);
  }

  boolean isClaimed(SheetCell cell) {
    return !cell.isEmpty() && claimed.contains(cell);
  }

  void claim(SheetCell cell) {
    if (!cell.isEmpty()) {
      claimed.add(cell);
    }
  }

  /** One phrase for all words that are the same, so that its terms are looked for once. */
  Phrase phrase(String text) {
    return phrases.computeIfAbsent(text, Phrase::new);
  }

  /** Each table with its displays, in the file's order. */
  Map<RampTable, List<FoundDisplay>> tables() {
    return displays.stream()
        .collect(
            Collectors.groupingBy(each -> each.table, LinkedHashMap::new, Collectors.toList()));
  }

  RowLabel label(SheetCell cell) {
    return cell.isText() && !cell.isLevel() ? label(cell.phrase()) : RowLabel.NONE;
  }

  RowLabel label(Phrase words) {
    return labels.computeIfAbsent(words.text(), text -> RowLabel.of(words));
  }

  /** Adds a field and claims its cells. */
  void add(LayoutField field, List<FoundDisplay> owners) {
    field.cells().in(sheets).forEach(this::claim);
    fields.add(new Owned<>(field, owners));
    if (field.role().isDetail() && owners.size() == 1) {
      String value =
          field.cells().isEmpty() ? field.text() : field.valueIn(field.cells().in(sheets).get(0));
      if (!value.isEmpty()) {
        owners.get(0).details.putIfAbsent(field.role(), value);
      }
    }
  }

  void ask(
      List<FoundDisplay> owners,
      OpenQuestion.Kind kind,
      String question,
      CellArea cells,
      FieldRole... likely) {
    questions.add(new Owned<>(OpenQuestion.of(kind, question, cells, likely), owners));
  }

  /** Such as "C2:C19 ('Kontrola')". */
  String describe(CellArea cells, String words) {
    return cells.address(sheets) + (words.isEmpty() ? "" : " (" + Text.quote(words) + ")");
  }
}
