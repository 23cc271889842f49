package org.isolume.core.readings.internal.file;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.isolume.core.readings.internal.notation.Column;
import org.isolume.core.readings.internal.notation.Numbers;
import org.isolume.core.readings.internal.notation.Row;

/** Splits text into cells, at whichever separator yields the most numbers. */
public final class DelimitedText {
  private static final int SAMPLE_LINES = 120;
  private static final int MAX_JOINED_LINES = 8;
  private static final Pattern OPENING_QUOTE = Pattern.compile("(^|[,;\\t])\"\\p{L}[^\"]*$");

  private static final Pattern COMMENT_MARK = Pattern.compile("^(#|//)\\s+");
  private static final Pattern WORD_BREAK =
      Pattern.compile("(?i)\\s++(?![(\\[%]|cd/|fl\\b|nits?\\b|lu?x\\b)");
  private static final Pattern LABELLED = Pattern.compile("[^:=\\p{L}]*+\\p{L}[^:=]*+[:=].*");

  private DelimitedText() {}

  /** Takes the names of the columns that the user gave, or empty. */
  public static List<Row> rows(List<String> written, String columns) {
    List<String> lines = withQuotedLinesJoined(written);
    List<String> sample =
        lines.stream().filter(line -> !line.isBlank()).limit(SAMPLE_LINES).toList();
    char separator = '\t';
    long best = -1;
    for (char candidate : "\t;|, ".toCharArray()) {
      // Spaces also part the number from a name such as "Monitor 1", so they must do much better.
      double toBeat = candidate == ' ' ? 1.4 * best : best;
      if (mostCells(sample, candidate) <= toBeat) {
        continue;
      }
      long numbers =
          split(sample, candidate).stream()
              .flatMap(row -> row.cells().stream())
              .filter(Column::isValue)
              .count();
      if (numbers > toBeat) {
        best = numbers;
        separator = candidate;
      }
    }
    boolean oneColumn = separator == ',' && isOneColumnWithDecimalCommas(sample, columns);
    return split(lines, oneColumn ? '\t' : separator);
  }

  /** The most cells that a separator could make, which is quicker to tell than their numbers. */
  private static long mostCells(List<String> lines, char separator) {
    long cells = lines.size();
    for (String line : lines) {
      for (int i = 0; i < line.length(); i++) {
        char each = line.charAt(i);
        cells += each == separator || (separator == ' ' && each < ' ') ? 1 : 0;
      }
    }
    return cells;
  }

  /** A spreadsheet quotes a cell that has a line break. It becomes one line, and blank ones. */
  private static List<String> withQuotedLinesJoined(List<String> lines) {
    List<String> joined = new ArrayList<>(lines);
    for (int i = 0; i < joined.size(); i++) {
      if (!isOpen(joined.get(i)) || !OPENING_QUOTE.matcher(joined.get(i)).find()) {
        continue;
      }
      StringBuilder text = new StringBuilder(joined.get(i));
      for (int end = i + 1; end < Math.min(joined.size(), i + MAX_JOINED_LINES); end++) {
        text.append(' ').append(joined.get(end));
        if (!isOpen(text.toString())) {
          Collections.fill(joined.subList(i, end + 1), "");
          joined.set(end, text.toString());
          i = end;
          break;
        }
      }
    }
    return joined;
  }

  private static boolean isOpen(String line) {
    return line.indexOf('"') >= 0 && line.chars().filter(c -> c == '"').count() % 2 == 1;
  }

  /** "15,3" is a level and a luminance only where a header, the user or their order says so. */
  private static boolean isOneColumnWithDecimalCommas(List<String> lines, String columns) {
    List<Row> rows = split(lines, ',');
    List<Row> data = rows.stream().filter(row -> Numbers.isNumber(row.cell(0))).toList();
    if (data.isEmpty()
        || !data.stream().allMatch(row -> row.text().matches("-?\\d{1,9}( \\d{1,17})?"))) {
      return false;
    }
    if (!columns.isEmpty()) {
      return !columns.contains(",");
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
    // String.split needs no pattern for one escaped character.
    String plain = "\\" + separator;
    for (String line : lines) {
      int number = rows.size() + 1;
      if (separator == ' ') {
        rows.add(spaced(number, line.replace("\"", "")));
      } else {
        rows.add(
            new Row(
                number,
                line.contains("\"") ? quoted(line, separator) : List.of(line.split(plain, -1))));
      }
    }
    return rows;
  }

  /**
   * Units stay with the word before them. Wide gaps separate phrases, and without them the words of
   * a label stay together.
   */
  private static Row spaced(int number, String line) {
    String text = COMMENT_MARK.matcher(line.strip()).replaceFirst("$1");
    Row words = new Row(number, List.of(WORD_BREAK.split(text)));
    long values = words.cells().stream().filter(Column::isValue).count();
    if (values == words.cells().size()) {
      return words;
    }
    if (LABELLED.matcher(text).matches() && !Column.isValue(words.cell(0))) {
      return new Row(number, List.of(text));
    }
    if (text.contains("  ") && (values == 0 || !Column.isValue(words.cell(0)))) {
      List<String> cells = new ArrayList<>();
      for (String phrase : text.split("\\s{2,}", -1)) {
        List<String> parts = List.of(phrase.split(" "));
        cells.addAll(parts.stream().allMatch(Column::isValue) ? parts : List.of(phrase));
      }
      return new Row(number, cells);
    }
    int first = (int) words.cells().stream().takeWhile(cell -> !Column.isValue(cell)).count();
    if (first < 2
        || (values == 0
            && words.cells().stream().filter(cell -> Column.spelled(cell) != Column.IGNORED).count()
                > 1)
        || (values == 0
            && Column.spelled(words.cell(0)) != Column.IGNORED
            && Column.spelled(words.cell(0)) != Column.LUMINANCE)) {
      return words;
    }
    List<String> cells =
        new ArrayList<>(List.of(String.join(" ", words.cells().subList(0, first))));
    cells.addAll(words.cells().subList(first, words.cells().size()));
    return new Row(number, cells);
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
