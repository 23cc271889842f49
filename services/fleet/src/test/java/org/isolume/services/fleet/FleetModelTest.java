package org.isolume.services.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isolume.services.fleet.TestFleet.codes;

import com.google.protobuf.Timestamp;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.isolume.services.fleet.store.DatabaseSettings;
import org.isolume.v1.Alert;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.CountPastStatesRequest;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.DisplayState;
import org.isolume.v1.ListAlertsRequest;
import org.isolume.v1.ListDisplaysRequest;
import org.isolume.v1.ListDisplaysResponse;
import org.isolume.v1.StateReason.Code;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the service to {@link EvidenceModel} after every step of seeded histories. */
class FleetModelTest {
  private static final int HISTORIES = 250;

  private static final Set<Code> WITHOUT_ALERT = Set.of(Code.TEST_PASSED, Code.NEVER_TESTED);

  private final List<String> wrongPasses = new ArrayList<>();
  private final List<String> needlessRefusals = new ArrayList<>();
  private final Set<Code> seen = EnumSet.noneOf(Code.class);
  private int states;
  private int readable;
  private int undecided;

  @Test
  void onH2() {
    // In memory, since durability is not the subject here.
    live(
        new DatabaseSettings(
            "jdbc:h2:mem:model;MODE=PostgreSQL;DATABASE_TO_LOWER=TRUE;QUERY_CACHE_SIZE=128",
            "isolume",
            ""),
        0,
        HISTORIES);
    conclude();
    assertThat(readable)
        .as("states that allow reading, of %d", states)
        .isBetween(states / 4, 3 * states / 4);
    assertThat(undecided).as("states that the model leaves open").isLessThan(states / 20);
    assertThat(seen)
        .contains(
            Code.TEST_FAILED,
            Code.TEST_OVERDUE,
            Code.CALIBRATION_NOT_VERIFIED,
            Code.VISUAL_TEST_FAILED,
            Code.SILENT,
            Code.CLOCK_WRONG);
  }

  @Test
  void onPostgresql(@TempDir Path folder) {
    live(TestDatabase.POSTGRESQL.create(folder), HISTORIES, HISTORIES + HISTORIES / 40);
    conclude();
  }

  private void live(DatabaseSettings database, int firstSeed, int endSeed) {
    try (TestFleet fleet = new TestFleet(database)) {
      RandomHistory.makePlaces(fleet);
      BuildCalibrationResponse calibration = fleet.calibration();
      for (int seed = firstSeed; seed < endSeed; seed++) {
        try (RandomHistory history = new RandomHistory(fleet, calibration, seed)) {
          boolean sound = true;
          for (int step = 3 + seed % 8; step > 0 && sound; step--) {
            history.step();
            if (step == 1) {
              history.reconnect();
            }
            DisplayState state = fleet.state(history.displayId);
            sound = obeys(fleet, history, state);
            if (step == 1 || step == 9) {
              agrees(fleet, history, state);
            }
          }
        }
      }
      assertThat(fleet.verify("").getProblemsList()).isEmpty();
      countsAgree(fleet);
    }
  }

  /**
   * The history that is read at once for many moments gives the states that each moment's own does.
   */
  private static void countsAgree(TestFleet fleet) {
    List<Timestamp> moments = Stream.of(0.01, 9.3, 41.0, 150.7).map(fleet::daysAgo).toList();
    assertThat(
            fleet
                .client
                .fleet()
                .countPastStates(CountPastStatesRequest.newBuilder().addAllAt(moments).build())
                .getCountsList())
        .containsExactlyElementsOf(
            moments.stream()
                .map(
                    at ->
                        fleet
                            .client
                            .fleet()
                            .listDisplays(ListDisplaysRequest.newBuilder().setAt(at).build())
                            .getCounts())
                .toList());
  }

  private boolean obeys(TestFleet fleet, RandomHistory history, DisplayState state) {
    boolean allowed = history.model.truthAllows(fleet.clock.millis());
    boolean owed = history.model.evidenceSuffices(fleet.clock.millis());
    states++;
    readable += state.getMayRead() ? 1 : 0;
    undecided += allowed == owed ? 0 : 1;
    seen.addAll(codes(state));
    boolean sound = state.getMayRead() ? allowed : !owed;
    if (!sound) {
      (state.getMayRead() ? wrongPasses : needlessRefusals)
          .add(history + "\n" + state.getReasonsList());
    }
    return sound;
  }

  private static void agrees(TestFleet fleet, RandomHistory history, DisplayState state) {
    ListDisplaysResponse overview =
        fleet
            .client
            .fleet()
            .listDisplays(
                ListDisplaysRequest.newBuilder()
                    .setWorkstationId(state.getDisplay().getWorkstationId())
                    .addStatuses(state.getStatus())
                    .build());
    assertThat(overview.getDisplaysList().stream().map(DisplayOverview::getState))
        .as("%s", history)
        .contains(state);
    assertThat(
            fleet
                .client
                .alerts()
                .listAlerts(ListAlertsRequest.newBuilder().setDisplayId(history.displayId).build())
                .getAlertsList()
                .stream()
                .map(Alert::getReason))
        .as("%s", history)
        .containsExactlyInAnyOrderElementsOf(
            state.getReasonsList().stream()
                .filter(reason -> !WITHOUT_ALERT.contains(reason.getCode()))
                .toList());
  }

  private void conclude() {
    System.out.printf(
        "%d states: %d may be read on, %d left open by the model. Histories with a wrong PASS: %d, with a needless refusal: %d.%n",
        states, readable, undecided, wrongPasses.size(), needlessRefusals.size());
    assertThat(
            Stream.concat(wrongPasses.stream(), needlessRefusals.stream())
                .sorted(Comparator.comparingInt(String::length))
                .limit(3))
        .as("the shortest histories that break the rule")
        .isEmpty();
  }
}
