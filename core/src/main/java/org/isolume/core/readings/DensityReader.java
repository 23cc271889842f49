package org.isolume.core.readings;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.hardcopy.Densities;
import org.isolume.core.readings.internal.file.DelimitedText;
import org.isolume.core.readings.internal.file.TextDecoder;
import org.isolume.core.readings.internal.file.Workbook;
import org.isolume.core.readings.internal.notation.Numbers;
import org.isolume.core.readings.internal.notation.Row;

/** Reads a densitometer's readings: a level and an optical density on each row. */
public final class DensityReader {
  private static final int FEWEST = 6;

  /** A bar may be this much on the wrong side of its neighbour through noise alone. */
  private static final double NOISE = 0.1;

  private static final Pattern DENSITY = Pattern.compile("(?i).*(dens|dicht|\\bo\\.?d\\b).*|d");

  private static final Pattern LEVEL = Pattern.compile("(?i).*(level|ddl|p.?value).*");

  private DensityReader() {}

  /** Repeated levels are averaged. */
  public static Densities read(String name, byte[] content, int bits) {
    try {
      return read(
          Workbook.holds(content)
              ? Workbook.rows(content)
              : DelimitedText.rows(TextDecoder.lines(content), "level,density"),
          (1 << bits) - 1);
    } catch (BadInputException e) {
      throw new BadInputException(name + ": " + e.getMessage(), e);
    }
  }

  private static Densities read(List<Row> all, int top) {
    List<Row> rows =
        all.stream()
            .filter(row -> !row.isBlank() && !row.isComment())
            .map(row -> new Row(row.number(), trimmed(row.cells())))
            .toList();
    List<Row> data =
        rows.stream().dropWhile(row -> row.cells().stream().noneMatch(Numbers::isNumber)).toList();
    int header = rows.size() - data.size() - 1;
    Row names = header < 0 ? new Row(0, List.of()) : rows.get(header);
    int named = column(names, DENSITY);
    // Further columns are allowed only where the header says which two are meant.
    boolean wide = names.cells().size() > 2 && named >= 0 && column(names, LEVEL) >= 0;
    int densityColumn = wide ? named : names.cells().size() == 2 && named == 0 ? 0 : 1;
    int levelColumn = wide ? column(names, LEVEL) : 1 - densityColumn;
    Numbers numbers = Numbers.usedIn(data);
    Map<Double, List<Row>> byLevel = new TreeMap<>();
    for (Row row : data) {
      if (!wide && row.cells().size() != 2) {
        throw row.problem(
            "a level and a density are expected, not " + Text.quote(row.text()) + ".");
      }
      double level = numbers.amount(row, levelColumn, "level");
      if (level != Math.rint(level) || level > top) {
        throw row.problem(
            "the level "
                + Text.quote(row.cell(levelColumn))
                + " is not a whole number from 0 to "
                + top
                + ". Check --bits and the order of the columns.");
      }
      if (numbers.amount(row, densityColumn, "density") > Densities.MAX_DENSITY) {
        throw row.problem(
            "the density "
                + Text.quote(row.cell(densityColumn))
                + " is above "
                + Text.number(Densities.MAX_DENSITY)
                + ".");
      }
      byLevel.computeIfAbsent(level, key -> new ArrayList<>()).add(row);
    }
    if (byLevel.size() < FEWEST) {
      throw new BadInputException(
          byLevel.size()
              + " levels are too few. Measure "
              + FEWEST
              + " bars or more; 32 are usual.");
    }
    List<List<Row>> bars = List.copyOf(byLevel.values());
    Densities curve =
        new Densities(
            byLevel.keySet().stream().mapToDouble(Double::doubleValue).toArray(),
            bars.stream()
                .mapToDouble(
                    bar ->
                        bar.stream()
                            .mapToDouble(row -> numbers.read(row, densityColumn, "density"))
                            .average()
                            .orElseThrow())
                .toArray(),
            top);
    if (curve.levels()[0] > 0.1 * top || curve.levels()[bars.size() - 1] < 0.9 * top) {
      throw new BadInputException(
          "the levels go from "
              + Text.number(curve.levels()[0])
              + " to "
              + Text.number(curve.levels()[bars.size() - 1])
              + ", but the printer's go from 0 to "
              + top
              + ". Measure both ends, or check --bits.");
    }
    for (int i = 0; i < bars.size(); i++) {
      for (Row row : bars.get(i)) {
        double density = numbers.read(row, densityColumn, "density");
        double back =
            i == 0 ? 0 : (density - curve.densities()[i - 1]) * (curve.darkensWithLevel() ? -1 : 1);
        if (back > NOISE || Math.abs(density - curve.densities()[i]) > NOISE) {
          throw row.problem(
              "the density "
                  + Text.number(density)
                  + " contradicts the bar before it or a repeat of its own. Measure both again.");
        }
      }
    }
    return curve;
  }

  /** The one column whose name matches, or -1. */
  private static int column(Row header, Pattern name) {
    int[] found =
        IntStream.range(0, header.cells().size())
            .filter(i -> name.matcher(header.cell(i)).matches())
            .toArray();
    return found.length == 1 ? found[0] : -1;
  }

  private static List<String> trimmed(List<String> cells) {
    int end = cells.size();
    while (cells.get(end - 1).isEmpty()) {
      end--;
    }
    return cells.subList(0, end);
  }
}
