package org.isolume.core.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Lays a report out for a terminal, without its plots and pictures. */
public final class TextReport {
  private TextReport() {}

  public static String render(Report report) {
    return report.title() + ": " + report.subtitle() + "\n\n" + render(report.blocks());
  }

  public static String render(List<Block> blocks) {
    return blocks.stream()
        .map(TextReport::render)
        .filter(text -> !text.isEmpty())
        .collect(Collectors.joining("\n"));
  }

  private static String render(Block block) {
    if (block instanceof Block.Banner banner) {
      return banner.headline() + "  " + banner.detail() + "\n";
    }
    if (block instanceof Block.Heading heading) {
      return heading.text() + "\n";
    }
    if (block instanceof Block.Paragraph paragraph) {
      return paragraph.text() + "\n";
    }
    if (block instanceof Block.Notes notes) {
      return notes.items().stream().map(note -> "- " + note + "\n").collect(Collectors.joining());
    }
    if (block instanceof Block.Facts facts) {
      return facts.facts().stream()
          .map(fact -> fact.name() + ": " + fact.value() + "\n")
          .collect(Collectors.joining());
    }
    if (block instanceof Block.Columns columns) {
      return render(columns.columns().stream().flatMap(List::stream).toList());
    }
    if (block instanceof Block.Page page) {
      return render(new Report(page.title(), page.subtitle(), page.blocks()));
    }
    if (block instanceof Block.Grid grid) {
      List<Block.Row> rows =
          grid.rows().stream()
              .map(row -> Block.Row.of(row.stream().map(Block.Cell::text).toArray(String[]::new)))
              .toList();
      return table(new Block.Table(grid.header(), rows));
    }
    return block instanceof Block.Table table ? table(table) : "";
  }

  public static String table(Block.Table table) {
    List<List<String>> rows = new ArrayList<>(List.of(table.header()));
    table.rows().forEach(row -> rows.add(row.cells()));
    int[] widths = new int[table.header().size()];
    for (List<String> row : rows) {
      for (int i = 0; i < widths.length; i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      for (int i = 0; i < widths.length - 1; i++) {
        text.append(row.get(i)).append(" ".repeat(widths[i] + 2 - row.get(i).length()));
      }
      text.append(row.get(widths.length - 1)).append('\n');
    }
    return text.toString();
  }
}
