package org.isolume.services.common;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.report.HtmlReport;
import org.isolume.core.report.PdfReport;
import org.isolume.core.report.Plot;
import org.isolume.core.report.Report;
import org.isolume.core.report.SvgPlot;
import org.isolume.core.report.TextReport;
import org.isolume.v1.OutputFile;
import org.isolume.v1.ReportFormat;

/** Makes the files in a reply. */
public final class OutputFiles {
  private OutputFiles() {}

  public static OutputFile text(String name, String mediaType, String content) {
    return file(name, mediaType + "; charset=utf-8", ByteString.copyFromUtf8(content));
  }

  /** The report in each format that was asked for, named with the format's extension. */
  public static List<OutputFile> reports(
      String baseName, List<ReportFormat> formats, Supplier<Report> maker) {
    if (formats.isEmpty()) {
      return List.of();
    }
    Report report = maker.get();
    return formats.stream()
        .distinct()
        .flatMap(
            format ->
                switch (format) {
                  case REPORT_FORMAT_HTML ->
                      Stream.of(text(baseName + ".html", "text/html", HtmlReport.render(report)));
                  case REPORT_FORMAT_HTML_BODY ->
                      Stream.of(
                          text(baseName + "-body.html", "text/html", HtmlReport.body(report)));
                  case REPORT_FORMAT_PDF ->
                      Stream.of(
                          file(
                              baseName + ".pdf",
                              "application/pdf",
                              ByteString.copyFrom(PdfReport.render(report))));
                  case REPORT_FORMAT_TEXT ->
                      Stream.of(text(baseName + ".txt", "text/plain", TextReport.render(report)));
                  case REPORT_FORMAT_SVG -> report.plots().stream().map(OutputFiles::svg);
                  default -> throw new BadInputException("A report is HTML, PDF, text or SVG.");
                })
        .toList();
  }

  private static OutputFile svg(Plot plot) {
    return text(
        plot.title().toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-") + ".svg",
        "image/svg+xml",
        SvgPlot.render(plot));
  }

  public static OutputFile file(String name, String mediaType, ByteString content) {
    return OutputFile.newBuilder()
        .setName(name)
        .setMediaType(mediaType)
        .setContent(content)
        .build();
  }
}
