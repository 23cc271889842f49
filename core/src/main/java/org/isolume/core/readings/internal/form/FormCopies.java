package org.isolume.core.readings.internal.form;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.readings.internal.form.FormLayout.Label;
import org.isolume.core.readings.internal.form.FormLayout.Repeat;
import org.isolume.core.readings.internal.form.FormLayout.Slot;
import org.isolume.core.readings.internal.grid.CellArea;
import org.isolume.core.readings.internal.grid.CellGrid;
import org.isolume.core.readings.internal.notation.CellRange;
import org.isolume.core.readings.internal.notation.Sides;

/** Lays a form on a file, with a copy of its displays for each time that they recur. */
public final class FormCopies {
  private final FormLayout form;
  private final List<CellGrid> sheets;
  private final int home;
  private final List<Slot> displays = new ArrayList<>();
  private final List<LayoutField> fields = new ArrayList<>();
  private final List<Label> labels = new ArrayList<>();
  private final List<OpenQuestion> questions = new ArrayList<>();
  private final Set<String> listedNames = new HashSet<>();
  private long cellsVisited;

  private FormCopies(FormLayout form, List<CellGrid> sheets) {
    this.form = form;
    this.sheets = sheets;
    home =
        form.fields().stream()
            .filter(field -> field.role().isReading())
            .mapToInt(field -> field.cells().sheet())
            .findFirst()
            .orElse(0);
  }

  /**
   * The form without a repeat, and with every display that the file has.
   *
   * @throws BadInputException if a label has moved, with what moved
   */
  public static FormLayout placed(FormLayout form, List<CellGrid> sheets) {
    requireInPlace(form, form.labels(), sheets);
    Stream.concat(
            form.fields().stream().map(LayoutField::cells),
            form.questions().stream().map(OpenQuestion::cells))
        .forEach(
            area ->
                FormLimits.require(
                    area.sheet() < sheets.size(), "the file has no sheet " + (area.sheet() + 1)));
    if (form.repeat().equals(Repeat.NONE) || form.displays().isEmpty()) {
      return form;
    }
    FormLayout placed = new FormCopies(form, sheets).copies();
    FormLimits.checkWork(placed);
    return placed;
  }

  private static void requireInPlace(FormLayout form, List<Label> labels, List<CellGrid> sheets) {
    List<Label> moved = Fingerprint.moved(labels, sheets);
    if (!moved.isEmpty()) {
      throw new BadInputException(
          "it does not fit "
              + form.title()
              + ". "
              + Fingerprint.describe(moved, sheets)
              + " Put the cells back, or make a new form with 'isolume form'.");
    }
  }

  private FormLayout copies() {
    List<Label> own = form.labels().stream().filter(label -> label.cell().sheet() == home).toList();
    labels.addAll(form.labels());
    for (int sheet = home; sheet < (form.repeat().sheets() ? sheets.size() : home + 1); sheet++) {
      int later = sheet - home;
      List<Label> here =
          own.stream()
              .map(label -> new Label(label.cell().moved(later, 0, 0), label.text()))
              .toList();
      visit(here.size());
      // A sheet with few of the labels is another kind of sheet, and one with most is a changed
      // copy.
      if (later == 0 || 2 * Fingerprint.moved(here, sheets).size() < here.size()) {
        requireInPlace(form, here, sheets);
        labels.addAll(later == 0 ? List.of() : here);
        copySheet(later);
      }
    }
    form.fields().stream()
        .filter(field -> field.displays().isEmpty() && !isOnHome(field))
        .forEach(fields::add);
    form.questions()
        .forEach(question -> questions.add(question.placed(question.cells(), List.of())));
    return new FormLayout(
        form.name(), displays, fields, Repeat.NONE, form.holdsRoomLight(), labels, questions);
  }

  private boolean isOnHome(LayoutField field) {
    return !field.cells().isEmpty() && field.cells().sheet() == home;
  }

  private void copySheet(int later) {
    int first = displays.size();
    int start = fields.size();
    Repeat step = form.repeat();
    List<LayoutField> moving =
        form.fields().stream().filter(field -> !field.displays().isEmpty()).toList();
    List<Label> blockLabels = labelsOfBlock(moving);
    int copy = 0;
    int afterLast = 0;
    int lastFilled = lastFilledCopy(moving, later);
    do {
      int down = copy * step.rows();
      int across = copy * step.columns();
      List<LayoutField> moved = copy(moving, later, copy);
      visit(blockLabels.size());
      List<Label> movedLabels =
          blockLabels.stream()
              .map(label -> new Label(label.cell().moved(later, down, across), label.text()))
              .toList();
      // Words further down than the list may be a footer, unless they are like its names.
      boolean listed = copy <= Math.max(afterLast, lastFilled);
      List<String> names = names(moved);
      if (isFilledIn(moved)
          || (names.stream().anyMatch(name -> listed || listedNames.contains(name))
              && Fingerprint.moved(movedLabels, sheets).isEmpty())) {
        afterLast = copy + 1;
        listedNames.addAll(names);
        requireInPlace(form, movedLabels, sheets);
        add(moved);
        labels.addAll(movedLabels);
      }
      copy++;
    } while (fits(copy, later));
    List<Integer> onSheet = IntStream.rangeClosed(first + 1, displays.size()).boxed().toList();
    // What holds for a sheet comes before what its displays have of their own, which replaces it.
    form.fields().stream()
        .filter(field -> field.displays().isEmpty() && isOnHome(field) && !onSheet.isEmpty())
        .forEach(
            field ->
                fields.add(
                    start,
                    field.placed(
                        field.cells().moved(later, 0, 0), step.sheets() ? onSheet : List.of())));
  }

  private boolean fits(int copy, int later) {
    Repeat step = form.repeat();
    CellGrid sheet = sheets.get(home + later);
    return step.rows() + step.columns() > 0
        && copy * step.rows() < sheet.height()
        && copy * step.columns() < sheet.width();
  }

  /** The fields of a copy, numbered as the next displays. */
  private List<LayoutField> copy(List<LayoutField> moving, int later, int copy) {
    Repeat step = form.repeat();
    visit(moving.stream().mapToLong(field -> 1 + field.cells().size()).sum());
    return moving.stream()
        .map(
            field ->
                field.placed(
                    field
                        .cells()
                        .moved(
                            isOnHome(field) ? later : 0, copy * step.rows(), copy * step.columns()),
                    field.displays().stream().map(number -> number + displays.size()).toList()))
        .toList();
  }

  private int lastFilledCopy(List<LayoutField> moving, int later) {
    int copy = (int) IntStream.iterate(0, each -> fits(each, later), each -> each + 1).count() - 1;
    while (copy > 0 && !isFilledIn(copy(moving, later, copy))) {
      copy--;
    }
    return copy;
  }

  /**
   * What a copy calls its displays, without the sides and numbers in which a list's names differ.
   */
  private List<String> names(List<LayoutField> copy) {
    return copy.stream()
        .filter(field -> field.role() == FieldRole.NAME || field.role() == FieldRole.WORKSTATION)
        .filter(field -> field.isFilledIn(sheets))
        .map(field -> field.valueIn(field.cells().in(sheets).get(0)))
        .filter(name -> !name.endsWith(":"))
        .map(name -> Sides.without(name).replaceAll("[\\d ]", ""))
        .toList();
  }

  /** The labels among the cells that repeat, where the copies are blocks that have their own. */
  private List<Label> labelsOfBlock(List<LayoutField> moving) {
    Repeat step = form.repeat();
    Optional<CellRange> block =
        moving.stream()
            .filter(this::isOnHome)
            .map(field -> field.cells().bounds())
            .reduce(CellRange::with);
    if (block.isEmpty() || step.rows() + step.columns() <= 1) {
      return List.of();
    }
    return form.labels().stream()
        .filter(label -> label.cell().sheet() == home)
        .filter(
            label -> {
              CellRange at = label.cell().bounds();
              boolean inside =
                  step.rows() > 0
                      ? at.top() <= block.get().bottom() && at.top() >= block.get().top()
                      : at.left() <= block.get().right() && at.left() >= block.get().left();
              // A title such as "Monitor 1" differs from block to block.
              return inside && !Sides.isGeneric(label.text());
            })
        .toList();
  }

  /** Whether a copy has any reading, or the serial number of a display that should have some. */
  private boolean isFilledIn(List<LayoutField> copy) {
    return copy.stream()
        .anyMatch(
            field ->
                field.cells().in(sheets).stream()
                    .anyMatch(
                        cell ->
                            field.role().isReading()
                                ? cell.isNumber()
                                : field.role() == FieldRole.SERIAL && !cell.isNothing()));
  }

  private void add(List<LayoutField> copy) {
    int before = displays.size();
    form.displays()
        .forEach(
            slot ->
                displays.add(
                    new Slot(slot.occasion(), slot.present() == 0 ? 0 : before + slot.present())));
    fields.addAll(copy);
    FormLimits.require(
        displays.size() <= FormLayout.MAX_DISPLAYS, "it repeats to more than 4,000 displays");
  }

  private void visit(long cells) {
    cellsVisited += cells;
    FormLimits.require(
        cellsVisited <= FormLimits.MAX_CELLS, "it repeats over more than 2,000,000 cells");
  }

  /**
   * The same form as one display and a repeat, if it has three or more that are evenly spaced or
   * one on each of several sheets. It then also fits a file with more or fewer.
   */
  public static FormLayout folded(FormLayout form, List<CellGrid> sheets) {
    List<CellArea> ramps =
        form.fields().stream()
            .filter(field -> field.role() == FieldRole.LUMINANCE)
            .map(LayoutField::cells)
            .toList();
    if (ramps.size() < 2
        || !form.questions().isEmpty()
        || !form.displays().stream().allMatch(Slot.PRESENT::equals)) {
      return form;
    }
    int home = ramps.get(0).sheet();
    int onHome = (int) ramps.stream().filter(area -> area.sheet() == home).count();
    CellRange first = ramps.get(0).bounds();
    CellRange second = ramps.get(1).bounds();
    boolean bySheet = onHome < ramps.size();
    Repeat repeat =
        bySheet
            ? new Repeat(0, 0, true)
            : new Repeat(second.top() - first.top(), second.left() - first.left(), false);
    int kept = bySheet ? Math.min(onHome, form.displays().size()) : 1;
    if (!bySheet
        && (form.displays().size() < 3 || Math.min(repeat.rows(), repeat.columns()) != 0)) {
      return form;
    }
    List<LayoutField> fields =
        form.fields().stream()
            .filter(
                field ->
                    field.displays().stream().anyMatch(number -> number <= kept)
                        || field.displays().isEmpty())
            .map(
                field ->
                    !bySheet && field.displays().size() == form.displays().size()
                        ? field.placed(field.cells(), List.of())
                        : field)
            .toList();
    FormLayout one =
        new FormLayout(
            form.name(),
            form.displays().subList(0, kept),
            fields,
            repeat,
            form.holdsRoomLight(),
            List.of(),
            List.of());
    try {
      FormLimits.check(one);
      one = one.withLabels(Fingerprint.of(one, sheets));
      return meanings(placed(one, sheets)).equals(meanings(form)) ? one : form;
    } catch (BadInputException e) {
      return form;
    }
  }

  /** Each field once for each of its displays. */
  private static Set<List<Object>> meanings(FormLayout form) {
    List<Integer> all = IntStream.rangeClosed(1, form.displays().size()).boxed().toList();
    return form.fields().stream()
        .flatMap(
            field ->
                (field.displays().isEmpty() ? all : field.displays())
                    .stream()
                        .map(
                            number ->
                                List.<Object>of(
                                    number,
                                    field.role(),
                                    field.cells(),
                                    field.text(),
                                    field.unit())))
        .collect(Collectors.toSet());
  }
}
