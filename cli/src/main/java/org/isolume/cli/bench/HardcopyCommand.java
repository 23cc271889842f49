package org.isolume.cli.bench;

import com.google.protobuf.ByteString;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.ServerOptions;
import org.isolume.cli.common.StudyOutput;
import org.isolume.cli.common.UserFiles;
import org.isolume.core.Text;
import org.isolume.v1.BenchGrpc;
import org.isolume.v1.HardcopyMedium;
import org.isolume.v1.PlanHardcopyRequest;
import org.isolume.v1.PlanHardcopyResponse;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isolume hardcopy}. */
@Command(
    name = "hardcopy",
    description = "Target densities for a film or paper printer, its table and its conformance.",
    footer =
        "%nPrints p_value,density. With --readings it adds the printer's level for each P-Value, and gives the conformance on standard error.")
public final class HardcopyCommand implements Callable<Integer> {
  private static final int MAX_BYTES = 8 << 20;

  enum Medium {
    FILM,
    PAPER
  }

  @Parameters(paramLabel = "MEDIUM", description = "film or paper.")
  private Medium medium = Medium.FILM;

  @Option(
      names = "--min-density",
      paramLabel = "D",
      description = "The lightest density to print (default: the readings' lowest).")
  private @Nullable Double minDensity;

  @Option(
      names = "--max-density",
      paramLabel = "D",
      description = "The darkest density to print (default: the readings' highest).")
  private @Nullable Double maxDensity;

  @Option(
      names = "--light-box",
      paramLabel = "L0",
      description =
          "The bare light box, or a perfect white under the lamps, in cd/m2 (default 2000 for film, 150 for paper).")
  private @Nullable Double light;

  @Option(
      names = "--ambient",
      paramLabel = "LA",
      description = "Room light that film reflects, in cd/m2 (default 10).")
  private @Nullable Double ambient;

  @Option(
      names = "--bits",
      paramLabel = "N",
      description = "The printer's depth, 8 to 16 (default 8).")
  private int bits = 8;

  @Option(
      names = "--readings",
      paramLabel = "FILE",
      description = "A densitometer's readings of printed bars: a level and a density on each row.")
  private @Nullable Path readings;

  @Mixin private ServerOptions server = new ServerOptions();
  @Mixin private StudyOutput output = new StudyOutput();

  @Override
  public Integer call() {
    PlanHardcopyRequest.Builder request =
        PlanHardcopyRequest.newBuilder()
            .setMedium(HardcopyMedium.valueOf("HARDCOPY_MEDIUM_" + medium.name()))
            .setBits(bits)
            .addAllReportFormats(output.formats());
    Optional.ofNullable(minDensity).ifPresent(request::setMinDensity);
    Optional.ofNullable(maxDensity).ifPresent(request::setMaxDensity);
    Optional.ofNullable(light).ifPresent(request::setLightLuminance);
    Optional.ofNullable(ambient).ifPresent(request::setAmbientLuminance);
    if (readings != null) {
      request
          .getReadingsBuilder()
          .setName(UserFiles.nameOf(readings))
          .setContent(ByteString.copyFrom(UserFiles.read(readings, MAX_BYTES)));
    }
    try (Connection connection = server.connect()) {
      PlanHardcopyResponse reply =
          BenchGrpc.newBlockingStub(connection.channel()).planHardcopy(request.build());
      output.finish(reply.toBuilder().clearReports(), reply.getReportsList(), csv(reply));
      output.remark(reply.getReports(0).getContent().toStringUtf8());
      return ExitStatus.OK;
    }
  }

  private static String csv(PlanHardcopyResponse reply) {
    boolean table = reply.getTableCount() > 0;
    return IntStream.range(0, reply.getDensitiesCount())
        .mapToObj(
            p ->
                Text.format("%d,%.4f", p, reply.getDensities(p))
                    + (table ? "," + reply.getTable(p) : ""))
        .collect(
            Collectors.joining("\n", table ? "p_value,density,level\n" : "p_value,density\n", ""));
  }
}
