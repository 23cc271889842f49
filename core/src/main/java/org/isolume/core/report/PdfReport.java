package org.isolume.core.report;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.pdfbox.pdmodel.graphics.image.PDImageXObject;
import org.isolume.core.report.Block.Row;
import org.isolume.core.report.Block.Tone;
import org.isolume.core.report.Plot.Point;

/** Lays a report out as a PDF, with its subject and a page number at the foot of every page. */
public final class PdfReport {
  private static final double MARGIN = 50;
  private static final double WIDTH = PdfPages.WIDTH - 2 * MARGIN;
  private static final double END = PdfPages.HEIGHT - 56;
  private static final double BODY = 9.5;
  private static final double CELL = 8.5;
  private static final double LEADING = 1.35;
  private static final double GUTTER = 9;
  private static final int MUTED = 0x56616B;

  private final PdfPages pages;
  private double y = END;

  private PdfReport(PdfPages pages) {
    this.pages = pages;
  }

  public static byte[] render(Report report) {
    try (PdfPages pages = new PdfPages(report.title())) {
      new PdfReport(pages).write(report);
      return pages.toBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void write(Report report) throws IOException {
    flow(report.title(), 0, 18, Canvas.INK, true);
    flow(report.subtitle(), 0, BODY, MUTED, false);
    List<Block> blocks = report.blocks();
    for (int i = 0; i < blocks.size(); i++) {
      y += 7;
      if (blocks.get(i) instanceof Block.Heading) {
        reserve(
            i + 1 < blocks.size() && blocks.get(i + 1) instanceof Plot ? plotHeight() + 40 : 90);
      }
      add(blocks.get(i));
    }
    String subject = wrap(report.title() + " · " + report.subtitle(), WIDTH - 70, 8).get(0);
    for (int page = 0; page < pages.pageCount(); page++) {
      pages.turnTo(page);
      pages.text(subject, new Point(MARGIN, END + 26), 8, MUTED, false);
      String number = "Page " + (page + 1) + " of " + pages.pageCount();
      pages.text(number, new Point(MARGIN + WIDTH, END + 26), 8, Canvas.Anchor.END, false);
    }
  }

  private void add(Block block) throws IOException {
    if (block instanceof Block.Banner banner) {
      banner(banner);
    } else if (block instanceof Block.Heading heading) {
      y += 6;
      flow(heading.text(), 0, 12.5, Canvas.INK, true);
      y -= 3;
    } else if (block instanceof Block.Paragraph paragraph) {
      flow(paragraph.text(), 0, BODY, Canvas.INK, false);
    } else if (block instanceof Block.Notes notes) {
      for (String item : notes.items()) {
        reserve(BODY * LEADING);
        pages.dot(new Point(MARGIN + 4, y + 0.7 * BODY), 1.3, Canvas.INK);
        flow(item, 12, BODY, Canvas.INK, false);
        y += 2;
      }
    } else if (block instanceof Block.Facts facts) {
      double[] widths = {0.32 * WIDTH, 0.68 * WIDTH};
      table(
          List.of(), facts.facts().stream().map(f -> Row.of(f.name(), f.value())).toList(), widths);
    } else if (block instanceof Block.Table table) {
      table(table.header(), table.rows(), columnWidths(table));
    } else if (block instanceof Block.Picture picture) {
      PDImageXObject image = pages.load(picture.png());
      double scale = Math.min(WIDTH / image.getWidth(), 340.0 / image.getHeight());
      reserve(image.getHeight() * scale);
      pages.image(image, new Point(MARGIN, y), scale);
      y += image.getHeight() * scale;
    } else {
      reserve(plotHeight());
      pages.plot((Plot) block, new Point(MARGIN, y), WIDTH);
      y += plotHeight();
    }
  }

  private static double plotHeight() {
    return WIDTH * PlotPainter.HEIGHT / PlotPainter.WIDTH;
  }

  private void banner(Block.Banner banner) throws IOException {
    double height =
        16
            + LEADING * 20 * wrap(banner.headline(), WIDTH - 28, 20).size()
            + LEADING * BODY * wrap(banner.detail(), WIDTH - 28, BODY).size();
    reserve(height);
    List<Point> across =
        List.of(new Point(MARGIN, y + height / 2), new Point(MARGIN + WIDTH, y + height / 2));
    pages.line(across, color(banner.tone()), height, 0.1, false);
    List<Point> edge = List.of(new Point(MARGIN + 2, y), new Point(MARGIN + 2, y + height));
    pages.line(edge, color(banner.tone()), 4, 1, false);
    y += 7;
    flow(banner.headline(), 14, 20, color(banner.tone()), true);
    flow(banner.detail(), 14, BODY, Canvas.INK, false);
    y += 9;
  }

  private void table(List<String> header, List<Row> rows, double[] widths) throws IOException {
    boolean needsHeader = !header.isEmpty();
    for (Row row : rows) {
      double height = LEADING * CELL * lineCount(cells(row.cells(), widths));
      needsHeader |= reserve(height + (needsHeader ? 40 : 4)) && !header.isEmpty();
      if (needsHeader) {
        row(new Row(Tone.PLAIN, header), widths, true);
        needsHeader = false;
      }
      row(row, widths, false);
    }
  }

  private void row(Row row, double[] widths, boolean header) throws IOException {
    List<List<String>> cells = cells(row.cells(), widths);
    y += 1.5;
    for (int line = 0; line < lineCount(cells); line++) {
      reserve(CELL * LEADING);
      double x = MARGIN;
      for (int i = 0; i < cells.size(); i++) {
        Tone tone = i == cells.size() - 1 ? row.tone() : Tone.PLAIN;
        if (line < cells.get(i).size()) {
          Point at = new Point(x, y + CELL);
          pages.text(cells.get(i).get(line), at, CELL, color(tone), header || tone != Tone.PLAIN);
        }
        x += widths[i];
      }
      y += CELL * LEADING;
    }
    y += 1.5;
    List<Point> rule = List.of(new Point(MARGIN, y), new Point(MARGIN + WIDTH, y));
    pages.line(rule, header ? MUTED : 0xDDE1E5, 0.5, 1, false);
  }

  private List<List<String>> cells(List<String> texts, double[] widths) {
    List<List<String>> cells = new ArrayList<>();
    for (int i = 0; i < texts.size(); i++) {
      cells.add(wrap(texts.get(i), widths[i] - GUTTER, CELL));
    }
    return cells;
  }

  private static int lineCount(List<List<String>> cells) {
    return cells.stream().mapToInt(List::size).max().orElse(1);
  }

  /** Narrows the widest columns until the table fits, then spreads it over the page. */
  private double[] columnWidths(Block.Table table) {
    List<List<String>> all = new ArrayList<>(table.rows().stream().map(Row::cells).toList());
    all.add(table.header());
    double[] widths = new double[all.stream().mapToInt(List::size).max().orElse(0)];
    for (List<String> cells : all) {
      for (int i = 0; i < cells.size(); i++) {
        widths[i] = Math.max(widths[i], pages.width(cells.get(i), CELL) + GUTTER + 1);
      }
    }
    for (double cap = WIDTH; Arrays.stream(widths).sum() > WIDTH; cap *= 0.97) {
      for (int i = 0; i < widths.length; i++) {
        widths[i] = Math.min(widths[i], cap);
      }
    }
    double stretch = WIDTH / Arrays.stream(widths).sum();
    return Arrays.stream(widths).map(width -> width * stretch).toArray();
  }

  private void flow(String text, double indent, double size, int color, boolean bold)
      throws IOException {
    for (String line : wrap(text, WIDTH - 2 * indent, size)) {
      reserve(size * LEADING);
      pages.text(line, new Point(MARGIN + indent, y + size), size, color, bold);
      y += size * LEADING;
    }
  }

  /** Breaks at spaces, and inside a word only when it is wider than a line. */
  private List<String> wrap(String text, double width, double size) {
    List<String> lines = new ArrayList<>();
    int start = 0;
    int space = -1;
    double used = 0;
    int at = 0;
    while (at < text.length()) {
      int next = text.offsetByCodePoints(at, 1);
      used += pages.width(text.substring(at, next), size);
      space = Character.isWhitespace(text.charAt(at)) ? at : space;
      if (used > width && at > start) {
        lines.add(text.substring(start, space > start ? space : at));
        start = space > start ? space + 1 : at;
        next = start;
        used = 0;
      }
      at = next;
    }
    lines.add(text.substring(start));
    return lines;
  }

  /** Starts a new page if this much does not fit, and says whether it did. */
  private boolean reserve(double height) throws IOException {
    if (y + height <= END || y == MARGIN) {
      return false;
    }
    pages.addPage();
    y = MARGIN;
    return true;
  }

  private static int color(Tone tone) {
    return switch (tone) {
      case PLAIN -> Canvas.INK;
      case GOOD -> 0x17683A;
      case CAUTION -> 0x855700;
      case BAD -> 0xB3261E;
    };
  }
}
