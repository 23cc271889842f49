package org.isolume.integration.serve;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import com.google.protobuf.util.Timestamps;
import io.grpc.Channel;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.AlertRoute;
import org.isolume.v1.AlertsGrpc;
import org.isolume.v1.CreateEnrolmentRequest;
import org.isolume.v1.CreateTaskRequest;
import org.isolume.v1.DaemonMessage;
import org.isolume.v1.EnrolRequest;
import org.isolume.v1.EnrolmentGrpc;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetTask;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.HistoryGrpc;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.ListAlertsRequest;
import org.isolume.v1.ListTokensRequest;
import org.isolume.v1.PresentationStateServiceGrpc;
import org.isolume.v1.RecordPresentationStateRequest;
import org.isolume.v1.RecordRunRequest;
import org.isolume.v1.Room;
import org.isolume.v1.Schedule;
import org.isolume.v1.Site;
import org.isolume.v1.TasksGrpc;
import org.isolume.v1.WorkstationsGrpc;

/**
 * A site with one of everything. Its word is in every name, and is the ID wherever one can be
 * chosen.
 */
final class StockedSite {
  private final Map<String, String> ids = new HashMap<>();

  StockedSite(Product product, String word) throws Exception {
    Channel inside = product.inside();
    var inventory = InventoryGrpc.newBlockingStub(inside);
    var access = AccessGrpc.newBlockingStub(inside);
    inventory.saveSite(Site.newBuilder().setId(word).setName(word).build());
    inventory.saveRoom(Room.newBuilder().setId(word).setName(word).setSiteId(word).build());
    inventory.saveWorkstation(
        FleetWorkstation.newBuilder()
            .setId(word)
            .setName(word)
            .setRoomId(word)
            .addAeTitles(word)
            .setStationName(word)
            .build());
    String code =
        access
            .createEnrolment(CreateEnrolmentRequest.newBuilder().setWorkstationId(word).build())
            .getCode();
    String token =
        EnrolmentGrpc.newBlockingStub(inside)
            .enrol(EnrolRequest.newBuilder().setCode(code).build())
            .getToken();
    var daemon = WorkstationsGrpc.newBlockingV2Stub(product.channel(token)).connect();
    DaemonMessage.Builder hello = DaemonMessage.newBuilder();
    hello
        .getHelloBuilder()
        .addDisplaysBuilder()
        .setKey("left")
        .setModel(word)
        .setSerialNumber(word);
    hello.getHelloBuilder().getWorkstationBuilder().setHostName(word);
    daemon.write(hello.build());
    String display = daemon.read().getWelcome().getDisplays(0).getDisplayId();
    daemon.cancel("Its display is known", null);
    // Beside the daemon's display, this one is offered for a merge.
    inventory.saveDisplay(
        FleetDisplay.newBuilder().setName(word + " by hand").setWorkstationId(word).build());

    RecordRunRequest.Builder failing =
        RecordRunRequest.newBuilder().setDisplayId(display).setRunId(word);
    for (int step = 0; step < 18; step++) {
      double level = step / 17.0;
      failing
          .getInputBuilder()
          .getMeasurementsBuilder()
          .addReadingsBuilder()
          .setLuminance(1 + 400 * level)
          .getDriveBuilder()
          .setRed(level)
          .setGreen(level)
          .setBlue(level);
    }
    HistoryGrpc.newBlockingStub(inside).recordRun(failing.build());
    var alerts = AlertsGrpc.newBlockingStub(inside);
    // Alerts are open before there is a route, so nothing is sent.
    ids.put(
        "alert_id",
        alerts
            .listAlerts(ListAlertsRequest.newBuilder().setDisplayId(display).build())
            .getAlerts(0)
            .getId());
    alerts.saveAlertRoute(
        AlertRoute.newBuilder()
            .setId(word)
            .setName(word)
            .setSiteId(word)
            .setEmailAddress(word + "@example.org")
            .build());
    var tasks = TasksGrpc.newBlockingStub(inside);
    ids.put(
        "task_id",
        tasks
            .createTask(
                CreateTaskRequest.newBuilder()
                    .setDisplayId(display)
                    .setKind(FleetTask.Kind.VERIFY)
                    .setReason(word)
                    .build())
            .getId());
    tasks.saveSchedule(
        Schedule.newBuilder()
            .setId(word)
            .setName(word)
            .setSiteId(word)
            .setKind(FleetTask.Kind.VERIFY)
            .setIntervalDays(7)
            .setPaused(true)
            .build());
    RecordPresentationStateRequest.Builder state = RecordPresentationStateRequest.newBuilder();
    state
        .getHeaderBuilder()
        .setSopInstanceUid(word)
        .setCallingAeTitle(word)
        .setReceiveTime(Timestamps.now());
    PresentationStateServiceGrpc.newBlockingStub(inside).recordPresentationState(state.build());

    ids.put("display_id", display);
    ids.put(
        "enrolment_id",
        access
            .createEnrolment(CreateEnrolmentRequest.newBuilder().setRoomId(word).build())
            .getId());
    access
        .listTokens(ListTokensRequest.newBuilder().setWorkstations(true).build())
        .getTokensList()
        .stream()
        .filter(each -> each.getWorkstationId().equals(word))
        .forEach(each -> ids.put("token_id", each.getId()));
    for (String field :
        List.of(
            "site_id",
            "room_id",
            "workstation_id",
            "run_id",
            "schedule_id",
            "route_id",
            "sop_instance_uid",
            "ae_title",
            "station_name")) {
      ids.put(field, word);
    }
  }

  /** What a field of this name holds to name this site's thing. */
  Optional<String> value(String field) {
    return Optional.ofNullable(ids.get(field));
  }

  /** For each field of the request that can name this site's thing, a request with that alone. */
  Map<String, Message> requests(Message prototype) {
    Map<String, Message> requests = new TreeMap<>();
    for (FieldDescriptor field : prototype.getDescriptorForType().getFields()) {
      String name =
          field.getName().equals("id")
              ? ownId(prototype)
              : field.getName().replaceFirst("_ids$", "_id");
      value(name)
          .ifPresent(
              id ->
                  requests.put(
                      field.getName(),
                      prototype.toBuilder()
                          .setField(field, field.isRepeated() ? List.of(id) : id)
                          .build()));
    }
    return requests;
  }

  /** Whether a text gives away a name or an ID. */
  boolean isIn(String text) {
    return ids.values().stream().anyMatch(text::contains);
  }

  private static String ownId(Message message) {
    return message
            .getDescriptorForType()
            .getName()
            .replaceAll("^(Fleet|Alert|Revoke)|Request$", "")
            .toLowerCase(Locale.ROOT)
        + "_id";
  }
}
