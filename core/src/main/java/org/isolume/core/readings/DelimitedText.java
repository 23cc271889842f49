package org.isolume.core.readings;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Splits text into cells, at whichever separator yields the most numbers. */
final class DelimitedText {
  private static final int SAMPLE_LINES = 120;

  private DelimitedText() {}

  static List<Row> rows(List<String> lines, ReadOptions options) {
    List<String> sample =
        lines.stream().filter(line -> !line.isBlank()).limit(SAMPLE_LINES).toList();
    char separator = '\t';
    long best = -1;
    for (char candidate : "\t;,| ".toCharArray()) {
      long numbers =
          split(sample, candidate).stream()
              .flatMap(row -> row.cells().stream())
              .filter(Column::isValue)
              .count();
      if (numbers > best) {
        best = numbers;
        separator = candidate;
      }
    }
    boolean oneColumn = separator == ',' && isOneColumnWithDecimalCommas(sample, options);
    return split(lines, oneColumn ? '\t' : separator);
  }

  /** "15,3" is a level and a luminance only where a header, the user or their order says so. */
  private static boolean isOneColumnWithDecimalCommas(List<String> lines, ReadOptions options) {
    List<Row> rows = split(lines, ',');
    List<Row> data = rows.stream().filter(row -> Numbers.isNumber(row.cell(0))).toList();
    if (data.isEmpty()
        || !data.stream().allMatch(row -> row.text().matches("-?\\d{1,9}( \\d{1,17})?"))) {
      return false;
    }
    if (!options.columns().isEmpty()) {
      return !options.columns().contains(",");
    }
    if (rows.stream()
        .anyMatch(row -> row.cells().size() == 2 && Column.of(row).contains(Column.LUMINANCE))) {
      return false;
    }
    List<Long> second =
        data.stream()
            .filter(row -> !row.cell(1).isEmpty())
            .sorted(Comparator.comparingLong(row -> Long.parseLong(row.cell(0))))
            .map(row -> Long.parseLong(row.cell(1)))
            .toList();
    return !second.equals(second.stream().sorted().toList());
  }

  private static List<Row> split(List<String> lines, char separator) {
    List<Row> rows = new ArrayList<>();
    Pattern plain = Pattern.compile(Pattern.quote(String.valueOf(separator)));
    for (String line : lines) {
      int number = rows.size() + 1;
      if (separator == ' ') {
        rows.add(spaced(number, line.replace("\"", "")));
      } else {
        rows.add(
            new Row(
                number,
                line.contains("\"") ? quoted(line, separator) : List.of(plain.split(line, -1))));
      }
    }
    return rows;
  }

  /** Units stay with the word before them, and wide gaps separate a header's phrases. */
  private static Row spaced(int number, String line) {
    Row words =
        new Row(number, List.of(line.strip().split("(?i)\\s++(?![(\\[%]|cd/|fl\\b|nits?\\b)")));
    return words.cells().stream().noneMatch(Column::isValue) && line.strip().contains("  ")
        ? new Row(number, List.of(line.strip().split("\\s{2,}")))
        : words;
  }

  private static List<String> quoted(String line, char separator) {
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(separator)
            .setIgnoreSurroundingSpaces(true)
            .setLenientEof(true)
            .setTrailingData(true)
            .get();
    try (CSVParser parser = CSVParser.parse(line, format)) {
      return parser.stream().findFirst().map(CSVRecord::toList).orElse(List.of());
    } catch (IOException | UncheckedIOException e) {
      return List.of(line);
    }
  }
}
