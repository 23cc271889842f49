package org.isolume.core.readings;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Rgb;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Reading;

/**
 * Reads pacsDisplay's uLR and cLR files: a count, a luminance and a colour, and from 2.1 x and y.
 */
final class PacsDisplayReader {
  private static final Pattern COLOR = Pattern.compile("#\\p{XDigit}{6}");
  private static final int X_COLUMN = 6;

  private PacsDisplayReader() {}

  static boolean isReading(String line) {
    Row row = Row.ofWords(0, line);
    return COLOR.matcher(row.cell(2)).matches() && Numbers.isNumber(row.cell(0));
  }

  static Measurements read(String name, List<String> lines) {
    List<Row> rows = new ArrayList<>();
    for (String line : lines) {
      rows.add(Row.ofWords(rows.size() + 1, line));
    }
    Numbers numbers = Numbers.usedIn(rows.stream().filter(row -> !row.isComment()).toList());
    List<Reading> readings = new ArrayList<>();
    for (Row row : rows) {
      boolean colored = COLOR.matcher(row.cell(2)).matches();
      // The primaries stand in comments, where some versions put blacks that the table repeats.
      if (row.isBlank() || (row.isComment() && !(colored && !row.cell(2).equals("#000000")))) {
        continue;
      }
      if (!colored) {
        throw row.problem("expected a count, a luminance and a colour such as #0f0f0f.");
      }
      int rgb = Integer.parseInt(row.cell(2).substring(1), 16);
      double luminance = numbers.amount(row, 1, "luminance");
      Chromaticity chromaticity = null;
      if (!row.cell(X_COLUMN).isEmpty() && luminance > 0) {
        double x = numbers.read(row, X_COLUMN, "value of x");
        double y = numbers.read(row, X_COLUMN + 1, "value of y");
        // A meter without colour leaves zeros there.
        chromaticity = x == 0 && y == 0 ? null : Colors.fromXy(row, x, y);
      }
      readings.add(
          new Reading(
              Rgb.ofLevels(rgb >> 16, (rgb >> 8) & 255, rgb & 255, 8),
              luminance,
              chromaticity,
              row.number()));
    }
    return Measurements.contact(name, readings);
  }
}
