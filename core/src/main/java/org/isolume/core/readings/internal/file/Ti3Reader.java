package org.isolume.core.readings.internal.file;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.color.Rgb;
import org.isolume.core.measurement.Geometry;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Reading;
import org.isolume.core.readings.internal.notation.Colors;
import org.isolume.core.readings.internal.notation.LuminanceUnit;
import org.isolume.core.readings.internal.notation.Numbers;
import org.isolume.core.readings.internal.notation.Row;

/** Reads ArgyllCMS's .ti3 files. */
final class Ti3Reader {
  private Ti3Reader() {}

  static Measurements read(String name, List<String> lines, String givenUnit) {
    List<Cgats> tables = Cgats.tables(lines);
    Cgats table = tables.get(0);
    if (!table.value("DEVICE_CLASS").matches("DISPLAY|EMISINPUT|")) {
      throw new BadInputException(
          "its DEVICE_CLASS is " + Text.quote(table.value("DEVICE_CLASS")) + ", not DISPLAY.");
    }
    List<String> notes = new ArrayList<>();
    double scale = scale(table, givenUnit, notes);
    Numbers numbers = Numbers.usedIn(table.rows().subList(0, Math.min(20, table.rows().size())));
    List<Reading> readings = new ArrayList<>();
    for (Row row : table.rows()) {
      double x = numbers.read(row, table.column(row, "XYZ_X"), "value of X") * scale;
      double y = numbers.amount(row, table.column(row, "XYZ_Y"), "luminance") * scale;
      double z = numbers.read(row, table.column(row, "XYZ_Z"), "value of Z") * scale;
      readings.add(
          new Reading(
              drive(table, row, numbers, 100),
              y,
              y == 0 ? null : Colors.fromTristimulus(row, x, y, z),
              row.number()));
    }
    if (!table.value("TARGET_INSTRUMENT").isEmpty()) {
      notes.add("The file names its meter as " + table.value("TARGET_INSTRUMENT") + ".");
    }
    List<Rgb> videoLut = videoLut(tables);
    if (!videoLut.isEmpty()) {
      notes.add(
          "The readings were taken through the video LUT in the file's second table, and describe the display with that table loaded.");
    }
    return new Measurements(name, readings, Geometry.CONTACT, null, videoLut, notes);
  }

  private static double scale(Cgats table, String givenUnit, List<String> notes) {
    Row white = table.keywords().get("LUMINANCE_XYZ_CDM2");
    if (table.value("NORMALIZED_TO_Y_100").equals("NO")) {
      return 1;
    }
    if (white != null) {
      double luminance = Numbers.DECIMAL_POINT.amount(white, 2, "white luminance");
      notes.add(
          "The values, normalized to 100, were scaled to the file's white of "
              + Text.number(luminance)
              + " cd/m².");
      return luminance / 100;
    }
    LuminanceUnit unit = LuminanceUnit.given(givenUnit);
    if (unit == null) {
      throw new BadInputException(
          "its values are normalized to 100 and it has no LUMINANCE_XYZ_CDM2 line, so the luminance is unknown. Add that line, or give --unit cd/m2 if they are absolute.");
    }
    return unit.toCandelas(1);
  }

  /** Empty when there is none or it changes nothing. */
  private static List<Rgb> videoLut(List<Cgats> tables) {
    for (Cgats table : tables) {
      if (table.fields().contains("RGB_I") && table.rows().size() > 1) {
        List<Rgb> lut =
            table.rows().stream().map(row -> drive(table, row, Numbers.DECIMAL_POINT, 1)).toList();
        boolean linear =
            IntStream.range(0, 3 * lut.size())
                .allMatch(
                    i ->
                        Math.abs(
                                lut.get(i / 3).toArray()[i % 3]
                                    - Math.floorDiv(i, 3) / (lut.size() - 1.0))
                            < 1e-4);
        return linear ? List.of() : lut;
      }
    }
    return List.of();
  }

  private static Rgb drive(Cgats table, Row row, Numbers numbers, double top) {
    double[] drive = new double[3];
    for (int channel = 0; channel < 3; channel++) {
      int column = table.column(row, "RGB_" + "RGB".charAt(channel));
      drive[channel] = numbers.amount(row, column, "drive") / top;
      if (drive[channel] > 1.0001) {
        throw row.problem("the drive " + row.cell(column) + " is above " + Text.number(top) + ".");
      }
      // Percentages of five or six digits stand for whole 8-bit levels.
      double whole = Math.rint(drive[channel] * 255) / 255;
      drive[channel] = Math.abs(whole - drive[channel]) < 1e-5 ? whole : drive[channel];
    }
    return Rgb.clamped(drive[0], drive[1], drive[2]);
  }
}
