package org.isolume.cli.meter;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.ReadingsOptions;
import org.isolume.cli.common.ServerOptions;
import org.isolume.cli.common.StudyOutput;
import org.isolume.cli.common.UncertaintyOptions;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.daemon.meter.MeterRecords;
import org.isolume.services.common.MeterSheet;
import org.isolume.v1.DeriveCorrectionRequest;
import org.isolume.v1.DeriveCorrectionResponse;
import org.isolume.v1.MeterGeometry;
import org.isolume.v1.MeterTrustGrpc;
import org.isolume.v1.ReadingsInput;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code isolume meter correct}. */
@Command(
    name = "correct",
    description =
        "Derive the correction from a sensor's readings (FILE) to a reference meter's, and store it. --meter-uncertainty is the reference's.")
final class CorrectCommand implements Callable<Integer> {
  @Mixin private ReadingsOptions readings = new ReadingsOptions();

  @Option(
      names = "--reference",
      required = true,
      paramLabel = "FILE",
      description = "The reference meter's readings of the same grays.")
  private Path reference = Path.of("");

  @Option(
      names = "--telescopic-reference",
      description = "The reference is telescopic, and the sensor is not.")
  private boolean telescopicReference;

  @Mixin private UncertaintyOptions uncertainty = new UncertaintyOptions();

  @Option(
      names = "--name",
      required = true,
      paramLabel = "NAME",
      description = "What to store it under, for --meter-name.")
  private String name = "";

  @Option(
      names = "--serial",
      paramLabel = "S",
      description = "The sensor's serial number (default: the one in FILE).")
  private String serialNumber = "";

  @Option(names = "--dry-run", description = "Show the correction, and store nothing.")
  private boolean dryRun;

  @Mixin private ServerOptions server = new ServerOptions();
  @Mixin private StudyOutput output = new StudyOutput();

  @Override
  public Integer call() {
    ReadingsInput sensor = readings.uncorrected(readings.file());
    ReadingsInput.Builder trusted = uncertainty.addTo(readings.toMessage(reference)).toBuilder();
    if (telescopicReference) {
      trusted.setGeometry(MeterGeometry.METER_GEOMETRY_TELESCOPIC);
    }
    DeriveCorrectionRequest request =
        DeriveCorrectionRequest.newBuilder()
            .addAllReportFormats(output.formats())
            .setSensor(sensor)
            .setReference(trusted)
            .setName(name)
            .setSerialNumber(
                serialNumber.isEmpty() ? MeterSheet.serialNumber(sensor.getFile()) : serialNumber)
            .build();
    if (!request.getSerialNumber().isEmpty()
        && request
            .getSerialNumber()
            .equals(MeterSheet.serialNumber(request.getReference().getFile()))) {
      throw new BadInputException(
          "The sensor and the reference have the same serial number, "
              + Text.quote(request.getSerialNumber())
              + ".");
    }
    try (Connection connection = server.connect()) {
      DeriveCorrectionResponse reply =
          MeterTrustGrpc.newBlockingStub(connection.channel()).deriveCorrection(request);
      String stored = "";
      if (!dryRun) {

        stored =
            "\nStored in "
                + MeterRecords.ofUser().save(reply.getRecord())
                + ". It applies with --meter-name "
                + name
                + (request.getSerialNumber().isEmpty()
                    ? "."
                    : ", and to every reading by the meter " + request.getSerialNumber() + ".");
      }
      output.finish(
          reply.toBuilder().clearReports(),
          reply.getReportsList(),
          reply.getReports(0).getContent().toStringUtf8() + stored);
      return ExitStatus.OK;
    }
  }
}
