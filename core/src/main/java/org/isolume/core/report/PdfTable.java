package org.isolume.core.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.isolume.core.report.Block.Cell;
import org.isolume.core.report.Block.Grid;
import org.isolume.core.report.Block.Tone;
import org.isolume.core.report.Plot.Point;

/** A table's columns at one width and type size. It draws lines of rows where it is told to. */
final class PdfTable {
  private static final int RULE = 0xDDE1E5;

  enum Kind {
    /** Names in the first column, and values in the second. */
    FACTS(8.5, 3),
    PLAIN(8.5, 3),
    SMALL(7.5, 1.8),
    TINY(6.5, 0.3);

    private final double size;
    private final double padding;

    Kind(double size, double padding) {
      this.size = size;
      this.padding = padding;
    }
  }

  /** A row whose cells are broken into lines. */
  record Lines(List<Cell> cells, List<List<String>> texts, int count, boolean header) {}

  private final PdfPages pages;
  private final PdfText text;
  private final Kind kind;
  private final double width;
  private final double[] widths;
  private final boolean[] numeric;

  /** For a column of numbers, the width of the longest part after a decimal point. */
  private final double[] fractions;

  /** The share of each column that its widest cell does not need. */
  private double spare;

  PdfTable(PdfPages pages, Grid grid, Kind kind, double width) {
    this.pages = pages;
    this.text = pages.text();
    this.kind = kind;
    this.width = width;
    int count =
        Math.max(grid.header().size(), grid.rows().stream().mapToInt(List::size).max().orElse(0));
    numeric = new boolean[count];
    fractions = new double[count];
    if (kind == Kind.FACTS) {
      double names = Math.min(0.42 * width, Math.max(widest(grid, 0) + 2 * gutter(), 0.2 * width));
      widths = new double[] {names, width - names};
    } else {
      widths = columnWidths(grid, count);
    }
  }

  double lineHeight() {
    return (kind == Kind.TINY ? 1.22 : 1.35) * kind.size;
  }

  double padding() {
    return kind.padding;
  }

  double height(Lines row) {
    return row.count() * lineHeight() + kind.padding;
  }

  Lines header(List<String> names) {
    return lines(names.stream().map(Cell::of).toList(), true);
  }

  Lines row(List<Cell> cells) {
    return lines(cells, false);
  }

  /** Draws one line of each cell. A header's lines stand on its rule. */
  void drawLine(Lines row, int line, Point corner) {
    double x = corner.x();
    for (int i = 0; i < row.texts().size(); i++) {
      List<String> lines = row.texts().get(i);
      int own = row.header() ? line - (row.count() - lines.size()) : line;
      if (own >= 0 && own < lines.size()) {
        Tone tone = row.cells().get(i).tone();
        String words = lines.get(own);
        pages.write(
            words,
            new Point(x + indent(words, i, row.header()), corner.y() + 0.98 * kind.size),
            kind.size,
            kind == Kind.FACTS && i == 0 ? PdfPages.MUTED : PdfPages.color(tone),
            row.header() || tone == Tone.BAD || tone == Tone.GOOD);
      }
      x += widths[i];
    }
  }

  /** Shades the cells that failed. */
  void drawShade(Lines row, Point corner) {
    double x = corner.x();
    double middle = corner.y() + height(row) / 2;
    for (int i = 0; i < row.cells().size(); i++) {
      if (row.cells().get(i).tone() == Tone.BAD) {
        double left = Math.max(corner.x(), x - gutter() / 2);
        double right = i == widths.length - 1 ? x + widths[i] : x + widths[i] - gutter() / 2;
        List<Point> across = List.of(new Point(left, middle), new Point(right, middle));
        pages.line(across, PdfPages.color(Tone.BAD), height(row), 0.1, false);
      }
      x += widths[i];
    }
  }

  void drawRule(Lines row, Point left) {
    if (row.header() || kind != Kind.TINY) {
      List<Point> rule = List.of(left, new Point(left.x() + width, left.y()));
      pages.line(rule, row.header() ? PdfPages.MUTED : RULE, 0.5, 1, false);
    }
  }

  private double indent(String words, int column, boolean header) {
    if (!numeric[column]) {
      return 0;
    }
    String fraction = header ? null : NumberColumn.fraction(words);
    double after = fraction == null ? 0 : fractions[column] - text.width(fraction, kind.size);
    // A dash stands under the units.
    after = words.equals("-") ? fractions[column] : after;
    // A header stands over the whole part and the first decimals.
    after = header ? Math.max(0, fractions[column] - text.width(".0000", kind.size)) : after;
    double right = widths[column] - gutter() - spare * widths[column] / 2;
    return Math.max(0, right - after - text.width(words, kind.size));
  }

  private Lines lines(List<Cell> cells, boolean header) {
    List<List<String>> texts = new ArrayList<>();
    int count = 1;
    for (int i = 0; i < cells.size(); i++) {
      texts.add(text.wrap(cells.get(i).text(), widths[i] - gutter(), kind.size));
      count = Math.max(count, texts.get(i).size());
    }
    return new Lines(cells, texts, count, header);
  }

  private double gutter() {
    return kind == Kind.PLAIN || kind == Kind.FACTS ? 10 : 0.85 * kind.size;
  }

  private double widest(Grid grid, int column) {
    double widest = 0;
    for (List<Cell> row : grid.rows()) {
      if (column < row.size()) {
        String words = row.get(column).text();
        String fraction = numeric[column] ? NumberColumn.fraction(words) : null;
        double after = fraction == null ? 0 : fractions[column] - text.width(fraction, kind.size);
        widest = Math.max(widest, Math.min(width, text.width(words, kind.size) + after));
      }
    }
    return widest;
  }

  /**
   * Breaks the header if the table does not fit, then narrows the widest columns until it does, and
   * spreads it over the width.
   */
  private double[] columnWidths(Grid grid, int count) {
    double[] whole = new double[count];
    double[] least = new double[count];
    for (int i = 0; i < count; i++) {
      numeric[i] = NumberColumn.isNumeric(grid, i);
      for (List<Cell> row : numeric[i] ? grid.rows() : List.<List<Cell>>of()) {
        String fraction = i < row.size() ? NumberColumn.fraction(row.get(i).text()) : null;
        fractions[i] =
            Math.max(fractions[i], fraction == null ? 0 : text.width(fraction, kind.size));
      }
      String name = i < grid.header().size() ? grid.header().get(i) : "";
      double longestWord =
          Arrays.stream(name.split(" ", -1))
              .mapToDouble(word -> text.width(word, kind.size))
              .max()
              .orElse(0);
      least[i] = Math.max(widest(grid, i), longestWord) + gutter() + 1;
      whole[i] = Math.max(least[i], text.width(name, kind.size) + gutter() + 1);
    }
    double[] chosen = Arrays.stream(whole).sum() <= width ? whole : least;
    for (double cap = width; Arrays.stream(chosen).sum() > width; cap *= 0.97) {
      for (int i = 0; i < count; i++) {
        // Text gives way first, since a number that is broken misleads.
        chosen[i] = Math.min(chosen[i], numeric[i] ? 2 * cap : cap);
      }
    }
    double stretch = width / Arrays.stream(chosen).sum();
    spare = 1 - 1 / stretch;
    return Arrays.stream(chosen).map(each -> each * stretch).toArray();
  }
}
