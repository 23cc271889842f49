package org.isolume.core.readings;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.readings.internal.notation.Numbers;
import org.isolume.core.readings.internal.notation.Row;

/**
 * A lamp's spectrum, from two columns of wavelength and power, or from one row under wavelengths as
 * in ArgyllCMS's .sp files.
 *
 * @param wavelengths in nanometres, rising
 * @param powers in any unit; a meter's slightly negative dark values count as zero
 */
public record SpectrumFile(List<Double> wavelengths, List<Double> powers) {
  private static final int FEWEST_BANDS = 16;

  /** Reads a file; the name is what messages call it. */
  public static SpectrumFile read(String name, byte[] content) {
    try {
      List<Row> rows =
          ChartFile.rows(content).stream()
              .filter(row -> !row.isBlank() && !row.isComment())
              .toList();
      Numbers numbers = Numbers.usedIn(rows);
      List<Double> wavelengths = new ArrayList<>();
      List<Double> powers = new ArrayList<>();
      for (int i = 0; i < rows.size(); i++) {
        Row row = rows.get(i);
        List<Integer> bands = ChartFile.bands(row);
        if (bands.size() >= FEWEST_BANDS && i + 1 < rows.size()) {
          if (i + 2 < rows.size() || !wavelengths.isEmpty()) {
            throw row.problem("there is more than one spectrum. Keep only the lamp's.");
          }
          for (int column : bands) {
            wavelengths.add(ChartFile.wavelength(ChartFile.word(row.cell(column))));
            powers.add(numbers.read(rows.get(i + 1), column, "power"));
          }
          break;
        }
        if (bands.contains(0)) {
          if (Numbers.isNumber(row.cell(2))) {
            throw row.problem("it has more than a wavelength and a power.");
          }
          wavelengths.add(ChartFile.wavelength(ChartFile.word(row.cell(0))));
          powers.add(numbers.read(row, 1, "power"));
        }
      }
      if (wavelengths.size() < FEWEST_BANDS) {
        throw new BadInputException(
            "it needs 16 or more wavelengths in nanometres, each with its power.");
      }
      ChartFile.requireVisible(wavelengths);
      if (Collections.min(powers) < -0.05 * Collections.max(powers)) {
        throw new BadInputException(
            "the power " + Text.number(Collections.min(powers)) + " is negative.");
      }
      return new SpectrumFile(
          List.copyOf(wavelengths), powers.stream().map(power -> Math.max(0, power)).toList());
    } catch (BadInputException e) {
      throw new BadInputException(name + ": " + e.getMessage(), e);
    }
  }
}
