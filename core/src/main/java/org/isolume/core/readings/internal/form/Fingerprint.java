package org.isolume.core.readings.internal.form;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.isolume.core.Text;
import org.isolume.core.readings.internal.form.FormLayout.Label;
import org.isolume.core.readings.internal.grid.CellArea;
import org.isolume.core.readings.internal.grid.CellGrid;
import org.isolume.core.readings.internal.grid.SheetCell;
import org.isolume.core.readings.internal.notation.SheetDates;
import org.isolume.core.readings.internal.notation.Sides;

/**
 * A form's fixed words: those that label its fields. Titles and instructions are not among them,
 * and neither are words with a year, since they change while the form stays the same.
 */
public final class Fingerprint {
  private static final int HEADER_ROWS = 3;
  private static final int MAX_ROW_LABELS = 64;
  private static final int MAX_NAMED = 4;
  private static final int MAX_LENGTH = 200;

  private Fingerprint() {}

  /** The labels of a form's fields, as these sheets have them. */
  public static List<Label> of(FormLayout form, List<CellGrid> sheets) {
    Set<SheetCell> values = form.covered(sheets);
    Map<SheetCell, String> labels = new LinkedHashMap<>();
    for (LayoutField field : form.fields()) {
      if (field.cells().isEmpty() || field.role() == FieldRole.LEFT_OUT) {
        continue;
      }
      CellGrid grid = sheets.get(field.cells().sheet());
      List<SheetCell> cells = field.cells().in(sheets);
      SheetCell first = cells.get(0);
      if (!field.prefix().isEmpty()) {
        labels.merge(
            first, field.prefix(), (one, other) -> one.length() < other.length() ? one : other);
        continue;
      }
      List<SheetCell> found = new ArrayList<>();
      if (tellsColumnsApart(field, first, form)) {
        found.add(first);
      }
      boolean across = cells.size() > 1 && cells.get(1).row() == first.row();
      CellGrid view = across ? grid.transposed() : grid;
      cells.stream()
          .limit(MAX_ROW_LABELS)
          .forEach(cell -> found.addAll(before(view, cell, values, 1)));
      if (cells.size() > 1 || found.isEmpty() || !field.displays().isEmpty()) {
        found.addAll(before(view.transposed(), first, values, cells.size() > 1 ? HEADER_ROWS : 1));
      }
      found.forEach(cell -> labels.putIfAbsent(cell, cell.text()));
    }
    return labels.entrySet().stream()
        .filter(
            each ->
                each.getValue().length() <= MAX_LENGTH
                    && !SheetDates.YEAR.matcher(each.getValue()).find())
        .sorted(
            Map.Entry.comparingByKey(
                Comparator.comparingInt(SheetCell::sheet)
                    .thenComparingInt(SheetCell::row)
                    .thenComparingInt(SheetCell::column)))
        .map(each -> new Label(CellArea.of(each.getKey()), each.getValue()))
        .toList();
  }

  /** "Left" and "Before" are values, but the form is wrong if they change places. */
  private static boolean tellsColumnsApart(LayoutField field, SheetCell cell, FormLayout form) {
    return cell.isText()
        && form.displays().size() > 1
        && (field.role() == FieldRole.OCCASION
            || (field.role() == FieldRole.NAME
                && form.displays().size() == 2
                && Sides.isGeneric(cell.text())));
  }

  /** The nearest words left of a cell that are no field's value, and some that adjoin them. */
  private static List<SheetCell> before(
      CellGrid view, SheetCell cell, Set<SheetCell> values, int most) {
    List<SheetCell> found = new ArrayList<>();
    int gaps = 0;
    for (int step = 1;
        step <= Math.min(view.column(cell), MAX_ROW_LABELS) && found.size() < most && gaps < 3;
        step++) {
      SheetCell each = view.from(cell, 0, -step);
      if (each.isText()
          && !values.contains(each)
          && !each.isNothing()
          && !SheetDates.isDate(each.text())) {
        found.add(each);
      } else if (!found.isEmpty()) {
        break;
      }
      gaps += each.isEmpty() ? 1 : 0;
    }
    return found;
  }

  /** The labels that are not in their places. */
  public static List<Label> moved(List<Label> labels, List<CellGrid> sheets) {
    return labels.stream()
        .filter(
            label ->
                label.cell().sheet() >= sheets.size()
                    || !says(label.cell().in(sheets).get(0), label.text()))
        .toList();
  }

  /** The form that has the most labels, of those whose words the sheets have nearly all of. */
  public static Optional<FormLayout> likest(List<FormLayout> forms, List<CellGrid> sheets) {
    Set<String> words =
        (forms.isEmpty() ? List.<CellGrid>of() : sheets)
            .stream()
                .flatMap(sheet -> sheet.filled().stream())
                .filter(SheetCell::isText)
                .map(cell -> beforeValue(cell.text()))
                .collect(Collectors.toSet());
    return forms.stream()
        .filter(
            form -> {
              List<String> own =
                  form.labels().stream().map(label -> beforeValue(label.text())).toList();
              return own.size() > 4
                  && own.stream().filter(words::contains).count() >= 0.8 * own.size();
            })
        .max(Comparator.comparingInt(form -> form.labels().size()));
  }

  private static String beforeValue(String text) {
    return bare(text.split("[:=]", 2)[0]).toLowerCase(Locale.ROOT);
  }

  /** Case, spacing and a colon do not count. A value may follow a label that ends in its mark. */
  private static boolean says(SheetCell cell, String label) {
    return cell.text().equals(label)
        || (cell.text().startsWith(label)
            && (label.endsWith(":") || label.endsWith("=") || label.endsWith(" ")))
        || bare(cell.text()).equalsIgnoreCase(bare(label));
  }

  private static String bare(String text) {
    return text.replace(" ", "").replace(":", "");
  }

  /** Where each of some labels was and where it is now, as sentences. */
  public static String describe(List<Label> moved, List<CellGrid> sheets) {
    return moved.stream()
            .limit(MAX_NAMED)
            .map(label -> describe(label, sheets))
            .collect(Collectors.joining(" "))
        + (moved.size() > MAX_NAMED
            ? " " + (moved.size() - MAX_NAMED) + " more labels differ."
            : "");
  }

  private static String describe(Label label, List<CellGrid> sheets) {
    String words = Text.quote(label.text().strip());
    if (label.cell().sheet() >= sheets.size()) {
      return words + " was on sheet " + (label.cell().sheet() + 1) + ", which is missing.";
    }
    SheetCell was = label.cell().in(sheets).get(0);
    String place = label.cell().address(sheets);
    return sheets.stream()
        .flatMap(sheet -> sheet.filled().stream())
        .filter(cell -> cell.isText() && says(cell, label.text()))
        .min(
            Comparator.comparingInt(
                cell ->
                    1000 * Math.abs(cell.sheet() - was.sheet())
                        + Math.abs(cell.row() - was.row())
                        + Math.abs(cell.column() - was.column())))
        .map(
            now ->
                words
                    + " has moved from "
                    + place
                    + " to "
                    + CellArea.of(now).address(sheets)
                    + ".")
        .orElse(
            place
                + " was "
                + words
                + " and is now "
                + (was.isEmpty() ? "empty" : Text.quote(was.text()))
                + ".");
  }
}
