package org.isolume.services.compliance.survey;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.isolume.core.report.Block.Cell;
import org.isolume.core.report.Block.Tone;
import org.isolume.services.common.OutputFiles;
import org.isolume.v1.OutputFile;

/** Fills a worksheet from left to right and row by row. Text is stored as text, never a formula. */
final class SheetWriter {
  private static final int MAX_CELL_LENGTH = 32_767;

  private final Worksheet sheet;
  private int row;
  private int column;

  /** Starts a sheet with a header, which stays in view with the first column. */
  SheetWriter(Workbook book, String name, List<String> header) {
    this(book, name, header, text -> "E4E8EC");
  }

  /** The same, with a colour for each header, as six hexadecimal digits. */
  SheetWriter(Workbook book, String name, List<String> header, UnaryOperator<String> tint) {
    sheet = book.newWorksheet(name);
    for (String text : header) {
      sheet.width(column, column == 0 ? 24 : Math.max(9, Math.min(16, text.length() + 3)));
      sheet
          .style(0, column)
          .bold()
          .wrapText(true)
          .verticalAlignment("top")
          .fillColor(tint.apply(text))
          .set();
      text(text);
    }
    sheet.freezePane(1, 1);
    sheet.pageOrientation("landscape");
    endRow();
  }

  /** An xlsx file with the sheets that {@code content} adds. */
  static OutputFile workbook(String name, Consumer<Workbook> content) {
    ByteString.Output bytes = ByteString.newOutput();
    try (Workbook book = new Workbook(bytes, "Isolume", null)) {
      content.accept(book);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return OutputFiles.file(
        name,
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        bytes.toByteString());
  }

  Worksheet sheet() {
    return sheet;
  }

  SheetWriter text(String text) {
    if (!text.isEmpty()) {
      sheet.value(row, column, text.substring(0, Math.min(text.length(), MAX_CELL_LENGTH)));
    }
    column++;
    return this;
  }

  SheetWriter text(Cell cell) {
    style(cell.tone(), "General");
    return text(cell.text());
  }

  SheetWriter number(double value, int decimals) {
    return number(OptionalDouble.of(value), decimals, Tone.PLAIN);
  }

  /** The whole value is stored, and {@code decimals} are shown. */
  SheetWriter number(OptionalDouble value, int decimals, Tone tone) {
    style(tone, decimals == 0 ? "0" : "0." + "0".repeat(decimals));
    if (value.isPresent() && Double.isFinite(value.getAsDouble())) {
      sheet.value(row, column, value.getAsDouble());
    }
    column++;
    return this;
  }

  void endRow() {
    row++;
    column = 0;
  }

  private void style(Tone tone, String format) {
    var style = sheet.style(row, column).format(format);
    switch (tone) {
      case GOOD -> style.fontColor("17683A").bold().set();
      case CAUTION -> style.fillColor("FDF3DC").fontColor("855700").set();
      case BAD -> style.fillColor("FBE9E7").fontColor("B3261E").bold().set();
      default -> style.set();
    }
  }
}
