package org.isolume.services.fleet.alerts;

import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.util.List;
import org.isolume.services.common.Calls;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.AcknowledgeAlertRequest;
import org.isolume.v1.Alert;
import org.isolume.v1.AlertRoute;
import org.isolume.v1.AlertsGrpc;
import org.isolume.v1.DeleteAlertRouteRequest;
import org.isolume.v1.DeleteAlertRouteResponse;
import org.isolume.v1.DicomQueueReport;
import org.isolume.v1.ListAlertRoutesRequest;
import org.isolume.v1.ListAlertRoutesResponse;
import org.isolume.v1.ListAlertsRequest;
import org.isolume.v1.ListAlertsResponse;
import org.isolume.v1.ReportDicomQueueResponse;
import org.isolume.v1.StateReason;
import org.isolume.v1.TestAlertRouteRequest;
import org.isolume.v1.TestAlertRouteResponse;

/** The Alerts gRPC service: alerts and their routes. */
public final class AlertsService extends AlertsGrpc.AlertsImplBase {
  private final Database database;
  private final AlertSender sender;
  private final Runnable refresh;

  /**
   * Makes the service.
   *
   * @param refresh brings the alerts up to date with the displays' states
   */
  public AlertsService(Database database, AlertSender sender, Runnable refresh) {
    this.database = database;
    this.sender = sender;
    this.refresh = refresh;
  }

  @Override
  public void listAlerts(ListAlertsRequest request, StreamObserver<ListAlertsResponse> reply) {
    Calls.unary(
        reply,
        () -> {
          refresh.run();
          return database.read(sql -> AlertRepository.list(sql, request));
        });
  }

  @Override
  public void acknowledgeAlert(AcknowledgeAlertRequest request, StreamObserver<Alert> reply) {
    Calls.unary(
        reply, () -> database.write(sql -> AlertRepository.acknowledge(sql, request.getAlertId())));
  }

  @Override
  public void reportDicomQueue(
      DicomQueueReport request, StreamObserver<ReportDicomQueueResponse> reply) {
    Calls.unary(
        reply,
        () -> {
          database.change(sql -> QueueAlerts.reconcile(sql, request));
          return ReportDicomQueueResponse.getDefaultInstance();
        });
  }

  @Override
  public void saveAlertRoute(AlertRoute request, StreamObserver<AlertRoute> reply) {
    Calls.unary(reply, () -> database.write(sql -> AlertRouteRepository.save(sql, request)));
  }

  @Override
  public void listAlertRoutes(
      ListAlertRoutesRequest request, StreamObserver<ListAlertRoutesResponse> reply) {
    Calls.unary(
        reply,
        () ->
            ListAlertRoutesResponse.newBuilder()
                .addAllRoutes(database.read(AlertRouteRepository::list))
                .build());
  }

  @Override
  public void deleteAlertRoute(
      DeleteAlertRouteRequest request, StreamObserver<DeleteAlertRouteResponse> reply) {
    Calls.unary(
        reply,
        () -> {
          database.change(sql -> AlertRouteRepository.delete(sql, request.getRouteId()));
          return DeleteAlertRouteResponse.getDefaultInstance();
        });
  }

  @Override
  public void testAlertRoute(
      TestAlertRouteRequest request, StreamObserver<TestAlertRouteResponse> reply) {
    Calls.unary(
        reply,
        () -> {
          Alert.Builder test =
              Alert.newBuilder()
                  .setId(RequestFields.newId())
                  .setDisplayName("Test")
                  .setOpenedAt(Times.stamp(database.clock().millis()));
          test.getReasonBuilder()
              .setCode(StateReason.Code.TEST_PASSED)
              .setText("This is a test of the route. No display needs attention.");
          try {
            sender.send(
                database.read(sql -> AlertRouteRepository.withSecret(sql, request.getRouteId())),
                List.of(test.build()));
          } catch (IOException e) {
            throw RequestFields.cannot(String.valueOf(e.getMessage()));
          }
          return TestAlertRouteResponse.getDefaultInstance();
        });
  }
}
