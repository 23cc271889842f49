package org.isolume.core.readings;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.readings.internal.file.Cgats;
import org.isolume.core.readings.internal.file.TextDecoder;
import org.isolume.core.readings.internal.notation.Numbers;
import org.isolume.core.readings.internal.notation.Row;

/**
 * An ArgyllCMS set of spectral samples of a display, from which spotread corrects a colorimeter.
 *
 * @param description the file, and the display that it was made on
 */
public record CcssFile(String description) {
  /**
   * Checks the file's form.
   *
   * @throws BadInputException if it is not a CCSS file with three or more whole spectra
   */
  public static CcssFile read(String name, byte[] content) {
    try {
      List<String> lines = TextDecoder.lines(content);
      if (!Cgats.isOfType(lines, "CCSS")) {
        throw new BadInputException(
            "it does not begin with CCSS, so it is not a set of spectral samples.");
      }
      Cgats table = Cgats.tables(lines).get(0);
      List<String> bands =
          table.fields().stream().filter(field -> field.startsWith("SPEC_")).toList();
      if (table.rows().size() < 3 || bands.isEmpty()) {
        throw new BadInputException("spectral samples are three or more rows of SPEC_ values.");
      }
      for (Row row : table.rows()) {
        int first = table.column(row, bands.get(0));
        for (int band = 0; band < bands.size(); band++) {
          Numbers.DECIMAL_POINT.read(row, first + band, bands.get(band));
        }
      }
      String madeOn =
          Stream.of("DISPLAY", "TECHNOLOGY")
              .map(table::value)
              .filter(value -> !value.isEmpty())
              .collect(Collectors.joining(", "));
      return new CcssFile(
          "the spectral samples " + name + (madeOn.isEmpty() ? "" : " (" + madeOn + ")"));
    } catch (BadInputException e) {
      throw new BadInputException(name + ": " + e.getMessage(), e);
    }
  }
}
