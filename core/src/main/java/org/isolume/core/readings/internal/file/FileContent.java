package org.isolume.core.readings.internal.file;

import java.util.List;
import java.util.Map;
import org.isolume.core.BadInputException;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.readings.internal.notation.LuminanceUnit;

/** What a file of readings holds. Its kind is told from its content. */
public sealed interface FileContent {
  /** The sheets of a workbook, or the one of a text file. What their cells mean is still open. */
  record Sheets(List<Workbook.Page> pages) implements FileContent {}

  /**
   * A program's export, whose format leaves nothing open.
   *
   * @param details by NAME, METER, DATE and DATE_PROBLEM
   */
  record Export(Measurements measurements, Map<String, String> details) implements FileContent {}

  /**
   * Opens a file.
   *
   * @param columns what --columns gives, or empty
   * @param unit what --unit gives, or empty
   */
  static FileContent of(String name, byte[] content, String columns, String unit) {
    if (Workbook.holds(content)) {
      return new Sheets(Workbook.pages(content));
    }
    List<String> lines = TextDecoder.lines(content);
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
      return new Export(Ti3Reader.read(name, lines, unit), Map.of());
    }
    boolean dcmtk =
        head.stream()
            .filter(line -> !line.startsWith("#"))
            .limit(2)
            .anyMatch(line -> line.matches("(?i)max\\s+\\d+\\s*(#.*)?"));
    if (!dcmtk && head.stream().noneMatch(PacsDisplayReader::isReading)) {
      return new Sheets(List.of(Workbook.Page.ofText(DelimitedText.rows(lines, columns))));
    }
    if (LuminanceUnit.given(unit) == LuminanceUnit.FOOT_LAMBERTS) {
      throw new BadInputException("--unit fL does not apply: files of this kind are in cd/m².");
    }
    return dcmtk
        ? new Export(DcmtkReader.read(name, lines), Map.of())
        : PacsDisplayReader.read(name, lines);
  }
}
