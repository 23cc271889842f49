package org.isolume.cli.calibrate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.isolume.cli.common.CalibrationOptions;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.Output;
import org.isolume.cli.common.ReadingsOptions;
import org.isolume.cli.common.ServerOptions;
import org.isolume.cli.common.Summaries;
import org.isolume.cli.common.UserFiles;
import org.isolume.v1.BuildCalibrationRequest;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.ProfileGrpc;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.ReportFormat;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isolume profile}. */
@Command(name = "profile", description = "Build a calibration from a file of readings.")
public final class ProfileCommand implements Callable<Integer> {
  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder to write the calibration to.")
  private Path folder = Path.of("");

  @Mixin private CalibrationOptions calibration = new CalibrationOptions();
  @Mixin private ReadingsOptions readings = new ReadingsOptions();

  @Parameters(
      index = "1..*",
      paramLabel = "MORE",
      description = "Later rounds of the same display, as 'isolume patches --for' lists them.")
  private List<Path> laterRounds = new ArrayList<>();

  @Option(names = "--pdf", description = "Write the report as PDF as well as HTML.")
  private boolean pdf;

  @Option(names = "--table-only", description = "Leave out the ICC profiles and link.cube.")
  private boolean tableOnly;

  @Mixin private ServerOptions server = new ServerOptions();
  @Mixin private Output output = new Output();

  @Override
  public Integer call() {
    BuildCalibrationRequest.Builder request =
        BuildCalibrationRequest.newBuilder()
            .setInput(readings.toMessage())
            .setSettings(calibration.toMessage())
            .setTableOnly(tableOnly)
            .addReportFormats(ReportFormat.REPORT_FORMAT_HTML);
    for (Path round : laterRounds) {
      ReadingsInput.Builder later = readings.toMessage(round).toBuilder();
      if (!later.hasMeter() && request.getInput().hasMeter()) {
        later.setMeter(request.getInput().getMeter());
      }
      request.addMoreInputs(later);
    }
    if (pdf) {
      request.addReportFormats(ReportFormat.REPORT_FORMAT_PDF);
    }
    try (Connection connection = server.connect()) {
      BuildCalibrationResponse reply =
          ProfileGrpc.newBlockingStub(connection.channel()).buildCalibration(request.build());
      UserFiles.writeAll(folder, reply.getFilesList());
      output.print(
          reply.toBuilder().clearFiles(),
          () -> Summaries.of(reply) + Summaries.written(folder, reply.getFilesList()));
      return ExitStatus.OK;
    }
  }
}
