package org.isolume.cli.calibrate;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.Output;
import org.isolume.cli.common.ServerOptions;
import org.isolume.cli.common.UserFiles;
import org.isolume.daemon.run.CalibrationRun;
import org.isolume.v1.CalibrationSettings;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code isolume demo}. */
@Command(
    name = "demo",
    description = "Calibrate an emulated display through an emulated meter, and write the report.")
public final class DemoCommand implements Callable<Integer> {
  private static final String[] SET_UP = {
    "--meter=LS100",
    "--emulate=gamma2.2",
    "--lux=20",
    "--reflection=0.005",
    "--display-name=Emulated gamma 2.2 panel"
  };

  @Option(names = "--out", paramLabel = "DIR", description = "Default: isolume-demo.")
  private Path folder = Path.of("isolume-demo");

  @Mixin private ServerOptions server = new ServerOptions();
  @Mixin private Output output = new Output();

  @Override
  public Integer call() {
    MeterOptions meter = CommandLine.populateCommand(new MeterOptions(), SET_UP);
    UserFiles.requireFolder(folder);
    try (Connection connection = server.connect()) {
      CalibrationRun.Result result =
          meter.run(
              8,
              false,
              connection.channel(),
              output.err(),
              run -> run.calibrate(CalibrationSettings.getDefaultInstance()));
      return RunFiles.finish(
          result, folder, output, "Open " + folder.resolve("report.html") + " to see the report.");
    }
  }
}
