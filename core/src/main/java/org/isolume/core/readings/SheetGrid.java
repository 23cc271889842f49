package org.isolume.core.readings;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.isolume.core.BadInputException;

/**
 * The cells of a sheet or a text, or the same cells transposed. Code that finds readings down a
 * column thereby also finds them across a row. Both views share their cells, and so their claims.
 */
final class SheetGrid {
  private static final long MAX_AREA = 8_000_000;
  private static final Pattern COMMENT = Pattern.compile("(?s)(#(?![A-Z/0]+[!?]?$)|//).*");

  /** The phrases of one file, each analysed once. */
  static final class Phrases {
    private static final int MAX_CHARACTERS = 1_000_000;

    private final Map<String, Phrase> known = new HashMap<>();
    private int characters;

    Phrase of(String text) {
      Phrase phrase = known.get(text);
      if (phrase == null) {
        characters += text.length();
        if (characters > MAX_CHARACTERS) {
          throw new BadInputException(
              "it has more than the limit of "
                  + MAX_CHARACTERS
                  + " characters of labels and notes.");
        }
        phrase = new Phrase(text);
        known.put(text, phrase);
      }
      return phrase;
    }
  }

  final Workbook.Page page;
  final Phrases phrases;

  /** The sheet's name where addresses need it, and otherwise empty. */
  private final String prefix;

  private final SheetCell[][] cells;
  private final List<SheetCell> filled;
  private final List<SheetCell> unitCells;
  private final SheetCell empty;
  private final BitSet filledRows;
  private final BitSet filledColumns;
  private final BitSet comments;
  private final boolean transposed;

  SheetGrid(Workbook.Page page, String prefix, List<CellRange> ignored, Phrases phrases) {
    this.page = page;
    this.prefix = prefix;
    this.phrases = phrases;
    transposed = false;
    empty = new SheetCell(-1, -1, "", phrases);
    filled = new ArrayList<>();
    filledRows = new BitSet();
    filledColumns = new BitSet();
    comments = new BitSet();
    cells = new SheetCell[page.rows().stream().mapToInt(Row::number).max().orElse(0)][];
    for (Row line : page.rows()) {
      int row = line.number() - 1;
      cells[row] = new SheetCell[line.cells().size()];
      for (int column = 0; column < cells[row].length; column++) {
        String text = line.cell(column);
        if (text.isEmpty() || isAmong(ignored, row, column)) {
          continue;
        }
        if (!filledRows.get(row) && text.charAt(0) <= '/' && COMMENT.matcher(text).matches()) {
          comments.set(row);
        }
        cells[row][column] = new SheetCell(row, column, text, phrases);
        filled.add(cells[row][column]);
        filledRows.set(row);
        filledColumns.set(column);
      }
    }
    unitCells =
        filled.stream().filter(cell -> cell.isText() && Unit.namedIn(cell.text) != null).toList();
    if ((long) height() * width() > MAX_AREA) {
      throw new BadInputException("a sheet spans more than the limit of " + MAX_AREA + " cells.");
    }
  }

  private SheetGrid(SheetGrid other) {
    page = other.page;
    prefix = other.prefix;
    phrases = other.phrases;
    cells = other.cells;
    filled = other.filled;
    unitCells = other.unitCells;
    empty = other.empty;
    filledRows = other.filledColumns;
    filledColumns = other.filledRows;
    comments = other.comments;
    transposed = !other.transposed;
  }

  private static boolean isAmong(List<CellRange> ranges, int row, int column) {
    return !ranges.isEmpty() && ranges.stream().anyMatch(range -> range.contains(row, column));
  }

  SheetGrid transposed() {
    return new SheetGrid(this);
  }

  boolean isTransposed() {
    return transposed;
  }

  int height() {
    return filledRows.length();
  }

  int width() {
    return filledColumns.length();
  }

  /** The first column that holds anything. */
  int margin() {
    return Math.max(0, filledColumns.nextSetBit(0));
  }

  /** An empty cell anywhere outside the sheet. */
  SheetCell at(int row, int column) {
    int down = transposed ? column : row;
    int across = transposed ? row : column;
    if (down < 0 || down >= cells.length || across < 0) {
      return empty;
    }
    SheetCell[] line = cells[down];
    return line == null || across >= line.length || line[across] == null ? empty : line[across];
  }

  /** The cells that hold anything, in the order in which the sheet is saved. */
  List<SheetCell> filled() {
    return filled;
  }

  /** The cells that mention a unit of luminance. */
  List<SheetCell> unitCells() {
    return unitCells;
  }

  boolean isBlank(int row) {
    return row < 0 || !filledRows.get(row);
  }

  /** The nearest row above that is not blank, or -1. */
  int above(int row) {
    return row <= 0 ? -1 : filledRows.previousSetBit(row - 1);
  }

  /** The nearest row below that is not blank, or -1. */
  int below(int row) {
    return filledRows.nextSetBit(row + 1);
  }

  boolean isComment(int row) {
    return !transposed && row >= 0 && comments.get(row);
  }

  boolean isHiddenRow(int row) {
    return (transposed ? page.hiddenColumns() : page.hiddenRows()).get(row);
  }

  boolean isHiddenColumn(int column) {
    return (transposed ? page.hiddenRows() : page.hiddenColumns()).get(column);
  }

  /** These cells of this view, as the sheet is saved. */
  CellRange range(int top, int left, int bottom, int right) {
    return transposed
        ? new CellRange(prefix, left, top, right, bottom)
        : new CellRange(prefix, top, left, bottom, right);
  }

  CellRange range(int row, int column) {
    return range(row, column, row, column);
  }

  CellRange range(SheetCell cell) {
    return new CellRange(prefix, cell.row, cell.column, cell.row, cell.column);
  }

  /** The cell alone in its row as the sheet is saved, to be parsed or blamed. */
  Row alone(int row, int column) {
    CellRange place = range(row, column);
    return new Row(place.top() + 1, List.of(at(row, column).text), place.toString());
  }
}
