package org.isolume.core.readings;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Sheet;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.jspecify.annotations.Nullable;

/** Takes the rows from the one sheet of an xlsx workbook that holds a table of numbers. */
final class Workbook {
  private static final long MAX_UNPACKED_BYTES = 64 << 20;
  private static final int MAX_COLUMNS = 200;

  private Workbook() {}

  static boolean holds(byte[] content) {
    return content.length > 4 && content[0] == 'P' && content[1] == 'K' && content[2] == 3;
  }

  static List<Row> rows(byte[] content) {
    List<String> names = new ArrayList<>();
    List<Row> found = List.of();
    try {
      limitUnpackedSize(content);
      try (ReadableWorkbook book = new ReadableWorkbook(new ByteArrayInputStream(content))) {
        for (Sheet sheet : book.getSheets().toList()) {
          List<Row> rows = rows(sheet);
          if (rows.stream().filter(row -> row.cells().stream().anyMatch(Numbers::isNumber)).count()
              > 4) {
            names.add(Text.quote(sheet.getName()));
            found = rows;
          }
        }
      }
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw new BadInputException("this is not an xlsx workbook, or it is damaged.", e);
    }
    if (names.size() > 1) {
      throw new BadInputException(
          "the sheets "
              + String.join(", ", names)
              + " all hold numbers. Save the one with the readings as a file of its own.");
    }
    return found;
  }

  private static List<Row> rows(Sheet sheet) throws IOException {
    try (Stream<org.dhatim.fastexcel.reader.Row> stream = sheet.openStream()) {
      List<Row> rows =
          stream
              .limit(ReadingsReader.MAX_ROWS + 1L)
              .map(
                  row ->
                      new Row(
                          row.getRowNum(),
                          row.stream().limit(MAX_COLUMNS).map(Workbook::text).toList()))
              .toList();
      ReadingsReader.limitRows(rows.size());
      return rows;
    }
  }

  private static String text(@Nullable Cell cell) {
    if (cell == null) {
      return "";
    }
    return cell.getValue() instanceof BigDecimal number
        ? String.valueOf(number.doubleValue()).replaceFirst("\\.0$", "")
        : TextDecoder.plain(cell.getText());
  }

  private static void limitUnpackedSize(byte[] content) throws IOException {
    long left = MAX_UNPACKED_BYTES;
    try (ZipFile zip =
        ZipFile.builder().setSeekableByteChannel(new SeekableInMemoryByteChannel(content)).get()) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        try (InputStream in = zip.getInputStream(entry)) {
          left -= in.readNBytes((int) Math.max(0, left + 1)).length;
        }
      }
    }
    if (left < 0) {
      throw new BadInputException("the workbook unpacks to more than the limit of 64 MiB.");
    }
  }
}
