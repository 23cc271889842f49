package org.isolume.services.common;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.function.Supplier;
import org.isolume.core.BadInputException;
import org.isolume.core.report.HtmlReport;
import org.isolume.core.report.PdfReport;
import org.isolume.core.report.Report;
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
        .map(
            format ->
                switch (format) {
                  case REPORT_FORMAT_HTML ->
                      text(baseName + ".html", "text/html", HtmlReport.render(report));
                  case REPORT_FORMAT_PDF ->
                      file(
                          baseName + ".pdf",
                          "application/pdf",
                          ByteString.copyFrom(PdfReport.render(report)));
                  default -> throw new BadInputException("A report is HTML or PDF.");
                })
        .toList();
  }

  public static OutputFile file(String name, String mediaType, ByteString content) {
    return OutputFile.newBuilder()
        .setName(name)
        .setMediaType(mediaType)
        .setContent(content)
        .build();
  }
}
