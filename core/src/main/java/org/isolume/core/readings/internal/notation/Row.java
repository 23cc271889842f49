package org.isolume.core.readings.internal.notation;

import java.util.List;
import org.isolume.core.BadInputException;

/**
 * A line of text or a row of a sheet, numbered from 1 as the user's editor shows it.
 *
 * @param place the address of the one cell that it stands for, or empty
 */
public record Row(int number, List<String> cells, String place) {
  /** The most rows in a file. */
  public static final int MAX_ROWS = 100_000;

  public Row(int number, List<String> cells) {
    this(number, cells, "");
  }

  public Row {
    cells = cells.stream().map(String::strip).toList();
  }

  public static void limitCount(int rows) {
    if (rows > MAX_ROWS) {
      throw new BadInputException("it has more than the limit of " + MAX_ROWS + " rows.");
    }
  }

  public static Row ofWords(int number, String line) {
    return new Row(number, List.of(line.strip().split("\\s+")));
  }

  public String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  public boolean isBlank() {
    return cells.stream().allMatch(String::isEmpty);
  }

  public boolean isComment() {
    return cell(0).startsWith("#") || cell(0).startsWith("//");
  }

  public String text() {
    return String.join(" ", cells).strip();
  }

  public BadInputException problem(String what) {
    return new BadInputException(
        "row " + number + (place.isEmpty() ? "" : " (" + place + ")") + ": " + what);
  }
}
