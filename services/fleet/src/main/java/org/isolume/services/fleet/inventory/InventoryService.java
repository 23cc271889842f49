package org.isolume.services.fleet.inventory;

import io.grpc.stub.StreamObserver;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.isolume.core.BadInputException;
import org.isolume.services.common.Calls;
import org.isolume.services.fleet.chain.Staleness;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetMeter;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.GetWorkstationRequest;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.ListMergesRequest;
import org.isolume.v1.ListMergesResponse;
import org.isolume.v1.ListMetersRequest;
import org.isolume.v1.ListMetersResponse;
import org.isolume.v1.ListRoomsRequest;
import org.isolume.v1.ListRoomsResponse;
import org.isolume.v1.ListSitesRequest;
import org.isolume.v1.ListSitesResponse;
import org.isolume.v1.ListUsePoliciesRequest;
import org.isolume.v1.ListUsePoliciesResponse;
import org.isolume.v1.ListWorkstationsRequest;
import org.isolume.v1.ListWorkstationsResponse;
import org.isolume.v1.MergeRecordsRequest;
import org.isolume.v1.RecordMerge;
import org.isolume.v1.Room;
import org.isolume.v1.Site;
import org.isolume.v1.UndoMergeRequest;
import org.isolume.v1.UpdateDisplayRequest;
import org.isolume.v1.UpdateMeterRequest;
import org.isolume.v1.UpdateWorkstationRequest;
import org.isolume.v1.UsePolicy;

/** The Inventory gRPC service: sites, rooms, workstations, displays, meters and use policies. */
public final class InventoryService extends InventoryGrpc.InventoryImplBase {
  private final Database database;
  private final ComplianceClient compliance;

  public InventoryService(Database database, ComplianceClient compliance) {
    this.database = database;
    this.compliance = compliance;
  }

  @Override
  public void saveSite(Site request, StreamObserver<Site> reply) {
    Calls.unary(reply, () -> database.write(sql -> Places.save(sql, request)));
  }

  @Override
  public void listSites(ListSitesRequest request, StreamObserver<ListSitesResponse> reply) {
    Calls.unary(
        reply,
        () -> ListSitesResponse.newBuilder().addAllSites(database.read(Places::sites)).build());
  }

  @Override
  public void saveRoom(Room request, StreamObserver<Room> reply) {
    Calls.unary(reply, () -> database.write(sql -> Places.save(sql, request)));
  }

  @Override
  public void listRooms(ListRoomsRequest request, StreamObserver<ListRoomsResponse> reply) {
    Calls.unary(
        reply,
        () ->
            ListRoomsResponse.newBuilder()
                .addAllRooms(database.read(sql -> Places.rooms(sql, request.getSiteId())))
                .build());
  }

  @Override
  public void saveWorkstation(FleetWorkstation request, StreamObserver<FleetWorkstation> reply) {
    Calls.unary(reply, () -> database.write(sql -> Workstations.save(sql, request)));
  }

  @Override
  public void getWorkstation(
      GetWorkstationRequest request, StreamObserver<FleetWorkstation> reply) {
    Calls.unary(reply, () -> database.read(sql -> Workstations.find(sql, request)));
  }

  @Override
  public void listWorkstations(
      ListWorkstationsRequest request, StreamObserver<ListWorkstationsResponse> reply) {
    Calls.unary(reply, () -> database.read(sql -> Workstations.list(sql, request)));
  }

  @Override
  public void saveDisplay(FleetDisplay request, StreamObserver<FleetDisplay> reply) {
    Calls.unary(reply, () -> editDisplay(sql -> DisplayEdits.save(sql, request)));
  }

  @Override
  public void updateDisplay(UpdateDisplayRequest request, StreamObserver<FleetDisplay> reply) {
    Calls.unary(reply, () -> editDisplay(sql -> DisplayEdits.update(sql, request)));
  }

  @Override
  public void updateWorkstation(
      UpdateWorkstationRequest request, StreamObserver<FleetWorkstation> reply) {
    Calls.unary(reply, () -> database.write(sql -> Workstations.update(sql, request)));
  }

  @Override
  public void updateMeter(UpdateMeterRequest request, StreamObserver<FleetMeter> reply) {
    Calls.unary(reply, () -> editMeter(sql -> Meters.update(sql, request)));
  }

  @Override
  public void saveMeter(FleetMeter request, StreamObserver<FleetMeter> reply) {
    Calls.unary(reply, () -> editMeter(sql -> Meters.save(sql, request)));
  }

  @Override
  public void listMeters(ListMetersRequest request, StreamObserver<ListMetersResponse> reply) {
    Calls.unary(
        reply,
        () -> ListMetersResponse.newBuilder().addAllMeters(database.read(Meters::all)).build());
  }

  @Override
  public void setUsePolicy(UsePolicy request, StreamObserver<UsePolicy> reply) {
    Calls.unary(
        reply,
        () -> {
          compliance.ensureUses();
          UsePolicy whole =
              request.toBuilder().setPolicy(compliance.resolve(request.getPolicy())).build();
          UsePolicy saved = database.write(sql -> UsePolicies.add(sql, whole));
          // Again, for a display that was given this use while the version was not yet committed.
          database.change(sql -> Staleness.ofUse(sql, saved.getUse()));
          return saved;
        });
  }

  @Override
  public void listUsePolicies(
      ListUsePoliciesRequest request, StreamObserver<ListUsePoliciesResponse> reply) {
    Calls.unary(
        reply,
        () -> {
          compliance.ensureUses();
          List<UsePolicy> policies =
              database.read(
                  sql ->
                      request.getUse().isEmpty()
                          ? UsePolicies.newest(sql)
                          : UsePolicies.versions(sql, request.getUse()));
          return ListUsePoliciesResponse.newBuilder().addAllPolicies(policies).build();
        });
  }

  @Override
  public void listMerges(ListMergesRequest request, StreamObserver<ListMergesResponse> reply) {
    Calls.unary(reply, () -> database.read(sql -> MergeOffers.list(sql, request)));
  }

  @Override
  public void mergeRecords(MergeRecordsRequest request, StreamObserver<RecordMerge> reply) {
    List<String> displays = request.getDisplayIdsList();
    List<String> workstations = request.getWorkstationIdsList();
    Calls.unary(
        reply,
        () ->
            database.write(
                sql ->
                    areDisplays(displays, workstations)
                        ? DisplayMerges.decide(sql, displays, !request.getDifferent())
                        : WorkstationMerges.decide(sql, workstations, !request.getDifferent())));
  }

  @Override
  public void undoMerge(UndoMergeRequest request, StreamObserver<RecordMerge> reply) {
    List<String> displays = request.getDisplayIdsList();
    List<String> workstations = request.getWorkstationIdsList();
    Calls.unary(
        reply,
        () ->
            database.write(
                sql ->
                    areDisplays(displays, workstations)
                        ? DisplayMerges.undo(sql, displays)
                        : WorkstationMerges.undo(sql, workstations)));
  }

  private static boolean areDisplays(List<String> displays, List<String> workstations) {
    if (displays.size() + workstations.size() != 2
        || Set.copyOf(displays.isEmpty() ? workstations : displays).size() != 2) {
      throw new BadInputException("Name two different displays, or two different workstations.");
    }
    return !displays.isEmpty();
  }

  private FleetDisplay editDisplay(Function<Sql, FleetDisplay> edit) {
    compliance.ensureUses();
    return database.write(edit);
  }

  private FleetMeter editMeter(Function<Sql, FleetMeter> edit) {
    FleetMeter saved = database.write(edit);
    // Again, for a row that came to depend on the meter while the edit was not yet committed.
    database.change(sql -> Staleness.ofMeter(sql, saved.getId()));
    return saved;
  }
}
