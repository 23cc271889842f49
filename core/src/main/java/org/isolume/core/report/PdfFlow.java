package org.isolume.core.report;

import java.util.List;
import org.apache.pdfbox.pdmodel.graphics.image.PDImageXObject;
import org.isolume.core.report.Block.Grid;
import org.isolume.core.report.PdfTable.Kind;
import org.isolume.core.report.PdfTable.Lines;
import org.isolume.core.report.Plot.Point;

/**
 * Places blocks one below another in a strip of the page.
 *
 * <p>The report's own flow turns pages. Columns and parts that are fitted to a page get a flow of
 * their own that never does, so each is first measured by a flow that draws nothing.
 */
final class PdfFlow {
  static final double MARGIN = 46;
  static final double WIDTH = PdfPages.WIDTH - 2 * MARGIN;
  static final double END = PdfPages.HEIGHT - 50;

  private static final double BODY = 9;
  private static final double LEADING = 1.35;
  private static final double GAP = 16;
  private static final double SMALLEST_SCALE = 0.72;

  private enum Mode {
    PAGED,
    FIXED,
    MEASURING
  }

  private final PdfPages pages;
  private final Mode mode;
  private final double left;
  private final double width;
  private double y;

  private PdfFlow(PdfPages pages, Mode mode, Point corner, double width) {
    this.pages = pages;
    this.mode = mode;
    this.left = corner.x();
    this.y = corner.y();
    this.width = width;
  }

  static void write(Report report, PdfPages pages) {
    pages.addPage();
    new PdfFlow(pages, Mode.PAGED, new Point(MARGIN, MARGIN), WIDTH)
        .titled(report.title(), report.subtitle(), report.blocks());
  }

  private void titled(String title, String subtitle, List<Block> blocks) {
    flow(title, 0, 17, Canvas.INK, true);
    flow(subtitle, 0, BODY, PdfPages.MUTED, false);
    y += 7;
    addAll(blocks);
  }

  private void addAll(List<Block> blocks) {
    for (int i = 0; i < blocks.size(); i++) {
      Block block = blocks.get(i);
      y += i == 0 ? 0 : block instanceof Block.Heading || block instanceof Block.Columns ? 10 : 7;
      if (mode == Mode.PAGED && block instanceof Block.Heading && i + 1 < blocks.size()) {
        Block next = blocks.get(i + 1);
        boolean unbroken = next instanceof Plot || next instanceof Block.Columns;
        reserve(unbroken ? height(List.of(block, next), width) : 80);
      }
      add(block);
    }
  }

  private void add(Block block) {
    if (block instanceof Block.Banner banner) {
      banner(banner);
    } else if (block instanceof Block.Heading heading) {
      flow(heading.text(), 0, 11.5, Canvas.INK, true);
      y -= 5;
    } else if (block instanceof Block.Paragraph paragraph) {
      flow(paragraph.text(), 0, BODY, Canvas.INK, false);
    } else if (block instanceof Block.Notes notes) {
      notes(notes.items());
    } else if (block instanceof Block.Facts facts) {
      List<List<Block.Cell>> rows =
          facts.facts().stream()
              .map(fact -> List.of(Block.Cell.of(fact.name()), Block.Cell.of(fact.value())))
              .toList();
      table(new Grid(List.of(), rows), Kind.FACTS);
    } else if (block instanceof Block.Table table) {
      table(Grid.of(table), Kind.PLAIN);
    } else if (block instanceof Grid grid) {
      if (grid.abreast() > 1 && mode == Mode.PAGED) {
        listing(grid);
      } else {
        table(grid, Kind.SMALL);
      }
    } else if (block instanceof Block.Columns columns) {
      columns(columns.columns());
    } else if (block instanceof Block.Page page) {
      page(page);
    } else if (block instanceof Block.Signature signature) {
      signature(signature.labels());
    } else if (block instanceof Block.Picture picture) {
      PDImageXObject image = pages.load(picture.png());
      double scale = Math.min(width / image.getWidth(), 340.0 / image.getHeight());
      reserve(image.getHeight() * scale);
      draw(() -> pages.image(image, new Point(left, y), scale));
      y += image.getHeight() * scale;
    } else {
      // A plot in a column keeps its height and its type size, however wide the column is.
      PlotPainter.Size half = PlotPainter.Size.HALF;
      PlotPainter.Size size =
          width < 0.7 * WIDTH
              ? new PlotPainter.Size(
                  (int) (half.width() * width / ((WIDTH - GAP) / 2)), half.height(), half.left())
              : PlotPainter.Size.FULL;
      double height = width * size.height() / size.width();
      reserve(height);
      draw(() -> pages.plot((Plot) block, size, new Point(left, y), width));
      y += height;
    }
  }

  private void notes(List<String> items) {
    for (String item : items) {
      reserve(BODY * LEADING);
      draw(() -> pages.dot(new Point(left + 3, y + 0.65 * BODY), 1.2, Canvas.INK));
      flow(item, 10, BODY - 0.5, Canvas.INK, false);
      y += 1.5;
    }
  }

  private void banner(Block.Banner banner) {
    int color = PdfPages.color(banner.tone());
    double height =
        12
            + LEADING * 18 * pages.text().wrap(banner.headline(), width - 28, 18).size()
            + LEADING * BODY * pages.text().wrap(banner.detail(), width - 28, BODY).size();
    reserve(height);
    double middle = y + height / 2;
    List<Point> across = List.of(new Point(left, middle), new Point(left + width, middle));
    List<Point> edge = List.of(new Point(left + 2, y), new Point(left + 2, y + height));
    draw(() -> pages.line(across, color, height, 0.1, false));
    draw(() -> pages.line(edge, color, 4, 1, false));
    y += 5;
    flow(banner.headline(), 14, 18, color, true);
    flow(banner.detail(), 14, BODY, Canvas.INK, false);
    y += 7;
  }

  private void signature(List<String> labels) {
    reserve(56);
    y += 42;
    double each = share(labels.size());
    for (int i = 0; i < labels.size(); i++) {
      Point start = new Point(left + i * (each + GAP), y);
      String label = labels.get(i);
      draw(
          () ->
              pages.line(
                  List.of(start, new Point(start.x() + each, y)), Canvas.INK, 0.6, 1, false));
      draw(() -> pages.write(label, new Point(start.x(), y + 10), 8, PdfPages.MUTED, false));
    }
    y += 14;
  }

  private void table(Grid grid, Kind kind) {
    if (grid.rows().isEmpty()) {
      return;
    }
    PdfTable table = new PdfTable(pages, grid, kind, width);
    Lines header = table.header(grid.header());
    boolean needsHeader = !grid.header().isEmpty();
    for (List<Block.Cell> cells : grid.rows()) {
      Lines row = table.row(cells);
      boolean turned = reserve(table.height(row) + (needsHeader ? table.height(header) + 20 : 0));
      if (needsHeader || (turned && !grid.header().isEmpty())) {
        row(table, header);
        needsHeader = false;
      }
      row(table, row);
    }
  }

  private void row(PdfTable table, Lines row) {
    draw(() -> table.drawShade(row, new Point(left, y)));
    y += table.padding() / 2;
    for (int i = 0; i < row.count(); i++) {
      int line = i;
      reserve(table.lineHeight());
      draw(() -> table.drawLine(row, line, new Point(left, y)));
      y += table.lineHeight();
    }
    y += table.padding() / 2;
    draw(() -> table.drawRule(row, new Point(left, y)));
  }

  /** A long table of short cells, which runs down each column of a page in turn. */
  private void listing(Grid grid) {
    double each = share(grid.abreast());
    PdfTable table = new PdfTable(pages, grid, Kind.TINY, each);
    Lines header = table.header(grid.header());
    List<Lines> rows = grid.rows().stream().map(table::row).toList();
    double pitch = rows.stream().mapToDouble(table::height).max().orElse(1);
    for (int done = 0; done < rows.size(); ) {
      reserve(table.height(header) + 6 * pitch);
      int fit = Math.max(1, (int) ((END - y - table.height(header)) / pitch));
      int count = Math.min(fit, (rows.size() - done - 1) / grid.abreast() + 1);
      double top = y;
      for (int column = 0; column < grid.abreast() && done < rows.size(); column++) {
        PdfFlow strip =
            new PdfFlow(pages, Mode.FIXED, new Point(left + column * (each + GAP), top), each);
        strip.row(table, header);
        int end = Math.min(rows.size(), done + count);
        rows.subList(done, end).forEach(row -> strip.row(table, row));
        done = end;
        y = Math.max(y, strip.y);
      }
    }
  }

  private void columns(List<List<Block>> columns) {
    double each = share(columns.size());
    if (mode == Mode.PAGED) {
      double height = columns.stream().mapToDouble(blocks -> height(blocks, each)).max().orElse(0);
      if (height > END - MARGIN) {
        addAll(columns.stream().flatMap(List::stream).toList());
        return;
      }
      reserve(height);
    }
    double top = y;
    for (int i = 0; i < columns.size(); i++) {
      Mode inner = mode == Mode.MEASURING ? mode : Mode.FIXED;
      PdfFlow column = new PdfFlow(pages, inner, new Point(left + i * (each + GAP), top), each);
      column.addAll(columns.get(i));
      y = Math.max(y, column.y);
    }
  }

  /** Sets the part smaller if that fits it on one page, and otherwise lets it run on. */
  private void page(Block.Page page) {
    if (mode == Mode.PAGED) {
      turnPage();
      pages.bookmark(page.title());
      double room = END - MARGIN;
      double scale =
          Math.max(SMALLEST_SCALE, Math.min(1, (room - 1) / height(List.of(page), width)));
      if (scale == 1 || scale * height(List.of(page), width / scale) <= room) {
        PdfFlow fitted = new PdfFlow(pages, Mode.FIXED, new Point(0, 0), width / scale);
        pages.scaled(new Point(left, y), scale, () -> fitted.add(page));
        y += fitted.y * scale;
        return;
      }
    }
    titled(page.title(), page.subtitle(), page.blocks());
  }

  private double share(int count) {
    return (width - (count - 1) * GAP) / count;
  }

  private double height(List<Block> blocks, double across) {
    PdfFlow trial = new PdfFlow(pages, Mode.MEASURING, new Point(0, 0), across);
    trial.addAll(blocks);
    return trial.y;
  }

  private void flow(String text, double indent, double size, int color, boolean bold) {
    for (String line : pages.text().wrap(text, width - 2 * indent, size)) {
      reserve(size * LEADING);
      draw(() -> pages.write(line, new Point(left + indent, y + size), size, color, bold));
      y += size * LEADING;
    }
  }

  private void draw(Runnable drawing) {
    if (mode != Mode.MEASURING) {
      drawing.run();
    }
  }

  /** Starts a new page if this much does not fit, and says whether it did. */
  private boolean reserve(double height) {
    if (mode != Mode.PAGED || y + height <= END || y == MARGIN) {
      return false;
    }
    turnPage();
    return true;
  }

  private void turnPage() {
    pages.addPage();
    y = MARGIN;
  }
}
