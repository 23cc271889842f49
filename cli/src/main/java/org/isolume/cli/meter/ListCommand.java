package org.isolume.cli.meter;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.Output;
import org.isolume.daemon.meter.MeterRecords;
import org.isolume.services.compliance.meter.MeterWords;
import org.isolume.v1.MeterRecord;
import org.isolume.v1.MeterRecordList;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code isolume meter list}. */
@Command(name = "list", description = "Show the stored corrections and uncertainties.")
final class ListCommand implements Callable<Integer> {
  @Mixin private Output output = new Output();

  @Override
  public Integer call() {
    print(MeterRecords.ofUser().all(), output);
    return ExitStatus.OK;
  }

  static void print(List<MeterRecord> records, Output output) {
    output.print(
        MeterRecordList.newBuilder().addAllRecords(records),
        () ->
            records.isEmpty()
                ? "No meter is stored in " + MeterRecords.ofUser().folder() + "."
                : records.stream().map(ListCommand::describe).collect(Collectors.joining("\n")));
  }

  private static String describe(MeterRecord record) {
    return record.getName()
        + (record.getSerialNumber().isEmpty() ? "" : ", serial number " + record.getSerialNumber())
        + (record.hasCorrection()
            ? "\n  Corrected by " + record.getCorrection().getDescription()
            : "")
        + "\n  Standard uncertainty: "
        + MeterWords.of(record.getUncertainty());
  }
}
