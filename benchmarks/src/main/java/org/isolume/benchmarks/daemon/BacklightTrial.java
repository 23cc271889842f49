package org.isolume.benchmarks.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.isolume.testing.Eventually;
import org.isolume.v1.CalibrateTask;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.DisplayFitness;
import org.isolume.v1.DisplayState;
import org.isolume.v1.StateReason;

/**
 * Brings a 600 cd/m² panel to 400 by its backlight, and then turns it down behind the daemon's
 * back.
 */
final class BacklightTrial {
  private static final double TARGET = 400;
  private static final double LUX = 10;

  /**
   * @param white true, as seen
   * @param topDrive the share of full drive that the table gives white
   * @param secondsUntilUnfit at central QA, and at the desk too
   */
  record Result(
      double white,
      double contrastErrorPercent,
      int brightness,
      long writes,
      double topDrive,
      double secondsUntilUnfit) {
    boolean meetsTargets() {
      return Math.abs(white / TARGET - 1) <= 0.02
          && contrastErrorPercent <= 5
          && secondsUntilUnfit <= 60;
    }
  }

  private BacklightTrial() {}

  static Result run(Site site, Path folder) throws IOException {
    try (XWorkstation desk = new XWorkstation(site, folder, "backlight", () -> LUX)) {
      desk.calibrate(
          CalibrateTask.newBuilder()
              .setSetBacklight(true)
              .setSettings(CalibrationSettings.newBuilder().setMaxLuminance(TARGET)));
      double[] grays = desk.grays();
      int brightness = desk.monitor().brightness();
      double full = 600 * desk.monitor().backlight();
      Eventually.holds(
          () ->
              assertThat(desk.state(null).getMayRead())
                  .as("%s", desk.state(null).getReasonsList())
                  .isTrue());
      assertThat(desk.state(null).getLastRun().getMonitorSettings().getBrightness())
          .isEqualTo(brightness);

      // The worst moment to turn it is just after the daemon has looked.
      int calls = desk.monitor().calls().size();
      Eventually.holds(() -> assertThat(desk.monitor().calls()).hasSizeGreaterThan(calls));
      LockSupport.parkNanos(Duration.ofMillis(500).toNanos());
      long start = System.nanoTime();
      desk.monitor().turnTo(brightness - 10);
      Eventually.holds(
          () -> {
            assertThat(desk.display().getFitness().getLevel())
                .isEqualTo(DisplayFitness.Level.UNFIT);
            DisplayState state = desk.state(null);
            assertThat(state.getMayRead()).isFalse();
            assertThat(state.getReasonsList())
                .anyMatch(it -> it.getCode() == StateReason.Code.SETTINGS_CHANGED);
          });
      return new Result(
          grays[17] + XWorkstation.REFLECTION * LUX,
          XWorkstation.contrastError(grays, LUX),
          brightness,
          desk.monitor().calls().stream().filter(call -> call.startsWith("setvcp")).count(),
          Math.pow(grays[17] / full, 1 / 2.2),
          (System.nanoTime() - start) / 1e9);
    }
  }
}
