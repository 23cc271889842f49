package org.isolume.core.report;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.isolume.core.report.Plot.Point;

/** Lays a report out as a PDF, with its subject and a page number at the foot of every page. */
public final class PdfReport {
  private static final double FOOT = PdfFlow.END + 22;

  private PdfReport() {}

  public static byte[] render(Report report) {
    try (PdfPages pages = new PdfPages(report.title())) {
      PdfFlow.write(report, pages);
      String subject =
          pages
              .text()
              .wrap(report.title() + " · " + report.subtitle(), PdfFlow.WIDTH - 80, 8)
              .get(0);
      for (int page = 0; page < pages.pageCount(); page++) {
        pages.turnTo(page);
        pages.write(subject, new Point(PdfFlow.MARGIN, FOOT), 8, PdfPages.MUTED, false);
        String number = "Page " + (page + 1) + " of " + pages.pageCount();
        pages.text(
            number, new Point(PdfFlow.MARGIN + PdfFlow.WIDTH, FOOT), 8, Canvas.Anchor.END, false);
      }
      return pages.toBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
