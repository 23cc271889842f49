package org.isolume.integration.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.FieldMask;
import java.nio.file.Path;
import org.isolume.cli.common.Connection;
import org.isolume.daemon.config.ConfigFile;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.service.Daemon;
import org.isolume.integration.serve.Product;
import org.isolume.testing.Eventually;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetTask;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.Schedule;
import org.isolume.v1.TasksGrpc;
import org.isolume.v1.UpdateDisplayRequest;
import org.isolume.v1.Verdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PathologyUseTest {
  @Test
  void aGrayPassDoesNotSatisfyItAndAScheduledVerificationDoes(@TempDir Path folder) {
    Commands commands = new Commands(folder.resolve("daemon"));
    try (Product central = Product.start(folder.resolve("server"));
        Connection services = Connection.inProcess()) {
      commands.enrol(central, "slides");
      ConfigFile file = new ConfigFile();
      file.set("data", commands.data().toString());
      file.set("name", "slides");
      file.set("emulate", "gsdf");
      file.set("emulate-reading-seconds", "0");
      file.set("warning-seconds", "0.05");
      try (Daemon daemon = Daemon.start(Settings.of(file), services.channel())) {
        String display = Commands.displayId(central, "slides");
        Commands.await(
            central,
            Commands.order(central, display, FleetTask.Kind.VERIFY),
            FleetTask.Status.DONE);
        Eventually.holds(() -> assertThat(daemon.status().getSpooledEvents()).isZero());
        assertThat(Commands.state(central, display).getMayRead()).isTrue();

        setUse(central, display, "pathology");
        DisplayState grayOnly = Commands.state(central, display);
        assertThat(grayOnly.getMayRead()).isFalse();
        assertThat(grayOnly.getReasonsList().toString()).contains("colour error");

        String calibration =
            Commands.await(
                    central,
                    Commands.order(central, display, FleetTask.Kind.CALIBRATE),
                    FleetTask.Status.DONE)
                .getRunId();
        TasksGrpc.newBlockingStub(central.inside())
            .saveSchedule(
                Schedule.newBuilder()
                    .setName("Colour")
                    .setKind(FleetTask.Kind.VERIFY)
                    .setIntervalDays(30)
                    .setUse("pathology")
                    .build());
        Eventually.holds(
            () -> {
              DisplayState state = Commands.state(central, display);
              assertThat(state.getLastRun().getId()).isNotEqualTo(calibration);
              assertThat(state.getLastRun().getVerdict()).isEqualTo(Verdict.PASS);
              assertThat(state.getLastRun().getTarget())
                  .isEqualTo(CalibrationTarget.CALIBRATION_TARGET_SRGB);
              assertThat(state.getMayRead()).as("%s", state.getReasonsList()).isTrue();
              assertThat(state.getLastRun().getCautionsList())
                  .noneMatch(it -> it.contains("gamut"));
            });

        setUse(central, display, "diagnostic");
        assertThat(Commands.state(central, display).getMayRead()).isFalse();
      }
    }
  }

  private static void setUse(Product central, String display, String use) {
    FleetDisplay updated =
        InventoryGrpc.newBlockingStub(central.inside())
            .updateDisplay(
                UpdateDisplayRequest.newBuilder()
                    .setDisplayId(display)
                    .setDisplay(FleetDisplay.newBuilder().setUse(use))
                    .setUpdateMask(FieldMask.newBuilder().addPaths("use"))
                    .build());
    assertThat(updated.getUse()).isEqualTo(use);
  }
}
