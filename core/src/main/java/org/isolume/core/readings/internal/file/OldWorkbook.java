package org.isolume.core.readings.internal.file;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.poi.EncryptedDocumentException;
import org.apache.poi.hssf.usermodel.HSSFSheet;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.usermodel.CellType;
import org.apache.poi.ss.usermodel.DateUtil;
import org.apache.poi.ss.usermodel.FormulaError;
import org.apache.poi.ss.usermodel.SheetVisibility;
import org.isolume.core.BadInputException;
import org.isolume.core.readings.internal.notation.CellRange;
import org.isolume.core.readings.internal.notation.Row;

/** Takes the sheets of an Excel 97 to 2003 workbook. No other file loads Apache POI. */
final class OldWorkbook {
  /** Apache POI keeps the whole workbook in memory, at some thirty times its size. */
  private static final int MAX_BYTES = 8 << 20;

  private static final int COLUMNS = 256;

  private OldWorkbook() {}

  static List<Workbook.Page> pages(byte[] content) {
    if (content.length > MAX_BYTES) {
      throw new BadInputException(
          "it is above the limit of 8 MiB for an .xls file. Save it as .xlsx.");
    }
    try (HSSFWorkbook book = new HSSFWorkbook(new ByteArrayInputStream(content), false)) {
      List<Workbook.Page> pages = new ArrayList<>();
      int rows = 0;
      for (int i = 0; i < book.getNumberOfSheets(); i++) {
        rows += book.getSheetAt(i).getPhysicalNumberOfRows();
        Row.limitCount(rows);
        pages.add(page(book.getSheetAt(i), book.getSheetVisibility(i) != SheetVisibility.VISIBLE));
      }
      return pages;
    } catch (BadInputException e) {
      throw e;
    } catch (EncryptedDocumentException e) {
      throw new BadInputException("this workbook is locked. Save a copy without the password.", e);
    } catch (IOException | RuntimeException | AssertionError e) {
      throw new BadInputException(
          "this workbook is locked, damaged or older than Excel 97. Save it as .xlsx or CSV.", e);
    }
  }

  private static Workbook.Page page(HSSFSheet sheet, boolean hidden) {
    BitSet hiddenRows = new BitSet();
    BitSet hiddenColumns = new BitSet();
    IntStream.range(0, COLUMNS).filter(sheet::isColumnHidden).forEach(hiddenColumns::set);
    Map<Integer, List<String>> lines = new TreeMap<>();
    for (var row : sheet) {
      hiddenRows.set(row.getRowNum(), row.getZeroHeight());
      List<String> cells = new ArrayList<>();
      for (Cell cell : row) {
        String text = text(cell);
        if (!text.isBlank() && cell.getColumnIndex() < COLUMNS) {
          cells.addAll(Collections.nCopies(cell.getColumnIndex() - cells.size(), ""));
          cells.add(text);
          lines.put(row.getRowNum(), cells);
        }
      }
    }
    List<CellRange> merged =
        sheet.getMergedRegions().stream()
            .map(
                area ->
                    new CellRange(
                        "",
                        area.getFirstRow(),
                        area.getFirstColumn(),
                        area.getLastRow(),
                        area.getLastColumn()))
            .toList();
    return new Workbook.Page(
        sheet.getSheetName(), Workbook.rows(lines, merged), hidden, hiddenRows, hiddenColumns);
  }

  private static String text(Cell cell) {
    boolean formula = cell.getCellType() == CellType.FORMULA;
    return switch (formula ? cell.getCachedFormulaResultType() : cell.getCellType()) {
      case NUMERIC ->
          DateUtil.isCellDateFormatted(cell) && cell.getNumericCellValue() < 100_000
              ? Workbook.text(cell.getLocalDateTimeCellValue(), cell.getNumericCellValue())
              : Workbook.text(cell.getNumericCellValue());
      case STRING -> TextDecoder.plain(cell.getStringCellValue()).replaceAll("\\s*\\R\\s*", " ");
      case BOOLEAN -> String.valueOf(cell.getBooleanCellValue());
      case ERROR -> FormulaError.forInt(cell.getErrorCellValue()).getString();
      default -> "";
    };
  }
}
