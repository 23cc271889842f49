package org.isolume.core.readings.internal.grid;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.isolume.core.readings.internal.notation.CellRange;

/** Some cells of one sheet, in order. A rectangle is read row by row. */
public record CellArea(int sheet, List<CellRange> ranges) {
  public static final CellArea NONE = new CellArea(0, List.of());

  private static final int MAX_NAMED = 6;

  public CellArea {
    ranges = List.copyOf(ranges);
  }

  public static CellArea of(SheetCell cell) {
    return new CellArea(cell.sheet(), List.of(cell.range()));
  }

  /** These cells of one sheet, with those that follow each other in a line joined. */
  public static CellArea of(List<SheetCell> cells) {
    List<CellRange> ranges = new ArrayList<>();
    for (SheetCell cell : cells) {
      CellRange last = ranges.isEmpty() ? null : ranges.get(ranges.size() - 1);
      if (last != null && continues(last, cell)) {
        ranges.set(ranges.size() - 1, last.with(cell.range()));
      } else {
        ranges.add(cell.range());
      }
    }
    return cells.isEmpty() ? NONE : new CellArea(cells.get(0).sheet(), ranges);
  }

  private static boolean continues(CellRange line, SheetCell cell) {
    return (line.left() == cell.column()
            && line.right() == cell.column()
            && line.bottom() + 1 == cell.row())
        || (line.top() == cell.row()
            && line.bottom() == cell.row()
            && line.right() + 1 == cell.column());
  }

  public boolean isEmpty() {
    return ranges.isEmpty();
  }

  public long size() {
    return ranges.stream().mapToLong(CellRange::size).sum();
  }

  public CellRange bounds() {
    return ranges.stream().reduce(CellRange::with).orElseThrow();
  }

  public CellArea moved(int sheets, int down, int across) {
    return isEmpty()
        ? this
        : new CellArea(
            sheet + sheets, ranges.stream().map(range -> range.moved(down, across)).toList());
  }

  /** Its cells in a file, filled or not. */
  public List<SheetCell> in(List<CellGrid> sheets) {
    List<SheetCell> cells = new ArrayList<>();
    for (CellRange range : ranges) {
      for (int row = range.top(); row <= range.bottom(); row++) {
        for (int column = range.left(); column <= range.right(); column++) {
          cells.add(sheets.get(sheet).at(row, column));
        }
      }
    }
    return cells;
  }

  /** For people. Many ranges are given as the rectangle around them. */
  public String address(List<CellGrid> sheets) {
    return (ranges.size() > MAX_NAMED ? List.of(bounds()) : ranges)
        .stream().map(sheets.get(sheet)::address).collect(Collectors.joining(","));
  }

  /** As a spreadsheet writes them, without the sheet. */
  @Override
  public String toString() {
    return ranges.stream().map(CellRange::toString).collect(Collectors.joining(","));
  }
}
