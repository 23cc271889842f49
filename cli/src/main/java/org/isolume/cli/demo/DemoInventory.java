package org.isolume.cli.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.Timestamp;
import io.grpc.Channel;
import java.math.BigInteger;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetGrpc;
import org.isolume.v1.FleetMeter;
import org.isolume.v1.FleetTask;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.KnownDisplay;
import org.isolume.v1.ListDisplaysRequest;
import org.isolume.v1.ListSchedulesRequest;
import org.isolume.v1.PresentationStateHeader;
import org.isolume.v1.PresentationStateServiceGrpc;
import org.isolume.v1.RecordPresentationStateRequest;
import org.isolume.v1.Room;
import org.isolume.v1.RoomLightReading;
import org.isolume.v1.Schedule;
import org.isolume.v1.Site;
import org.isolume.v1.StateCounts;
import org.isolume.v1.TasksGrpc;
import org.isolume.v1.VideoLutState;
import org.isolume.v1.VideoLutStatus;
import org.isolume.v1.WorkstationEvent;

/** Makes the emulated fleet's places, meters and schedules, and gives each workstation its past. */
record DemoInventory(Channel channel) {
  private static final String GRAYSCALE_STATE = "1.2.840.10008.5.1.4.1.1.11.1";
  private static final String LAST_SCHEDULE = DemoPlan.idOf("Monthly test");

  /**
   * Whether the demo fleet is complete. The schedule is made last, so an interrupted start is
   * resumed.
   */
  boolean isComplete() {
    return TasksGrpc.newBlockingStub(channel)
        .listSchedules(ListSchedulesRequest.getDefaultInstance())
        .getSchedulesList()
        .stream()
        .anyMatch(schedule -> schedule.getId().equals(LAST_SCHEDULE));
  }

  /** A history cannot be cleaned afterwards, so emulated records must not join real ones. */
  void requireNoRealDisplays() {
    StateCounts counts =
        FleetGrpc.newBlockingStub(channel)
            .listDisplays(
                ListDisplaysRequest.newBuilder().setIncludeRetired(true).setPageSize(1).build())
            .getCounts();
    if (counts.getTotal() > counts.getEmulated()) {
      throw new BadInputException(
          "This fleet has real displays, and nothing can be taken out of its history. Give --demo a --data folder of its own.");
    }
  }

  void makePlaces() {
    InventoryGrpc.InventoryBlockingStub inventory = InventoryGrpc.newBlockingStub(channel);
    for (DemoPlan.Place site : DemoPlan.SITES) {
      inventory.saveSite(
          Site.newBuilder()
              .setId(DemoPlan.idOf(site.name()))
              .setName(site.name())
              .setAddress("Emulated")
              .build());
      inventory.saveMeter(
          FleetMeter.newBuilder()
              .setId(DemoPlan.idOf(site.meterSerial()))
              .setModel(site.meter().getModel())
              .setSerialNumber(site.meterSerial())
              .setCalibratedAt(DemoHistory.ago(Duration.ofDays(site.meterAgeDays())))
              .setCertificate("Demo certificate " + site.meterSerial())
              .setEmulated(true)
              .build());
    }
    DemoPlan.WORKSTATIONS.stream()
        .map(
            plan ->
                Room.newBuilder()
                    .setId(DemoPlan.idOf(plan.room()))
                    .setSiteId(DemoPlan.idOf(plan.site().name()))
                    .setName(plan.room())
                    .build())
        .distinct()
        .forEach(inventory::saveRoom);
    for (DemoPlan.WorkstationPlan plan : DemoPlan.WORKSTATIONS) {
      inventory.saveWorkstation(
          FleetWorkstation.newBuilder()
              .setId(plan.id())
              .setName(plan.name())
              .setRoomId(DemoPlan.idOf(plan.room()))
              .addAeTitles(plan.name())
              .build());
      IntStream.range(0, plan.displays().size())
          .forEach(i -> inventory.saveDisplay(display(plan, i)));
    }
  }

  /**
   * Its workstation claims it by its serial number. Its first record decides how its past is
   * judged.
   */
  private static FleetDisplay display(DemoPlan.WorkstationPlan plan, int index) {
    DemoDisplay display = plan.displays().get(index);
    String name = (plan.name() + " " + display.side()).strip();
    return FleetDisplay.newBuilder()
        .setId(DemoPlan.idOf(name))
        .setName(name)
        .setWorkstationId(plan.id())
        .setUse(display.use())
        .setModel(plan.attached(index).getModel())
        .setSerialNumber(plan.attached(index).getSerialNumber())
        .setReflectionCoefficient(DemoDisplay.REFLECTION)
        .setEmulated(true)
        .build();
  }

  void makePast(EmulatedWorkstation workstation) throws InterruptedException, TimeoutException {
    DemoPlan.WorkstationPlan plan = workstation.plan();
    for (int i = 0; i < plan.displays().size(); i++) {
      DemoDisplay display = plan.displays().get(i);
      KnownDisplay known = workstation.known(i);
      if (known.getRecentRunsCount() == 0) {
        new DemoHistory(channel, plan, display, known.getDisplayId()).record();
      }
    }
    workstation.greet();
    reportPresent(workstation);
    workstation.flush();
    if (plan.displays().size() > 1
        || plan.displays().get(0).scenario() == DemoScenario.BRIGHT_ROOM) {
      recordPresentationState(plan);
    }
  }

  private static void reportPresent(EmulatedWorkstation workstation) {
    DemoPlan.WorkstationPlan plan = workstation.plan();
    Timestamp lately = DemoHistory.ago(Duration.ofHours(5));
    workstation.report(
        WorkstationEvent.newBuilder()
            .setTime(lately)
            .setRoomLight(
                RoomLightReading.newBuilder().setIlluminanceLux(plan.displays().get(0).lux())));
    for (int i = 0; i < plan.displays().size(); i++) {
      KnownDisplay known = workstation.known(i);
      VideoLutStatus.Builder lut =
          VideoLutStatus.newBuilder()
              .setDisplayKey(known.getDisplayKey())
              .setCalibrationRunId(known.getCalibration().getRunId())
              .setState(
                  switch (plan.displays().get(i).scenario()) {
                    case NEW -> VideoLutState.VIDEO_LUT_STATE_UNCALIBRATED;
                    case LUT_OVERWRITTEN -> VideoLutState.VIDEO_LUT_STATE_CHANGED;
                    default -> VideoLutState.VIDEO_LUT_STATE_LOADED;
                  });
      workstation.report(
          WorkstationEvent.newBuilder()
              .setTime(lately)
              .setDisplayKey(known.getDisplayKey())
              .setLut(lut));
    }
  }

  private void recordPresentationState(DemoPlan.WorkstationPlan plan) {
    Timestamp made =
        DemoHistory.ago(Duration.ofMinutes(17L * (1 + DemoPlan.WORKSTATIONS.indexOf(plan))));
    PresentationStateServiceGrpc.newBlockingStub(channel)
        .recordPresentationState(
            RecordPresentationStateRequest.newBuilder()
                .setHeader(
                    PresentationStateHeader.newBuilder()
                        .setSopInstanceUid(uid(plan.id() + " state"))
                        .setSopClassUid(GRAYSCALE_STATE)
                        .setStudyInstanceUid(uid(plan.id() + " study"))
                        .setSeriesInstanceUid(uid(plan.id() + " series"))
                        .setCallingAeTitle(plan.name())
                        .setCreateTime(made)
                        .setReceiveTime(made)
                        .addNotes("Emulated: there is no such instance."))
                .build());
  }

  /** PS3.5 annex B.2. */
  private static String uid(String name) {
    String hex = UUID.nameUUIDFromBytes(name.getBytes(UTF_8)).toString().replace("-", "");
    return "2.25." + new BigInteger(hex, 16);
  }

  void makeSchedule() {
    TasksGrpc.newBlockingStub(channel)
        .saveSchedule(
            Schedule.newBuilder()
                .setId(LAST_SCHEDULE)
                .setName("Monthly test")
                .setKind(FleetTask.Kind.VERIFY)
                .setIntervalDays(30)
                .setNextAt(DemoHistory.ago(Duration.ofDays(-9)))
                .build());
  }
}
