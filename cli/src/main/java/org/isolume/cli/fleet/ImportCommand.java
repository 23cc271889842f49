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
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.cli.common.CalibrationFolder;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.ReadingsOptions;
import org.isolume.cli.common.UserFiles;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.services.common.OutputFiles;
import org.isolume.v1.Ambient;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.ImportOutcome;
import org.isolume.v1.ImportSheetRequest;
import org.isolume.v1.ImportedRow;
import org.isolume.v1.ListRunsResponse;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code isolume fleet import}. */
@Command(
    name = "import",
    description = {
      "Add existing readings to a display's history, judged by the policy of its use. A new display is added, and a repeat changes nothing.",
      "Each display is found by its serial number or its name in the file. --display picks one, or names a file's only display.",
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
      description =
          "When they were measured, if the file does not say: now, " + Moments.FORMS + ".")
  private String at = "";

  @Option(
      names = "--as",
      paramLabel = "NAME",
      description = "The name in the fleet of the display that --display picks from the file.")
  private String rename = "";

  @Option(
      names = "--workstation",
      paramLabel = "NAME",
      description = "Where the displays stand, for a file that names them only Left and Right.")
  private String workstation = "";

  @Option(
      names = "--use",
      paramLabel = "USE",
      description =
          "For a new display; see 'isolume fleet use list' (default: as the sheet says, or diagnostic).")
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

  @Option(names = "--preview", description = "Say what would be recorded, and store nothing.")
  private boolean preview;

  @Mixin private final ReadingsOptions readings = new ReadingsOptions();
  @Mixin private final FleetCall call = new FleetCall();

  @Override
  public Integer call() {
    if (list && !(readings.display() + at + use + rename + workstation).isEmpty()) {
      throw new BadInputException(
          "With --list, the list gives each display, date, use and workstation.");
    }
    List<String> problems = new ArrayList<>();
    if (list) {
      Map<Integer, ImportRow> rows = ImportList.read(readings.file(), problems);
      return call.with(client -> importAll(client, rows, problems));
    }
    if (!at.isEmpty()) {
      Moments.requireNotAhead(at);
    }
    ImportRow row =
        new ImportRow(
            readings.file(),
            readings.display().strip(),
            at,
            use,
            "",
            "",
            workstation.strip(),
            Ambient.getDefaultInstance());
    ImportSheetRequest request = request(row);
    List<ImportedRow> rows =
        call.with(client -> client.sheets().importSheet(request).getRowsList());
    List<ImportedRow> kept = kept(rows);
    refused(rows).forEach(problems::add);
    if (rows.size() == 1 && kept.isEmpty()) {
      throw new BadInputException(problems.get(0));
    }
    if (rows.size() == 1 && !preview) {
      ImportedRow only = kept.get(0);
      call.output()
          .print(
              only.hasDetail() ? only.getDetail() : only.getCalibration(),
              () -> ImportWording.kept(only, false));
    } else {
      print(rows, Text.format("%d of %d displays.", kept.size(), rows.size()));
    }
    return finish(problems);
  }

  /** A row that cannot be imported is reported, and does not stop the rest. */
  private int importAll(FleetClient client, Map<Integer, ImportRow> list, List<String> problems) {
    int files = list.size() + problems.size();
    int whole = 0;
    List<ImportedRow> all = new ArrayList<>();
    // Oldest first, so that readings are judged by the calibration that came before them.
    for (Map.Entry<Integer, ImportRow> entry :
        list.entrySet().stream()
            .sorted(
                Comparator.comparing(
                    each ->
                        Moments.parse(
                            each.getValue().time().isEmpty() ? "now" : each.getValue().time()),
                    Timestamps.comparator()))
            .toList()) {
      List<ImportedRow> rows = importFile(client, entry.getValue());
      all.addAll(rows);
      refused(rows).forEach(problem -> problems.add("Line " + entry.getKey() + ": " + problem));
      whole += kept(rows).size() == rows.size() ? 1 : 0;
    }
    long displays = kept(all).stream().map(row -> row.getDisplay().getName()).distinct().count();
    print(all, Text.format("%d of %d files, for %d displays.", whole, files, displays));
    return finish(problems);
  }

  /** A file that cannot be read at all gives one refused row. */
  private List<ImportedRow> importFile(FleetClient client, ImportRow row) {
    String problem;
    try {
      return client.sheets().importSheet(request(row)).getRowsList();
    } catch (BadInputException e) {
      problem = String.valueOf(e.getMessage());
    } catch (StatusRuntimeException e) {
      if (e.getStatus().getCode() != Status.Code.INVALID_ARGUMENT) {
        throw e;
      }
      problem = String.valueOf(e.getStatus().getDescription());
    }
    return List.of(
        ImportedRow.newBuilder().setStatus(ImportedRow.Status.REFUSED).setProblem(problem).build());
  }

  private void print(List<ImportedRow> rows, String count) {
    Message.Builder reply =
        preview
            ? ImportOutcome.newBuilder().setPreview(true).addAllRows(rows)
            : ListRunsResponse.newBuilder()
                .addAllRuns(
                    rows.stream()
                        .filter(ImportedRow::hasDetail)
                        .map(row -> row.getDetail().getRun())
                        .toList());
    call.output()
        .print(
            reply,
            () ->
                kept(rows).stream()
                        .map(row -> ImportWording.kept(row, preview) + "\n\n")
                        .collect(Collectors.joining())
                    + (preview ? "Nothing was stored. Would record " : "Recorded ")
                    + count);
  }

  private int finish(List<String> problems) {
    if (!problems.isEmpty()) {
      throw new BadInputException(
          (preview ? "These would not be imported." : "These were not imported.")
              + " Mend them and import again.\n"
              + String.join("\n", problems));
    }
    return ExitStatus.OK;
  }

  private static List<ImportedRow> kept(List<ImportedRow> rows) {
    return rows.stream().filter(row -> row.getStatus() != ImportedRow.Status.REFUSED).toList();
  }

  private static Stream<String> refused(List<ImportedRow> rows) {
    return rows.stream()
        .filter(row -> row.getStatus() == ImportedRow.Status.REFUSED)
        .map(ImportWording::refused);
  }

  private ImportSheetRequest request(ImportRow row) {
    ImportSheetRequest.Builder request =
        ImportSheetRequest.newBuilder()
            .setPreview(preview)
            .setUse(row.use())
            .setSite(row.site())
            .setRoom(row.room())
            .setWorkstation(row.workstation());
    Moments.set(
        row.time().isEmpty() ? null : row.time(), request::setMeasuredOn, request::setMeasuredAt);
    if (Files.isDirectory(row.file())) {
      return request.setDisplayName(row.display()).setCalibration(calibration(row.file())).build();
    }
    request.setDisplayName(rename).setInput(readings.toMessage(row.file()));
    request.getInputBuilder().getFileBuilder().setDisplay(row.display());
    Ambient ambient = row.ambient();
    if (ambient.hasReflectedLuminance() || ambient.hasIlluminanceLux()) {
      request.getInputBuilder().getAmbientBuilder().clearReflectedLuminance().clearIlluminanceLux();
    }
    request.getInputBuilder().mergeAmbient(ambient);
    if (!meterModel.isEmpty() || !meterSerial.isEmpty()) {
      request.getMeterBuilder().setModel(meterModel).setSerialNumber(meterSerial);
    }
    return request.build();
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
