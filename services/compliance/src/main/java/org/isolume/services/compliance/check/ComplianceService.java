package org.isolume.services.compliance.check;

import io.grpc.stub.StreamObserver;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.isolume.core.report.Block;
import org.isolume.core.report.Report;
import org.isolume.services.common.Calls;
import org.isolume.services.common.FileDisplays;
import org.isolume.services.common.OutputFiles;
import org.isolume.services.common.RequestFile;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.ComplianceGrpc;
import org.isolume.v1.FileDisplay;
import org.isolume.v1.ListPoliciesRequest;
import org.isolume.v1.ListPoliciesResponse;
import org.isolume.v1.ReadFormRequest;
import org.isolume.v1.ReadFormResponse;
import org.isolume.v1.ReadMeasurementsRequest;
import org.isolume.v1.ReadMeasurementsResponse;
import org.isolume.v1.Verdict;

/** The Compliance gRPC service, which evaluates readings against a policy. Stateless. */
public final class ComplianceService extends ComplianceGrpc.ComplianceImplBase {
  @Override
  public void check(CheckRequest request, StreamObserver<CheckResponse> observer) {
    Calls.unary(observer, () -> judge(request));
  }

  @Override
  public void listPolicies(
      ListPoliciesRequest request, StreamObserver<ListPoliciesResponse> observer) {
    Calls.unary(
        observer,
        () -> ListPoliciesResponse.newBuilder().addAllPolicies(Policies.BUILT_IN).build());
  }

  @Override
  public void readMeasurements(
      ReadMeasurementsRequest request, StreamObserver<ReadMeasurementsResponse> observer) {
    Calls.unary(
        observer,
        () -> {
          ReadMeasurementsResponse.Builder reply = ReadMeasurementsResponse.newBuilder();
          return request.getAllDisplays()
              ? reply.addAllDisplays(FileDisplays.withHistory(request.getInput())).build()
              : reply.setMeasurements(FileDisplays.one(request.getInput())).build();
        });
  }

  @Override
  public void readForm(ReadFormRequest request, StreamObserver<ReadFormResponse> observer) {
    Calls.unary(observer, () -> VisualFindings.withDoubts(RequestFile.readForm(request)));
  }

  private static CheckResponse judge(CheckRequest request) {
    List<FileDisplay> displays =
        GivenDetails.applied(request.getDetails(), FileDisplays.read(request.getInput()));
    if (displays.size() == 1) {
      CheckedDisplay checked =
          weighed(request, displays.get(0), CheckedDisplay.orRefusal(request, displays.get(0)));
      String name =
          request.getDisplayName().isEmpty() ? displays.get(0).getName() : request.getDisplayName();
      return checked.reply().toBuilder()
          .addAllReports(
              OutputFiles.reports(
                  "report", request.getReportFormatsList(), () -> checked.report(name)))
          .build();
    }
    List<CheckedDisplay> checked =
        displays.stream()
            .map(display -> weighed(request, display, CheckedDisplay.of(request, display)))
            .toList();
    List<CheckResponse> replies = checked.stream().map(CheckedDisplay::reply).toList();
    CheckResponse worst =
        replies.stream()
            .min(
                Comparator.comparing(
                        (CheckResponse each) ->
                            DisplaysSummary.WORST_FIRST.indexOf(each.getVerdict()))
                    .thenComparing(
                        each -> each.getMarginal() == (each.getVerdict() == Verdict.FAIL)))
            .orElseThrow();
    CheckResponse all =
        worst.toBuilder().setSummary(summary(replies, worst)).addAllDisplays(replies).build();
    return all.toBuilder()
        .addAllReports(
            OutputFiles.reports(
                "report", request.getReportFormatsList(), () -> report(request, all, checked)))
        .build();
  }

  /** Holds a result to the use and the policy that its sheet states. */
  private static CheckedDisplay weighed(
      CheckRequest request, FileDisplay display, CheckedDisplay usual) {
    return SheetPolicy.weigh(request, display, SheetUse.unlessChosen(request, display, usual));
  }

  private static String summary(List<CheckResponse> replies, CheckResponse worst) {
    return new DisplaysSummary(replies).counts()
        + (worst.getVerdict() == Verdict.PASS && !worst.getMarginal()
            ? ""
            : " " + worst.getName() + ": " + worst.getSummary());
  }

  private static Report report(
      CheckRequest request, CheckResponse all, List<CheckedDisplay> checked) {
    List<Block> blocks = new ArrayList<>(new DisplaysSummary(all.getDisplaysList()).report());
    checked.forEach(display -> blocks.add(CheckReport.part(display)));
    blocks.addAll(SheetBlocks.appendix(all.getDisplaysList()));
    String subject =
        request.getDisplayName().isEmpty()
            ? request.getInput().getFile().getName()
            : request.getDisplayName();
    return new Report("Display QA report", subject + " · " + all.getPolicy().getTitle(), blocks);
  }
}
