package org.isolume.gateway.dicom.display;

import io.grpc.Channel;
import io.grpc.Deadline;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.rpc.internal.OptionalCalls;
import org.isolume.v1.FleetGrpc;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.GetRunRequest;
import org.isolume.v1.GetWorkstationRequest;
import org.isolume.v1.GetWorkstationStateRequest;
import org.isolume.v1.HistoryGrpc;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.ListSitesRequest;
import org.isolume.v1.ListWorkstationsRequest;
import org.isolume.v1.Site;
import org.isolume.v1.WorkstationState;

/**
 * A client of central QA for workstations' Display Systems. Failures are thrown as gRPC statuses.
 */
public final class DisplaySystems {
  private static final int DEADLINE_SECONDS = 10;

  private final Channel channel;

  public DisplaySystems(Channel channel) {
    this.channel = channel;
  }

  /** The ID of the workstation with this AE title, station name, host name or name. */
  public Optional<String> find(String name) {
    if (name.isEmpty()) {
      return Optional.empty();
    }
    var request = GetWorkstationRequest.newBuilder().setAeTitle(name).setStationName(name);
    return OptionalCalls.unlessMissing(() -> inventory().getWorkstation(request.build()).getId())
        .or(
            () ->
                only(
                    list(name, 1000).stream()
                        .filter(workstation -> workstation.getName().equalsIgnoreCase(name))
                        .toList()));
  }

  /** The ID of the fleet's workstation, if it has just one. */
  public Optional<String> onlyWorkstation() {
    return only(list("", 2));
  }

  /** A workstation's Display System instance; empty if it has no display. */
  public Optional<DataSet> describe(String workstationId) {
    WorkstationState state =
        FleetGrpc.newBlockingStub(channel)
            .withDeadline(deadline())
            .getWorkstationState(
                GetWorkstationStateRequest.newBuilder().setWorkstationId(workstationId).build());
    if (state.getDisplaysCount() == 0) {
      return Optional.empty();
    }
    Site site =
        inventory().listSites(ListSitesRequest.getDefaultInstance()).getSitesList().stream()
            .filter(each -> each.getId().equals(state.getWorkstation().getSiteId()))
            .findFirst()
            .orElse(Site.getDefaultInstance());
    return Optional.of(
        DisplaySystemWriter.write(
            state,
            site,
            run ->
                HistoryGrpc.newBlockingStub(channel)
                    .withDeadline(deadline())
                    .getRun(GetRunRequest.newBuilder().setRunId(run.getId()).build())
                    .getResult()
                    .getMeasurements()));
  }

  private List<FleetWorkstation> list(String query, int most) {
    return inventory()
        .listWorkstations(
            ListWorkstationsRequest.newBuilder().setQuery(query).setPageSize(most).build())
        .getWorkstationsList();
  }

  private static Optional<String> only(List<FleetWorkstation> found) {
    return found.size() == 1 ? Optional.of(found.get(0).getId()) : Optional.empty();
  }

  private InventoryGrpc.InventoryBlockingStub inventory() {
    return InventoryGrpc.newBlockingStub(channel).withDeadline(deadline());
  }

  private static Deadline deadline() {
    return Deadline.after(DEADLINE_SECONDS, TimeUnit.SECONDS);
  }
}
