package org.isolume.core.readings;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Rgb;
import org.isolume.core.measurement.Geometry;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Reading;
import org.jspecify.annotations.Nullable;

/** Reads a table from CSV, TSV, pasted columns or a sheet. */
final class TableReader {
  private static final List<Column> COLOR_COLUMNS =
      List.of(
          Column.TRISTIMULUS_X,
          Column.TRISTIMULUS_Z,
          Column.SMALL_X,
          Column.SMALL_Y,
          Column.U_PRIME,
          Column.V_PRIME);

  private final List<String> notes = new ArrayList<>();
  private final ReadOptions options;
  private final Table table;
  private final Numbers numbers;

  private TableReader(List<Row> rows, ReadOptions options) {
    this.options = options;
    table = Table.find(rows, options, notes);
    numbers = Numbers.usedIn(table.data());
  }

  static Measurements read(String name, List<Row> rows, ReadOptions options) {
    return new TableReader(rows, options).read(name);
  }

  private Measurements read(String name) {
    int column = table.indexOf(Column.LUMINANCE);
    Unit unit = unit(column);
    double[] values =
        table.data().stream().mapToDouble(row -> luminance(row, column, unit)).toArray();
    List<Rgb> drives = drives(values);
    List<Reading> readings = new ArrayList<>();
    for (int i = 0; i < values.length; i++) {
      Row row = table.data().get(i);
      readings.add(
          new Reading(
              drives.get(i),
              unit.toCandelas(values[i]),
              values[i] == 0 ? null : chromaticity(row, values[i]),
              row.number()));
    }
    boolean primed = table.header().cell(column).matches("(?i)(.*[ (])?l'.*");
    if (primed) {
      notes.add("The header says L′, so the readings were taken to hold the room light already.");
    }
    table.around().stream()
        .filter(row -> row.text().matches("(?i).*(ambient|\\blamb\\b|\\blux\\b).*"))
        .findFirst()
        .ifPresent(
            row ->
                notes.add(
                    "Row "
                        + row.number()
                        + " speaks of room light, which is not read from a table: give it with --ambient or --lux."));
    return new Measurements(
        name, readings, primed ? Geometry.TELESCOPIC : Geometry.CONTACT, null, List.of(), notes);
  }

  private double luminance(Row row, int column, Unit unit) {
    Unit own = Unit.namedIn(row.cell(column));
    if ((own != null && own != unit) || row.cell(column).endsWith("%")) {
      throw row.problem(
          Text.quote(row.cell(column)) + " is not in the unit of the other luminances.");
    }
    return numbers.amount(row, column, "luminance");
  }

  private Unit unit(int column) {
    Unit given = Unit.given(options);
    Unit written = Unit.namedIn(table.header().cell(column));
    if (written == null) {
      written = Unit.namedIn(table.data().get(0).text());
    }
    if (given != null && written != null && given != written) {
      throw new BadInputException(
          "--unit " + options.unit() + " contradicts the unit that the file gives.");
    }
    Unit unit = given == null ? written : given;
    if (unit == null) {
      String heading = table.header().cell(column);
      if (heading.matches("(?i).*(%|\\b(lux|lx|mcd|rel|relative|norm\\w*)\\b|ft\\^?2).*")) {
        throw table
            .header()
            .problem(
                Text.quote(heading)
                    + " is neither cd/m² nor fL. Convert it, or give --unit if it is.");
      }
      List<Unit> mentioned =
          table.around().stream()
              .map(row -> Unit.namedIn(row.text()))
              .filter(Objects::nonNull)
              .toList();
      if (mentioned.contains(Unit.FOOT_LAMBERT)) {
        throw new BadInputException(
            "it speaks of fL, but not in the luminance's header. Give --unit fL or --unit cd/m2.");
      }
      if (mentioned.isEmpty()) {
        notes.add("The file names no unit, so cd/m² was assumed (--unit changes that).");
      }
      return Unit.CANDELA_PER_SQUARE_METRE;
    }
    if (unit == Unit.FOOT_LAMBERT) {
      notes.add("The luminances were converted from fL to cd/m².");
    }
    return unit;
  }

  private List<Rgb> drives(double[] luminances) {
    int gray = table.indexOf(table.has(Column.LEVEL) ? Column.LEVEL : Column.PATTERN);
    if (!table.has(Column.RED) && gray < 0) {
      return evenlySpaced(luminances);
    }
    int[] columns =
        table.has(Column.RED)
            ? new int[] {
              table.indexOf(Column.RED), table.indexOf(Column.GREEN), table.indexOf(Column.BLUE)
            }
            : new int[] {gray, gray, gray};
    Row first = table.data().get(0);
    if (Levels.patternNumber(first.cell(columns[0])) > 0) {
      return table.data().stream().map(row -> pattern(row, columns[0])).toList();
    }
    double[] written =
        table.data().stream()
            .flatMapToDouble(
                row -> IntStream.of(columns).mapToDouble(i -> numbers.amount(row, i, "level")))
            .toArray();
    boolean percent =
        (table.header().cell(columns[0]) + first.cell(columns[0])).matches("(?i).*(%|percent).*");
    DoubleUnaryOperator scale = Levels.scale(written, percent, options, notes);
    List<Rgb> drives = new ArrayList<>();
    for (Row row : table.data()) {
      double[] drive = new double[3];
      for (int channel = 0; channel < 3; channel++) {
        drive[channel] = scale.applyAsDouble(written[3 * drives.size() + channel]);
        if (drive[channel] > 1) {
          throw row.problem(
              "the level "
                  + row.cell(columns[channel])
                  + " is above white. Check it, or --levels.");
        }
      }
      drives.add(new Rgb(drive[0], drive[1], drive[2]));
    }
    return drives;
  }

  private static Rgb pattern(Row row, int column) {
    int number = Levels.patternNumber(row.cell(column));
    if (number < 1 || number > 18) {
      throw row.problem(Text.quote(row.cell(column)) + " is not one of TG18-LN-01 to -18.");
    }
    return Rgb.gray((number - 1) / 17.0);
  }

  private List<Rgb> evenlySpaced(double[] luminances) {
    Row first = table.data().get(0);
    for (int i = 0; i < first.cells().size(); i++) {
      if (options.columns().isEmpty()
          && Column.isValue(first.cell(i))
          && table.columns().get(i) == Column.IGNORED) {
        throw new BadInputException(
            "it is not clear whether the column "
                + Text.quote(table.header().cell(i))
                + " holds the levels. Name the columns with --columns, such as --columns level,Y.");
      }
    }
    int last = luminances.length - 1;
    Levels.requireEvenSpacing(luminances.length, options);
    boolean falling = luminances[0] > luminances[last];
    notes.add(
        "The file has no levels, so its "
            + luminances.length
            + " luminances were taken as evenly spaced from "
            + (falling ? "white to black." : "black to white."));
    return IntStream.rangeClosed(0, last)
        .mapToObj(i -> Rgb.gray((falling ? last - i : i) / (double) last))
        .toList();
  }

  private @Nullable Chromaticity chromaticity(Row row, double luminance) {
    if (COLOR_COLUMNS.stream()
        .filter(table::has)
        .allMatch(column -> row.cell(table.indexOf(column)).isEmpty())) {
      return null;
    }
    if (table.has(Column.TRISTIMULUS_X)) {
      return Colors.fromTristimulus(
          row,
          value(row, Column.TRISTIMULUS_X, "X"),
          luminance,
          value(row, Column.TRISTIMULUS_Z, "Z"));
    }
    if (table.has(Column.SMALL_X)) {
      return Colors.fromXy(row, value(row, Column.SMALL_X, "x"), value(row, Column.SMALL_Y, "y"));
    }
    return Colors.fromUv(row, value(row, Column.U_PRIME, "u′"), value(row, Column.V_PRIME, "v′"));
  }

  private double value(Row row, Column column, String name) {
    return numbers.read(row, table.indexOf(column), "value of " + name);
  }
}
