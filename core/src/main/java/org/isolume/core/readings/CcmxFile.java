package org.isolume.core.readings;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Matrix3;
import org.isolume.core.readings.internal.file.Cgats;
import org.isolume.core.readings.internal.file.TextDecoder;
import org.isolume.core.readings.internal.notation.Numbers;
import org.isolume.core.readings.internal.notation.Row;

/**
 * An ArgyllCMS colorimeter correction.
 *
 * @param matrix takes the colorimeter's XYZ to the reference instrument's
 * @param description the file, and the instrument and display that it was made for
 */
public record CcmxFile(Matrix3 matrix, String description) {
  private static final List<String> FIELDS = List.of("XYZ_X", "XYZ_Y", "XYZ_Z");

  public static CcmxFile read(String name, byte[] content) {
    try {
      List<String> lines = TextDecoder.lines(content);
      if (!Cgats.isOfType(lines, "CCMX")) {
        throw new BadInputException(
            "it does not begin with CCMX, so it is not a correction matrix.");
      }
      Cgats table = Cgats.tables(lines).get(0);
      if (table.rows().size() != 3 || !table.fields().containsAll(FIELDS)) {
        throw new BadInputException(
            "a correction matrix has three rows of XYZ_X, XYZ_Y and XYZ_Z.");
      }
      double[] cells = new double[9];
      for (int i = 0; i < 9; i++) {
        Row row = table.rows().get(i / 3);
        String field = FIELDS.get(i % 3);
        cells[i] = Numbers.DECIMAL_POINT.read(row, table.column(row, field), field);
      }
      Matrix3 matrix = new Matrix3(cells);
      double gain = matrix.apply(Chromaticity.D65.withLuminance(1)).y();
      if (matrix.determinant() <= 0 || gain < 0.25 || gain > 4) {
        throw new BadInputException(
            "its matrix cannot be a meter's correction: it multiplies white by "
                + Text.number(gain)
                + ", and its determinant is "
                + Text.number(matrix.determinant())
                + ".");
      }
      String madeFor =
          Stream.of("INSTRUMENT", "DISPLAY")
              .map(table::value)
              .filter(value -> !value.isEmpty())
              .collect(Collectors.joining(" on "));
      return new CcmxFile(
          matrix, "the matrix " + name + (madeFor.isEmpty() ? "" : " (" + madeFor + ")"));
    } catch (BadInputException e) {
      throw new BadInputException(name + ": " + e.getMessage(), e);
    }
  }
}
