package org.isolume.services.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isolume.services.fleet.TestFleet.gamma;
import static org.isolume.services.fleet.TestFleet.gsdf;

import java.nio.file.Path;
import org.isolume.services.fleet.store.DatabaseSettings;
import org.isolume.v1.Advice;
import org.isolume.v1.FleetMeter;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.RecordRoomLightRequest;
import org.isolume.v1.StateReason;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReasonCausesTest {
  @Test
  void theNextStepFollowsTheEvidence(@TempDir Path folder) {
    try (TestFleet fleet = new TestFleet(DatabaseSettings.embedded(folder))) {
      String id = fleet.display("Left").getId();
      assertThat(fleet.state(id).getReasons(0).getNextStep()).isEqualTo("Test this display.");
      fleet.run(id, 5, gamma());
      assertThat(fleet.state(id).getReasons(0).getRemedy()).isEqualTo(Advice.Remedy.CALIBRATE);
      fleet.run(id, 4, gsdf(150));
      assertThat(fleet.state(id).getReasons(0).getCause()).isEqualTo("White is too dim.");

      MeasurementSet.Builder good = gsdf(400);
      good.getMeterBuilder().setModel("LS-100").setSerialNumber("7");
      fleet
          .client
          .inventory()
          .saveMeter(
              FleetMeter.newBuilder()
                  .setModel("LS-100")
                  .setSerialNumber("7")
                  .setCalibratedAt(fleet.daysAgo(500))
                  .build());
      fleet.run(id, 3, good);
      StateReason passed = fleet.state(id).getReasons(0);
      assertThat(passed.getText()).contains("ran out").doesNotContain("narrowly");
      assertThat(passed.getNextStep()).startsWith("Have the meter calibrated");

      fleet
          .client
          .history()
          .recordRoomLight(
              RecordRoomLightRequest.newBuilder().setDisplayId(id).setIlluminanceLux(400).build());
      assertThat(fleet.state(id).getReasons(0).getRemedy()).isEqualTo(Advice.Remedy.DIM_THE_ROOM);
    }
  }
}
