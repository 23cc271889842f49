package org.isolume.services.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isolume.services.fleet.TestDaemon.reading;

import java.util.List;
import org.isolume.services.fleet.store.DatabaseSettings;
import org.isolume.testing.Eventually;
import org.isolume.testing.Postgres;
import org.isolume.v1.DaemonMessage;
import org.isolume.v1.EventBatch;
import org.isolume.v1.LiveReading;
import org.isolume.v1.RunReadingsRequest;
import org.junit.jupiter.api.Test;

class FleetCrashTest {
  @Test
  void readingsArriveOnceThroughADatabaseCrashEvenWhereCommitsWereSetNotToWait() {
    try (Postgres postgres = new Postgres();
        TestFleet fleet =
            new TestFleet(
                new DatabaseSettings(
                    postgres.newDatabase() + "?options=-c%20synchronous_commit=off",
                    Postgres.USER,
                    Postgres.PASSWORD))) {
      String workstation = fleet.workstation("desk");
      EventBatch unacknowledged;
      try (TestDaemon daemon = new TestDaemon(fleet, workstation)) {
        daemon.hello();
        daemon.deliver(reading("run", 0));
        daemon.deliver(reading("run", 1));
        postgres.crash();
        unacknowledged = daemon.batch(reading("run", 2));
        daemon.send(DaemonMessage.newBuilder().setEvents(unacknowledged));
        postgres.start();
      }
      Eventually.holds(() -> assertThat(fleet.central.ready()).isTrue());
      try (TestDaemon again = new TestDaemon(fleet, workstation)) {
        again.hello();
        again.deliver(unacknowledged);
      }

      assertThat(
              fleet
                  .client
                  .history()
                  .listRunReadings(RunReadingsRequest.newBuilder().setRunId("run").build())
                  .getReadingsList())
          .extracting(LiveReading::getDone)
          .containsExactly(0, 1, 2);
      assertThat(
              fleet
                  .central
                  .database()
                  .<List<String>>read(sql -> sql.texts("show synchronous_commit")))
          .containsExactly("on");
    }
  }
}
