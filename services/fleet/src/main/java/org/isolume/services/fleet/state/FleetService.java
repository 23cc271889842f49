package org.isolume.services.fleet.state;

import io.grpc.stub.StreamObserver;
import org.isolume.services.common.Calls;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.inventory.Displays;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.CountPastStatesRequest;
import org.isolume.v1.CountPastStatesResponse;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.DisplayState;
import org.isolume.v1.DisplayTrend;
import org.isolume.v1.FindDisplayRequest;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetGrpc;
import org.isolume.v1.GetDisplayRequest;
import org.isolume.v1.GetDisplayStateRequest;
import org.isolume.v1.GetTrendRequest;
import org.isolume.v1.GetWorkstationStateRequest;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.ListDisplaysRequest;
import org.isolume.v1.ListDisplaysResponse;
import org.isolume.v1.WorkstationState;

/** The Fleet gRPC service: display states, the overview and trends. */
public final class FleetService extends FleetGrpc.FleetImplBase {

  private final Database database;
  private final OverviewRefresh refresh;

  public FleetService(Database database, OverviewRefresh refresh) {
    this.database = database;
    this.refresh = refresh;
  }

  @Override
  public void getDisplayState(GetDisplayStateRequest request, StreamObserver<DisplayState> reply) {
    Calls.unary(
        reply,
        () ->
            database.read(
                sql ->
                    States.at(
                            sql,
                            request.hasAt(),
                            request.getAt(),
                            request.getOn(),
                            () -> Displays.zone(sql, request.getDisplayId()))
                        .state(request.getDisplayId())));
  }

  @Override
  public void getWorkstationState(
      GetWorkstationStateRequest request, StreamObserver<WorkstationState> reply) {
    Calls.unary(reply, () -> database.read(sql -> States.ofWorkstation(sql, request)));
  }

  @Override
  public void listDisplays(
      ListDisplaysRequest request, StreamObserver<ListDisplaysResponse> reply) {
    Calls.unary(
        reply,
        () -> {
          refresh.catchUp();
          if (request.hasAt()) {
            return database.read(sql -> PastOverview.list(sql, request));
          }
          ListSnapshots.Pager pager =
              new ListSnapshots.Pager(request.getPageSize(), request.getPageToken());
          return database.read(sql -> Overview.list(sql, request, pager)).toBuilder()
              .setNextPageToken(pager.nextToken(database))
              .build();
        });
  }

  @Override
  public void countPastStates(
      CountPastStatesRequest request, StreamObserver<CountPastStatesResponse> reply) {
    Calls.unary(
        reply,
        () -> {
          refresh.catchUp();
          return database.read(sql -> PastOverview.counts(sql, request));
        });
  }

  @Override
  public void getDisplay(GetDisplayRequest request, StreamObserver<DisplayOverview> reply) {
    Calls.unary(reply, () -> database.read(sql -> Overview.get(sql, request.getDisplayId())));
  }

  @Override
  public void findDisplay(FindDisplayRequest request, StreamObserver<FleetDisplay> reply) {
    Calls.unary(
        reply,
        () ->
            database.read(
                sql ->
                    States.now(sql)
                        .facts(Displays.named(sql, request.getName()).getId())
                        .display()));
  }

  @Override
  public void getTrend(GetTrendRequest request, StreamObserver<DisplayTrend> reply) {
    Calls.unary(reply, () -> database.read(sql -> trend(sql, request.getDisplayId())));
  }

  private static DisplayTrend trend(Sql sql, String displayId) {
    DisplayTrend.Builder trend =
        Trends.of(sql, States.now(sql).facts(displayId), Trends.SHOWN_RUNS).toBuilder();
    HistoryChain.newest(
            sql, displayId, HistoryRecord.Kind.CALIBRATION, Times.NEVER, Trends.SHOWN_RUNS)
        .forEach(record -> trend.addCalibratedAt(0, record.getOccurredAt()));
    return trend.build();
  }
}
