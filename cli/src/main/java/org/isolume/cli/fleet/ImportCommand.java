package org.isolume.cli.fleet;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import com.google.protobuf.util.Timestamps;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.cli.common.CalibrationFolder;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.ReadingsOptions;
import org.isolume.cli.common.UserFiles;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.services.common.CellNotes;
import org.isolume.services.common.OutputFiles;
import org.isolume.v1.Ambient;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.DisplayDetails;
import org.isolume.v1.FleetRun;
import org.isolume.v1.ListRunsResponse;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.RecordCalibrationRequest;
import org.isolume.v1.RecordRunRequest;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code isolume fleet import}. */
@Command(
    name = "import",
    description = {
      "Add existing readings to a display's history, judged by the policy of its use. A new display is added, and a repeat changes nothing.",
      "Each display is recorded under its name in the file. --display picks one, or names a file's only display.",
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
    if (Files.isDirectory(row.file())) {
      return call.run(
          client -> importCalibration(client, new SheetImport(client), row),
          reply ->
              "Recorded the calibration of "
                  + row.display()
                  + ". Its state is unknown until readings from after it are recorded.");
    }
    RecordRunRequest request = request(row);
    return call.with(
        client -> {
          SheetImport sheets = new SheetImport(client);
          problems.addAll(sheets.record(row, request, rename));
          Supplier<String> text =
              () ->
                  sheets.recorded.stream()
                      .map(ImportCommand::describe)
                      .collect(Collectors.joining("\n\n"));
          if (sheets.recorded.size() + problems.size() == 1) {
            call.output().print(sheets.recorded.get(0).detail(), text);
          } else {
            call.output()
                .print(
                    runs(sheets),
                    () ->
                        (text.get()
                                + Text.format(
                                    "\n\nRecorded %d of %d displays.",
                                    sheets.recorded.size(),
                                    sheets.recorded.size() + problems.size()))
                            .strip());
          }
          return finish(problems);
        });
  }

  private static String describe(SheetImport.Recorded recorded) {
    FleetRun run = recorded.detail().getRun();
    MeasurementSet readings = recorded.detail().getResult().getMeasurements();
    String own = readings.getDetails().getName();
    return Stream.of(
            Stream.of(
                "Recorded for "
                    + recorded.display()
                    + " at "
                    + Wording.when(run)
                    + ": "
                    + run.getVerdict()
                    + ". "
                    + Wording.figures(run),
                run.getSummary(),
                Wording.voided(run).strip(),
                recorded.display().endsWith(own)
                    ? ""
                    : "- The file calls the display " + Text.quote(own) + "."),
            Stream.of(
                    readings.getUnsettledList(),
                    CellNotes.unused(readings),
                    CellNotes.understood(readings))
                .flatMap(List::stream)
                .map(note -> "- " + note))
        .flatMap(lines -> lines)
        .filter(line -> !line.isEmpty())
        .collect(Collectors.joining("\n"));
  }

  private static ListRunsResponse.Builder runs(SheetImport sheets) {
    return ListRunsResponse.newBuilder()
        .addAllRuns(sheets.recorded.stream().map(each -> each.detail().getRun()).toList());
  }

  private static int finish(List<String> problems) {
    if (!problems.isEmpty()) {
      throw new BadInputException(
          "These were not imported. Mend them and import again.\n" + String.join("\n", problems));
    }
    return ExitStatus.OK;
  }

  /** A row that cannot be imported is reported, and does not stop the rest. */
  private int importAll(FleetClient client, Map<Integer, ImportRow> rows, List<String> problems) {
    SheetImport sheets = new SheetImport(client);
    int files = rows.size() + problems.size();
    List<Integer> whole = new ArrayList<>();
    // Oldest first, so that readings are judged by the calibration that came before them.
    for (Map.Entry<Integer, ImportRow> entry :
        rows.entrySet().stream()
            .sorted(
                Comparator.comparing(
                    each ->
                        Moments.parse(
                            each.getValue().time().isEmpty() ? "now" : each.getValue().time()),
                    Timestamps.comparator()))
            .toList()) {
      ImportRow row = entry.getValue();
      List<String> own = new ArrayList<>();
      try {
        if (Files.isDirectory(row.file())) {
          importCalibration(client, sheets, row);
        } else {
          own.addAll(sheets.record(row, request(row), ""));
        }
      } catch (RuntimeException e) {
        own.add(SheetImport.problem(e));
      }
      own.forEach(problem -> problems.add("Line " + entry.getKey() + ": " + problem));
      if (own.isEmpty()) {
        whole.add(entry.getKey());
      }
    }
    call.output()
        .print(
            runs(sheets),
            () ->
                sheets.recorded.stream()
                        .map(each -> describe(each) + "\n\n")
                        .collect(Collectors.joining())
                    + Text.format(
                        "Recorded %d of %d files, for %d displays.",
                        whole.size(), files, sheets.displayCount()));
    return finish(problems);
  }

  private static Message importCalibration(FleetClient client, SheetImport sheets, ImportRow row) {
    if (row.display().isEmpty() || row.time().isEmpty()) {
      throw new BadInputException(
          "Say whose calibration this is and when it was made, as in --display 'Room 3 left' --at 2026-03-02.");
    }
    RecordCalibrationRequest.Builder request =
        RecordCalibrationRequest.newBuilder().setCalibration(calibration(row.file()));
    Moments.set(row.time(), request::setMadeOn, request::setMadeAt);
    request.setDisplayId(
        sheets.display(row, DisplayDetails.getDefaultInstance(), () -> {}).getId());
    return client.history().recordCalibration(request.build());
  }

  private RecordRunRequest request(ImportRow row) {
    RecordRunRequest.Builder request =
        RecordRunRequest.newBuilder().setInput(readings.toMessage(row.file()));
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
