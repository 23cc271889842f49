package org.isolume.core.readings;

import java.util.List;
import org.isolume.core.BadInputException;

/**
 * A line of text or a row of a sheet, numbered from 1 as the user's editor shows it.
 *
 * @param place the address of the one cell that it stands for, or empty
 */
record Row(int number, List<String> cells, String place) {
  Row(int number, List<String> cells) {
    this(number, cells, "");
  }

  Row {
    cells = cells.stream().map(String::strip).toList();
  }

  static Row ofWords(int number, String line) {
    return new Row(number, List.of(line.strip().split("\\s+")));
  }

  String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  boolean isBlank() {
    return cells.stream().allMatch(String::isEmpty);
  }

  boolean isComment() {
    return cell(0).startsWith("#") || cell(0).startsWith("//");
  }

  String text() {
    return String.join(" ", cells).strip();
  }

  BadInputException problem(String what) {
    return new BadInputException(
        "row " + number + (place.isEmpty() ? "" : " (" + place + ")") + ": " + what);
  }
}
