package org.isolume.cli.bench;

import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.ReadingsOptions;
import org.isolume.cli.common.ServerOptions;
import org.isolume.cli.common.StudyOutput;
import org.isolume.v1.BenchGrpc;
import org.isolume.v1.StudyRoomLightRequest;
import org.isolume.v1.StudyRoomLightResponse;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code isolume room-light}. */
@Command(
    name = "room-light",
    description = "Find how far the room's light may change before a display fails.",
    footer =
        "%nIn place of FILE, BLACK..WHITE in cd/m2, such as 0.7..500, studies a display that is calibrated exactly.")
public final class RoomLightCommand implements Callable<Integer> {
  private static final Pattern RANGE =
      Pattern.compile("(\\d+(?:\\.\\d+)?)\\.\\.(\\d+(?:\\.\\d+)?)");

  @Mixin private ReadingsOptions readings = new ReadingsOptions();

  @Option(
      names = "--limit",
      paramLabel = "PERCENT",
      description = "The contrast error allowed (default 10; 20 for a secondary display).")
  private @Nullable Double limit;

  @Option(
      names = "--luminance-ratio",
      paramLabel = "R",
      description = "The lowest ratio allowed (default 250, or 100 with a limit above 10).")
  private @Nullable Double ratio;

  @Mixin private ServerOptions server = new ServerOptions();
  @Mixin private StudyOutput output = new StudyOutput();

  @Override
  public Integer call() {
    StudyRoomLightRequest.Builder request =
        StudyRoomLightRequest.newBuilder().addAllReportFormats(output.formats());
    Matcher range = RANGE.matcher(readings.file().toString());
    if (range.matches()) {
      request
          .getPerfectBuilder()
          .setMinLuminance(Double.parseDouble(range.group(1)))
          .setMaxLuminance(Double.parseDouble(range.group(2)))
          .setAmbient(readings.ambient());
    } else {
      request.setInput(readings.toMessage());
    }
    Optional.ofNullable(limit).ifPresent(request::setLimitPercent);
    Optional.ofNullable(ratio).ifPresent(request::setMinLuminanceRatio);
    try (Connection connection = server.connect()) {
      StudyRoomLightResponse reply =
          BenchGrpc.newBlockingStub(connection.channel()).studyRoomLight(request.build());
      output.finish(reply.toBuilder().clearReports(), reply.getReportsList());
      return ExitStatus.OK;
    }
  }
}
