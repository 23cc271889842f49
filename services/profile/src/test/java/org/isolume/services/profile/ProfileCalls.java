package org.isolume.services.profile;

import com.google.protobuf.ByteString;
import io.grpc.Channel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.isolume.testing.InProcessServices;
import org.isolume.v1.BuildCalibrationRequest;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.OutputFile;
import org.isolume.v1.ProfileGrpc;
import org.isolume.v1.ReportFormat;

/** Calls the profile service in the test's own process. */
final class ProfileCalls {
  private static final Channel CHANNEL = new InProcessServices(new ProfileService()).channel();

  private ProfileCalls() {}

  static BuildCalibrationRequest.Builder request(
      Path readings, CalibrationSettings.Builder settings) throws IOException {
    BuildCalibrationRequest.Builder request =
        BuildCalibrationRequest.newBuilder()
            .setSettings(settings)
            .addReportFormats(ReportFormat.REPORT_FORMAT_HTML);
    request
        .getInputBuilder()
        .getFileBuilder()
        .setName(readings.getFileName().toString())
        .setContent(ByteString.copyFrom(Files.readAllBytes(readings)));
    return request;
  }

  /** Writes the reply's files into the folder, for other programs to read. */
  static BuildCalibrationResponse build(BuildCalibrationRequest.Builder request, Path folder)
      throws IOException {
    BuildCalibrationResponse reply =
        ProfileGrpc.newBlockingStub(CHANNEL).buildCalibration(request.build());
    for (OutputFile file : reply.getFilesList()) {
      Files.write(folder.resolve(file.getName()), file.getContent().toByteArray());
    }
    return reply;
  }
}
