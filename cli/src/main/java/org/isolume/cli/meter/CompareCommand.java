package org.isolume.cli.meter;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.ReadingsOptions;
import org.isolume.cli.common.ServerOptions;
import org.isolume.cli.common.StudyOutput;
import org.isolume.core.BadInputException;
import org.isolume.v1.CompareMetersRequest;
import org.isolume.v1.CompareMetersResponse;
import org.isolume.v1.MeterGeometry;
import org.isolume.v1.MeterTrustGrpc;
import org.isolume.v1.ReadingsInput;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isolume meter compare}. */
@Command(
    name = "compare",
    description = "Bias, linearity and repeatability of meters that read one display.")
final class CompareCommand implements Callable<Integer> {
  @Mixin private ReadingsOptions readings = new ReadingsOptions();

  @Parameters(
      index = "1..*",
      paramLabel = "OTHER",
      description = "The other meters' readings of the same grays.")
  private List<Path> others = new ArrayList<>();

  @Option(
      names = "--reference",
      paramLabel = "FILE",
      description = "The readings of the meter to hold them against (default: their mean).")
  private @Nullable Path reference;

  @Option(
      names = "--telescopic-file",
      paramLabel = "FILE",
      description = "One of the files that is telescopic when the others are not.")
  private List<Path> telescopic = new ArrayList<>();

  @Mixin private ServerOptions server = new ServerOptions();
  @Mixin private StudyOutput output = new StudyOutput();

  @Override
  public Integer call() {
    List<Path> files = Stream.concat(Stream.of(readings.file()), others.stream()).toList();
    for (Path file : telescopic) {
      if (!files.contains(file) && !file.equals(reference)) {
        throw new BadInputException(
            "--telescopic-file " + file + " is not one of the files to compare.");
      }
    }
    CompareMetersRequest.Builder request =
        CompareMetersRequest.newBuilder()
            .addAllReportFormats(output.formats())
            .addAllMeters(
                files.stream().filter(file -> !file.equals(reference)).map(this::input).toList());
    if (reference != null) {
      request.setReference(input(reference));
    }
    try (Connection connection = server.connect()) {
      CompareMetersResponse reply =
          MeterTrustGrpc.newBlockingStub(connection.channel()).compareMeters(request.build());
      output.finish(reply.toBuilder().clearReports(), reply.getReportsList());
      return ExitStatus.OK;
    }
  }

  private ReadingsInput input(Path file) {
    ReadingsInput input = readings.toMessage(file);
    return telescopic.contains(file)
        ? input.toBuilder().setGeometry(MeterGeometry.METER_GEOMETRY_TELESCOPIC).build()
        : input;
  }
}
