package org.isolume.cli.calibrate;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.isolume.cli.common.AmbientOptions;
import org.isolume.cli.common.CalibrationFolder;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.Output;
import org.isolume.cli.common.ServerOptions;
import org.isolume.cli.common.Summaries;
import org.isolume.cli.common.UserFiles;
import org.isolume.core.BadInputException;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.ProfileGrpc;
import org.isolume.v1.RebuildCalibrationRequest;
import org.isolume.v1.ReportFormat;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isolume rebuild}. */
@Command(
    name = "rebuild",
    description = "Build a calibration again for other room light, without measuring.")
public final class RebuildCommand implements Callable<Integer> {
  @Parameters(paramLabel = "DIR", description = "The calibration's folder, which is left as it is.")
  private Path old = Path.of("");

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder to write the new calibration to.")
  private Path folder = Path.of("");

  @Mixin private AmbientOptions ambient = new AmbientOptions();
  @Mixin private ServerOptions server = new ServerOptions();
  @Mixin private Output output = new Output();

  @Override
  public Integer call() throws IOException {
    RebuildCalibrationRequest request =
        RebuildCalibrationRequest.newBuilder()
            .setCalibration(CalibrationFolder.read(old).toBuilder().clearFiles())
            .setAmbient(ambient.toMessage())
            .addReportFormats(ReportFormat.REPORT_FORMAT_HTML)
            .build();
    if (Files.exists(folder) && Files.isSameFile(old, folder)) {
      throw new BadInputException(
          "--out must be another folder than " + old + ", so that the old calibration is kept.");
    }
    try (Connection connection = server.connect()) {
      BuildCalibrationResponse reply =
          ProfileGrpc.newBlockingStub(connection.channel()).rebuildCalibration(request);
      UserFiles.writeAll(folder, reply.getFilesList());
      output.print(
          reply.toBuilder().clearFiles(),
          () -> Summaries.of(reply) + Summaries.written(folder, reply.getFilesList()));
      return ExitStatus.OK;
    }
  }
}
