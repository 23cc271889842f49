package org.isolume.services.compliance.check;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.core.measurement.SeenReading;
import org.isolume.core.measurement.Spot;
import org.isolume.core.qa.Uniformity;
import org.isolume.core.qa.Uniformity.Field;
import org.isolume.core.qa.Uniformity.Formula;
import org.isolume.core.report.Block;
import org.isolume.core.report.Block.Cell;
import org.isolume.core.report.Block.Tone;
import org.isolume.v1.Limit;
import org.isolume.v1.Metric;
import org.isolume.v1.TestResult;

/** The spots of a uniformity test in a report, with the figures that failed marked. */
final class UniformityTable {
  private UniformityTable() {}

  static Block of(Uniformity uniformity, List<TestResult> tests) {
    List<Field> fields = uniformity.fields();
    List<List<Cell>> rows = new ArrayList<>();
    for (Spot spot : Spot.values()) {
      if (fields.stream().anyMatch(field -> field.spots().containsKey(spot))) {
        rows.add(row(spot.label(), fields, field -> luminance(field, spot)));
      }
    }
    Limit missed = FailingSteps.strictestMissed(tests, Metric.LUMINANCE_UNIFORMITY);
    for (Formula formula : Formula.values()) {
      double limit =
          missed != null && UniformityTests.formula(missed) == formula
              ? missed.getValue()
              : Double.POSITIVE_INFINITY;
      rows.add(
          row(
              formula == Formula.EXTREMES ? "Highest to lowest (TG18)" : "From the median (TG270)",
              fields,
              field ->
                  new Cell(
                      Text.format("%.1f%%", field.percent(formula)),
                      field.percent(formula) >= limit ? Tone.BAD : Tone.PLAIN)));
    }
    if (fields.stream().anyMatch(field -> field.colorDistance() != null)) {
      rows.add(row("Between two spots (Δu′v′)", fields, UniformityTable::color));
    }
    Stream<String> grays = fields.stream().map(field -> "Gray " + Text.number(255 * field.level()));
    return new Block.Grid(Stream.concat(Stream.of("L′ (cd/m²) at"), grays).toList(), rows);
  }

  private static Cell luminance(Field field, Spot spot) {
    SeenReading reading = field.spots().get(spot);
    return Cell.of(reading == null ? "-" : ResponseBlocks.luminance(reading.seenLuminance()));
  }

  private static Cell color(Field field) {
    Double distance = field.colorDistance();
    return Cell.of(distance == null ? "-" : Text.format("%.4f", distance));
  }

  private static List<Cell> row(String name, List<Field> fields, Function<Field, Cell> cell) {
    return Stream.concat(Stream.of(Cell.of(name)), fields.stream().map(cell)).toList();
  }
}
