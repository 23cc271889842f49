package org.isolume.services.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isolume.services.fleet.TestDaemon.finished;
import static org.isolume.services.fleet.TestDaemon.lut;
import static org.isolume.services.fleet.TestDaemon.monitor;
import static org.isolume.services.fleet.TestDaemon.reading;
import static org.isolume.services.fleet.TestFleet.assertRefused;
import static org.isolume.services.fleet.TestFleet.codes;
import static org.isolume.services.fleet.TestFleet.gamma;
import static org.isolume.services.fleet.TestFleet.gsdf;
import static org.isolume.v1.DisplayState.Status.COMPLIANT;
import static org.isolume.v1.DisplayState.Status.FAILED;
import static org.isolume.v1.DisplayState.Status.UNKNOWN;

import io.grpc.Status;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Times;
import org.isolume.services.fleet.tasks.Schedules;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CancelTaskRequest;
import org.isolume.v1.CentralMessage;
import org.isolume.v1.CreateTaskRequest;
import org.isolume.v1.DaemonMessage;
import org.isolume.v1.DaemonTask;
import org.isolume.v1.DisplayState;
import org.isolume.v1.EventBatch;
import org.isolume.v1.FleetRun;
import org.isolume.v1.FleetTask;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.Heartbeat;
import org.isolume.v1.KnownDisplay;
import org.isolume.v1.ListSchedulesRequest;
import org.isolume.v1.ListTasksRequest;
import org.isolume.v1.LiveReading;
import org.isolume.v1.PastRun;
import org.isolume.v1.RecordCalibrationRequest;
import org.isolume.v1.RoomLightReading;
import org.isolume.v1.RunAborted;
import org.isolume.v1.RunReadings;
import org.isolume.v1.RunReadingsRequest;
import org.isolume.v1.Schedule;
import org.isolume.v1.Site;
import org.isolume.v1.StateReason.Code;
import org.isolume.v1.TaskProgress;
import org.isolume.v1.TaskUpdate;
import org.isolume.v1.Verdict;
import org.isolume.v1.VideoLutState;
import org.isolume.v1.Welcome;
import org.isolume.v1.WorkstationEvent;
import org.junit.jupiter.api.Test;

class FleetLinkTest extends OnBothDatabases {
  @Test
  void readingsSentAgainOverAnotherStreamAreStoredOnce() {
    String workstation = fleet.workstation("once");
    String run = RequestFields.newId();
    try (TestDaemon first = new TestDaemon(fleet, workstation);
        TestDaemon second = new TestDaemon(fleet, workstation)) {
      first.hello();
      second.hello();
      List<EventBatch> batches =
          IntStream.range(0, 8)
              .mapToObj(i -> first.batch(reading(run, 2 * i), reading(run, 2 * i + 1)))
              .toList();
      for (EventBatch batch : batches) {
        first.send(DaemonMessage.newBuilder().setEvents(batch));
        second.send(DaemonMessage.newBuilder().setEvents(batch));
      }

      first.next(message -> message.getAck().getThroughSequence() == 16);
      second.next(message -> message.getAck().getThroughSequence() == 16);
      Iterator<RunReadings> live =
          fleet
              .client
              .history()
              .withDeadlineAfter(1, TimeUnit.MINUTES)
              .watchRun(RunReadingsRequest.newBuilder().setRunId(run).build());
      List<RunReadings> seen = new ArrayList<>(List.of(live.next()));
      EventBatch end = first.batch(reading(run, 16), finished(run, gsdf(400)));
      first.deliver(end);
      assertThat(second.deliver(end).getRefusedList()).isEmpty();
      live.forEachRemaining(seen::add);

      assertThat(
              seen.stream()
                  .flatMap(part -> part.getReadingsList().stream())
                  .map(LiveReading::getDone))
          .containsExactlyElementsOf(IntStream.range(0, 17).boxed().toList());
      assertThat(seen.get(0).getRun().getStatus()).isEqualTo(FleetRun.Status.RUNNING);
      assertThat(second.hello().getRecentRunsList())
          .extracting(PastRun::getVerdict)
          .containsExactly(Verdict.PASS);
    }
  }

  @Test
  void aDaemonWritesOnlyAboutItsOwnDisplaysRunsAndTasks() {
    try (TestDaemon owner = new TestDaemon(fleet, fleet.workstation("owner"));
        TestDaemon other = new TestDaemon(fleet, fleet.workstation("other"))) {
      String display = owner.hello().getDisplayId();
      String run = RequestFields.newId();
      owner.deliver(reading(run, 0));
      FleetTask task =
          fleet
              .client
              .tasks()
              .createTask(
                  CreateTaskRequest.newBuilder()
                      .setDisplayId(display)
                      .setKind(FleetTask.Kind.VERIFY)
                      .build());

      assertThat(other.hello().getDisplayId()).isNotEqualTo(display);
      EventBatch foreign =
          other.batch(
              reading(run, 1),
              finished(run, gsdf(400)),
              finished(RequestFields.newId(), gsdf(400)).setDisplayKey(display),
              WorkstationEvent.newBuilder()
                  .setTaskUpdate(
                      TaskUpdate.newBuilder()
                          .setTaskId(task.getId())
                          .setProgress(TaskProgress.TASK_PROGRESS_DONE)),
              WorkstationEvent.newBuilder());
      assertThat(other.deliver(foreign).getRefusedList()).hasSize(5);
      assertThat(other.deliver(foreign).getRefusedList()).hasSize(5);
      assertThat(other.deliver(reading(run, 2)).getRefusedList()).hasSize(1);
      assertThat(codes(fleet.state(display))).containsExactly(Code.NEVER_TESTED);
      assertThat(
              fleet
                  .client
                  .history()
                  .listRunReadings(RunReadingsRequest.newBuilder().setRunId(run).build())
                  .getReadingsCount())
          .isEqualTo(1);
    }
  }

  @Test
  void aWorkstationsOwnVerdictAndABackwardClockHideNoFailure() {
    try (TestDaemon daemon = new TestDaemon(fleet, fleet.workstation("hopeful"))) {
      String display = daemon.hello().getDisplayId();
      daemon.deliver(
          finished(RequestFields.newId(), gsdf(400)),
          finished(RequestFields.newId(), gamma()).setTime(fleet.daysAgo(3)));
      assertThat(fleet.state(display).getStatus()).isEqualTo(FAILED);
    }
  }

  @Test
  void anAbortedRunChangesNothingAndAFailedCalibrationNeedsANewTest() {
    try (TestDaemon daemon = new TestDaemon(fleet, fleet.workstation("aborted"))) {
      String display = daemon.hello().getDisplayId();
      WorkstationEvent.Builder discarded = finished(RequestFields.newId(), gamma());
      discarded.getRunFinishedBuilder().setCalibration(fleet.calibration());
      WorkstationEvent.Builder aborted =
          WorkstationEvent.newBuilder().setRunAborted(RunAborted.newBuilder().setReason("Escape"));
      daemon.deliver(
          finished(RequestFields.newId(), gsdf(400)),
          aborted.clone().setRunId(RequestFields.newId()));
      assertThat(fleet.state(display).getStatus()).isEqualTo(COMPLIANT);

      daemon.deliver(discarded, aborted.clone().setRunId(RequestFields.newId()));
      assertThat(codes(fleet.state(display))).startsWith(Code.CALIBRATION_NOT_VERIFIED);
      assertThat(daemon.hello().getRecentRunsCount()).isEqualTo(4);
      assertThat(daemon.hello().hasCalibration()).isFalse();

      daemon.deliver(finished(RequestFields.newId(), gsdf(400)));
      assertThat(fleet.state(display).getStatus()).isEqualTo(COMPLIANT);
    }
  }

  @Test
  void aCsdfTestDoesNotPassOnItsGraysWhenItsCalibrationIsNotOnRecord() {
    try (TestDaemon daemon = new TestDaemon(fleet, fleet.workstation("csdf"))) {
      String display = daemon.hello().getDisplayId();
      WorkstationEvent.Builder run = finished(RequestFields.newId(), gsdf(400));
      run.getRunFinishedBuilder().getResultBuilder().getPolicyBuilder().setId("tg18-primary.csdf");
      daemon.deliver(run);
      assertThat(codes(fleet.state(display))).containsExactly(Code.TEST_INCOMPLETE);
    }
  }

  @Test
  void theResultsTargetSaysWhetherATestWasForTheCsdf() {
    try (TestDaemon daemon = new TestDaemon(fleet, fleet.workstation("csdf-target"))) {
      String display = daemon.hello().getDisplayId();
      WorkstationEvent.Builder run = finished(RequestFields.newId(), gsdf(400));
      run.getRunFinishedBuilder()
          .getResultBuilder()
          .setTarget(CalibrationTarget.CALIBRATION_TARGET_CSDF);
      daemon.deliver(run);
      assertThat(codes(fleet.state(display))).containsExactly(Code.TEST_INCOMPLETE);
    }
  }

  @Test
  void aChangedLutEndsComplianceAndAWipedDesktopGetsItsTableBack() {
    String workstation = fleet.workstation("lut");
    String run = RequestFields.newId();
    WorkstationEvent.Builder calibrated = finished(run, gsdf(400));
    calibrated
        .getRunFinishedBuilder()
        .setCalibration(fleet.calibration())
        .setCalibrationInUse(true);
    String display;
    try (TestDaemon daemon = new TestDaemon(fleet, workstation)) {
      display = daemon.hello().getDisplayId();
      List<DisplayState.Status> states = new ArrayList<>();
      for (WorkstationEvent.Builder event :
          List.of(
              lut(VideoLutState.VIDEO_LUT_STATE_UNCALIBRATED, ""),
              calibrated,
              lut(VideoLutState.VIDEO_LUT_STATE_CHANGED, run),
              lut(VideoLutState.VIDEO_LUT_STATE_LOADED, run),
              lut(VideoLutState.VIDEO_LUT_STATE_UNREADABLE, run),
              lut(VideoLutState.VIDEO_LUT_STATE_UNCALIBRATED, ""),
              lut(VideoLutState.VIDEO_LUT_STATE_LOADED, "local"),
              finished(RequestFields.newId(), gsdf(400)),
              lut(VideoLutState.VIDEO_LUT_STATE_LOADED, "local"))) {
        daemon.deliver(event);
        states.add(fleet.state(display).getStatus());
      }
      assertThat(states)
          .containsExactly(
              UNKNOWN, COMPLIANT, FAILED, COMPLIANT, UNKNOWN, FAILED, FAILED, COMPLIANT, COMPLIANT);
    }
    try (TestDaemon wiped = new TestDaemon(fleet, workstation)) {
      KnownDisplay known = wiped.hello(monitor("another connector", "S1")).getDisplays(0);
      assertThat(known.getDisplayId()).isEqualTo(display);
      assertThat(known.getCalibration().getTableList())
          .isEqualTo(fleet.calibration().getTableList());
    }
  }

  @Test
  void aNameThatSaysTheConnectorChangesWithIt() {
    try (TestDaemon daemon = new TestDaemon(fleet, fleet.workstation("cables"))) {
      KnownDisplay before = daemon.hello(monitor("one", "C1").setConnector("DP-1")).getDisplays(0);
      KnownDisplay after = daemon.hello(monitor("two", "C1").setConnector("DP-2")).getDisplays(0);
      assertThat(after.getDisplayId()).isEqualTo(before.getDisplayId());
      assertThat(before.getName()).endsWith(" DP-1");
      assertThat(after.getName()).endsWith(" DP-2");
    }
  }

  @Test
  void aDoubtOfTheDaemonsMakesAPassMarginalForAsLongAsItLasts() {
    try (TestDaemon daemon = new TestDaemon(fleet, fleet.workstation("wayland"))) {
      String display = daemon.hello(monitor("left", "W1")).getDisplays(0).getDisplayId();
      daemon.deliver(finished(RequestFields.newId(), gsdf(400)));
      WorkstationEvent.Builder doubted = lut(VideoLutState.VIDEO_LUT_STATE_UNCALIBRATED, "");
      doubted.getLutBuilder().setDoubt("It cannot be read back.");
      daemon.deliver(doubted);
      assertThat(fleet.state(display).getStatus()).isEqualTo(DisplayState.Status.MARGINAL);
      assertThat(fleet.state(display).getReasons(0).getText()).isEqualTo("It cannot be read back.");
      daemon.deliver(lut(VideoLutState.VIDEO_LUT_STATE_UNCALIBRATED, ""));
      assertThat(fleet.state(display).getStatus()).isEqualTo(COMPLIANT);
    }
  }

  @Test
  void aHeartbeatMakesUpForEventsThatTheHistoryLacks() {
    try (TestDaemon daemon = new TestDaemon(fleet, fleet.workstation("heartbeat"))) {
      String display = daemon.hello().getDisplayId();
      daemon.deliver(finished(RequestFields.newId(), gsdf(400)));
      Heartbeat.Builder heartbeat = Heartbeat.newBuilder().setIlluminanceLux(500);
      heartbeat
          .addLutsBuilder()
          .setDisplayKey("left")
          .setState(VideoLutState.VIDEO_LUT_STATE_CHANGED);
      daemon.send(DaemonMessage.newBuilder().setHeartbeat(heartbeat));
      daemon.deliver(reading(RequestFields.newId(), 0));
      assertThat(codes(fleet.state(display)))
          .contains(Code.LUT_CHANGED, Code.ROOM_LIGHT_OUT_OF_RANGE);
    }
  }

  @Test
  void aRoomLightMeterThatHasStoppedVouchesForNothing() {
    try (TestDaemon daemon = new TestDaemon(fleet, fleet.workstation("dead sensor"))) {
      String display = daemon.hello().getDisplayId();
      daemon.deliver(finished(RequestFields.newId(), gsdf(400)));
      RoomLightReading.Builder fault = RoomLightReading.newBuilder().setFault("It is unplugged.");
      RoomLightReading.Builder dim = RoomLightReading.newBuilder().setIlluminanceLux(20);
      RoomLightReading.Builder bright = RoomLightReading.newBuilder().setIlluminanceLux(500);
      assertThat(
              Stream.of(fault, dim, fault, dim, bright, fault)
                  .map(
                      reading -> {
                        daemon.deliver(WorkstationEvent.newBuilder().setRoomLight(reading));
                        return fleet.state(display).getStatus().name();
                      }))
          .containsExactly("COMPLIANT", "COMPLIANT", "MARGINAL", "COMPLIANT", "FAILED", "FAILED");
      assertThat(fleet.state(display).getReasonsList())
          .anyMatch(reason -> reason.getText().endsWith("It is unplugged."));
    }
  }

  @Test
  void aTestThroughTheOldTableDoesNotVouchForOneThatWasStillOnItsWay() {
    try (TestDaemon daemon = new TestDaemon(fleet, fleet.workstation("late table"))) {
      String display = daemon.hello().getDisplayId();
      WorkstationEvent.Builder lut = WorkstationEvent.newBuilder().setDisplayKey("left");
      lut.getLutBuilder().setState(VideoLutState.VIDEO_LUT_STATE_LOADED).setCalibrationRunId("old");
      daemon.deliver(lut);
      String rebuilt =
          fleet
              .client
              .history()
              .recordCalibration(
                  RecordCalibrationRequest.newBuilder()
                      .setDisplayId(display)
                      .setCalibration(fleet.calibration())
                      .build())
              .getId();
      daemon.deliver(finished(RequestFields.newId(), gsdf(400)));
      lut.getLutBuilder().setCalibrationRunId(rebuilt);
      daemon.deliver(lut);
      assertThat(codes(fleet.state(display))).startsWith(Code.LUT_CHANGED);
      daemon.deliver(finished(RequestFields.newId(), gsdf(400)));
      assertThat(fleet.state(display).getStatus()).isEqualTo(COMPLIANT);
    }
  }

  @Test
  void twoMonitorsWithOneSerialNumberStayTwoDisplays() {
    try (TestDaemon daemon = new TestDaemon(fleet, fleet.workstation("twins"))) {
      daemon.hello(monitor("left", "S1").setSerialAmbiguous(true));
      assertThat(daemon.hello(monitor("right", "S1").setSerialAmbiguous(true)).getDisplaysCount())
          .isEqualTo(2);
    }
  }

  @Test
  void aTwinThatIsLeftAloneOnAnotherConnectorInheritsNoPass() {
    try (TestDaemon daemon = new TestDaemon(fleet, fleet.workstation("parted twins"))) {
      daemon.hello(monitor("left", "S2").setSerialAmbiguous(true));
      Welcome alone = daemon.hello(monitor("left", "S2"));
      assertThat(codes(fleet.state(alone.getDisplays(0).getDisplayId())))
          .contains(Code.SERIAL_AMBIGUOUS);
      assertThat(daemon.hello(monitor("right", "S2")).getDisplaysCount()).isEqualTo(2);
    }
  }

  @Test
  void silenceIsNeverComplianceEvenAfterItHasEnded() {
    try (TestDaemon daemon = new TestDaemon(fleet, fleet.workstation("silent"))) {
      String display = daemon.hello().getDisplayId();
      daemon.deliver(finished(RequestFields.newId(), gsdf(400)));
      fleet.clock.advance(Duration.ofDays(5));
      assertThat(codes(fleet.state(display))).startsWith(Code.SILENT);

      daemon.send(DaemonMessage.newBuilder().setHeartbeat(Heartbeat.getDefaultInstance()));
      daemon.deliver(
          WorkstationEvent.newBuilder()
              .setRoomLight(RoomLightReading.newBuilder().setIlluminanceLux(20)));
      assertThat(fleet.state(display).getStatus()).isEqualTo(COMPLIANT);
      assertThat(fleet.state(display, 1).getStatus()).isEqualTo(UNKNOWN);
      assertThat(fleet.state(display, 3).getStatus()).isEqualTo(COMPLIANT);
    }
  }

  @Test
  void aScheduleBecomesOneTaskHoweverManyReplicasRun() {
    Site oslo =
        fleet
            .client
            .inventory()
            .saveSite(Site.newBuilder().setName("Oslo").setTimeZone("Europe/Oslo").build());
    FleetWorkstation.Builder placed =
        FleetWorkstation.newBuilder().setName("scheduled").setRoomId(fleet.room(oslo.getId(), "1"));
    try (TestFleet replica = new TestFleet(fleet.settings, null, fleet.clock);
        TestDaemon daemon =
            new TestDaemon(
                fleet, fleet.client.inventory().saveWorkstation(placed.build()).getId())) {
      String display = daemon.hello().getDisplayId();
      fleet
          .client
          .tasks()
          .saveSchedule(
              Schedule.newBuilder()
                  .setName("Monthly")
                  .setKind(FleetTask.Kind.VERIFY)
                  .setIntervalDays(30)
                  .setSiteId(oslo.getId())
                  .setNextAt(
                      Times.stamp(
                          OffsetDateTime.parse("2024-07-01T06:00+02:00")
                              .toInstant()
                              .toEpochMilli()))
                  .build());
      Stream.of(fleet, replica, fleet, replica)
          .map(
              each ->
                  CompletableFuture.runAsync(
                      () -> Schedules.runDue(each.central.database()),
                      work -> new Thread(work).start()))
          .toList()
          .forEach(CompletableFuture::join);
      fleet.central.runJobsOnce();
      DaemonTask task = daemon.next(CentralMessage::hasTask).getTask();
      daemon.deliver(
          WorkstationEvent.newBuilder()
              .setTaskUpdate(
                  TaskUpdate.newBuilder()
                      .setTaskId(task.getId())
                      .setProgress(TaskProgress.TASK_PROGRESS_DONE)));
      replica.central.runJobsOnce();

      assertThat(task.getReason()).isEqualTo("Monthly");
      assertThat(
              fleet
                  .client
                  .tasks()
                  .listTasks(ListTasksRequest.newBuilder().setDisplayId(display).build())
                  .getTasksList())
          .extracting(FleetTask::getStatus)
          .containsExactly(FleetTask.Status.DONE);
      assertThat(
              fleet
                  .client
                  .tasks()
                  .listSchedules(ListSchedulesRequest.getDefaultInstance())
                  .getSchedules(0)
                  .getNextAt())
          .isEqualTo(
              Times.stamp(
                  OffsetDateTime.parse("2025-01-27T06:00+01:00").toInstant().toEpochMilli()));
    }
  }

  @Test
  void aCancelledTaskReachesADaemonThatWasAway() {
    String workstation = fleet.workstation("away");
    CreateTaskRequest.Builder request =
        CreateTaskRequest.newBuilder().setKind(FleetTask.Kind.CALIBRATE);
    try (TestDaemon daemon = new TestDaemon(fleet, workstation)) {
      request.setDisplayId(daemon.hello().getDisplayId());
    }
    FleetTask task = fleet.client.tasks().createTask(request.build());
    assertThat(fleet.client.tasks().createTask(request.build())).isEqualTo(task);
    fleet.client.tasks().cancelTask(CancelTaskRequest.newBuilder().setTaskId(task.getId()).build());
    try (TestDaemon daemon = new TestDaemon(fleet, workstation)) {
      daemon.hello();
      assertThat(daemon.next(CentralMessage::hasTask).getTask().hasCancel()).isTrue();
    }
    assertRefused(
        Status.Code.FAILED_PRECONDITION,
        "no daemon",
        () ->
            fleet
                .client
                .tasks()
                .createTask(request.setDisplayId(fleet.display("alone").getId()).build()));
  }

  @Test
  void aRetiredWorkstationAndABatchWithAGapAreTurnedAway() {
    String retired =
        fleet
            .client
            .inventory()
            .saveWorkstation(
                FleetWorkstation.newBuilder().setName("retired").setRetired(true).build())
            .getId();
    try (TestDaemon gone = new TestDaemon(fleet, retired);
        TestDaemon daemon = new TestDaemon(fleet, fleet.workstation("gap"))) {
      assertRefused(Status.Code.PERMISSION_DENIED, "retired", gone::hello);
      daemon.hello();
      EventBatch gap =
          daemon.batch(reading("r", 0), reading("r", 1), reading("r", 2)).toBuilder()
              .removeEvents(1)
              .build();
      assertRefused(Status.Code.INVALID_ARGUMENT, "without gaps", () -> daemon.deliver(gap));
    }
  }
}
