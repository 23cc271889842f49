package org.isolume.core.report;

import java.util.List;
import java.util.stream.Stream;

/** A document that {@link HtmlReport} and {@link PdfReport} both lay out. All text is plain. */
public record Report(String title, String subtitle, List<Block> blocks) {
  public Report {
    blocks = List.copyOf(blocks);
  }

  /** The plots in their order, those in columns and pages included. */
  public List<Plot> plots() {
    return plots(blocks).toList();
  }

  private static Stream<Plot> plots(List<Block> blocks) {
    return blocks.stream()
        .flatMap(
            block -> {
              if (block instanceof Block.Columns columns) {
                return columns.columns().stream().flatMap(Report::plots);
              }
              if (block instanceof Block.Page page) {
                return plots(page.blocks());
              }
              return block instanceof Plot plot ? Stream.of(plot) : Stream.empty();
            });
  }
}
