package org.isolume.core.readings;

/**
 * Which part of a file to read. Each is empty for all of it.
 *
 * @param sheet a workbook's sheet, by its name or its number from 1
 * @param ignore cells to leave out, such as {@code D:D,B25:B30,Notes!A1:C9}
 */
public record SheetOptions(String sheet, String ignore) {
  public static final SheetOptions ALL = new SheetOptions("", "");
}
