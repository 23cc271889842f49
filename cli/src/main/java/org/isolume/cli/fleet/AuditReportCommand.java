package org.isolume.cli.fleet;

import io.grpc.Context;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.UserFiles;
import org.isolume.core.Text;
import org.isolume.v1.AuditProgress;
import org.isolume.v1.AuditReportsGrpc;
import org.isolume.v1.GetAuditProgressRequest;
import org.isolume.v1.GetAuditReportRequest;
import org.isolume.v1.GetAuditReportResponse;
import org.isolume.v1.ReportFormat;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code isolume fleet audit-report}. */
@Command(
    name = "audit-report",
    description =
        "Report on a period: tests due and done, days not fit to read on, and what was done.")
final class AuditReportCommand implements Callable<Integer> {
  private static final Duration DEADLINE = Duration.ofHours(1);
  private static final int PROGRESS_SECONDS = 5;

  @Option(names = "--site", paramLabel = "NAME", description = "Without it, the whole fleet.")
  private String site = "";

  @Option(names = "--from", paramLabel = "DAY", description = "The first day, such as 2026-01-01.")
  private String firstDay = "";

  @Option(names = "--to", paramLabel = "DAY", description = "The last day.")
  private String lastDay = "";

  @Option(
      names = "--signed",
      paramLabel = "HASH",
      description = "In place of the days: the report with this content hash, as it was signed.")
  private String signed = "";

  @Option(names = "--pdf", paramLabel = "FILE", description = "Write it as a PDF.")
  private @Nullable Path pdf;

  @Option(names = "--csv", paramLabel = "FILE", description = "Write it as a spreadsheet.")
  private @Nullable Path csv;

  @Mixin private final FleetCall call = new FleetCall();

  @Override
  public Integer call() {
    GetAuditReportRequest.Builder request =
        GetAuditReportRequest.newBuilder()
            .setFirstDay(firstDay)
            .setLastDay(lastDay)
            .setContentHash(signed)
            .setCsv(csv != null)
            .addReportFormats(ReportFormat.REPORT_FORMAT_TEXT);
    if (pdf != null) {
      request.addReportFormats(ReportFormat.REPORT_FORMAT_PDF);
    }
    GetAuditReportResponse reply =
        call.with(client -> fetch(client, request.setSiteId(client.siteId(site)).build()));
    if (pdf != null) {
      UserFiles.write(pdf, reply.getFiles(1).getContent().toByteArray());
    }
    if (csv != null) {
      UserFiles.write(csv, reply.getFiles(reply.getFilesCount() - 1).getContent().toByteArray());
    }
    call.output()
        .print(reply.toBuilder().clearFiles(), () -> reply.getFiles(0).getContent().toStringUtf8());
    return ExitStatus.OK;
  }

  /**
   * Asks for the report, and says on the error stream how far it has come while that takes long.
   */
  private GetAuditReportResponse fetch(FleetClient client, GetAuditReportRequest request) {
    var reports = AuditReportsGrpc.newBlockingStub(client.channel());
    GetAuditProgressRequest asked =
        GetAuditProgressRequest.newBuilder()
            .setSiteId(request.getSiteId())
            .setFirstDay(firstDay)
            .setLastDay(lastDay)
            .build();
    ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    // A server that cannot tell throws, which ends the repeats.
    var unused =
        timer.scheduleWithFixedDelay(
            Context.current().wrap(() -> tell(reports.getAuditProgress(asked))),
            PROGRESS_SECONDS,
            PROGRESS_SECONDS,
            TimeUnit.SECONDS);
    try {
      return reports.withDeadlineAfter(DEADLINE).getAuditReport(request);
    } finally {
      timer.shutdownNow();
    }
  }

  private void tell(AuditProgress progress) {
    if (progress.getTotal() > 0) {
      call.output()
          .err()
          .println(
              Text.format(
                  "Worked out %,d of %,d displays.", progress.getDone(), progress.getTotal()));
    }
  }
}
