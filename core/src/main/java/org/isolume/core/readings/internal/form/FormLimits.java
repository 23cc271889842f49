package org.isolume.core.readings.internal.form;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.readings.internal.grid.CellArea;
import org.isolume.core.readings.internal.notation.CellRange;

/**
 * Bounds a form that came from outside, so that reading through it takes little time and memory.
 */
public final class FormLimits {
  /** The most cells that a form's fields, labels and doubts span, with all its copies. */
  static final long MAX_CELLS = 2_000_000;

  /** The most fields in a form with all its copies, each counted for every display that it has. */
  static final long MAX_VALUES = 400_000;

  private static final int MAX_ITEMS = 20_000;
  private static final int MAX_RANGES = 100_000;
  private static final int MAX_TEXT = 2000;
  private static final int MAX_SHEETS = 4000;
  private static final int MAX_ROW = 1 << 20;
  private static final int MAX_COLUMN = 20_000;

  private FormLimits() {}

  /**
   * Checks a form's own consistency and size.
   *
   * @throws BadInputException naming what is wrong
   */
  public static void check(FormLayout form) {
    int count = form.displays().size();
    require(count <= FormLayout.MAX_DISPLAYS, "it has more than 4,000 displays");
    require(
        Math.max(form.fields().size(), Math.max(form.labels().size(), form.questions().size()))
            <= MAX_ITEMS,
        "it has more than 20,000 fields, labels or doubts");
    FormLayout.Repeat repeat = form.repeat();
    require(
        repeat.rows() >= 0
            && repeat.rows() < MAX_ROW
            && repeat.columns() >= 0
            && repeat.columns() < MAX_COLUMN,
        "its repeat is negative or larger than a sheet");
    for (FormLayout.Slot slot : form.displays()) {
      require(
          slot.occasion() == FormLayout.Occasion.PRESENT
              || (slot.present() >= 1
                  && slot.present() <= count
                  && form.displays().get(slot.present() - 1).occasion()
                      == FormLayout.Occasion.PRESENT),
          "an earlier occasion does not name the display's present test");
    }
    List<CellArea> areas =
        Stream.of(
                form.fields().stream().map(LayoutField::cells),
                form.labels().stream().map(FormLayout.Label::cell),
                form.questions().stream().map(OpenQuestion::cells))
            .flatMap(some -> some)
            .toList();
    areas.forEach(FormLimits::check);
    require(
        areas.stream().mapToInt(area -> area.ranges().size()).sum() <= MAX_RANGES,
        "it has more than 100,000 ranges of cells");
    form.fields().forEach(field -> check(field, count));
    for (FormLayout.Label label : form.labels()) {
      require(
          label.cell().size() == 1 && label.text().length() <= MAX_TEXT,
          "a label is not one cell with a short text");
    }
    for (OpenQuestion question : form.questions()) {
      require(
          question.question().length() <= MAX_TEXT && areAmong(question.displays(), count),
          "a doubt is too long, or names a display that the form lacks");
    }
    checkWork(form);
  }

  /** Refuses a form whose cells, counted for each display that reads them, are too many. */
  public static void checkWork(FormLayout form) {
    long cells = 0;
    long values = 0;
    for (LayoutField field : form.fields()) {
      long readers =
          field.displays().isEmpty()
              ? Math.max(1, form.displays().size())
              : field.displays().size();
      cells += readers * field.cells().size();
      values += readers;
    }
    for (OpenQuestion question : form.questions()) {
      long readers =
          question.displays().isEmpty() ? form.displays().size() : question.displays().size();
      cells += (1 + readers) * question.cells().size();
      values += readers;
    }
    require(
        cells <= MAX_CELLS && values <= MAX_VALUES,
        "it spans more than 2,000,000 cells or 400,000 values");
  }

  static void check(CellArea area) {
    require(area.sheet() >= 0 && area.sheet() < MAX_SHEETS, "it names sheet " + area.sheet());
    for (CellRange range : area.ranges()) {
      require(
          range.top() <= range.bottom()
              && range.left() <= range.right()
              && range.bottom() < MAX_ROW
              && range.right() < MAX_COLUMN,
          "some cells are not a rectangle such as B4:B21");
    }
    require(area.size() <= MAX_CELLS, "it spans more than 2,000,000 cells");
  }

  private static void check(LayoutField field, int displays) {
    String what =
        "its field of " + field.role().words() + " " + Text.quote(field.cells().toString());
    require(field.role() != FieldRole.UNSPECIFIED, "a field has no role");
    require(areAmong(field.displays(), displays), what + " names a display that the form lacks");
    boolean takesText =
        field.role().isDetail()
            || field.role().isLight()
            || field.role() == FieldRole.ROOM_LIGHT_INCLUDED;
    require(
        !field.cells().isEmpty()
            || (takesText && !field.text().isEmpty())
            || (field.role() == FieldRole.LEVELS && field.unit().equals("even")),
        what + " has no cells");
    require(
        field.text().isEmpty() || takesText || field.role().isRemark(),
        what + " cannot have a text");
    require(!field.role().isSingle() || field.cells().size() <= 1, what + " is more than one cell");
    require(
        Double.isNaN(field.gray()) || (field.gray() >= 0 && field.gray() <= 1),
        what + " has a gray outside 0 to 1");
    require(
        field.spots().isEmpty() || field.spots().size() == field.cells().size(),
        what + " has not one spot for each cell");
    List<String> texts =
        Stream.of(
                List.of(field.text(), field.prefix(), field.unit(), field.label()),
                field.passingAnswers(),
                field.failingAnswers())
            .flatMap(List::stream)
            .toList();
    require(
        texts.size() <= 100 && texts.stream().allMatch(text -> text.length() <= MAX_TEXT),
        what + " has too much text");
  }

  private static boolean areAmong(List<Integer> numbers, int displays) {
    return numbers.stream().allMatch(number -> number >= 1 && number <= displays)
        && Set.copyOf(numbers).size() == numbers.size();
  }

  static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new BadInputException("the form cannot be used: " + otherwise + ".");
    }
  }
}
