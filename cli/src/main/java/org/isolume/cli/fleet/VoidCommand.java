package org.isolume.cli.fleet;

import java.util.concurrent.Callable;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.VoidRecordRequest;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isolume fleet void}. */
@Command(
    name = "void",
    description = "Void a mistaken record. It stays in the history, and counts for no state.")
final class VoidCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "DISPLAY", description = FleetCommand.DISPLAY)
  private String display = "";

  @Parameters(
      index = "1",
      paramLabel = "RECORD",
      description =
          "Its number in 'isolume fleet history', or a run's ID. Voiding a voiding undoes it.")
  private String record = "";

  @Option(
      names = "--reason",
      paramLabel = "TEXT",
      required = true,
      description = "Why it is mistaken.")
  private String reason = "";

  @Mixin private final FleetCall call = new FleetCall();

  @Override
  public Integer call() {
    VoidRecordRequest.Builder request = VoidRecordRequest.newBuilder().setReason(reason);
    if (record.matches("\\d{1,18}")) {
      request.setPosition(Long.parseLong(record));
    } else {
      request.setRunId(record);
    }
    return call.run(
        client ->
            client.history().voidRecord(request.setDisplayId(client.displayId(display)).build()),
        HistoryRecord::getSummary);
  }
}
