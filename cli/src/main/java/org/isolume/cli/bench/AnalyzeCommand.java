package org.isolume.cli.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.isolume.cli.common.CalibrationFolder;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.ReadingsOptions;
import org.isolume.cli.common.ServerOptions;
import org.isolume.cli.common.StudyOutput;
import org.isolume.v1.AnalyzeRequest;
import org.isolume.v1.AnalyzeResponse;
import org.isolume.v1.BenchGrpc;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isolume analyze}. */
@Command(
    name = "analyze",
    description =
        "Primary stability, gray tracking, JND counts, FIT and LUM of a file of readings.")
public final class AnalyzeCommand implements Callable<Integer> {
  @Mixin private ReadingsOptions readings = new ReadingsOptions();

  @Parameters(
      index = "1..*",
      paramLabel = "OTHER",
      description = "More displays' readings, to compare on the ABC-AUC plane.")
  private List<Path> others = new ArrayList<>();

  @Option(
      names = "--calibration",
      paramLabel = "DIR",
      description = "Analyze the display as it would be through this calibration.")
  private @Nullable Path calibration;

  @Mixin private ServerOptions server = new ServerOptions();
  @Mixin private StudyOutput output = new StudyOutput();

  @Override
  public Integer call() {
    AnalyzeRequest.Builder request =
        AnalyzeRequest.newBuilder()
            .addAllReportFormats(output.formats())
            .setInput(readings.toMessage())
            .addAllOthers(others.stream().map(readings::toMessage).toList());
    if (calibration != null) {
      request.setCalibration(CalibrationFolder.read(calibration));
    }
    try (Connection connection = server.connect()) {
      AnalyzeResponse reply =
          BenchGrpc.newBlockingStub(connection.channel()).analyze(request.build());
      output.finish(reply.toBuilder().clearReports(), reply.getReportsList());
      return ExitStatus.OK;
    }
  }
}
