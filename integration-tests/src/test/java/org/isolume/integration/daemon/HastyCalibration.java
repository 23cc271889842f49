package org.isolume.integration.daemon;

import java.time.Duration;
import org.isolume.cli.common.Connection;
import org.isolume.daemon.meter.MeterSetup;
import org.isolume.daemon.meter.OpenMeter;
import org.isolume.daemon.meter.Operator;
import org.isolume.daemon.run.CalibrationRun;
import org.isolume.daemon.run.Progress;
import org.isolume.daemon.run.RunOptions;
import org.isolume.daemon.run.Screen;
import org.isolume.daemon.screen.Desktop;
import org.isolume.daemon.screen.MonitorScreen;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CheckRequest;

/** A process that calibrates the real screen as {@code calibrate} does, but waits for nothing. */
final class HastyCalibration {
  private HastyCalibration() {}

  /** Takes the meter's port, and prints the verdicts before and after. */
  public static void main(String[] args) {
    try (MonitorScreen screen = Desktop.openScreen(null);
        OpenMeter meter = MeterSetup.of("ca410", args[0]).open(Operator.ABSENT);
        Connection services = Connection.inProcess()) {
      Screen hasty =
          (Screen)
              java.lang.reflect.Proxy.newProxyInstance(
                  Screen.class.getClassLoader(),
                  new Class<?>[] {Screen.class},
                  (proxy, method, arguments) ->
                      method.getName().equals("pause") ? null : method.invoke(screen, arguments));
      CalibrationRun.Result result =
          new CalibrationRun(
                  hasty,
                  meter,
                  false,
                  services.channel(),
                  CheckRequest.getDefaultInstance(),
                  Progress.NONE,
                  new RunOptions(Duration.ZERO, 0))
              .calibrate(CalibrationSettings.newBuilder().setGrid(5).build());
      System.out.println(
          result.before().getVerdict()
              + " "
              + result.after().getVerdict()
              + " "
              + result.after().getNotesList());
    }
    System.exit(0);
  }
}
