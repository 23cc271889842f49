package org.isolume.cli.check;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.JudgedTarget;
import org.isolume.cli.common.Output;
import org.isolume.cli.common.PolicyOptions;
import org.isolume.cli.common.ReadingsOptions;
import org.isolume.cli.common.ServerOptions;
import org.isolume.cli.common.Summaries;
import org.isolume.cli.common.UncertaintyOptions;
import org.isolume.cli.common.UserFiles;
import org.isolume.services.compliance.check.TestTable;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.ComplianceGrpc;
import org.isolume.v1.Verdict;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code isolume check}. */
@Command(name = "check", description = "Give a verdict on each display in a file of readings.")
public final class CheckCommand implements Callable<Integer> {
  @Mixin private PolicyOptions policy = new PolicyOptions();

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Write a report, as .pdf or .html. May be given twice.")
  private List<Path> reports = new ArrayList<>();

  @Option(names = "--verbose", description = "Also list the cells that were read, and as what.")
  private boolean verbose;

  @Mixin private JudgedTarget target = new JudgedTarget();
  @Mixin private ReadingsOptions readings = new ReadingsOptions();
  @Mixin private UncertaintyOptions uncertainty = new UncertaintyOptions();
  @Mixin private ServerOptions server = new ServerOptions();
  @Mixin private Output output = new Output();

  @Override
  public Integer call() {
    CheckRequest.Builder request =
        policy
            .toRequest()
            .setTarget(target.toMessage())
            .setInput(uncertainty.addTo(readings.toMessage()))
            .addAllReportFormats(reports.stream().map(UserFiles::reportFormat).distinct().toList());
    try (Connection connection = server.connect()) {
      CheckResponse reply =
          ComplianceGrpc.newBlockingStub(connection.channel()).check(request.build());
      for (Path report : reports) {
        int index = request.getReportFormatsList().indexOf(UserFiles.reportFormat(report));
        UserFiles.write(report, reply.getReports(index).getContent().toByteArray());
      }
      output.print(reply.toBuilder().clearReports(), () -> text(reply));
      if (reply.getVerdict() == Verdict.INCOMPLETE) {
        output.err().println("isolume: " + reply.getSummary() + " The notes say what is needed.");
      }
      return ExitStatus.of(reply.getVerdict());
    }
  }

  private String text(CheckResponse reply) {
    if (reply.getDisplaysCount() == 0) {
      return Summaries.of(reply, verbose);
    }
    StringBuilder text =
        new StringBuilder(TestTable.verdict(reply) + "  " + reply.getSummary() + "\n\n")
            .append(Summaries.table(TestTable.verdicts(reply.getDisplaysList())));
    for (CheckResponse display : reply.getDisplaysList()) {
      text.append("\n== ")
          .append(display.getName())
          .append(" ==\n")
          .append(Summaries.of(display, verbose));
    }
    return text.toString();
  }
}
