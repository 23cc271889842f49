package org.isolume.core.readings;

import java.util.ArrayList;
import java.util.List;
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
import org.isolume.core.readings.internal.SheetFile;
import org.isolume.core.readings.internal.guess.LooseNumbers;
import org.isolume.core.readings.internal.notation.Row;
import org.isolume.core.readings.internal.reader.SheetDisplay;

/** Reads a file of readings, whose kind it tells from the content. */
public final class ReadingsReader {
  /** The most rows in a file, and readings in a request. */
  public static final int MAX_ROWS = Row.MAX_ROWS;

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
   * Every display in a file, in the file's order, and at least one that is not hidden. Each
   * occasion of a display is one. A display whose readings cannot be read has a problem, and does
   * not stop the others.
   *
   * @throws BadInputException naming the file, if it cannot be read at all or an option is wrong
   */
  public static List<DisplayReadings> displays(
      String name, byte[] content, ReadOptions options, SheetOptions part) {
    try {
      SheetFile file =
          new SheetFile(
              name,
              content,
              new SheetFile.Flags(
                  options.columns(),
                  options.unit(),
                  options.levels(),
                  part.sheet(),
                  part.ignore()));
      List<SheetDisplay> read =
          file.export().map(List::of).orElseGet(() -> file.read(file.choose(List.of())).displays());
      return read.stream().filter(file.onWantedSheet(read)).map(DisplayReadings::of).toList();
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
}
