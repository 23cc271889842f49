package org.isolume.cli.daemon;

import java.util.concurrent.Callable;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.desk.DeskWindow;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code isolume desk}. */
@Command(
    name = "desk",
    description = "Open the window that calibrates and checks this computer's displays.")
public final class DeskCommand implements Callable<Integer> {
  @Mixin private DaemonOptions options = new DaemonOptions();

  @Override
  public Integer call() throws InterruptedException {
    DeskWindow.run(() -> options.settings(null), options.forCommand("daemon"));
    return ExitStatus.OK;
  }
}
