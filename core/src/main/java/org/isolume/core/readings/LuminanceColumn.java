package org.isolume.core.readings;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.measurement.Spot;
import org.isolume.core.readings.DisplayReadings.CellRole;
import org.isolume.core.readings.SheetPart.Patch;
import org.isolume.core.readings.SheetPart.Place;
import org.isolume.core.readings.SheetPart.Scale;
import org.isolume.core.readings.SheetPart.SpotSet;
import org.jspecify.annotations.Nullable;

/** Parses one column of luminances, with its levels and colours, strictly and in cd/m². */
final class LuminanceColumn {
  private final Table table;
  private final SheetGrid grid;
  private final TableColumns columns;
  private final TableRows rows;
  private final ReadOptions options;
  private final Map<Integer, Numbers> numbers = new HashMap<>();
  private @Nullable Numbers ofTable;

  LuminanceColumn(Table table, TableColumns columns, TableRows rows, ReadOptions options) {
    this.table = table;
    this.columns = columns;
    this.rows = rows;
    this.options = options;
    grid = table.grid;
  }

  /** The decimal mark that a column shows or, failing that, the table. */
  private Numbers numbers(int column) {
    return numbers.computeIfAbsent(
        column,
        key -> {
          Numbers own =
              Numbers.usedInCells(rows.own.stream().map(row -> grid.at(row, column).text));
          if (own.isShown()) {
            return own;
          }
          if (ofTable == null) {
            ofTable =
                Numbers.usedInCells(
                    rows.own.stream()
                        .flatMap(
                            row ->
                                table.columns.stream()
                                    .filter(each -> !columns.labelled.contains(each))
                                    .map(each -> grid.at(row, each).text)));
          }
          return ofTable;
        });
  }

  /**
   * Adds a column's readings to a part.
   *
   * @param color its two colour columns, or none
   * @param spot the spot that the whole column was read at, or null
   * @param repeat whether other columns repeat it, so that it may have gaps
   * @throws BadInputException naming the cell that cannot be read
   */
  void read(
      SheetPart part,
      List<Integer> group,
      int column,
      List<Integer> color,
      @Nullable Spot spot,
      boolean repeat) {
    List<Integer> ramp = rows.ramp(group);
    List<Integer> spots =
        rows.labelled(group).stream()
            .filter(rows::isSpot)
            .filter(row -> !grid.at(row, column).isNothing())
            .toList();
    spots.forEach(
        row -> {
          grid.at(row, column).claim();
          rows.labelCell(row).claim();
        });
    boolean unmeasured = ramp.stream().allMatch(row -> grid.at(row, column).isNothing());
    if (unmeasured && spots.isEmpty()) {
      part.hasRamp = false;
      part.unit =
          Objects.requireNonNullElse(
              Unit.namedIn(table.header(column).text()),
              Objects.requireNonNullElse(Unit.given(options), part.unit));
      return;
    }
    part.unit = unit(part, unmeasured ? spots.get(0) : ramp.get(0), column);
    if (spot != null || isListOfSpots(ramp)) {
      readSpots(part, ramp, column, color, spot);
      part.hasRamp = ramp.size() >= 5 && spot != null;
      if (spot != Spot.CENTER || !part.hasRamp) {
        return;
      }
    }
    readSpots(part, spots, column, color, null);
    part.hasRamp = !unmeasured;
    if (!unmeasured) {
      readRamp(part, ramp, column, color, repeat);
    }
  }

  /** Five or nine rows that are numbered under a header such as "Position". */
  private boolean isListOfSpots(List<Integer> ramp) {
    return (ramp.size() == 5 || ramp.size() == 9)
        && !columns.drives.isEmpty()
        && table.header(columns.drives.get(0)).has(Term.POSITION, Term.UNIFORMITY)
        && columns.gray(ramp.get(0)) == 1
        && columns.gray(ramp.get(ramp.size() - 1)) == ramp.size();
  }

  private void readRamp(
      SheetPart part, List<Integer> ramp, int column, List<Integer> color, boolean repeat) {
    List<Integer> read = new ArrayList<>(ramp);
    if (columns.drives.isEmpty()) {
      part.scale = Scale.ABSENT;
    } else {
      SheetCell first = grid.at(ramp.get(0), columns.drives.get(0));
      boolean percent =
          table.header(columns.drives.get(0)).plain().matches(".*\\b(percent|ire)\\b.*")
              || first.text.contains("%");
      part.scale = first.pattern > 0 ? Scale.PATTERNS : percent ? Scale.PERCENT : Scale.NUMBERS;
      dropPadding(part, read, column);
      // A form for all the levels may be filled in at black and white alone.
      if (repeat
          || (read.stream().filter(row -> !grid.at(row, column).isNothing()).count() == 2
              && grid.at(read.get(0), column).isNumber()
              && grid.at(read.get(read.size() - 1), column).isNumber())) {
        read.removeIf(row -> grid.at(row, column).isNothing());
      }
    }
    int place = 0;
    for (int row : read) {
      double index = place++;
      List<Double> levels =
          columns.drives.isEmpty()
              ? List.of(index, index, index)
              : columns.drives.stream().map(drive -> level(part, row, drive)).toList();
      double luminance = luminance(part, row, column);
      part.ramp.add(
          new Patch(
              levels,
              part.unit.toCandelas(luminance),
              color(row, color, luminance),
              grid.alone(row, columns.drives.isEmpty() ? column : columns.drives.get(0))));
    }
  }

  /** Programs that write a table of fixed length fill the end of it with rows of zeros. */
  private void dropPadding(SheetPart part, List<Integer> read, int column) {
    int end = read.size();
    while (end > 0
        && columns.gray(read.get(end - 1)) == 0
        && grid.at(read.get(end - 1), column).number == 0) {
      end--;
    }
    if (end < read.size()
        && read.subList(0, end).stream().anyMatch(row -> columns.gray(row) == 0)) {
      part.account(
          grid.range(read.get(end), table.first(), read.get(read.size() - 1), table.last()),
          CellRole.UNUSED,
          "rows of zeros, taken as padding");
      read.subList(end, read.size()).clear();
    }
  }

  private double level(SheetPart part, int row, int column) {
    SheetCell cell = grid.at(row, column);
    if (part.scale == Scale.PATTERNS ? cell.pattern < 1 || cell.pattern > 18 : cell.pattern > 0) {
      throw grid.alone(row, column)
          .problem(
              Text.quote(cell.text)
                  + (part.scale == Scale.PATTERNS
                      ? " is not one of TG18-LN-01 to -18."
                      : " is a pattern among levels."));
    }
    return cell.isLevel() && !cell.isNumber()
        ? cell.level
        : numbers(column).amount(grid.alone(row, column), 0, "level");
  }

  private void readSpots(
      SheetPart part,
      List<Integer> spots,
      int column,
      List<Integer> color,
      @Nullable Spot ofColumn) {
    Map<Double, List<Integer>> byGray = new LinkedHashMap<>();
    boolean numbered = ofColumn == null && isListOfSpots(spots);
    spots.forEach(
        row ->
            byGray.computeIfAbsent(gray(row, column, numbered), key -> new ArrayList<>()).add(row));
    byGray.forEach(
        (gray, each) -> {
          List<Place> places = new ArrayList<>();
          for (int row : each) {
            double luminance = luminance(part, row, column);
            places.add(
                new Place(
                    ofColumn == null ? rows.label(row).spot() : ofColumn,
                    part.unit.toCandelas(luminance),
                    color(row, color, luminance),
                    grid.alone(row, column).number()));
          }
          CellRange cells = grid.range(each.get(0), column, each.get(each.size() - 1), column);
          for (int i = 0; ofColumn != null && i < part.spots.size(); i++) {
            SpotSet earlier = part.spots.get(i);
            if (earlier.gray() == gray) {
              places.addAll(earlier.places());
              cells = cells.with(part.spots.remove(i).cells());
            }
          }
          part.spots.add(new SpotSet(gray, places, cells));
        });
  }

  private double gray(int row, int column, boolean numbered) {
    double gray = rows.label(row).gray();
    if (Double.isNaN(gray)
        && !numbered
        && !columns.drives.isEmpty()
        && grid.at(row, columns.drives.get(0)).isLevel()) {
      SheetCell cell = grid.at(row, columns.drives.get(0));
      double max =
          table.keyRows.stream()
              .mapToDouble(columns::gray)
              .filter(level -> !Double.isNaN(level))
              .max()
              .orElse(255);
      double top =
          Levels.isTop(max)
              ? max
              : cell.text.contains("%") ? 100 : max <= 255 ? 255 : max <= 1023 ? 1023 : 65_535;
      return Math.min(
          1, Math.max(0, cell.pattern > 0 ? (cell.pattern - 1) / 17.0 : cell.level / top));
    }
    String header = table.ownHeader(column).text();
    if (Double.isNaN(gray) && header.matches("\\d{2,3}") && Integer.parseInt(header) <= 255) {
      return Integer.parseInt(header) / 255.0;
    }
    gray = Double.isNaN(gray) ? RowLabel.gray(table.header(column)) : gray;
    return Double.isNaN(gray) ? RowLabel.gray(table.header(table.run.column())) : gray;
  }

  private double luminance(SheetPart part, int row, int column) {
    Row cell = grid.alone(row, column);
    Unit own = Unit.namedIn(cell.cell(0));
    if ((own != null && own != part.unit) || cell.cell(0).endsWith("%")) {
      throw cell.problem(Text.quote(cell.cell(0)) + " is not in the unit of the other luminances.");
    }
    return numbers(column).amount(cell, 0, "luminance");
  }

  private Unit unit(SheetPart part, int row, int column) {
    String header = table.header(column).text();
    Unit written = Unit.namedIn(header + " " + grid.at(row, column).text);
    for (int beside : table.columns) {
      if (written == null
          && grid.at(row, beside).isText()
          && grid.at(row, beside).phrase().is(Term.UNIT)) {
        written = Unit.namedIn(grid.at(row, beside).text);
      }
    }
    if (written == null && options.unit().isEmpty()) {
      Row place = grid.alone(table.headerRows.isEmpty() ? row : table.headerRows.get(0), column);
      boolean ramp = !rows.ramp(List.of(row)).isEmpty();
      if (ramp
          && LabelledCells.lightIn(table.header(column), part.cells, false).isEmpty()
          && header.matches("(?i).*(%|\\b(lux|lx|mcd|rel|relative|norm\\w*)\\b|ft\\^?2).*")) {
        throw place.problem(
            Text.quote(header) + " is neither cd/m² nor fL. Convert it, or give --unit if it is.");
      }
      if (!columns.named
          && !table.header(column).namesLuminance()
          && header.matches("(?i).*\\b(density|od|output)\\b.*")) {
        throw place.problem(
            Text.quote(header)
                + " does not name a luminance. If it holds one, say so with --columns level,Y.");
      }
    }
    return SheetUnit.of(part, written, options);
  }

  private @Nullable Chromaticity color(int row, List<Integer> pair, double luminance) {
    if (luminance == 0 || pair.stream().allMatch(column -> grid.at(row, column).isNothing())) {
      return null;
    }
    Row cell = grid.alone(row, pair.get(0));
    double first = numbers(pair.get(0)).read(cell, 0, "colour value");
    double second = numbers(pair.get(1)).read(grid.alone(row, pair.get(1)), 0, "colour value");
    return switch (columns.colorKind.get(0)) {
      case TRISTIMULUS_X -> Colors.fromTristimulus(cell, first, luminance, second);
      case SMALL_X -> Colors.fromXy(cell, first, second);
      default -> Colors.fromUv(cell, first, second);
    };
  }
}
