package org.isolume.core.readings.internal.grid;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.isolume.core.readings.internal.file.Workbook;
import org.isolume.core.readings.internal.notation.CellRange;
import org.isolume.core.readings.internal.notation.Levels;
import org.isolume.core.readings.internal.notation.Numbers;
import org.isolume.core.readings.internal.notation.Phrase;
import org.isolume.core.readings.internal.notation.Row;
import org.jspecify.annotations.Nullable;

/**
 * The cells of one sheet, or the same cells transposed. Code that finds readings down a column
 * thereby also finds them across a row. It never changes, but is for one thread, as phrases are.
 */
public final class CellGrid {
  private static final long MAX_AREA = 8_000_000;
  private static final int MAX_CHARACTERS = 1_000_000;
  private static final int MAX_LABEL_DISTANCE = 12;

  private final int index;
  private final Workbook.Page page;
  private final String prefix;
  private final Phrase noWords = new Phrase("");
  private final List<SheetCell> filled;
  private final List<List<SheetCell>> columns = new ArrayList<>();
  private final @Nullable SheetCell[][] cells;
  private final BitSet filledRows = new BitSet();
  private final boolean transposed;
  private final CellGrid other;

  /** Creates both views, or the transposed one of {@code saved}. */
  @SuppressWarnings("NullAway") // The two views refer to each other.
  private CellGrid(
      int index,
      Workbook.Page page,
      String prefix,
      List<SheetCell> filled,
      @Nullable CellGrid saved) {
    this.index = index;
    this.page = page;
    this.prefix = prefix;
    this.filled = filled;
    transposed = saved != null;
    for (SheetCell cell : filled) {
      filledRows.set(row(cell));
      while (columns.size() <= column(cell)) {
        columns.add(new ArrayList<>(0));
      }
      columns.get(column(cell)).add(cell);
    }
    if ((long) height() * width() > MAX_AREA) {
      throw new BadInputException("a sheet spans more than the limit of " + MAX_AREA + " cells.");
    }
    if (saved == null) {
      cells = new SheetCell[height()][];
      // Backwards, so that each row is first met at its last cell.
      for (int i = filled.size() - 1; i >= 0; i--) {
        SheetCell cell = filled.get(i);
        if (cells[cell.row()] == null) {
          cells[cell.row()] = new SheetCell[cell.column() + 1];
        }
        cells[cell.row()][cell.column()] = cell;
      }
      other = new CellGrid(index, page, prefix, filled, this);
    } else {
      cells = saved.cells;
      other = saved;
    }
  }

  /** A grid for each sheet of a file. */
  public static List<CellGrid> of(List<Workbook.Page> pages) {
    boolean several = pages.stream().filter(page -> !page.rows().isEmpty()).count() > 1;
    Map<String, SheetCell> known = new HashMap<>();
    Phrase none = new Phrase("");
    int characters = 0;
    List<CellGrid> grids = new ArrayList<>();
    for (Workbook.Page page : pages) {
      List<SheetCell> filled = new ArrayList<>();
      for (Row line : page.rows()) {
        for (int column = 0; column < line.cells().size(); column++) {
          String text = line.cell(column);
          double number = Numbers.roughly(text);
          if (!Double.isNaN(number)) {
            filled.add(
                new SheetCell(grids.size(), line.number() - 1, column, text, number, number, none));
          } else if (!text.isEmpty()) {
            characters += known.containsKey(text) ? 0 : text.length();
            if (characters > MAX_CHARACTERS) {
              throw new BadInputException(
                  "it has more than the limit of "
                      + MAX_CHARACTERS
                      + " characters of labels and notes.");
            }
            SheetCell like =
                known.computeIfAbsent(
                    text,
                    key -> new SheetCell(0, 0, 0, key, number, Levels.named(key), new Phrase(key)));
            filled.add(
                new SheetCell(
                    grids.size(),
                    line.number() - 1,
                    column,
                    text,
                    number,
                    like.level(),
                    like.phrase()));
          }
        }
      }
      grids.add(
          new CellGrid(grids.size(), page, several ? page.name() : "", List.copyOf(filled), null));
    }
    return List.copyOf(grids);
  }

  /** The same sheet with some cells emptied. */
  public CellGrid without(List<CellRange> ranges) {
    List<SheetCell> kept =
        filled.stream()
            .filter(
                cell ->
                    ranges.stream().noneMatch(range -> range.contains(cell.row(), cell.column())))
            .toList();
    return kept.size() == filled.size() ? this : new CellGrid(index, page, prefix, kept, null);
  }

  /** Its place in the workbook, from 0. */
  public int index() {
    return index;
  }

  /** Empty for a text file. */
  public String name() {
    return page.name();
  }

  public CellGrid transposed() {
    return other;
  }

  /** The view in which the sheet is saved. */
  public CellGrid saved() {
    return transposed ? other : this;
  }

  public boolean isTransposed() {
    return transposed;
  }

  public int height() {
    return filledRows.length();
  }

  public int width() {
    return columns.size();
  }

  /** A cell's row in this view. */
  public int row(SheetCell cell) {
    return transposed ? cell.column() : cell.row();
  }

  /** A cell's column in this view. */
  public int column(SheetCell cell) {
    return transposed ? cell.row() : cell.column();
  }

  /** An empty cell anywhere outside the sheet. */
  public SheetCell at(int row, int column) {
    int down = transposed ? column : row;
    int across = transposed ? row : column;
    @Nullable SheetCell[] line = down < 0 || down >= cells.length ? null : cells[down];
    SheetCell cell = line == null || across < 0 || across >= line.length ? null : line[across];
    return cell == null
        ? new SheetCell(index, down, across, "", Double.NaN, Double.NaN, noWords)
        : cell;
  }

  /** The cell this far from another, in this view. */
  public SheetCell from(SheetCell cell, int down, int across) {
    return at(row(cell) + down, column(cell) + across);
  }

  /** The cells that hold anything, in the order in which the sheet is saved. */
  public List<SheetCell> filled() {
    return filled;
  }

  /** The cells of a column that hold anything, from the top. */
  public List<SheetCell> down(int column) {
    return column < 0 || column >= width()
        ? List.of()
        : Collections.unmodifiableList(columns.get(column));
  }

  /** The cells of a row that hold anything, from the left. */
  public List<SheetCell> across(int row) {
    return other.down(row);
  }

  public boolean isBlank(int row) {
    return row < 0 || !filledRows.get(row);
  }

  public boolean isHidden() {
    return page.hidden();
  }

  public boolean isHidden(SheetCell cell) {
    return page.hiddenRows().get(cell.row()) || page.hiddenColumns().get(cell.column());
  }

  /** The nearest words left of a cell in this view, past numbers and empty cells. */
  public Optional<SheetCell> wordsBefore(SheetCell cell) {
    for (int step = 1; step <= Math.min(column(cell), MAX_LABEL_DISTANCE); step++) {
      SheetCell before = from(cell, 0, -step);
      if (before.isText() && !before.isNothing()) {
        return Optional.of(before);
      }
    }
    return Optional.empty();
  }

  /** Such as "B2:B19", or "Left!B2:B19" in a workbook of several sheets. */
  public String address(CellRange range) {
    return (prefix.isEmpty() ? "" : prefix + "!") + range;
  }

  /** A cell alone in its row, to be parsed or blamed. */
  public Row alone(SheetCell cell) {
    return new Row(cell.row() + 1, List.of(cell.text()), address(cell.range()));
  }
}
