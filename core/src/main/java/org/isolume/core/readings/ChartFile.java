package org.isolume.core.readings;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.readings.internal.file.Cgats;
import org.isolume.core.readings.internal.file.DelimitedText;
import org.isolume.core.readings.internal.file.TextDecoder;
import org.isolume.core.readings.internal.file.Workbook;
import org.isolume.core.readings.internal.notation.Numbers;
import org.isolume.core.readings.internal.notation.Row;

/**
 * The reference values of a 24-patch chart, from CGATS, delimited text or a workbook.
 *
 * @param wavelengths in nanometres; empty unless the values are spectra
 * @param patches in reading order: the four rows of six, with the grays last
 */
public record ChartFile(Kind kind, List<Double> wavelengths, List<double[]> patches) {
  /** What the values are. Reflectances and XYZ are scaled so that a perfect white has 1. */
  public enum Kind {
    SPECTRA,
    LAB,
    XYZ
  }

  private static final int PATCHES = 24;
  private static final int PASSPORT_PATCHES = 50;
  private static final int FEWEST_BANDS = 16;
  private static final Pattern BAND =
      Pattern.compile("(?:spec(?:tral)?)?(?:nm|r)?(\\d{3}(?:\\.\\d+)?)(?:nm)?");
  private static final Pattern PLACE = Pattern.compile("(?i)([A-F])0?([1-6])");

  /** Reads a file; the name is what messages call it. */
  public static ChartFile read(String name, byte[] content) {
    try {
      List<Row> rows = rows(content).stream().filter(row -> !row.isBlank()).toList();
      for (int i = 0; i < rows.size(); i++) {
        List<Row> below = data(rows.subList(i + 1, rows.size()));
        List<String> header = rows.get(i).cells().stream().map(ChartFile::word).toList();
        List<Integer> bands = bands(rows.get(i));
        if (bands.size() >= FEWEST_BANDS) {
          List<Double> wavelengths = bands.stream().map(c -> wavelength(header.get(c))).toList();
          return spectra(wavelengths, values(ordered(below), bands, "reflectance"));
        }
        List<Integer> lab = columns(header, "lab", "l", "a", "b");
        if (!lab.contains(-1)) {
          return lab(ordered(below), lab);
        }
        List<Integer> xyz = columns(header, "xyz", "x", "y", "z");
        if (!xyz.contains(-1)) {
          return new ChartFile(
              Kind.XYZ, List.of(), shares(values(ordered(below), xyz, "tristimulus value")));
        }
      }
      return spectraInColumns(data(rows));
    } catch (BadInputException e) {
      throw new BadInputException(name + ": " + e.getMessage(), e);
    }
  }

  static List<Row> rows(byte[] content) {
    if (Workbook.holds(content)) {
      return Workbook.rows(content);
    }
    List<String> lines = TextDecoder.lines(content);
    if (lines.stream().noneMatch(line -> line.strip().equals("BEGIN_DATA_FORMAT"))) {
      return DelimitedText.rows(lines, "");
    }
    Cgats table = Cgats.tables(lines).get(0);
    if (table.fields().isEmpty()) {
      throw new BadInputException("it names no fields.");
    }
    List<Row> rows = new ArrayList<>(List.of(new Row(0, table.fields())));
    for (Row row : table.rows()) {
      // A name of several words is squeezed into the first cell's place.
      List<String> cells =
          new ArrayList<>(
              row.cells().subList(table.column(row, table.fields().get(0)), row.cells().size()));
      cells.set(0, row.cell(0));
      rows.add(new Row(row.number(), cells));
    }
    return rows;
  }

  /** The columns whose cells are wavelengths. */
  static List<Integer> bands(Row row) {
    return IntStream.range(0, row.cells().size())
        .filter(c -> BAND.matcher(word(row.cell(c))).matches())
        .boxed()
        .toList();
  }

  /**
   * A ColorChecker Passport's reference has 50 patches, of which the classic 24 are named by place.
   */
  private static List<Row> classic(List<Row> rows) {
    List<Row> named =
        rows.stream()
            .filter(row -> row.cells().stream().limit(2).anyMatch(PLACE.asMatchPredicate()))
            .toList();
    return rows.size() == PASSPORT_PATCHES && named.size() == PATCHES ? named : rows;
  }

  private static List<Row> data(List<Row> rows) {
    return rows.stream()
        .filter(
            row -> !row.isComment() && row.cells().stream().filter(Numbers::isNumber).count() > 1)
        .toList();
  }

  /** "L*", "LAB_L" and "L* (D50)" come to "l" or "labl". */
  static String word(String cell) {
    return cell.toLowerCase(Locale.ROOT)
        .replaceAll("\\(.*\\)", "")
        .replace(',', '.')
        .replaceAll("[^a-z0-9.]", "");
  }

  static double wavelength(String word) {
    return Double.parseDouble(BAND.matcher(word).replaceFirst("$1"));
  }

  /** Each name's first column after that of the name before, so that RGB's B is not Lab's b. */
  private static List<Integer> columns(List<String> header, String space, String... names) {
    List<Integer> columns = new ArrayList<>();
    for (String name : names) {
      int after = columns.isEmpty() ? -1 : columns.get(columns.size() - 1);
      columns.add(
          IntStream.range(0, header.size())
              .map(c -> (c + after + 1) % header.size())
              .filter(c -> header.get(c).matches("(cie)?(" + space + ")?" + name + "(star)?"))
              .findFirst()
              .orElse(-1));
    }
    return columns;
  }

  /** By their names if those are A1 to D6, or A1 to F4 with a letter for each column. */
  private static List<Row> ordered(List<Row> all) {
    List<Row> rows = classic(all);
    if (rows.size() != PATCHES) {
      throw new BadInputException(
          "it has "
              + rows.size()
              + " patches, and a chart has 24."
              + (rows.size() == PASSPORT_PATCHES
                  ? " Name a Passport's classic 24 from A1 to D6."
                  : ""));
    }
    for (int column = 0; column < rows.get(0).cells().size(); column++) {
      int c = column;
      if (rows.stream().allMatch(row -> PLACE.matcher(row.cell(c)).matches())) {
        boolean byColumn = rows.stream().anyMatch(row -> row.cell(c).matches("(?i)[EF].*"));
        if (rows.stream()
                .map(row -> place(row.cell(c), byColumn))
                .filter(place -> place < PATCHES)
                .distinct()
                .count()
            != PATCHES) {
          throw new BadInputException(
              "its patches are not named A1 to D6, or A1 to F4, once each.");
        }
        return rows.stream()
            .sorted(Comparator.comparingInt(row -> place(row.cell(c), byColumn)))
            .toList();
      }
    }
    List<String> numbers = IntStream.rangeClosed(1, PATCHES).mapToObj(String::valueOf).toList();
    return rows.stream().map(row -> row.cell(0)).toList().containsAll(numbers)
        ? rows.stream()
            .sorted(Comparator.comparingInt(row -> numbers.indexOf(row.cell(0))))
            .toList()
        : rows;
  }

  private static int place(String name, boolean byColumn) {
    int letter = Character.toUpperCase(name.charAt(0)) - 'A';
    int digit = name.charAt(name.length() - 1) - '1';
    return byColumn ? 6 * digit + letter : 6 * letter + digit;
  }

  private static List<double[]> values(List<Row> rows, List<Integer> columns, String what) {
    Numbers numbers = Numbers.usedIn(rows);
    return rows.stream()
        .map(row -> columns.stream().mapToDouble(c -> numbers.read(row, c, what)).toArray())
        .toList();
  }

  private static ChartFile lab(List<Row> rows, List<Integer> columns) {
    List<double[]> patches = values(rows, columns, "Lab value");
    for (int i = 0; i < PATCHES; i++) {
      double[] lab = patches.get(i);
      if (lab[0] <= 0 || lab[0] > 110 || Math.hypot(lab[1], lab[2]) > 200) {
        throw rows.get(i).problem(Arrays.toString(lab) + " is not the L*, a* and b* of a surface.");
      }
    }
    return new ChartFile(Kind.LAB, List.of(), patches);
  }

  /** A row for each wavelength, and a column for each patch. */
  private static ChartFile spectraInColumns(List<Row> all) {
    List<Row> rows = all.stream().filter(row -> BAND.matcher(word(row.cell(0))).matches()).toList();
    if (rows.size() < FEWEST_BANDS) {
      throw new BadInputException(
          "it has no header that names wavelengths, or L*, a* and b*, or X, Y and Z.");
    }
    for (Row row : rows) {
      if (!row.cell(PATCHES + 1).isEmpty()) {
        throw row.problem("it has more than a wavelength and 24 patches.");
      }
    }
    List<double[]> bands =
        values(rows, IntStream.rangeClosed(1, PATCHES).boxed().toList(), "reflectance");
    return spectra(
        rows.stream().map(row -> wavelength(word(row.cell(0)))).toList(),
        IntStream.range(0, PATCHES)
            .mapToObj(p -> bands.stream().mapToDouble(band -> band[p]).toArray())
            .toList());
  }

  private static ChartFile spectra(List<Double> wavelengths, List<double[]> patches) {
    requireVisible(wavelengths);
    return new ChartFile(Kind.SPECTRA, wavelengths, shares(patches));
  }

  static void requireVisible(List<Double> wavelengths) {
    if (!wavelengths.equals(wavelengths.stream().sorted().distinct().toList())) {
      throw new BadInputException("its wavelengths do not rise from each to the next.");
    }
    if (wavelengths.get(0) > 400 || Collections.max(wavelengths) < 700) {
      throw new BadInputException("its spectra do not reach from 400 to 700 nm.");
    }
  }

  /** No chart is so dark that its values in percent would all be below 2. */
  private static List<double[]> shares(List<double[]> patches) {
    double[] all = patches.stream().flatMapToDouble(Arrays::stream).sorted().toArray();
    double scale = all[all.length / 2] > 2 ? 100 : 1;
    for (double extreme : new double[] {all[0], all[all.length - 1]}) {
      if (extreme < -0.01 * scale || extreme > 2 * scale) {
        throw new BadInputException(
            Text.format(
                "the value %s is out of range where white is %s.",
                Text.number(extreme), Text.number(scale)));
      }
    }
    return patches.stream()
        .map(values -> Arrays.stream(values).map(value -> value / scale).toArray())
        .toList();
  }
}
