package org.isolume.integration.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.grpc.ManagedChannel;
import io.grpc.Server;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import java.io.IOException;
import org.isolume.cli.common.Connection;
import org.isolume.services.fleet.FleetApplication;
import org.isolume.services.fleet.FleetSettings;
import org.isolume.services.fleet.store.DatabaseSettings;
import org.isolume.testing.Postgres;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.GetPresentationStateRequest;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.ListPresentationStatesRequest;
import org.isolume.v1.PresentationStateRecord;
import org.isolume.v1.PresentationStateServiceGrpc;
import org.isolume.v1.RecordPresentationStateRequest;
import org.isolume.v1.RouteAction;
import org.junit.jupiter.api.Test;

/** On PostgreSQL. The other tests of the index use the embedded database. */
class PresentationIndexTest {
  @Test
  void theFirstRecordThatFoundAWorkstationStands() throws IOException {
    String name = InProcessServerBuilder.generateName();
    ManagedChannel channel = InProcessChannelBuilder.forName(name).build();
    var database =
        new DatabaseSettings(Postgres.shared().newDatabase(), Postgres.USER, Postgres.PASSWORD);
    try (Connection others = Connection.inProcess();
        FleetApplication fleet =
            FleetApplication.open(
                new FleetSettings(database, null), others.channel(), others.channel())) {
      Server server =
          InProcessServerBuilder.forName(name).addServices(fleet.services()).build().start();
      try {
        check(channel);
      } finally {
        channel.shutdownNow();
        server.shutdownNow();
      }
    }
  }

  private static void check(ManagedChannel channel) {
    var index = PresentationStateServiceGrpc.newBlockingStub(channel);
    assertThat(index.recordPresentationState(state("1.1", "READ1").build()).getWorkstationId())
        .isEmpty();
    var inventory = InventoryGrpc.newBlockingStub(channel);
    inventory.saveWorkstation(
        FleetWorkstation.newBuilder().setId("w").setName("W").addAeTitles("READ1").build());
    inventory.saveDisplay(
        FleetDisplay.newBuilder().setId("d").setName("D").setWorkstationId("w").build());

    var required = state("1.1", "READ1").setAction(RouteAction.ROUTE_ACTION_REQUIRE).build();
    assertThat(index.recordPresentationState(required).getRefused()).isTrue();
    PresentationStateRecord found = index.recordPresentationState(state("1.1", "READ1").build());
    assertThat(found.getWorkstationId()).isEqualTo("w");
    assertThat(found.getRefused()).isFalse();
    assertThat(index.recordPresentationState(state("1.1", "PACS").build())).isEqualTo(found);

    var annotate = state("1.1", "PACS").setAction(RouteAction.ROUTE_ACTION_ANNOTATE);
    PresentationStateRecord copied =
        index.recordPresentationState(annotate.setAnnotatedSopInstanceUid("2.1").build());
    assertThat(index.recordPresentationState(annotate.setAnnotatedSopInstanceUid("2.2").build()))
        .isEqualTo(copied);
    assertThat(
            index.getPresentationState(
                GetPresentationStateRequest.newBuilder().setSopInstanceUid("2.1").build()))
        .isEqualTo(copied);

    index.recordPresentationState(state("1.2", "READ1").build());
    index.recordPresentationState(state("1.3", "OTHER").build());
    // 1.1 is judged as of its first receipt, when the display was not yet on record.
    assertThat(
            index
                .listPresentationStates(
                    ListPresentationStatesRequest.newBuilder().setDisplayId("d").build())
                .getPresentationStatesList())
        .extracting(record -> record.getHeader().getSopInstanceUid())
        .containsExactly("1.2");
    var list = ListPresentationStatesRequest.newBuilder().setWorkstationId("w").setPageSize(1);
    var first = index.listPresentationStates(list.build());
    var second = index.listPresentationStates(list.setPageToken(first.getNextPageToken()).build());
    assertThat(first.toBuilder().mergeFrom(second).getPresentationStatesList())
        .extracting(record -> record.getHeader().getSopInstanceUid())
        .containsExactlyInAnyOrder("1.1", "1.2");
    assertThat(second.getNextPageToken()).isEmpty();
    assertThatThrownBy(() -> index.recordPresentationState(state("1' or ''='", "").build()))
        .hasMessageContaining("is not a SOP Instance UID");
  }

  private static RecordPresentationStateRequest.Builder state(String uid, String calling) {
    RecordPresentationStateRequest.Builder request = RecordPresentationStateRequest.newBuilder();
    request.getHeaderBuilder().setSopInstanceUid(uid).setCallingAeTitle(calling);
    return request;
  }
}
