package org.isolume.core.readings;

import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.core.measurement.Measurements;

/** Reads a file of readings, whose kind it tells from the content. */
public final class ReadingsReader {
  /** The most rows in a file, and readings in a request. */
  public static final int MAX_ROWS = 100_000;

  private ReadingsReader() {}

  /**
   * @throws BadInputException naming the file, and the row or the flag that settles the matter
   */
  public static Measurements read(String name, byte[] content, ReadOptions options) {
    try {
      if (Workbook.holds(content)) {
        return TableReader.read(name, Workbook.rows(content), options);
      }
      if (content.length > 4 && content[0] == (byte) 0xD0 && content[1] == (byte) 0xCF) {
        throw new BadInputException(
            "this is an old .xls or a locked workbook. Save it as .xlsx or CSV.");
      }
      return readText(name, TextDecoder.lines(content), options);
    } catch (BadInputException e) {
      throw new BadInputException(name + ": " + e.getMessage(), e);
    }
  }

  /** Every display in a file, in the file's order. */
  public static List<DisplayReadings> displays(
      String name, byte[] content, ReadOptions options, SheetOptions part) {
    return List.of(DisplayReadings.of(read(name, content, options), java.util.Map.of()));
  }

  static void limitRows(int count) {
    if (count > MAX_ROWS) {
      throw new BadInputException("it has more than the limit of " + MAX_ROWS + " rows.");
    }
  }

  private static Measurements readText(String name, List<String> lines, ReadOptions options) {
    List<String> head =
        lines.stream().map(String::strip).filter(line -> !line.isEmpty()).limit(100).toList();
    if (head.isEmpty()) {
      throw new BadInputException("it is empty.");
    }
    if (head.get(0).matches("CAL|CCMX")
        || head.get(0).contains("LutGenerate")
        || head.get(0).equals("input,red,green,blue")) {
      throw new BadInputException(
          "this is a calibration table or a meter correction, not a display's readings.");
    }
    if (head.contains("CTI3") || head.contains("BEGIN_DATA_FORMAT")) {
      return Ti3Reader.read(name, lines, options);
    }
    boolean dcmtk =
        head.stream()
            .filter(line -> !line.startsWith("#"))
            .limit(2)
            .anyMatch(line -> line.matches("(?i)max\\s+\\d+\\s*(#.*)?"));
    if (!dcmtk && head.stream().noneMatch(PacsDisplayReader::isReading)) {
      return TableReader.read(name, DelimitedText.rows(lines, options), options);
    }
    if (Unit.given(options) == Unit.FOOT_LAMBERT) {
      throw new BadInputException("--unit fL does not apply: files of this kind are in cd/m².");
    }
    return dcmtk ? DcmtkReader.read(name, lines) : PacsDisplayReader.read(name, lines);
  }
}
