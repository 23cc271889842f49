package org.isolume.core.readings;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.measurement.Spot;
import org.isolume.core.readings.SheetPart.Place;
import org.isolume.core.readings.SheetPart.SpotSet;

/**
 * Finds uniformity readings that have no table: a 3 x 3 grid, or five or nine numbers in a line.
 */
final class SpotBlocks {
  private SpotBlocks() {}

  /** Grids of nine, or of the corners and the centre, whose title or headers say what they are. */
  static List<SheetPart> grids(SheetGrid grid, ReadOptions options) {
    List<SheetPart> parts = new ArrayList<>();
    for (SheetCell corner : grid.filled()) {
      int top = corner.row;
      int left = corner.column;
      int step = grid.isBlank(top + 1) ? 2 : 1;
      if (!corner.isFreeNumber()
          || grid.at(top + 3 * step, left).isNumber()
          || (grid.at(top, left + 3).isNumber() && grid.at(top + step, left + 3).isNumber())) {
        continue;
      }
      List<SheetCell> cells =
          IntStream.range(0, 9).mapToObj(i -> grid.at(top + i / 3 * step, left + i % 3)).toList();
      long count = cells.stream().filter(SheetCell::isFreeNumber).count();
      boolean counted =
          grid.at(top - step, left).number == 1 && grid.at(top - step, left + 2).number == 3;
      boolean indexed =
          grid.at(top, left - 1).number == 1 && grid.at(top + 2 * step, left - 1).number == 3;
      if (!(count == 9
              || (count == 5
                  && IntStream.range(0, 9)
                      .allMatch(
                          i -> i % 2 == 0 ? cells.get(i).isNumber() : cells.get(i).isNothing())))
          || (grid.at(top - step, left).isNumber() && !counted)
          || (grid.at(top, left - 1).isFreeNumber() && !indexed)) {
        continue;
      }
      List<SheetCell> around = around(grid, top, left, step);
      boolean titled =
          around.stream().anyMatch(cell -> cell.isText() && cell.phrase().has(Term.UNIFORMITY));
      List<SheetCell> headers =
          around.stream().filter(cell -> cell.label().spot() != null).toList();
      boolean rowsAreGrays =
          IntStream.range(0, 3)
              .allMatch(i -> !Double.isNaN(grid.at(top + i * step, left - 1).label().gray()));
      if ((titled || headers.size() >= 3)
          && !rowsAreGrays
          && !grid.at(top, left - 1).label().kind().isEnd()) {
        headers.stream()
            .filter(cell -> headers.size() >= 3 && cell.row >= top - step)
            .forEach(SheetCell::claim);
        for (int i = 0; i < 3; i++) {
          if (counted) {
            grid.at(top - step, left + i).claim();
          }
          if (indexed) {
            grid.at(top + i * step, left - 1).claim();
          }
        }
        parts.add(part(grid, cells, true, around, options));
      }
    }
    return parts;
  }

  /** The unclaimed cells to the left of a grid and above it, the nearest first. */
  private static List<SheetCell> around(SheetGrid grid, int top, int left, int step) {
    List<SheetCell> around = new ArrayList<>();
    for (int row = top + 2 * step; row >= top - 4 * step; row--) {
      for (int column = row < top ? left + 2 : left - 1;
          column >= left - (row < top ? 1 : 2);
          column--) {
        if (grid.at(row, column).isText()) {
          around.add(grid.at(row, column));
        }
      }
    }
    // One title may stand at the left, above several grids.
    for (int row = top - 1; row >= top - 4 * step && left > grid.margin() + 1; row--) {
      SheetCell title = grid.at(row, grid.margin());
      if (title.isText()
          && title.phrase().has(Term.UNIFORMITY)
          && Double.isNaN(RowLabel.gray(title.phrase()))) {
        around.add(title);
      }
    }
    return around;
  }

  /** Five or nine numbers below a word such as "UNL80". */
  static List<SheetPart> lines(SheetGrid grid, ReadOptions options) {
    List<SheetPart> parts = new ArrayList<>();
    for (SheetCell title : grid.filled()) {
      if (!title.isText() || title.isClaimed()) {
        continue;
      }
      int column = grid.isTransposed() ? title.row : title.column;
      List<SheetCell> cells = new ArrayList<>();
      for (int row = grid.below(grid.isTransposed() ? title.column : title.row);
          cells.size() < 10 && grid.at(row, column).isFreeNumber();
          row = grid.below(row)) {
        cells.add(grid.at(row, column));
      }
      if ((cells.size() == 5 || cells.size() == 9)
          && !(cells.get(0).number == 1 && cells.get(cells.size() - 1).number == cells.size())
          && title.phrase().has(Term.UNIFORMITY)
          && !title.phrase().has(Term.LIMIT)
          && !title.phrase().plain().matches(".*\\b(dev\\w*|error|(?<!\\d )percent)\\b.*")) {
        SheetPart part = part(grid, cells, false, List.of(title), options);
        SheetCell name = grid.at((grid.isTransposed() ? title.column : title.row) - 1, column);
        if (name.isFree() && name.phrase().namesDisplay()) {
          part.rename(name.text, grid.range(name));
          name.claim();
        }
        parts.add(part);
      }
    }
    return parts;
  }

  private static SheetPart part(
      SheetGrid grid,
      List<SheetCell> cells,
      boolean placed,
      List<SheetCell> titles,
      ReadOptions options) {
    CellRange range = grid.range(cells.get(0)).with(grid.range(cells.get(cells.size() - 1)));
    SheetPart part = new SheetPart(grid, range, range);
    cells.forEach(SheetCell::claim);
    List<SheetCell> own =
        titles.stream().filter(cell -> cell.phrase().has(Term.UNIFORMITY)).limit(1).toList();
    part.header =
        grid.phrases.of(own.stream().map(cell -> cell.text).collect(Collectors.joining()));
    own.forEach(SheetCell::claim);
    titles.stream()
        .filter(
            cell ->
                cell.phrase().has(Term.DISPLAY)
                    || (cell.phrase().has(Term.UNIFORMITY) && Side.namedIn(cell.text) != null))
        .filter(
            cell ->
                cell.label().kind() == LabelKind.OTHER && !DisplayNames.words(cell.text).isEmpty())
        .findFirst()
        .ifPresent(
            cell -> {
              part.rename(cell.text, grid.range(cell));
              cell.claim();
            });
    double gray =
        titles.stream()
            .mapToDouble(cell -> RowLabel.gray(cell.phrase()))
            .filter(each -> !Double.isNaN(each))
            .findFirst()
            .orElse(Double.NaN);
    Numbers numbers = Numbers.usedInCells(cells.stream().map(cell -> cell.text));
    try {
      part.unit =
          SheetUnit.of(part, Unit.namedIn(part.header.text() + " " + cells.get(0).text), options);
      List<Place> places = new ArrayList<>();
      for (int i = 0; i < cells.size(); i++) {
        SheetCell cell = cells.get(i);
        if (cell.isNumber()) {
          Row row = new Row(cell.row + 1, List.of(cell.text), grid.range(cell).toString());
          places.add(
              new Place(
                  placed ? Spot.values()[i] : null,
                  part.unit.toCandelas(numbers.amount(row, 0, "luminance")),
                  null,
                  row.number()));
        }
      }
      part.spots.add(new SpotSet(gray, places, range));
    } catch (BadInputException e) {
      part.problem = String.valueOf(e.getMessage());
    }
    return part;
  }
}
