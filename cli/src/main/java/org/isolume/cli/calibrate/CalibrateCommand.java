package org.isolume.cli.calibrate;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.isolume.cli.common.CalibrationOptions;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.Output;
import org.isolume.cli.common.ServerOptions;
import org.isolume.cli.common.UserFiles;
import org.isolume.daemon.run.CalibrationRun;
import org.isolume.v1.CalibrationSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code isolume calibrate}. */
@Command(
    name = "calibrate",
    description = "Measure a display, build its table, load it and verify it.")
public final class CalibrateCommand implements Callable<Integer> {
  @Mixin private MeterOptions meter = new MeterOptions();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description =
          "The folder for the calibration and the reports (default: a new one under isolume-runs).")
  private Path folder = RunFiles.newFolder();

  @Option(
      names = "--thorough",
      description =
          "Read every third level (PS3.14 D.1.1 advises 64 or more), and single levels even if they seem even.")
  private boolean thorough;

  @Option(
      names = "--backlight",
      description =
          "Reach --max-luminance by setting the monitor's brightness, and give up no gray levels.")
  private boolean backlight;

  @Mixin private CalibrationOptions calibration = new CalibrationOptions();
  @Mixin private ServerOptions server = new ServerOptions();
  @Mixin private Output output = new Output();

  @Override
  public Integer call() {
    CalibrationSettings settings = calibration.toMessage();
    UserFiles.requireFolder(folder);
    try (Connection connection = server.connect()) {
      CalibrationRun.Result result =
          meter.run(
              settings.getBits(),
              thorough,
              connection.channel(),
              output.err(),
              run -> (backlight ? run.allowBacklight() : run).calibrate(settings));
      return RunFiles.finish(
          result, folder, output, RunFiles.unreported(result.after(), "calibrate"));
    }
  }
}
