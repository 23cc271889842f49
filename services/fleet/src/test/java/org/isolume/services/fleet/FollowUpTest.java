package org.isolume.services.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isolume.services.fleet.TestFleet.assertRefused;

import io.grpc.Status.Code;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import org.isolume.v1.AuditReportsGrpc;
import org.isolume.v1.AuditedEvent;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FollowUp;
import org.isolume.v1.FollowUpsGrpc;
import org.isolume.v1.GetAuditReportRequest;
import org.isolume.v1.ListFollowUpsRequest;
import org.isolume.v1.UpdateFollowUpRequest;
import org.junit.jupiter.api.Test;

class FollowUpTest extends OnBothDatabases {
  @Test
  void onlyAPassAfterTheFailureClosesItAndTheAuditReportSaysWhatWasDone() {
    String id = fleet.display("Followed").getId();
    fleet.clock.advance(Duration.ofDays(10));
    fleet.run(id, 5, TestFleet.gamma());
    update(about(id).setOwner("Kari").setDueOn("2025-02-01").setTicket("T-17"));
    fleet.clock.advance(Duration.ofDays(1));
    update(about(id).setNote("A new panel is ordered."));

    fleet.run(id, 8, TestFleet.gsdf(400));
    fleet.run(id, 0.9, TestFleet.gamma());
    assertThat(newest(id).hasClosedAt()).isFalse();
    assertThat(newest(id).getOwner()).isEqualTo("Kari");

    // The repair was measured before the last note was written, and is imported afterwards.
    fleet.clock.advance(Duration.ofHours(1));
    fleet.run(id, 0.5, TestFleet.gsdf(410));
    assertThat(newest(id).hasClosedAt()).isTrue();
    assertRefused(Code.FAILED_PRECONDITION, "fit to read on", () -> update(about(id).setNote("x")));
    assertThat(actions(id))
        .anyMatch(text -> text.equals("Follow-up. Owner: Kari. Due: 2025-02-01. Ticket: T-17."))
        .anyMatch(text -> text.matches("Follow-up, written .* A new panel is ordered."));

    fleet.clock.advance(Duration.ofDays(1));
    fleet.run(id, 0, TestFleet.gamma());
    assertThat(newest(id).hasClosedAt()).isTrue();
    assertThat(update(about(id).setNote("Again.")).getOwner()).isEmpty();
    assertThat(newest(id).hasClosedAt()).isFalse();
  }

  @Test
  void aLaxerUseDoesNotCloseItAndBadInputIsNamed() {
    FleetDisplay display =
        fleet.save(FleetDisplay.newBuilder().setName("Dim").setUse("mammography"));
    String id = display.getId();
    fleet.run(id, 0, TestFleet.gsdf(260));
    assertRefused(Code.INVALID_ARGUMENT, "Give an owner", () -> update(about(id)));
    assertRefused(Code.INVALID_ARGUMENT, "'Friday'", () -> update(about(id).setDueOn("Friday")));
    update(about(id).setOwner("Ola"));

    fleet.clock.advance(Duration.ofHours(1));
    fleet.save(display.toBuilder().setUse("review"));
    assertThat(fleet.state(id).getMayRead()).isTrue();
    assertThat(newest(id).hasClosedAt()).isFalse();
  }

  private List<String> actions(String id) {
    LocalDate today = LocalDate.now(fleet.clock);
    return AuditReportsGrpc.newBlockingStub(fleet.client.channel())
        .getAuditReport(
            GetAuditReportRequest.newBuilder()
                .setFirstDay(today.minusDays(10).toString())
                .setLastDay(today.toString())
                .build())
        .getReport()
        .getDisplaysList()
        .stream()
        .filter(display -> display.getDisplayId().equals(id))
        .flatMap(display -> display.getUnfitPeriodsList().stream())
        .flatMap(period -> period.getActionsList().stream())
        .map(AuditedEvent::getText)
        .toList();
  }

  private static UpdateFollowUpRequest.Builder about(String id) {
    return UpdateFollowUpRequest.newBuilder().setDisplayId(id);
  }

  private FollowUp update(UpdateFollowUpRequest.Builder request) {
    return FollowUpsGrpc.newBlockingStub(fleet.client.channel()).updateFollowUp(request.build());
  }

  private FollowUp newest(String id) {
    return FollowUpsGrpc.newBlockingStub(fleet.client.channel())
        .listFollowUps(ListFollowUpsRequest.newBuilder().addDisplayIds(id).build())
        .getFollowUps(0);
  }
}
