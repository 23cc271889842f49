package org.isolume.cli.fleet;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import com.google.protobuf.util.Timestamps;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.isolume.cli.CalibrationFolder;
import org.isolume.cli.ExitStatus;
import org.isolume.cli.ReadingsOptions;
import org.isolume.cli.UserFiles;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.services.common.OutputFiles;
import org.isolume.services.fleet.FleetValues;
import org.isolume.v1.Ambient;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.ComplianceGrpc;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.ListRunsResponse;
import org.isolume.v1.RecordCalibrationRequest;
import org.isolume.v1.RecordRunRequest;
import org.isolume.v1.RunDetail;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code isolume fleet import}. */
@Command(
    name = "import",
    description = {
      "Add existing readings to a display's history, judged by the policy of its use. A new display is added, and a repeat changes nothing.",
      "FILE may also be a calibration folder, which is then recorded as put in use."
    })
final class ImportCommand implements Callable<Integer> {
  private static final int MAX_FILE_BYTES = 32 << 20;
  private static final Map<String, String> PROFILES =
      Map.of(
          "display.icc",
          "application/vnd.iccprofile",
          "target.icc",
          "application/vnd.iccprofile",
          "link.icc",
          "application/vnd.iccprofile",
          "link.cube",
          "text/plain");

  @Option(
      names = "--at",
      paramLabel = "TIME",
      description = "When they were measured: now, " + Moments.FORMS + ".")
  private String at = "";

  @Option(
      names = "--use",
      paramLabel = "USE",
      description = "For a new display; see 'isolume fleet use list' (default diagnostic).")
  private String use = "";

  @Option(
      names = "--list",
      description =
          "FILE is a CSV list of many, with the columns file, display and date, and if you like use, site, room, workstation, ambient, lux and reflection.")
  private boolean list;

  @Option(
      names = "--meter-model",
      paramLabel = "MODEL",
      description = "With --meter-serial: the meter that made them.")
  private String meterModel = "";

  @Option(
      names = "--meter-serial",
      paramLabel = "NUMBER",
      description = "A run by a meter that was past its date is marginal.")
  private String meterSerial = "";

  @Mixin private final ReadingsOptions readings = new ReadingsOptions();
  @Mixin private final FleetCall call = new FleetCall();

  private final Map<String, FleetDisplay> displays = new HashMap<>();

  @Override
  public Integer call() {
    String display = readings.display();
    if (list
        ? !display.isEmpty() || !at.isEmpty() || !use.isEmpty()
        : display.isBlank() || at.isEmpty()) {
      throw new BadInputException(
          list
              ? "With --list, the list gives each display, date and use."
              : "Say whose readings these are and when they were made, as in --display 'Room 3 left' --at 2026-03-02.");
    }
    if (list) {
      Map<Integer, ImportRow> rows = ImportList.read(readings.file());
      return call.with(client -> importAll(client, rows));
    }
    ImportRow row =
        new ImportRow(
            readings.file(),
            display,
            Moments.parse(at),
            use,
            "",
            "",
            "",
            Ambient.getDefaultInstance());
    return call.run(
        client -> importOne(client, row),
        reply ->
            reply instanceof RunDetail detail
                ? "Recorded for "
                    + display
                    + " at "
                    + Wording.minute(detail.getRun().getFinishedAt())
                    + ": "
                    + detail.getRun().getVerdict()
                    + ". "
                    + Wording.figures(detail.getRun())
                    + "\n"
                    + detail.getRun().getSummary()
                : "Recorded the calibration of "
                    + display
                    + ". Its state is unknown until readings from after it are recorded.");
  }

  /** A row that cannot be imported is reported, and does not stop the rest. */
  private int importAll(FleetClient client, Map<Integer, ImportRow> rows) {
    ListRunsResponse.Builder runs = ListRunsResponse.newBuilder();
    List<String> problems = new ArrayList<>();
    // Oldest first, so that readings are judged by the calibration that came before them.
    for (Map.Entry<Integer, ImportRow> row :
        rows.entrySet().stream()
            .sorted(Comparator.comparing(entry -> entry.getValue().time(), Timestamps.comparator()))
            .toList()) {
      try {
        if (importOne(client, row.getValue()) instanceof RunDetail detail) {
          runs.addRuns(detail.getRun());
        }
      } catch (BadInputException e) {
        problems.add("Line " + row.getKey() + ": " + e.getMessage());
      } catch (StatusRuntimeException e) {
        if (e.getStatus().getCode() != Status.Code.INVALID_ARGUMENT) {
          throw e;
        }
        problems.add("Line " + row.getKey() + ": " + e.getStatus().getDescription());
      }
    }
    call.output()
        .print(
            runs,
            () ->
                Text.format(
                    "Recorded %d of %d files, for %d displays.",
                    rows.size() - problems.size(), rows.size(), displays.size()));
    if (!problems.isEmpty()) {
      throw new BadInputException(
          "These were not imported. Mend them and import the list again.\n"
              + String.join("\n", problems));
    }
    return ExitStatus.OK;
  }

  private Message importOne(FleetClient client, ImportRow row) {
    FleetValues.requirePast("The date", row.time());
    if (Files.isDirectory(row.file())) {
      BuildCalibrationResponse calibration = calibration(row.file());
      return client
          .history()
          .recordCalibration(
              RecordCalibrationRequest.newBuilder()
                  .setDisplayId(displayId(client, row, () -> {}))
                  .setCalibration(calibration)
                  .setMadeAt(row.time())
                  .build());
    }
    RecordRunRequest.Builder request =
        RecordRunRequest.newBuilder()
            .setInput(readings.toMessage(row.file()))
            .setMeasuredAt(row.time());
    request.getInputBuilder().getFileBuilder().clearDisplay();
    Ambient ambient = row.ambient();
    if (ambient.hasReflectedLuminance() || ambient.hasIlluminanceLux()) {
      request.getInputBuilder().getAmbientBuilder().clearReflectedLuminance().clearIlluminanceLux();
    }
    request.getInputBuilder().mergeAmbient(ambient);
    if (!meterModel.isEmpty() || !meterSerial.isEmpty()) {
      request.getMeterBuilder().setModel(meterModel).setSerialNumber(meterSerial);
    }
    // A file that cannot be judged must not leave an empty display behind.
    Runnable trial =
        () ->
            ComplianceGrpc.newBlockingStub(client.channel())
                .check(CheckRequest.newBuilder().setInput(request.getInput()).build());
    return client.history().recordRun(request.setDisplayId(displayId(client, row, trial)).build());
  }

  private String displayId(FleetClient client, ImportRow row, Runnable beforeAdding) {
    FleetDisplay found =
        displays.computeIfAbsent(row.display(), name -> row.findOrAdd(client, beforeAdding));
    if (!row.use().isEmpty() && !row.use().equals(found.getUse())) {
      throw new BadInputException(
          Text.quote(found.getName())
              + " is for "
              + found.getUse()
              + " use. 'isolume fleet display' changes that.");
    }
    return found.getId();
  }

  private static BuildCalibrationResponse calibration(Path folder) {
    BuildCalibrationResponse.Builder calibration =
        CalibrationFolder.read(folder).toBuilder().clearFiles();
    new TreeMap<>(PROFILES)
        .forEach(
            (name, type) -> {
              if (Files.exists(folder.resolve(name))) {
                calibration.addFiles(
                    OutputFiles.file(
                        name,
                        type,
                        ByteString.copyFrom(UserFiles.read(folder.resolve(name), MAX_FILE_BYTES))));
              }
            });
    return calibration.build();
  }
}
