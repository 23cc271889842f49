package org.isolume.core.report;

import java.util.List;

/** A document that {@link HtmlReport} and {@link PdfReport} both lay out. All text is plain. */
public record Report(String title, String subtitle, List<Block> blocks) {
  public Report {
    blocks = List.copyOf(blocks);
  }
}
