package org.isolume.cli.desk;

import com.google.protobuf.InvalidProtocolBufferException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.isolume.cli.common.Connection;
import org.isolume.daemon.store.DurableFiles;
import org.isolume.daemon.store.StorageException;
import org.isolume.daemon.store.StoredTimes;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.ComplianceGrpc;
import org.isolume.v1.DaemonStatus;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.ReportFormat;
import org.isolume.v1.RunFinished;
import org.isolume.v1.StartRunRequest;
import org.isolume.v1.WorkstationEvent;

/** What the window keeps in the daemon's data folder: the last choices, and the runs' reports. */
record DeskFiles(Path data) {
  private static final String CHOICES = "desk-choices";
  private static final DateTimeFormatter FILE_TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH.mm.ss", Locale.ROOT);

  /** The meter and the room light of the last run; neither if there was none. */
  StartRunRequest lastChoices() {
    try {
      return StartRunRequest.parseFrom(
          DurableFiles.read(data.resolve(CHOICES)).orElse(new byte[0]));
    } catch (InvalidProtocolBufferException | StorageException e) {
      return StartRunRequest.getDefaultInstance();
    }
  }

  void remember(StartRunRequest request) {
    DurableFiles.write(data.resolve(CHOICES), request.toByteArray());
  }

  /** Has the compliance service make a run's report from its readings, and keeps it. */
  Path keepReport(DaemonStatus.Display display, String workstation, WorkstationEvent finished) {
    RunFinished run = finished.getRunFinished();
    CheckResponse result = run.getResult();
    LocalDateTime time =
        LocalDateTime.ofInstant(StoredTimes.toInstant(finished.getTime()), ZoneId.systemDefault())
            .withNano(0);
    CheckRequest.Builder request =
        CheckRequest.newBuilder()
            .setPolicy(result.getPolicy())
            .setTarget(result.getTarget())
            .addReportFormats(ReportFormat.REPORT_FORMAT_PDF)
            .setDisplayName(DisplaysPage.name(display));
    MeasurementSet.Builder readings =
        request.getInputBuilder().getMeasurementsBuilder().mergeFrom(result.getMeasurements());
    String occasion = "Verification";
    if (run.hasCalibration()) {
      occasion =
          run.getCalibrationInUse()
              ? "After calibration"
              : "Trial of a calibration that is not in use";
      readings.addNotes(
          "Before the calibration: "
              + run.getBefore().getVerdict()
              + ". "
              + run.getBefore().getSummary());
    }
    request
        .getDetailsBuilder()
        .setModel(display.getAttached().getModel())
        .setSerialNumber(display.getAttached().getSerialNumber())
        .setWorkstation(workstation)
        .setOccasion(occasion)
        .setTester(System.getProperty("user.name", ""))
        .setDate(time.format(DateTimeFormatter.ISO_LOCAL_DATE_TIME));
    try (Connection services = Connection.inProcess()) {
      CheckResponse again =
          ComplianceGrpc.newBlockingStub(services.channel()).check(request.build());
      if (again.getVerdict() != result.getVerdict()) {
        throw new IllegalStateException(
            "The report would say " + again.getVerdict() + ", unlike the run, so none was made.");
      }
      Path file = DurableFiles.folder(reports(display)).resolve(time.format(FILE_TIME) + ".pdf");
      DurableFiles.write(file, again.getReports(0).getContent().toByteArray());
      return file;
    }
  }

  /** The newest report that this window has made of a display. */
  Optional<Path> lastReport(DaemonStatus.Display display) {
    try (Stream<Path> all = Files.list(reports(display))) {
      return all.filter(file -> file.toString().endsWith(".pdf")).max(Comparator.naturalOrder());
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private Path reports(DaemonStatus.Display display) {
    return data.resolve("reports").resolve(display.getAttached().getKey());
  }
}
