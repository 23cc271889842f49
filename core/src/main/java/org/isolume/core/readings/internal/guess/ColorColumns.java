package org.isolume.core.readings.internal.guess;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.isolume.core.readings.internal.form.FieldRole;
import org.isolume.core.readings.internal.form.FormLayout;
import org.isolume.core.readings.internal.form.LayoutField;
import org.isolume.core.readings.internal.form.OpenQuestion;
import org.isolume.core.readings.internal.grid.CellArea;
import org.isolume.core.readings.internal.grid.CellGrid;
import org.isolume.core.readings.internal.grid.SheetCell;
import org.isolume.core.readings.internal.notation.CellRange;

/**
 * The colours in a sheet that has a display in each row, as the survey's template does. The columns
 * headed "LN05 x" and "LN05 y" give the colour of the luminance under "LN05". They are kept from
 * the rest of the guess, which would take them for further ramps.
 */
final class ColorColumns {
  /** The columns of x and y that belong to one of luminances. */
  private record Pair(int x, int y) {}

  private final List<CellGrid> sheets;

  /** For each sheet, by the column of the luminances. */
  private final List<Map<Integer, Pair>> pairs;

  ColorColumns(List<CellGrid> sheets) {
    this.sheets = sheets;
    pairs = sheets.stream().map(ColorColumns::pairsIn).toList();
  }

  /** The sheets without these columns. */
  List<CellGrid> others() {
    List<CellGrid> others = new ArrayList<>();
    for (CellGrid sheet : sheets) {
      List<CellRange> columns = new ArrayList<>();
      for (Pair pair : pairs.get(sheet.index()).values()) {
        columns.add(new CellRange("", 0, pair.x(), sheet.height(), pair.x()));
        columns.add(new CellRange("", 0, pair.y(), sheet.height(), pair.y()));
      }
      others.add(columns.isEmpty() ? sheet : sheet.without(columns));
    }
    return others;
  }

  /**
   * The form with the colour of each row of readings. A colour that belongs to none is a question.
   */
  FormLayout addedTo(FormLayout form) {
    List<LayoutField> fields = new ArrayList<>(form.fields());
    for (LayoutField readings : form.fields()) {
      boolean colored =
          readings.role() == FieldRole.LUMINANCE || readings.role() == FieldRole.UNIFORMITY;
      if (colored && !pairs.get(readings.cells().sheet()).isEmpty()) {
        fields.addAll(colorsOf(readings));
      }
    }
    FormLayout whole = form.with(fields, form.questions());
    return whole.with(fields, withUnplaced(whole));
  }

  private List<LayoutField> colorsOf(LayoutField readings) {
    CellGrid sheet = sheets.get(readings.cells().sheet());
    List<SheetCell> xs = new ArrayList<>();
    List<SheetCell> ys = new ArrayList<>();
    for (SheetCell cell : readings.cells().in(sheets)) {
      Pair pair = pairs.get(sheet.index()).get(cell.column());
      if (pair == null) {
        return List.of();
      }
      xs.add(sheet.at(cell.row(), pair.x()));
      ys.add(sheet.at(cell.row(), pair.y()));
    }
    return List.of(
        color(FieldRole.CHROMATICITY_X, xs, readings),
        color(FieldRole.CHROMATICITY_Y, ys, readings));
  }

  private static LayoutField color(FieldRole role, List<SheetCell> cells, LayoutField readings) {
    return LayoutField.of(role, CellArea.NONE, "")
        .placed(CellArea.of(cells), readings.displays())
        .withSpots(readings.gray(), List.of());
  }

  private List<OpenQuestion> withUnplaced(FormLayout form) {
    List<OpenQuestion> questions = new ArrayList<>(form.questions());
    if (pairs.stream().allMatch(Map::isEmpty)) {
      return questions;
    }
    var covered = form.covered(sheets);
    for (CellGrid sheet : sheets) {
      pairs.get(sheet.index()).values().stream()
          .flatMap(pair -> sheet.down(pair.x()).stream())
          .filter(cell -> cell.isNumber() && !covered.contains(cell))
          .findFirst()
          .map(CellArea::of)
          .ifPresent(
              cell ->
                  questions.add(
                      OpenQuestion.of(
                          OpenQuestion.Kind.BLOCKING,
                          "Whose colour is in "
                              + cell.address(sheets)
                              + "? It belongs to no luminance that was read.",
                          cell,
                          FieldRole.NOTE)));
    }
    return questions;
  }

  private static Map<Integer, Pair> pairsIn(CellGrid sheet) {
    Map<Integer, Pair> found = new HashMap<>();
    sheet.filled().stream()
        .filter(cell -> cell.text().endsWith(" x"))
        .findFirst()
        .ifPresent(
            first -> {
              Map<String, Integer> columns = new HashMap<>();
              sheet.across(first.row()).forEach(cell -> columns.put(cell.text(), cell.column()));
              columns.forEach(
                  (header, column) -> {
                    Integer x = columns.get(header + " x");
                    Integer y = columns.get(header + " y");
                    if (x != null && y != null && namesReading(sheet.at(first.row(), column))) {
                      found.put(column, new Pair(x, y));
                    }
                  });
            });
    return found;
  }

  private static boolean namesReading(SheetCell header) {
    return header.pattern() > 0 || RowLabel.of(header.phrase()).spot() != null;
  }
}
