package org.isolume.services.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.isolume.services.fleet.TestFleet.gamma;
import static org.isolume.services.fleet.TestFleet.gsdf;

import java.time.Duration;
import java.util.List;
import org.isolume.v1.Alert;
import org.isolume.v1.DisplayState.Status;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.ListAlertsRequest;
import org.isolume.v1.ListDisplaysRequest;
import org.isolume.v1.Site;
import org.junit.jupiter.api.Test;

class FleetListsTest extends OnBothDatabases {
  @Test
  void worstFirstPutsAnOldFailureAboveANewWarningAndClosedAlertsLast() {
    String mended = fleet.display("A mended").getId();
    fleet.run(mended, 2, gamma());
    fleet.run(fleet.display("C failed").getId(), 2, gamma());
    assertThat(alerts(false)).hasSize(2);
    fleet.clock.advance(Duration.ofHours(1));
    fleet.run(mended, 1, gsdf(400));
    fleet.run(fleet.display("B marginal").getId(), 1, gsdf(255));

    assertThat(alerts(false).get(0).getDisplayName()).isEqualTo("B marginal");
    assertThat(alerts(true))
        .extracting(Alert::getDisplayName, Alert::getDisplayStatus, Alert::hasClosedAt)
        .containsExactly(
            tuple("C failed", Status.FAILED, false),
            tuple("B marginal", Status.MARGINAL, false),
            tuple("A mended", Status.COMPLIANT, true));
  }

  @Test
  void displaysAreCountedBySiteNowAndInThePast() {
    String site =
        fleet.client.inventory().saveSite(Site.newBuilder().setName("North").build()).getId();
    String workstation =
        fleet
            .client
            .inventory()
            .saveWorkstation(
                FleetWorkstation.newBuilder().setName("W").setRoomId(fleet.room(site, "R")).build())
            .getId();
    String placed =
        fleet
            .save(
                FleetDisplay.newBuilder().setName("counted, placed").setWorkstationId(workstation))
            .getId();
    fleet.run(placed, 5, gsdf(400));
    fleet.run(placed, 1, gamma());
    fleet.run(fleet.display("counted, loose").getId(), 5, gsdf(400));

    assertThat(bySite(ListDisplaysRequest.newBuilder()))
        .containsExactly(": 0 failed of 1", site + ": 1 failed of 1");
    assertThat(bySite(ListDisplaysRequest.newBuilder().setAt(fleet.daysAgo(3))))
        .containsExactly(": 0 failed of 1", site + ": 0 failed of 1");
  }

  private List<Alert> alerts(boolean worstFirst) {
    return fleet
        .client
        .alerts()
        .listAlerts(
            ListAlertsRequest.newBuilder().setIncludeClosed(true).setWorstFirst(worstFirst).build())
        .getAlertsList()
        .stream()
        .filter(alert -> alert.getDisplayName().matches("[ABC] .*"))
        .toList();
  }

  private List<String> bySite(ListDisplaysRequest.Builder request) {
    return fleet
        .client
        .fleet()
        .listDisplays(request.setQuery("counted").build())
        .getSiteCountsList()
        .stream()
        .map(
            each ->
                each.getSiteId()
                    + ": "
                    + each.getCounts().getFailed()
                    + " failed of "
                    + each.getCounts().getTotal())
        .toList();
  }
}
