package org.isolume.cli.fleet;

import java.util.concurrent.Callable;
import org.isolume.v1.SetBaselineRequest;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isolume fleet baseline}. */
@Command(
    name = "baseline",
    description =
        "Make a test that passed the one that changes are measured from; see 'use set --max-change'.")
final class BaselineCommand implements Callable<Integer> {
  @Parameters(paramLabel = "DISPLAY", description = FleetCommand.DISPLAY)
  private String display = "";

  @Option(names = "--run", paramLabel = "ID", description = "The test (default: its last).")
  private String run = "";

  @Mixin private final FleetCall call = new FleetCall();

  @Override
  public Integer call() {
    return call.run(
        client ->
            client
                .history()
                .setBaseline(
                    SetBaselineRequest.newBuilder()
                        .setDisplayId(client.displayId(display))
                        .setRunId(run)
                        .build()),
        record -> record.getSummary() + " " + Wording.figures(record.getRun()).strip());
  }
}
