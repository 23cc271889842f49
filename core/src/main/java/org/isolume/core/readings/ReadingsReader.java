package org.isolume.core.readings;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.color.Rgb;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Reading;
import org.isolume.core.measurement.Repeats;
import org.isolume.core.readings.DisplayReadings.CellRole;
import org.isolume.core.readings.DisplayReadings.Doubt;
import org.isolume.core.readings.DisplayReadings.SpotReading;

/** Reads a file of readings, whose kind it tells from the content. */
public final class ReadingsReader {
  /** The most rows in a file, and readings in a request. */
  public static final int MAX_ROWS = 100_000;

  private ReadingsReader() {}

  /**
   * The readings of a file that holds one display and leaves nothing open. {@link #displays} reads
   * any other.
   *
   * @throws BadInputException naming the file, and the row or the flag that settles the matter;
   *     also if the file holds anything that could change a verdict and that {@link Measurements}
   *     cannot carry: another display, uneven spots, unlabelled repeats that disagree, or a doubt
   */
  public static Measurements read(String name, byte[] content, ReadOptions options) {
    List<DisplayReadings> visible =
        displays(name, content, options, SheetOptions.ALL).stream()
            .filter(each -> !each.hidden())
            .toList();
    DisplayReadings display = visible.get(0);
    if (visible.stream().noneMatch(each -> each.problem().isEmpty())) {
      throw new BadInputException(display.problem());
    }
    Measurements read = display.measurements();
    List<String> open = new ArrayList<>(display.doubts().stream().map(Doubt::text).toList());
    if (visible.size() > 1) {
      open.add(
          0, "it holds " + visible.size() + " displays. Pick one with --display or --columns.");
    } else if (isUneven(display.spots())) {
      open.add("it holds uniformity readings that could fail the display.");
    } else if (display.unlabelledRepeats() && isRepeatedWhole(read) && Repeats.areUnsteady(read)) {
      open.add("its grays were read more than once, and differ as two displays would.");
    }
    if (!open.isEmpty()) {
      throw new BadInputException(name + ": " + String.join(" ", open));
    }
    List<String> notes = new ArrayList<>(read.notes());
    display.account().stream()
        .filter(cells -> cells.role() != CellRole.READ)
        .forEach(cells -> notes.add(cells.cells() + " was left out: " + cells.meaning() + "."));
    if (!display.spots().isEmpty()) {
      notes.add("The uniformity readings were left out.");
    }
    Double lux = display.illuminanceLux();
    if (lux != null && read.roomLight() == null) {
      notes.add(
          "The room light of "
              + Text.number(lux)
              + " lux was left out, since the screen's reflection is not known.");
    }
    return new Measurements(
        name, read.readings(), read.geometry(), read.roomLight(), read.measuredThrough(), notes);
  }

  /**
   * Every display in a file, in the file's order, and at least one that is not hidden. A display
   * whose readings cannot be read has a problem, and does not stop the others.
   *
   * @throws BadInputException naming the file, if it cannot be read at all or an option is wrong
   */
  public static List<DisplayReadings> displays(
      String name, byte[] content, ReadOptions options, SheetOptions part) {
    try {
      if (Workbook.holds(content)) {
        return DisplayAssembly.read(name, Workbook.pages(content), options, part);
      }
      if (content.length > 4 && content[0] == (byte) 0xD0 && content[1] == (byte) 0xCF) {
        throw new BadInputException(
            "this is an old .xls or a locked workbook. Save it as .xlsx or CSV.");
      }
      return readText(name, TextDecoder.lines(content), options, part);
    } catch (BadInputException e) {
      throw new BadInputException(name + ": " + e.getMessage(), e);
    }
  }

  private static boolean isUneven(List<SpotReading> spots) {
    return spots.stream()
        .map(SpotReading::reading)
        .collect(
            Collectors.groupingBy(Reading::drive, Collectors.summarizingDouble(Reading::luminance)))
        .values()
        .stream()
        .anyMatch(gray -> gray.getMax() > LooseNumbers.UNIFORM * gray.getMin());
  }

  private static boolean isRepeatedWhole(Measurements read) {
    List<Rgb> grays = read.readings().stream().map(Reading::drive).filter(Rgb::isGray).toList();
    return grays.size() >= 2 * grays.stream().distinct().count();
  }

  static void limitRows(int count) {
    if (count > MAX_ROWS) {
      throw new BadInputException("it has more than the limit of " + MAX_ROWS + " rows.");
    }
  }

  private static List<DisplayReadings> readText(
      String name, List<String> lines, ReadOptions options, SheetOptions part) {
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
    boolean ti3 = head.contains("CTI3") || head.contains("BEGIN_DATA_FORMAT");
    boolean dcmtk =
        head.stream()
            .filter(line -> !line.startsWith("#"))
            .limit(2)
            .anyMatch(line -> line.matches("(?i)max\\s+\\d+\\s*(#.*)?"));
    if (!ti3 && !dcmtk && head.stream().noneMatch(PacsDisplayReader::isReading)) {
      return DisplayAssembly.read(
          name, List.of(Workbook.Page.ofText(DelimitedText.rows(lines, options))), options, part);
    }
    if (!part.equals(SheetOptions.ALL)) {
      throw new BadInputException("--sheet and --ignore apply to workbooks and tables only.");
    }
    if (ti3) {
      return List.of(DisplayReadings.of(Ti3Reader.read(name, lines, options), Map.of()));
    }
    if (Unit.given(options) == Unit.FOOT_LAMBERT) {
      throw new BadInputException("--unit fL does not apply: files of this kind are in cd/m².");
    }
    return List.of(
        dcmtk
            ? DisplayReadings.of(DcmtkReader.read(name, lines), Map.of())
            : PacsDisplayReader.read(name, lines));
  }
}
