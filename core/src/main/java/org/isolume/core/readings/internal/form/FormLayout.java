package org.isolume.core.readings.internal.form;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.isolume.core.Text;
import org.isolume.core.readings.internal.grid.CellArea;
import org.isolume.core.readings.internal.grid.CellGrid;
import org.isolume.core.readings.internal.grid.SheetCell;
import org.jspecify.annotations.Nullable;

/** Which cells hold what. SheetForm in forms.proto describes each part. */
public record FormLayout(
    String name,
    List<Slot> displays,
    List<LayoutField> fields,
    Repeat repeat,
    @Nullable Boolean holdsRoomLight,
    List<Label> labels,
    List<OpenQuestion> questions) {
  public static final FormLayout EMPTY =
      new FormLayout("", List.of(), List.of(), Repeat.NONE, null, List.of(), List.of());
  public static final int MAX_DISPLAYS = 4000;

  /** When a display's readings were taken. */
  public enum Occasion {
    PRESENT,
    EARLIER,
    BASELINE
  }

  /**
   * One display on one occasion.
   *
   * @param present the number of its present test, or 0 if this is that
   */
  public record Slot(Occasion occasion, int present) {
    public static final Slot PRESENT = new Slot(Occasion.PRESENT, 0);
  }

  /** How far apart the copies of the displays are. */
  public record Repeat(int rows, int columns, boolean sheets) {
    public static final Repeat NONE = new Repeat(0, 0, false);
  }

  /** A fixed word of the form, in one cell. */
  public record Label(CellArea cell, String text) {}

  public FormLayout {
    displays = List.copyOf(displays);
    fields = List.copyOf(fields);
    labels = List.copyOf(labels);
    questions = List.copyOf(questions);
  }

  public FormLayout with(List<LayoutField> newFields, List<OpenQuestion> newQuestions) {
    return new FormLayout(name, displays, newFields, repeat, holdsRoomLight, labels, newQuestions);
  }

  public FormLayout withLabels(List<Label> newLabels) {
    return new FormLayout(name, displays, fields, repeat, holdsRoomLight, newLabels, questions);
  }

  /** The filled cells that its fields hold. */
  public Set<SheetCell> covered(List<CellGrid> sheets) {
    Set<SheetCell> covered = new HashSet<>();
    fields.forEach(
        field ->
            field.cells().in(sheets).stream()
                .filter(cell -> !cell.isEmpty())
                .forEach(covered::add));
    return covered;
  }

  /** The cells that its fields and its labels hold. */
  public Set<SheetCell> explained(List<CellGrid> sheets) {
    Set<SheetCell> explained = covered(sheets);
    labels.forEach(label -> explained.addAll(label.cell().in(sheets)));
    return explained;
  }

  /** For messages. */
  public String title() {
    return name.isEmpty() ? "the form" : "the form " + Text.quote(name);
  }
}
