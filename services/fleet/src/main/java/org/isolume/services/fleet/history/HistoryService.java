package org.isolume.services.fleet.history;

import io.grpc.Channel;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.services.common.Calls;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.Occurrence;
import org.isolume.services.fleet.chain.RecordSummaries;
import org.isolume.services.fleet.chain.Verification;
import org.isolume.services.fleet.chain.Voidings;
import org.isolume.services.fleet.inventory.ComplianceClient;
import org.isolume.services.fleet.inventory.Displays;
import org.isolume.services.fleet.inventory.Workstations;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.ResultPage;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.CalibrationFile;
import org.isolume.v1.FleetCalibration;
import org.isolume.v1.GetCalibrationFileRequest;
import org.isolume.v1.GetRunRequest;
import org.isolume.v1.HistoryGrpc;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.ListHistoryRequest;
import org.isolume.v1.ListHistoryResponse;
import org.isolume.v1.ListRunsRequest;
import org.isolume.v1.ListRunsResponse;
import org.isolume.v1.ListVisualTestsRequest;
import org.isolume.v1.ListVisualTestsResponse;
import org.isolume.v1.RecordCalibrationRequest;
import org.isolume.v1.RecordRoomLightRequest;
import org.isolume.v1.RecordRunRequest;
import org.isolume.v1.RecordVisualTestRequest;
import org.isolume.v1.RoomLightReading;
import org.isolume.v1.RunDetail;
import org.isolume.v1.RunReadings;
import org.isolume.v1.RunReadingsRequest;
import org.isolume.v1.SetBaselineRequest;
import org.isolume.v1.VerifyHistoryRequest;
import org.isolume.v1.VerifyHistoryResponse;
import org.isolume.v1.VisualTestResult;
import org.isolume.v1.VoidRecordRequest;

/**
 * The History gRPC service: runs, calibrations, room light, visual tests and the history's
 * verification.
 */
public final class HistoryService extends HistoryGrpc.HistoryImplBase {
  private final Database database;

  private final Imports imports;
  private final CalibrationFiles files;
  private final RunWatchers watchers;

  public HistoryService(Database database, ComplianceClient compliance, Channel profile) {

    this.database = database;
    imports = new Imports(database, compliance);
    files = new CalibrationFiles(database, profile);
    watchers = new RunWatchers(database);
  }

  /** Ends the streams that are open. */
  public void drain() {
    watchers.close();
  }

  @Override
  public void recordRun(RecordRunRequest request, StreamObserver<RunDetail> reply) {
    Calls.unary(reply, () -> imports.run(request));
  }

  @Override
  public void listRuns(ListRunsRequest request, StreamObserver<ListRunsResponse> reply) {
    Calls.unary(reply, () -> database.read(sql -> Runs.list(sql, request)));
  }

  @Override
  public void getRun(GetRunRequest request, StreamObserver<RunDetail> reply) {
    Calls.unary(
        reply,
        () ->
            database.read(
                sql -> Runs.withPresentVerdict(sql, Runs.detail(sql, request.getRunId()))));
  }

  @Override
  public void listRunReadings(RunReadingsRequest request, StreamObserver<RunReadings> reply) {
    Calls.unary(
        reply,
        () -> database.read(sql -> Runs.readings(sql, request.getRunId(), request.getOffset())));
  }

  @Override
  public void watchRun(RunReadingsRequest request, StreamObserver<RunReadings> reply) {
    watchers.watch(request, (ServerCallStreamObserver<RunReadings>) reply);
  }

  @Override
  public void recordCalibration(
      RecordCalibrationRequest request, StreamObserver<FleetCalibration> reply) {
    Calls.unary(reply, () -> imports.calibration(request));
  }

  @Override
  public void getCalibrationFile(
      GetCalibrationFileRequest request, StreamObserver<CalibrationFile> reply) {
    Calls.unary(reply, () -> files.get(request));
  }

  @Override
  public void recordRoomLight(RecordRoomLightRequest request, StreamObserver<HistoryRecord> reply) {
    RoomLightReading reading =
        RoomLightReading.newBuilder()
            .setIlluminanceLux(request.getIlluminanceLux())
            .setMeter(request.getMeter())
            .build();
    Calls.unary(
        reply,
        () ->
            database.write(
                sql -> {
                  Occurrence when =
                      Occurrence.stated(
                          "The time of the reading",
                          request.hasMeasuredAt(),
                          request.getMeasuredAt(),
                          request.getMeasuredOn(),
                          Displays.zone(sql, request.getDisplayId()),
                          sql.now());
                  return RecordSummaries.summarized(
                      RoomLights.addByHand(
                          sql, request.getDisplayId(), when, reading, request.getWholeRoom()));
                }));
  }

  @Override
  public void listVisualTests(
      ListVisualTestsRequest request, StreamObserver<ListVisualTestsResponse> reply) {
    Calls.unary(reply, VisualTests::guides);
  }

  @Override
  public void recordVisualTest(
      RecordVisualTestRequest request, StreamObserver<VisualTestResult> reply) {
    Calls.unary(reply, () -> database.write(sql -> VisualTests.add(sql, request)));
  }

  @Override
  public void setBaseline(SetBaselineRequest request, StreamObserver<HistoryRecord> reply) {
    Calls.unary(
        reply,
        () -> RecordSummaries.summarized(database.write(sql -> Baselines.set(sql, request))));
  }

  @Override
  public void voidRecord(VoidRecordRequest request, StreamObserver<HistoryRecord> reply) {
    Calls.unary(
        reply,
        () -> {
          HistoryRecord voiding =
              database.write(
                  sql -> {
                    String workstationId =
                        Displays.get(sql, request.getDisplayId()).getWorkstationId();
                    HistoryRecord added = Voidings.add(sql, request);
                    Workstations.incrementGeneration(sql, workstationId);
                    return added;
                  });

          return RecordSummaries.summarized(voiding);
        });
  }

  @Override
  public void listHistory(ListHistoryRequest request, StreamObserver<ListHistoryResponse> reply) {
    Calls.unary(reply, () -> database.read(sql -> list(sql, request)));
  }

  @Override
  public void verifyHistory(
      VerifyHistoryRequest request, StreamObserver<VerifyHistoryResponse> reply) {
    Calls.unary(reply, () -> Verification.run(database, request));
  }

  private static ListHistoryResponse list(Sql sql, ListHistoryRequest request) {
    if (request.getKindsList().contains(HistoryRecord.Kind.UNRECOGNIZED)) {
      throw new BadInputException("This version does not know that kind of record.");
    }
    ResultPage page = ResultPage.of(request.getPageSize(), request.getPageToken());
    List<HistoryRecord> rows =
        HistoryChain.page(
            sql,
            request.getDisplayId().isEmpty()
                ? ""
                : Displays.get(sql, request.getDisplayId()).getId(),
            request.getKindsList(),
            request.hasSince() ? Times.millis(request.getSince()) : Long.MIN_VALUE,
            request.hasUntil() ? Times.millis(request.getUntil()) : Times.NEVER,
            page);
    return ListHistoryResponse.newBuilder()
        .addAllRecords(page.items(rows).stream().map(RecordSummaries::summarized).toList())
        .setNextPageToken(page.nextToken(rows))
        .build();
  }
}
