package org.isolume.core.readings.internal.form;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.measurement.Spot;
import org.isolume.core.readings.internal.form.FormLayout.Slot;
import org.isolume.core.readings.internal.grid.CellArea;
import org.isolume.core.readings.internal.grid.CellGrid;
import org.isolume.core.readings.internal.grid.SheetCell;
import org.isolume.core.readings.internal.notation.CellRange;
import org.isolume.core.readings.internal.notation.LuminanceUnit;
import org.isolume.core.readings.internal.notation.Sentences;
import org.isolume.core.readings.internal.notation.SheetDates;

/** Applies a user's selections to a form, as ReadFormRequest in compliance.proto describes them. */
public final class FormEditor {
  private static final int MAX_MARKS = 200;
  private static final long MAX_WORK = 20_000_000;

  private final List<CellGrid> sheets;
  private final List<Slot> displays;
  private List<LayoutField> fields;
  private final List<OpenQuestion> questions;
  private long work;

  private FormEditor(FormLayout form, List<CellGrid> sheets) {
    this.sheets = sheets;
    displays = new ArrayList<>(form.displays());
    fields = new ArrayList<>(form.fields());
    questions = new ArrayList<>(form.questions());
  }

  /**
   * The form with the marks applied in order, and its fingerprint taken from these sheets.
   *
   * @throws BadInputException if a mark makes no sense
   */
  public static FormLayout apply(FormLayout form, List<LayoutField> marks, List<CellGrid> sheets) {
    FormLimits.require(marks.size() <= MAX_MARKS, "it has more than 200 marks");
    FormEditor editor = new FormEditor(form, sheets);
    form.fields().forEach(field -> editor.requireSheet(field.cells()));
    form.questions().forEach(question -> editor.requireSheet(question.cells()));
    marks.forEach(editor::mark);
    editor.questions.removeIf(
        each ->
            each.kind() == OpenQuestion.Kind.MAY_HOLD_ROOM_LIGHT && form.holdsRoomLight() != null);
    FormLayout edited = editor.finish(form);
    FormLimits.check(edited);
    return edited.withLabels(Fingerprint.of(edited, sheets));
  }

  private void requireSheet(CellArea cells) {
    FormLimits.require(
        cells.sheet() < sheets.size(), "the file has no sheet " + (cells.sheet() + 1));
  }

  private void mark(LayoutField mark) {
    FieldRole role = mark.role();
    FormLimits.check(mark.cells());
    requireSheet(mark.cells());
    while (displays.size() < FormLayout.MAX_DISPLAYS
        && (mark.displays().contains(displays.size() + 1)
            || (displays.isEmpty() && role.isReading()))) {
      displays.add(Slot.PRESENT);
    }
    Set<SheetCell> taken = Set.copyOf(cellsOf(mark.cells()));
    List<Integer> owners =
        mark.displays().isEmpty() && role.isReading() && displays.size() == 1
            ? List.of(1)
            : mark.displays();
    List<LayoutField> kept = new ArrayList<>();
    fields.forEach(field -> remainder(field, mark, owners, taken).ifPresent(kept::add));
    fields = kept;
    questions.removeIf(
        each ->
            !each.cells().isEmpty()
                && cellsOf(each.cells()).stream()
                    .allMatch(cell -> cell.isEmpty() || taken.contains(cell)));
    if (role != FieldRole.UNSPECIFIED) {
      lines(mark).forEach(cells -> fields.add(completed(mark.placed(cells, owners))));
    }
  }

  private List<SheetCell> cellsOf(CellArea area) {
    work += 1 + area.size();
    FormLimits.require(work <= MAX_WORK, "its marks span too many cells");
    return area.in(sheets);
  }

  /** What a mark leaves of a field. */
  private Optional<LayoutField> remainder(
      LayoutField field, LayoutField mark, List<Integer> owners, Set<SheetCell> taken) {
    boolean sameRole = field.role() == mark.role();
    boolean replaces =
        sameRole
            && !field.role().isRemark()
            && field.role() != FieldRole.DERIVED
            && field.role() != FieldRole.LEFT_OUT
            && field.role() != FieldRole.UNIFORMITY;
    List<Integer> left = field.displays();
    if (replaces && (owners.isEmpty() || !left.isEmpty() || displays.size() == 1)) {
      left = left.stream().filter(number -> !owners.isEmpty() && !owners.contains(number)).toList();
      if (left.isEmpty()) {
        return Optional.empty();
      }
    }
    // One cell may give the same thing to several displays, as a column of levels does.
    boolean shared = replaces && !field.role().isReading() && field.cells().equals(mark.cells());
    List<SheetCell> cells = cellsOf(field.cells());
    List<Integer> rest =
        IntStream.range(0, cells.size())
            .filter(i -> shared || !taken.contains(cells.get(i)))
            .boxed()
            .toList();
    if (rest.size() == cells.size()) {
      return Optional.of(field.placed(field.cells(), left));
    }
    List<Spot> spots =
        field.spots().isEmpty() ? List.of() : rest.stream().map(field.spots()::get).toList();
    return rest.isEmpty()
        ? Optional.empty()
        : Optional.of(
            field
                .placed(CellArea.of(rest.stream().map(cells::get).toList()), left)
                .withSpots(field.gray(), spots));
  }

  /** A rectangle of luminances is a repeat in each of its long lines. */
  private static List<CellArea> lines(LayoutField mark) {
    if (mark.role() != FieldRole.LUMINANCE || mark.cells().ranges().size() != 1) {
      return List.of(mark.cells());
    }
    CellRange all = mark.cells().bounds();
    boolean down = all.bottom() - all.top() >= all.right() - all.left();
    Stream<CellRange> lines =
        down
            ? IntStream.rangeClosed(all.left(), all.right())
                .mapToObj(column -> new CellRange("", all.top(), column, all.bottom(), column))
            : IntStream.rangeClosed(all.top(), all.bottom())
                .mapToObj(row -> new CellRange("", row, all.left(), row, all.right()));
    return lines.map(line -> new CellArea(mark.cells().sheet(), List.of(line))).toList();
  }

  /** Fills in the prefix and the unit where the sheet shows them. */
  private LayoutField completed(LayoutField field) {
    if (field.cells().isEmpty()) {
      return field;
    }
    SheetCell first = cellsOf(field.cells()).get(0);
    Matcher labelled = Sentences.LABELLED.matcher(first.text());
    if (field.role().isSingle()
        && field.prefix().isEmpty()
        && field.text().isEmpty()
        && labelled.matches()
        && !SheetDates.isDate(first.text())) {
      return field.withText("", first.text().substring(0, labelled.start(2)));
    }
    if (field.unit().isEmpty()
        && (field.role().isReading() || field.role() == FieldRole.REFLECTED_LUMINANCE)) {
      CellGrid grid = sheets.get(first.sheet());
      String words =
          Stream.of(grid, grid.transposed())
              .flatMap(view -> view.wordsBefore(first).stream())
              .map(SheetCell::text)
              .collect(Collectors.joining(" "));
      return field.withUnit(LuminanceUnit.symbolIn(words));
    }
    return field;
  }

  /** Removes the displays that had readings and have none now, and numbers the others anew. */
  private FormLayout finish(FormLayout form) {
    Set<Integer> emptied = new HashSet<>(withReadings(form.fields()));
    emptied.removeAll(withReadings(fields));
    Map<Integer, Integer> numbers = new LinkedHashMap<>();
    IntStream.rangeClosed(1, displays.size())
        .filter(number -> !emptied.contains(number))
        .forEach(number -> numbers.put(number, numbers.size() + 1));
    UnaryOperator<List<Integer>> renumbered =
        some ->
            some.stream()
                .filter(number -> !emptied.contains(number))
                .map(number -> numbers.getOrDefault(number, number))
                .toList();
    List<Slot> slots =
        numbers.keySet().stream()
            .map(number -> displays.get(number - 1))
            .map(
                slot ->
                    numbers.containsKey(slot.present())
                        ? new Slot(slot.occasion(), numbers.getOrDefault(slot.present(), 0))
                        : Slot.PRESENT)
            .toList();
    Predicate<List<Integer>> stays = some -> some.isEmpty() || !emptied.containsAll(some);
    return new FormLayout(
        form.name(),
        slots,
        fields.stream()
            .filter(field -> stays.test(field.displays()))
            .map(field -> field.placed(field.cells(), renumbered.apply(field.displays())))
            .toList(),
        form.repeat(),
        form.holdsRoomLight(),
        List.of(),
        questions.stream()
            .filter(each -> stays.test(each.displays()))
            .map(each -> each.placed(each.cells(), renumbered.apply(each.displays())))
            .toList());
  }

  private static Set<Integer> withReadings(List<LayoutField> fields) {
    return fields.stream()
        .filter(field -> field.role().isReading())
        .flatMap(field -> field.displays().stream())
        .collect(Collectors.toSet());
  }
}
