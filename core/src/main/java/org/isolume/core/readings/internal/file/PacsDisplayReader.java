package org.isolume.core.readings.internal.file;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.core.BadInputException;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Rgb;
import org.isolume.core.measurement.Geometry;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Reading;
import org.isolume.core.readings.internal.notation.Colors;
import org.isolume.core.readings.internal.notation.Numbers;
import org.isolume.core.readings.internal.notation.Row;
import org.isolume.core.readings.internal.notation.SheetDates;

/**
 * Reads pacsDisplay's uLR and cLR files: a count, a luminance and a colour, then in version 2.1 x
 * and y, and from 2.2 u′ and v′.
 */
final class PacsDisplayReader {
  private static final Pattern COLOR = Pattern.compile("#\\p{XDigit}{6}");
  private static final Pattern VERSION =
      Pattern.compile("lumResponse vers\\. *(\\d{1,3})\\.(\\d{1,3})\\S*(?: - (.+))?");
  private static final Pattern DISPLAY = Pattern.compile("Display ID: *(\\S.*)");
  private static final Pattern METER = Pattern.compile("Meter=(\\S+)");
  private static final int X_COLUMN = 6;

  private PacsDisplayReader() {}

  static boolean isReading(String line) {
    Row row = Row.ofWords(0, line);
    return COLOR.matcher(row.cell(2)).matches() && Numbers.isNumber(row.cell(0));
  }

  static FileContent.Export read(String name, List<String> lines) {
    List<Row> rows = new ArrayList<>();
    for (String line : lines) {
      rows.add(Row.ofWords(rows.size() + 1, line));
    }
    List<Row> data = rows.stream().filter(row -> !row.isComment() && !row.isBlank()).toList();
    Numbers numbers = Numbers.usedIn(data);
    Map<String, String> details = new HashMap<>();
    boolean uv = readHeader(rows, details) || whiteIsUv(data);
    // The 16 x 2 test has black only among the readings that steady the meter, in the comments.
    Row black =
        data.stream().anyMatch(row -> row.cell(2).equals("#000000"))
            ? null
            : rows.stream()
                .filter(row -> row.isComment() && row.cell(2).equals("#000000"))
                .reduce((first, second) -> second)
                .orElse(null);
    List<String> notes = new ArrayList<>();
    if (black != null) {
      notes.add(
          "Black is the last of the readings in the comments, in row " + black.number() + ".");
    }
    List<Reading> readings = new ArrayList<>();
    for (Row row : rows) {
      boolean colored = COLOR.matcher(row.cell(2)).matches();
      // Older versions put the primaries in the comments.
      if (row.isBlank()
          || (row.isComment()
              && !row.equals(black)
              && !(colored && !row.cell(2).equals("#000000")))) {
        continue;
      }
      if (!colored) {
        throw row.problem("expected a count, a luminance and a colour such as #0f0f0f.");
      }
      int rgb = Integer.parseInt(row.cell(2).substring(1), 16);
      double luminance = numbers.amount(row, 1, "luminance");
      Chromaticity chromaticity = null;
      if (!row.cell(X_COLUMN).isEmpty() && luminance > 0) {
        double first = numbers.read(row, X_COLUMN, uv ? "value of u′" : "value of x");
        double second = numbers.read(row, X_COLUMN + 1, uv ? "value of v′" : "value of y");
        // A meter without colour leaves zeros there.
        if (first != 0 || second != 0) {
          chromaticity = uv ? Colors.fromUv(row, first, second) : Colors.fromXy(row, first, second);
        }
      }
      readings.add(
          new Reading(
              Rgb.ofLevels(rgb >> 16, (rgb >> 8) & 255, rgb & 255, 8),
              luminance,
              chromaticity,
              row.number()));
    }
    if (readings.stream().anyMatch(reading -> reading.chromaticity() != null)) {
      notes.add("The last two columns were read as " + (uv ? "u′ and v′." : "x and y."));
    }
    return new FileContent.Export(
        new Measurements(name, readings, Geometry.CONTACT, null, List.of(), notes), details);
  }

  /** Returns whether the version is one that writes u′ and v′. */
  private static boolean readHeader(List<Row> rows, Map<String, String> details) {
    boolean uv = false;
    boolean headed = false;
    for (Row row : rows.stream().filter(Row::isComment).toList()) {
      Matcher version = VERSION.matcher(row.text());
      if (version.find()) {
        if (headed) {
          throw row.problem("another measurement begins here. Save each in a file of its own.");
        }
        headed = true;
        uv = 1000 * Integer.parseInt(version.group(1)) + Integer.parseInt(version.group(2)) >= 2002;
        try {
          if (version.group(3) != null) {
            details.put("DATE", SheetDates.MONTH_FIRST.toIso(version.group(3)));
          }
        } catch (BadInputException e) {
          details.put("DATE_PROBLEM", "The date in row " + row.number() + ": " + e.getMessage());
        }
      }
      DISPLAY.matcher(row.text()).results().forEach(found -> details.put("NAME", found.group(1)));
      METER.matcher(row.text()).results().forEach(found -> details.put("METER", found.group(1)));
    }
    return uv;
  }

  /** A white that would be a saturated green as x and y is in u′ and v′, whatever the version. */
  private static boolean whiteIsUv(List<Row> data) {
    return data.stream()
        .max(Comparator.comparing(row -> row.cell(2)))
        .filter(
            row ->
                Numbers.roughly(row.cell(X_COLUMN)) < 0.23
                    && Numbers.roughly(row.cell(X_COLUMN + 1)) > 0.42)
        .isPresent();
  }
}
