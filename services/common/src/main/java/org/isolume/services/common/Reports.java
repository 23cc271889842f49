package org.isolume.services.common;

import com.google.protobuf.ByteString;
import org.isolume.core.report.HtmlReport;
import org.isolume.core.report.PdfReport;
import org.isolume.core.report.Report;
import org.isolume.v1.OutputFile;
import org.isolume.v1.ReportFormat;

/** Lays reports out as files for a reply. */
public final class Reports {
  private Reports() {}

  /** HTML unless PDF is asked for. The name gets the format's extension. */
  public static OutputFile file(String baseName, Report report, ReportFormat format) {
    return format == ReportFormat.REPORT_FORMAT_PDF
        ? file(baseName + ".pdf", "application/pdf", ByteString.copyFrom(PdfReport.render(report)))
        : file(
            baseName + ".html",
            "text/html; charset=utf-8",
            ByteString.copyFromUtf8(HtmlReport.render(report)));
  }

  private static OutputFile file(String name, String mediaType, ByteString content) {
    return OutputFile.newBuilder()
        .setName(name)
        .setMediaType(mediaType)
        .setContent(content)
        .build();
  }
}
