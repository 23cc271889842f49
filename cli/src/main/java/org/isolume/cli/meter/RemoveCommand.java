package org.isolume.cli.meter;

import java.util.concurrent.Callable;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.Output;
import org.isolume.daemon.meter.MeterRecords;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code isolume meter remove}. */
@Command(
    name = "remove",
    description = "Stop applying a stored correction and uncertainty, and show what is left.")
final class RemoveCommand implements Callable<Integer> {
  @Parameters(paramLabel = "NAME", description = "What it is stored under.")
  private String name = "";

  @Mixin private Output output = new Output();

  @Override
  public Integer call() {
    MeterRecords.ofUser().remove(name);
    ListCommand.print(MeterRecords.ofUser().all(), output);
    return ExitStatus.OK;
  }
}
