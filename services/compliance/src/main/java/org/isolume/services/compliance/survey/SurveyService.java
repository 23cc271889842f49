package org.isolume.services.compliance.survey;

import io.grpc.stub.StreamObserver;
import java.util.ArrayList;
import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.core.report.Block;
import org.isolume.core.report.Report;
import org.isolume.services.common.Calls;
import org.isolume.services.common.OutputFiles;
import org.isolume.services.compliance.check.CheckReport;
import org.isolume.services.compliance.check.CheckedDisplay;
import org.isolume.services.compliance.check.DisplaysSummary;
import org.isolume.services.compliance.check.SheetBlocks;
import org.isolume.v1.GetSurveyTemplateRequest;
import org.isolume.v1.GetSurveyTemplateResponse;
import org.isolume.v1.ReportFormat;
import org.isolume.v1.RunSurveyRequest;
import org.isolume.v1.RunSurveyResponse;
import org.isolume.v1.SurveyGrpc;

/** The Survey gRPC service, which judges every display in some files. Stateless. */
public final class SurveyService extends SurveyGrpc.SurveyImplBase {
  @Override
  public void runSurvey(RunSurveyRequest request, StreamObserver<RunSurveyResponse> observer) {
    Calls.unary(observer, () -> run(request));
  }

  @Override
  public void getSurveyTemplate(
      GetSurveyTemplateRequest request, StreamObserver<GetSurveyTemplateResponse> observer) {
    Calls.unary(
        observer,
        () -> GetSurveyTemplateResponse.newBuilder().setFile(SurveyTemplate.write()).build());
  }

  private static RunSurveyResponse run(RunSurveyRequest request) {
    if (request.getReportFormatsList().contains(ReportFormat.REPORT_FORMAT_SVG)) {
      throw new BadInputException("A survey's report is HTML, PDF or text.");
    }
    SurveyPolicies policies = new SurveyPolicies(request);
    List<CheckedDisplay> checked =
        SurveyDisplays.read(request).stream().map(policies::judge).toList();
    DisplaysSummary summary =
        new DisplaysSummary(checked.stream().map(CheckedDisplay::reply).toList());
    RunSurveyResponse.Builder reply =
        RunSurveyResponse.newBuilder()
            .setVerdict(summary.verdict())
            .setSummary(summary.counts())
            .addAllDisplays(summary.displays())
            .addAllFiles(
                OutputFiles.reports(
                    "survey", request.getReportFormatsList(), () -> report(summary, checked)));
    if (request.getWorkbook()) {
      reply.addFiles(SurveyWorkbook.write(summary));
    }
    return reply.build();
  }

  private static Report report(DisplaysSummary summary, List<CheckedDisplay> checked) {
    List<Block> blocks = new ArrayList<>(summary.report());
    checked.forEach(display -> blocks.add(CheckReport.page(display)));
    blocks.addAll(SheetBlocks.appendix(summary.displays()));
    return new Report("Display survey", summary.subject(), blocks);
  }
}
