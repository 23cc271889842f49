package org.isolume.cli.calibrate;

import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.isolume.cli.common.CalibrationFolder;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.Output;
import org.isolume.cli.common.ServerOptions;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.v1.PatchesGrpc;
import org.isolume.v1.ProposePatchesRequest;
import org.isolume.v1.ProposePatchesResponse;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code isolume patches}. */
@Command(
    name = "patches",
    description = "List the patches to measure for a colour calibration, as CSV to fill in.")
public final class PatchesCommand implements Callable<Integer> {
  @Option(
      names = "--budget",
      paramLabel = "N",
      description = "How many, from 21 to 10000 (default 300, or what --for needs).")
  private @Nullable Integer budget;

  @Option(
      names = "--target",
      paramLabel = "TARGET",
      description = "srgb lists the fixed patches that 'check --target srgb' needs instead.")
  private @Nullable Target target;

  @Option(
      names = "--for",
      paramLabel = "CALIBRATION",
      description =
          "List a short second round at the drives that this calibration's folder uses. Measure it without the calibration loaded, and give both files to 'profile'.")
  private @Nullable Path calibration;

  enum Target {
    SRGB
  }

  @Mixin private ServerOptions server = new ServerOptions();
  @Mixin private Output output = new Output();

  @Override
  public Integer call() {
    if (target != null && budget != null) {
      throw new BadInputException("The patches of --target srgb are fixed, and take no --budget.");
    }
    if (target != null && calibration != null) {
      throw new BadInputException("Give --for or --target, and not both.");
    }
    ProposePatchesRequest.Builder request =
        ProposePatchesRequest.newBuilder().setColorAccuracy(target != null).setBudget(300);
    if (calibration != null) {
      request.setCalibration(CalibrationFolder.read(calibration)).clearBudget();
    }
    Optional.ofNullable(budget).ifPresent(request::setBudget);
    try (Connection connection = server.connect()) {
      ProposePatchesResponse reply =
          PatchesGrpc.newBlockingStub(connection.channel()).proposePatches(request.build());
      output.print(
          reply,
          () ->
              reply.getPatchesList().stream()
                  .map(
                      patch ->
                          Text.format(
                              "%.0f,%.0f,%.0f,,,",
                              255 * patch.getRed(), 255 * patch.getGreen(), 255 * patch.getBlue()))
                  .collect(Collectors.joining("\n", "R,G,B,Y,x,y\n", "")));
      return ExitStatus.OK;
    }
  }
}
