package org.isolume.cli.calibrate;

import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.Output;
import org.isolume.cli.common.Summaries;
import org.isolume.cli.common.UserFiles;
import org.isolume.daemon.central.Credentials;
import org.isolume.daemon.config.ComputerFolder;
import org.isolume.daemon.run.CalibrationRun;
import org.isolume.daemon.store.DurableFiles;
import org.isolume.services.common.OutputFiles;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.OutputFile;

/** Writes a measuring run's files, and prints its summary. */
final class RunFiles {
  private RunFiles() {}

  /** Names a folder by the current time, so that one run never replaces another's readings. */
  static Path newFolder() {
    return Path.of(
        "isolume-runs", Instant.now().truncatedTo(ChronoUnit.MILLIS).toString().replace(":", ""));
  }

  /** Returns the exit status. */
  static int finish(CalibrationRun.Result result, Path folder, Output output, String lastWords) {
    List<OutputFile> files = new ArrayList<>(result.calibration().getFilesList());
    files.addAll(of("before", result.before()));
    files.addAll(of("report", result.after()));
    UserFiles.writeAll(folder, files);
    output.print(
        result.after().toBuilder().clearReports(),
        () ->
            "Before: "
                + result.before().getVerdict()
                + "  "
                + result.before().getSummary()
                + "\n\nAfter:  "
                + Summaries.of(result.after())
                + Summaries.written(folder, files)
                + lastWords);
    return ExitStatus.of(result.after().getVerdict());
  }

  /**
   * What to add to a verdict on an enrolled workstation's own screen, which stays in the folder.
   */
  static String unreported(CheckResponse reply, String command) {
    boolean enrolled =
        Stream.of(ComputerFolder.defaultPath(), DurableFiles.userFolder())
            .anyMatch(Credentials::areIn);
    return enrolled && !reply.getMeasurements().getMeter().getEmulated()
        ? "\n\nCentral QA does not hear of this run. 'isolume daemon "
            + command
            + "' puts one on record."
        : "";
  }

  /** A verdict's reports, and the whole reply with its raw readings. */
  static List<OutputFile> of(String baseName, CheckResponse reply) {
    List<OutputFile> files = new ArrayList<>();
    for (OutputFile report : reply.getReportsList()) {
      files.add(
          report.toBuilder().setName(report.getName().replaceFirst("^\\w+", baseName)).build());
    }
    files.add(
        OutputFiles.text(
            baseName + ".json",
            "application/json",
            Output.toJson(reply.toBuilder().clearReports())));
    return files;
  }
}
