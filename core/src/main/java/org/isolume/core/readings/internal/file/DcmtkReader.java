package org.isolume.core.readings.internal.file;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.isolume.core.color.Rgb;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Reading;
import org.isolume.core.measurement.RoomLight;
import org.isolume.core.readings.internal.notation.Numbers;
import org.isolume.core.readings.internal.notation.Row;

/** Reads DCMTK's monitor characteristic files, whose luminances leave out the {@code amb} line. */
final class DcmtkReader {
  private DcmtkReader() {}

  static Measurements read(String name, List<String> lines) {
    List<Row> rows = new ArrayList<>();
    for (String line : lines) {
      rows.add(Row.ofWords(rows.size() + 1, line.replaceFirst("#.*", "")));
    }
    Numbers numbers = Numbers.usedIn(rows);
    List<Reading> readings = new ArrayList<>();
    RoomLight roomLight = null;
    double max = 0;
    for (Row row : rows) {
      switch (row.cell(0).toLowerCase(Locale.ROOT)) {
        case "", "ord" -> {}
        case "max" -> max = numbers.amount(row, 1, "level");
        case "amb" -> roomLight = RoomLight.ofLuminance(numbers.amount(row, 1, "ambient light"));
        case "lum" ->
            throw row.problem(
                "'lum' marks a printer's or scanner's densities, not a display's luminances.");
        default -> {
          double level = numbers.amount(row, 0, "level");
          if (max == 0 || level > max || row.cells().size() > 2) {
            throw row.problem("expected a level no higher than 'max', and one luminance.");
          }
          readings.add(
              new Reading(
                  Rgb.gray(level / max), numbers.amount(row, 1, "luminance"), null, row.number()));
        }
      }
    }
    return Measurements.contact(name, readings).withRoomLight(roomLight);
  }
}
