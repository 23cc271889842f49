package org.isolume.core.readings.internal.file;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.readings.internal.notation.CellRange;
import org.isolume.core.readings.internal.notation.Numbers;
import org.isolume.core.readings.internal.notation.Row;
import org.jspecify.annotations.Nullable;

/** Takes the sheets of an xlsx, xls or ods workbook as rows of text. */
public final class Workbook {
  private static final long MAX_UNPACKED_BYTES = 64 << 20;
  public static final int MAX_CELLS = 8_000_000;
  private static final int MAX_MERGED_ROWS = 2000;
  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|\\\\.");

  /**
   * A sheet, or a text file. Hidden rows and columns count from 0.
   *
   * @param name empty for a text file
   */
  public record Page(
      String name, List<Row> rows, boolean hidden, BitSet hiddenRows, BitSet hiddenColumns) {
    static Page ofText(List<Row> rows) {
      return new Page("", rows, false, new BitSet(), new BitSet());
    }
  }

  private Workbook() {}

  public static boolean holds(byte[] content) {
    return isOld(content)
        || (content.length > 4 && content[0] == 'P' && content[1] == 'K' && content[2] == 3);
  }

  private static boolean isOld(byte[] content) {
    return content.length > 4 && content[0] == (byte) 0xD0 && content[1] == (byte) 0xCF;
  }

  /** The rows of the one sheet that holds a table of numbers. */
  public static List<Row> rows(byte[] content) {
    List<Page> found =
        pages(content).stream()
            .filter(
                page ->
                    page.rows().stream()
                            .filter(row -> row.cells().stream().anyMatch(Numbers::isNumber))
                            .count()
                        > 4)
            .toList();
    if (found.size() > 1) {
      throw new BadInputException(
          "the sheets "
              + found.stream()
                  .map(page -> Text.quote(page.name()))
                  .collect(Collectors.joining(", "))
              + " all hold numbers. Save the one with the readings as a file of its own.");
    }
    return found.isEmpty() ? List.of() : found.get(0).rows();
  }

  public static List<Page> pages(byte[] content) {
    if (isOld(content)) {
      return OldWorkbook.pages(content);
    }
    List<Page> pages = new ArrayList<>();
    try (ZipFile zip =
        ZipFile.builder().setSeekableByteChannel(new SeekableInMemoryByteChannel(content)).get()) {
      limitUnpackedSize(zip);
      ZipArchiveEntry openDocument = zip.getEntry("content.xml");
      if (openDocument != null) {
        try (InputStream in = zip.getInputStream(openDocument)) {
          return OpenDocumentSheets.pages(SheetLayout.xml(in));
        }
      }
      Map<String, String> entries = SheetLayout.entries(zip);
      boolean styled = zip.getEntry("xl/styles.xml") != null;
      int[] counts = new int[2];
      try (ReadableWorkbook book =
          new ReadableWorkbook(
              new ByteArrayInputStream(content), new ReadingOptions(styled, false))) {
        for (Sheet sheet : book.getSheets().toList()) {
          SheetLayout layout = SheetLayout.of(zip, entries.getOrDefault(sheet.getId(), ""));
          pages.add(
              new Page(
                  sheet.getName(),
                  rows(sheet, layout, counts),
                  sheet.getVisibility() != SheetVisibility.VISIBLE,
                  layout.hiddenRows(),
                  layout.hiddenColumns()));
        }
      }
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | XMLStreamException | RuntimeException e) {
      throw new BadInputException("this is not an xlsx or ods workbook, or it is damaged.", e);
    }
    return pages;
  }

  /**
   * @param counts of the rows and the cells of the whole workbook so far
   */
  private static List<Row> rows(Sheet sheet, SheetLayout layout, int[] counts) throws IOException {
    Map<Integer, List<String>> lines = new TreeMap<>();
    try (Stream<org.dhatim.fastexcel.reader.Row> stream = sheet.openStream()) {
      stream.forEach(
          row -> {
            List<String> cells = new ArrayList<>(row.stream().map(Workbook::text).toList());
            while (!cells.isEmpty() && cells.get(cells.size() - 1).isBlank()) {
              cells.remove(cells.size() - 1);
            }
            if (!cells.isEmpty()) {
              Row.limitCount(++counts[0]);
              counts[1] += cells.size();
              if (counts[1] > MAX_CELLS || row.getRowNum() < 1 || row.getRowNum() > 1 << 20) {
                throw new BadInputException(
                    "it spans more than the limit of " + MAX_CELLS + " cells.");
              }
              lines.put(row.getRowNum() - 1, cells);
            }
          });
    }
    return rows(lines, layout.merged());
  }

  /**
   * @param lines the cells of the rows that are not blank, in order and by their index from 0
   */
  public static List<Row> rows(Map<Integer, List<String>> lines, List<CellRange> merged) {
    merged.forEach(range -> fill(range, lines));
    return lines.entrySet().stream()
        .map(line -> new Row(line.getKey() + 1, line.getValue()))
        .toList();
  }

  /** A merged cell holds for each row that it spans. */
  private static void fill(CellRange range, Map<Integer, List<String>> lines) {
    List<String> first = lines.getOrDefault(range.top(), List.of());
    if (range.left() >= first.size() || (range.bottom() - range.top() + 1L) > MAX_MERGED_ROWS) {
      return;
    }
    String text = first.get(range.left());
    for (int row = range.top() + 1; row <= range.bottom(); row++) {
      List<String> cells = lines.get(row);
      if (cells != null) {
        cells.addAll(Collections.nCopies(Math.max(0, range.left() + 1 - cells.size()), ""));
        cells.set(range.left(), text);
      }
    }
  }

  private static String text(@Nullable Cell cell) {
    if (cell == null) {
      return "";
    }
    if (!(cell.getValue() instanceof BigDecimal number)) {
      String text = TextDecoder.plain(cell.getText()).replaceAll("\\s*\\R\\s*", " ");
      // A program that does not calculate leaves a formula without its value.
      return text.isEmpty()
              && cell.getFormula() != null
              && cell.getRawValue() == null
              && !cell.getFormula().contains("\"\"")
          ? "=" + cell.getFormula()
          : text;
    }
    Integer id = cell.getDataFormatId();
    String format =
        LITERALS.matcher(Objects.requireNonNullElse(cell.getDataFormatString(), "")).replaceAll("");
    if (number.signum() >= 0
        && number.doubleValue() < 100_000
        && (format.matches("(?i).*(yy|d.*m|m.*d|h:m).*") || (id != null && id >= 14 && id <= 22))) {
      return text(cell.asDate(), number.doubleValue());
    }
    return text(number.doubleValue());
  }

  /** A date or a time in ISO 8601. Less than one day is a time alone. */
  static String text(LocalDateTime exact, double days) {
    LocalDateTime time = exact.plusNanos(500_000_000).truncatedTo(ChronoUnit.SECONDS);
    if (days < 1) {
      return time.toLocalTime().toString();
    }
    return time.toLocalTime().equals(LocalTime.MIDNIGHT)
        ? time.toLocalDate().toString()
        : time.toString();
  }

  static String text(double number) {
    // A serial number of many digits must not get an exponent.
    return number == Math.rint(number) && Math.abs(number) < 1e15
        ? String.valueOf((long) number)
        : String.valueOf(number);
  }

  private static void limitUnpackedSize(ZipFile zip) throws IOException {
    long left = MAX_UNPACKED_BYTES;
    for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
      try (InputStream in = zip.getInputStream(entry)) {
        left -= in.readNBytes((int) Math.max(0, left + 1)).length;
      }
    }
    if (left < 0) {
      throw new BadInputException("the workbook unpacks to more than the limit of 64 MiB.");
    }
  }
}
