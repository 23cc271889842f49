package org.isolume.services.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.isolume.services.fleet.TestDaemon.cancelled;
import static org.isolume.services.fleet.TestDaemon.finished;
import static org.isolume.services.fleet.TestDaemon.lut;
import static org.isolume.services.fleet.TestDaemon.monitor;
import static org.isolume.services.fleet.TestFleet.assertRefused;
import static org.isolume.services.fleet.TestFleet.codes;
import static org.isolume.services.fleet.TestFleet.gamma;
import static org.isolume.services.fleet.TestFleet.gsdf;
import static org.isolume.services.fleet.store.RequestFields.newId;
import static org.isolume.v1.DisplayState.Status.COMPLIANT;
import static org.isolume.v1.DisplayState.Status.FAILED;
import static org.isolume.v1.DisplayState.Status.MARGINAL;
import static org.isolume.v1.DisplayState.Status.OVERDUE;
import static org.isolume.v1.DisplayState.Status.UNKNOWN;

import com.google.protobuf.util.Timestamps;
import io.grpc.Status;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.Ambient;
import org.isolume.v1.AttachedDisplay;
import org.isolume.v1.CentralMessage;
import org.isolume.v1.ChangeLimit;
import org.isolume.v1.ChangeLimits;
import org.isolume.v1.DerivedTable;
import org.isolume.v1.DisplayDetails;
import org.isolume.v1.DisplayFitness;
import org.isolume.v1.DisplayState;
import org.isolume.v1.DisplayState.Aspect;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetMeter;
import org.isolume.v1.FleetRun;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.GetDisplayStateRequest;
import org.isolume.v1.Heartbeat;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.KnownDisplay;
import org.isolume.v1.LightRange;
import org.isolume.v1.ListAlertsRequest;
import org.isolume.v1.ListVisualTestsRequest;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.MeterIdentity;
import org.isolume.v1.Metric;
import org.isolume.v1.MonitorSettings;
import org.isolume.v1.Policy;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.RecordRoomLightRequest;
import org.isolume.v1.RecordRunRequest;
import org.isolume.v1.RecordVisualTestRequest;
import org.isolume.v1.Room;
import org.isolume.v1.RoomLightReading;
import org.isolume.v1.SetBaselineRequest;
import org.isolume.v1.Site;
import org.isolume.v1.StateReason.Code;
import org.isolume.v1.UpdateDisplayRequest;
import org.isolume.v1.UsePolicy;
import org.isolume.v1.Verdict;
import org.isolume.v1.VideoLutState;
import org.isolume.v1.VisualTestGuide;
import org.isolume.v1.VoidRecordRequest;
import org.isolume.v1.WorkstationEvent;
import org.junit.jupiter.api.Test;

/** A pass is evidence about one configuration, at a time that may be uncertain. */
class FleetEvidenceTest extends OnBothDatabases {
  private static final MeterIdentity METER =
      MeterIdentity.newBuilder().setModel("LS-100").setSerialNumber("ten").build();

  @Test
  void aDisplayThatIsMovedLeavesItsTableAndItsPassBehind() {
    try (TestDaemon daemon = new TestDaemon(fleet, fleet.workstation("old computer"))) {
      String id = daemon.hello().getDisplayId();
      WorkstationEvent.Builder calibrated = finished("moved-run", gsdf(400));
      calibrated
          .getRunFinishedBuilder()
          .setCalibration(fleet.calibration())
          .setCalibrationInUse(true);
      daemon.deliver(calibrated, lut(VideoLutState.VIDEO_LUT_STATE_LOADED, "moved-run"));
      passMinutes(60);
      edit(id, display -> display.setWorkstationId(fleet.workstation("no daemon")));

      assertThat(codes(fleet.state(id))).startsWith(Code.CONFIGURATION_CHANGED);
      assertThat(fleet.state(id).getNotMeasuredList()).contains(Aspect.VIDEO_LUT);
      assertThat(fleet.state(id, 0.01).getMayRead()).isTrue();
      fleet.run(id, 0, gsdf(400));
      assertThat(fleet.state(id).getStatus()).isEqualTo(COMPLIANT);
    }
  }

  @Test
  void aSwapEndsThePassEvenInTwoStepsAndANameOrAFilledBlankDoesNot() {
    String id = passed("swapped");
    edit(
        id,
        display ->
            display
                .setName("renamed")
                .setSerialNumber("A1")
                .setModel("M")
                .setWorkstationId(fleet.workstation("first")));
    edit(id, display -> display.setSerialNumber("a1"));
    edit(id, FleetDisplay.Builder::clearSerialNumber);
    assertThat(fleet.state(id).getStatus()).isEqualTo(COMPLIANT);

    edit(id, display -> display.setSerialNumber("B2"));
    assertThat(fleet.state(id).getReasons(0).getText())
        .startsWith("Its serial number was changed from 'a1' to 'B2'");
    assertThat(fleet.state(id).getStatus()).isEqualTo(UNKNOWN);
  }

  @Test
  void aMonitorThatItsDaemonNoLongerSeesIsUnknownAtOnce() {
    try (TestDaemon daemon = new TestDaemon(fleet, fleet.workstation("swap"))) {
      String id = daemon.hello().getDisplayId();
      daemon.deliver(finished(newId(), gsdf(400)));

      daemon.hello(new AttachedDisplay.Builder[0]);
      assertThat(codes(fleet.state(id))).startsWith(Code.DISCONNECTED);
      assertThat(alerts(id)).isEmpty();
      daemon.hello();
      assertThat(fleet.state(id).getStatus()).isEqualTo(COMPLIANT);
      daemon.hello(monitor("new", "S2").setConnector("left"));
      assertThat(fleet.state(id).getMayRead()).isFalse();
      assertThat(alerts(id)).containsExactly(Code.REPLACED);
    }
  }

  @Test
  void savingAgainUndoesNoFaultAndRelaxesNoUse() {
    FleetDisplay opened =
        fleet.save(
            FleetDisplay.newBuilder()
                .setName("edited")
                .setUse("mammography")
                .setReflectionCoefficient(0.005));
    String id = opened.getId();
    FleetDisplay faulty =
        edit(id, display -> display.setReportedFault("Flickers").setRetired(true));

    FleetDisplay bare = fleet.save(FleetDisplay.newBuilder().setId(id).setName("bare"));
    FleetDisplay stale = fleet.save(opened.toBuilder().setNotes("From an old page"));

    assertThat(bare)
        .isEqualTo(faulty.toBuilder().setName("bare").setVersion(bare.getVersion()).build());
    assertThat(stale)
        .isEqualTo(
            bare.toBuilder().setNotes("From an old page").setVersion(stale.getVersion()).build());
    assertRefused(
        Status.Code.ABORTED,
        "changed the display's name",
        () -> fleet.save(opened.toBuilder().setName("other")));
    assertRefused(
        Status.Code.ABORTED,
        "is at version",
        () -> fleet.save(stale.toBuilder().setIfVersion(opened.getVersion())));
  }

  @Test
  void anUpdateChangesItsMaskAloneAndMaySayWhenTheChangeWasMade() {
    String id = passed("patched");
    FleetDisplay faulty =
        edit(id, display -> display.setReportedFault("Flickers").setNotes("Kept"));
    passMinutes(600);
    fleet.run(id, 0.1, gsdf(400));
    UpdateDisplayRequest.Builder clear =
        UpdateDisplayRequest.newBuilder()
            .setDisplayId(id)
            .setIfVersion(faulty.getVersion())
            .setChangedAt(fleet.daysAgo(0.2));
    assertRefused(
        Status.Code.INVALID_ARGUMENT,
        "no field",
        () -> fleet.client.inventory().updateDisplay(clear.build()));
    clear.getUpdateMaskBuilder().addPaths("reported_fault");

    assertThat(fleet.client.inventory().updateDisplay(clear.build()).getNotes()).isEqualTo("Kept");
    assertThat(fleet.state(id).getStatus()).isEqualTo(COMPLIANT);
    assertRefused(
        Status.Code.ABORTED,
        "is at version",
        () -> fleet.client.inventory().updateDisplay(clear.build()));
    edit(id, display -> display.setReportedFault("Again"));
    edit(id, FleetDisplay.Builder::clearReportedFault);
    assertThat(fleet.state(id).getStatus()).isEqualTo(UNKNOWN);
  }

  @Test
  void anAbortedRunCountsJustWhenItsReadingsProveAFailure() {
    MeasurementSet.Builder offScreen = gamma();
    offScreen.getReadingsBuilderList().forEach(reading -> reading.setLuminance(3));
    MeasurementSet.Builder meterFell =
        gamma().addReadings(gamma().getReadings(17).toBuilder().setLuminance(20));
    MeasurementSet.Builder readAgain =
        only(gamma(), 17, 0, 9).addReadings(gsdf(401).getReadings(9));

    assertThat(
            Stream.of(gamma(), only(gamma(), 17, 0, 16, 15), only(gsdf(150), 17, 0))
                .map(this::afterCancelling))
        .containsOnly(FAILED);
    assertThat(
            Stream.of(
                    gsdf(400),
                    only(gsdf(400), 17, 0, 16, 3),
                    only(gamma(), 17, 0),
                    only(gsdf(150), 17),
                    offScreen,
                    meterFell,
                    readAgain)
                .map(this::afterCancelling))
        .containsOnly(COMPLIANT);
  }

  @Test
  void aRunThatItsDaemonNeverEndsCountsUntilItsResultComes() {
    try (TestDaemon daemon = new TestDaemon(fleet, fleet.workstation("stalled"))) {
      String id = daemon.hello().getDisplayId();
      daemon.deliver(finished(newId(), gsdf(400)));
      passMinutes(1);
      WorkstationEvent.Builder[] events = cancelled("stalled-run", gamma());
      daemon.deliver(Arrays.copyOf(events, events.length - 1));
      passMinutes(10);
      fleet.central.runJobsOnce();
      assertThat(fleet.state(id).getStatus()).isEqualTo(FAILED);

      daemon.deliver(finished("stalled-run", gsdf(400)));
      assertThat(fleet.state(id).getStatus()).isEqualTo(COMPLIANT);
    }
  }

  @Test
  void aSlowClockHidesNoFailureAndIsCorrectedAndAlertedOn() {
    for (boolean measured : List.of(true, false)) {
      try (TestDaemon daemon = new TestDaemon(fleet, fleet.workstation("slow"))) {
        daemon.clockAhead = measured ? Duration.ofHours(-2) : null;
        String id = daemon.hello().getDisplayId();
        fleet.run(id, 0.01, gsdf(400));
        daemon.deliver(
            finished(newId(), gamma()).setTime(Times.stamp(fleet.clock.millis() - 2 * Times.HOUR)));

        assertThat(fleet.state(id).getStatus()).isEqualTo(FAILED);
        if (measured) {
          assertThat(fleet.state(id).getLastRun().getFinishedAt()).isEqualTo(fleet.daysAgo(0));
          assertThat(fleet.state(id).getReasonsList())
              .anyMatch(reason -> reason.getText().contains("120 minutes slow"));
          assertThat(alerts(id)).contains(Code.CLOCK_WRONG);
          daemon.clockAhead = Duration.ZERO;
          daemon.hello();
          assertThat(alerts(id)).containsExactly(Code.TEST_FAILED);
        }
      }
    }
  }

  @Test
  void aDayIsAllOfThatDayAtTheSite() {
    fleet
        .client
        .inventory()
        .saveSite(
            Site.newBuilder()
                .setId("west")
                .setName("West")
                .setTimeZone("America/Los_Angeles")
                .build());
    fleet
        .client
        .inventory()
        .saveRoom(Room.newBuilder().setId("west").setSiteId("west").setName("1").build());
    String workstation =
        fleet
            .client
            .inventory()
            .saveWorkstation(
                FleetWorkstation.newBuilder().setName("west").setRoomId("west").build())
            .getId();
    String id =
        fleet
            .save(FleetDisplay.newBuilder().setName("dated").setWorkstationId(workstation))
            .getId();

    record(id, gamma(), request -> request.setMeasuredOn("2025-01-02"));
    record(id, gsdf(400), request -> request.setMeasuredOn("2025-01-02"));
    record(
        id,
        gsdf(400),
        request ->
            request.setMeasuredAt(
                Times.stamp(Instant.parse("2025-01-03T07:59:00Z").toEpochMilli())));
    assertThat(fleet.state(id).getReasons(0).getText())
        .contains("failed its test of 2025-01-02", "not certainly later");

    record(id, gsdf(400), request -> request.setMeasuredOn("2025-01-03"));
    assertThat(
            Stream.of("2025-01-01", "2025-01-02", "2025-01-03")
                .map(
                    day ->
                        fleet
                            .client
                            .fleet()
                            .getDisplayState(
                                GetDisplayStateRequest.newBuilder()
                                    .setDisplayId(id)
                                    .setOn(day)
                                    .build())
                            .getStatus()))
        .containsExactly(UNKNOWN, FAILED, COMPLIANT);
    assertRefused(
        Status.Code.INVALID_ARGUMENT,
        "no day '2025-02-30'",
        () -> record(id, gamma(), request -> request.setMeasuredOn("2025-02-30")));
    assertRefused(
        Status.Code.INVALID_ARGUMENT,
        "future",
        () -> record(id, gamma(), request -> request.setMeasuredOn("2099-01-01")));
  }

  @Test
  void visualTestsAndRoomLightOfOneDayAreInNoOrder() {
    String looked = passed("looked at");
    look(looked, false, "2025-01-04");
    look(looked, true, "2025-01-04");
    String lit = fleet.display("lit").getId();
    record(lit, gsdf(400), request -> request.setMeasuredOn("2025-01-03"));
    Stream.of(500, 20)
        .forEach(
            lux ->
                fleet
                    .client
                    .history()
                    .recordRoomLight(
                        RecordRoomLightRequest.newBuilder()
                            .setDisplayId(lit)
                            .setIlluminanceLux(lux)
                            .setMeasuredOn("2025-01-04")
                            .build()));

    assertThat(codes(fleet.state(looked))).startsWith(Code.VISUAL_TEST_FAILED);
    assertThat(codes(fleet.state(lit))).startsWith(Code.ROOM_LIGHT_OUT_OF_RANGE);
    look(looked, true, "2025-01-05");
    assertThat(fleet.state(looked).getStatus()).isEqualTo(COMPLIANT);
  }

  @Test
  void aFileWithoutADateClearsNoFailureAndSaysSo() {
    String id = fleet.display("undated file").getId();
    MeasurementSet.Builder sheet = gsdf(400);
    sheet.addCellsBuilder().setCells("A2:B19");
    record(id, gsdf(100), request -> request.setMeasuredOn("2025-01-04"));

    assertThat(record(id, sheet, request -> request).getSummary()).contains("has no date");
    assertThat(codes(fleet.state(id))).startsWith(Code.TEST_FAILED);
    record(id, sheet, request -> request.setMeasuredOn("2025-01-05"));
    assertThat(fleet.state(id).getStatus()).isEqualTo(COMPLIANT);
    sheet.addAllReadings(gsdf(400).getReadingsList());
    assertThat(record(id, sheet, request -> request).hasTimeRange()).isFalse();
  }

  @Test
  void norDoesItClearAFailureThatIsImportedAfterIt() {
    String id = fleet.display("undated file first").getId();
    MeasurementSet.Builder sheet = gsdf(400);
    sheet.addCellsBuilder().setCells("A2:B19");
    assertThat(record(id, sheet, request -> request).getUndated()).isTrue();
    assertThat(fleet.state(id).getStatus()).isEqualTo(COMPLIANT);

    record(id, gsdf(100), request -> request.setMeasuredOn("2024-06-04"));
    assertThat(codes(fleet.state(id))).startsWith(Code.TEST_FAILED);
    record(id, gsdf(400), request -> request.setMeasuredOn("2024-06-05"));
    assertThat(fleet.state(id).getStatus()).isEqualTo(COMPLIANT);
  }

  @Test
  void aSheetInLuxGetsTheReflectionOfItsDisplay() {
    FleetDisplay display =
        fleet
            .client
            .inventory()
            .saveDisplay(
                fleet.display("in lux").toBuilder().setReflectionCoefficient(0.01).build());

    FleetRun run =
        record(display.getId(), gsdf(400).clearAmbient().setStatedLux(5), request -> request);
    assertThat(run.getAmbient().getReflectedLuminance()).isEqualTo(0.05);
  }

  @Test
  void readingsTakeTheirOwnDateUnlessTheyAreGivenOne() {
    String id = fleet.display("old file").getId();
    MeasurementSet.Builder old =
        gsdf(400).setDetails(DisplayDetails.newBuilder().setDate("2019-03-04"));

    assertThat(record(id, old, request -> request).getTimeRange().getDay()).isEqualTo("2019-03-04");
    assertThat(fleet.state(id).getStatus()).isEqualTo(OVERDUE);
    assertRefused(
        Status.Code.INVALID_ARGUMENT,
        "no date",
        () -> record(id, gsdf(400), request -> request.setDateRequired(true)));
    assertRefused(
        Status.Code.INVALID_ARGUMENT,
        "Which month?",
        () ->
            record(
                id,
                gsdf(400).setDetails(DisplayDetails.newBuilder().setDateProblem("Which month?")),
                request -> request));
    old.getDetailsBuilder().setDate("2019-03-05T14:30:00+01:00");
    assertThat(Timestamps.toString(record(id, old, request -> request).getFinishedAt()))
        .isEqualTo("2019-03-05T13:30:00Z");
  }

  @Test
  void aMetersDatesApplyToItsPastRunsAndALaterCalibrationDoesNotMendThem() {
    String id = fleet.display("old meter").getId();
    String failing = passed("failed by an old meter");
    fleet.run(id, 5, gsdf(400).setMeter(METER));
    fleet.run(failing, 0, gamma().setMeter(METER));
    assertThat(fleet.state(id).getNotMeasuredList()).contains(Aspect.METER_CALIBRATION);
    assertThat(alerts(id)).isEmpty();
    FleetMeter.Builder meter = FleetMeter.newBuilder().setModel("LS-100").setSerialNumber("ten");

    fleet.client.inventory().saveMeter(meter.clone().setCalibratedAt(fleet.daysAgo(3650)).build());
    assertThat(alerts(id)).containsExactly(Code.METER_EXPIRED);
    assertThat(fleet.state(failing).getStatus()).isEqualTo(FAILED);
    fleet.client.inventory().saveMeter(meter.build());
    fleet.client.inventory().saveMeter(meter.clone().setCalibratedAt(fleet.daysAgo(2)).build());
    assertThat(fleet.state(id).getStatus()).isEqualTo(UNKNOWN);

    fleet.client.inventory().saveMeter(meter.clone().setCalibratedAt(fleet.daysAgo(500)).build());
    assertThat(fleet.state(id).getStatus()).isEqualTo(MARGINAL);
    use("strict-meters", use -> use.setMeterGraceDays(30));
    String strict =
        fleet.save(FleetDisplay.newBuilder().setName("strict").setUse("strict-meters")).getId();
    fleet.run(strict, 1, gsdf(400).setMeter(METER));
    assertThat(codes(fleet.state(strict))).containsExactly(Code.METER_EXPIRED);
  }

  @Test
  void aVoidRecordStaysInTheChainAndCountsForNoState() {
    String id = passed("mistaken");
    String wrong = fleet.run(id, 0.5, gamma()).getRun().getId();
    VoidRecordRequest.Builder request =
        VoidRecordRequest.newBuilder().setDisplayId(id).setRunId(wrong);
    assertRefused(
        Status.Code.INVALID_ARGUMENT,
        "reason",
        () -> fleet.client.history().voidRecord(request.build()));

    HistoryRecord voiding =
        fleet.client.history().voidRecord(request.setReason("The other display's").build());
    assertThat(List.of(fleet.state(id), fleet.state(id, 0.25))).allMatch(DisplayState::getMayRead);
    assertThat(fleet.run(id, 0.5, gamma()).getRun().getVoidReason())
        .isEqualTo("The other display's");
    assertThat(fleet.verify("").getIntact()).isTrue();

    fleet
        .client
        .history()
        .voidRecord(request.clearRunId().setPosition(voiding.getPosition()).build());
    assertThat(fleet.state(id).getStatus()).isEqualTo(FAILED);
    assertThat(fleet.verify("").getIntact()).isTrue();
    String mark = "update history set voided_by = ? where chain_id = ? and subject = ?";
    fleet.central.database().change(sql -> sql.update(mark, voiding.getPosition(), id, wrong));
    assertThat(fleet.verify("").getProblemsList())
        .singleElement()
        .asString()
        .contains("no record voids it");
    fleet.central.database().change(sql -> sql.update(mark, null, id, wrong));
  }

  @Test
  void aMistakenEditCanBeVoidedOnceItIsPutRight() {
    String id = passed("typo");
    VoidRecordRequest request =
        VoidRecordRequest.newBuilder()
            .setDisplayId(id)
            .setReason("Wrong row")
            .setPosition(edit(id, display -> display.setRetired(true)).getVersion())
            .build();
    assertRefused(
        Status.Code.FAILED_PRECONDITION,
        "Put it right",
        () -> fleet.client.history().voidRecord(request));
    edit(id, display -> display.setRetired(false));
    assertThat(fleet.state(id).getStatus()).isEqualTo(UNKNOWN);

    fleet.client.history().voidRecord(request);
    assertThat(fleet.state(id).getStatus()).isEqualTo(COMPLIANT);
  }

  @Test
  void aChangeFromTheBaselineIsLimitedUntilThePanelIsAnother() {
    use(
        "constant",
        use ->
            use.setChangeLimits(
                ChangeLimits.newBuilder()
                    .addLimits(
                        ChangeLimit.newBuilder()
                            .setMetric(Metric.MAX_LUMINANCE)
                            .setMaxChange(10))));
    String id =
        fleet
            .save(
                FleetDisplay.newBuilder()
                    .setName("constant")
                    .setUse("constant")
                    .setSerialNumber("SN-1"))
            .getId();
    SetBaselineRequest.Builder baseline = SetBaselineRequest.newBuilder().setDisplayId(id);
    fleet.run(id, 9, gamma());
    assertRefused(
        Status.Code.FAILED_PRECONDITION,
        "passed",
        () -> fleet.client.history().setBaseline(baseline.build()));
    String accepted = fleet.run(id, 8, gsdf(400)).getRun().getId();
    assertThat(codes(fleet.state(id))).startsWith(Code.NO_BASELINE);
    fleet.client.history().setBaseline(baseline.build());

    fleet.run(id, 7, gsdf(360));
    assertThat(fleet.state(id).getStatus()).isEqualTo(COMPLIANT);
    assertThat(fleet.state(id).getBaselineChanges(0).getChange()).isCloseTo(-10, within(1e-6));
    fleet.run(id, 6, gsdf(359));
    assertThat(codes(fleet.state(id))).startsWith(Code.BASELINE_EXCEEDED);
    // A client that does not know the limit leaves it in force.
    use("constant", use -> use.setTestIntervalDays(40));
    assertThat(fleet.state(id).getStatus()).isEqualTo(FAILED);

    edit(id, display -> display.setSerialNumber("SN-2"));
    fleet.run(id, 0, gsdf(500));
    assertThat(codes(fleet.state(id))).containsExactly(Code.NO_BASELINE, Code.TEST_PASSED);
    assertRefused(
        Status.Code.FAILED_PRECONDITION,
        "previous panel",
        () -> fleet.client.history().setBaseline(baseline.setRunId(accepted).build()));
  }

  @Test
  void aUseCanRequireEachTestAtItsOwnInterval() {
    use(
        "thorough",
        use ->
            use.setUniformityIntervalDays(30)
                .setRoomLightIntervalDays(2)
                .setVisualIntervalDays(10));
    String id =
        fleet
            .save(
                FleetDisplay.newBuilder()
                    .setName("thorough")
                    .setUse("thorough")
                    .setSerialNumber("SN-1"))
            .getId();
    fleet.run(id, 0, gsdf(400).clearAmbient());
    assertThat(codes(fleet.state(id)))
        .containsExactlyInAnyOrder(
            Code.UNIFORMITY_OVERDUE,
            Code.ROOM_LIGHT_OVERDUE,
            Code.VISUAL_TEST_OVERDUE,
            Code.TEST_PASSED);
    assertThat(fleet.state(id).getNotMeasuredList())
        .contains(Aspect.UNIFORMITY, Aspect.ROOM_LIGHT, Aspect.VISUAL_TEST, Aspect.COLOR);

    MeasurementSet.Builder whole = gsdf(400);
    IntStream.rangeClosed(1, 9)
        .forEach(
            spot ->
                whole
                    .addUniformityBuilder()
                    .setSpotValue(spot)
                    .setDrive(TestFleet.gray(0.8))
                    .setLuminance(150));
    fleet.run(id, 0, whole);
    look(id, true, "");
    assertThat(fleet.state(id).getStatus()).isEqualTo(COMPLIANT);
    assertThat(fleet.state(id).getNotMeasuredList())
        .doesNotContain(Aspect.UNIFORMITY, Aspect.ROOM_LIGHT, Aspect.VISUAL_TEST);
    passMinutes(3 * 24 * 60);
    assertThat(codes(fleet.state(id))).containsExactly(Code.ROOM_LIGHT_OVERDUE, Code.TEST_PASSED);

    edit(id, display -> display.setSerialNumber("SN-2"));
    fleet.run(id, 0, gsdf(400));
    assertThat(codes(fleet.state(id)))
        .containsExactly(Code.UNIFORMITY_OVERDUE, Code.VISUAL_TEST_OVERDUE, Code.TEST_PASSED);
  }

  @Test
  void aRoomLightMeterThatStopsWithoutAWordIsTrustedOnlyAsLongAsSilence() {
    try (TestDaemon daemon = new TestDaemon(fleet, fleet.workstation("unlit"))) {
      String id = daemon.hello().getDisplayId();
      daemon.deliver(
          finished(newId(), gsdf(400)),
          WorkstationEvent.newBuilder()
              .setRoomLight(RoomLightReading.newBuilder().setIlluminanceLux(20)));
      List<DisplayState.Status> states = new ArrayList<>();
      for (int minutes : List.of(0, 1, 71 * 60, 2 * 60)) {
        passMinutes(minutes);
        daemon.beat(Heartbeat.newBuilder(), monitor("left", "S1"));
        states.add(fleet.state(id).getStatus());
      }
      assertThat(states).containsExactly(COMPLIANT, MARGINAL, MARGINAL, UNKNOWN);

      fleet
          .client
          .history()
          .recordRoomLight(
              RecordRoomLightRequest.newBuilder().setDisplayId(id).setIlluminanceLux(20).build());
      passMinutes(1);
      daemon.beat(Heartbeat.newBuilder(), monitor("left", "S1"));
      assertThat(fleet.state(id).getStatus()).isEqualTo(COMPLIANT);
    }
  }

  @Test
  void aChangedSettingNeedsANewTestEvenIfItIsTurnedBack() {
    try (TestDaemon daemon = new TestDaemon(fleet, fleet.workstation("settings"))) {
      String id = daemon.hello().getDisplayId();
      MonitorSettings.Builder settings =
          MonitorSettings.newBuilder().setBrightness(70).setHoursOfUse(10);
      WorkstationEvent.Builder run = finished(newId(), gsdf(400));
      run.getRunFinishedBuilder().setMonitorSettings(settings);
      daemon.deliver(
          run,
          reported(settings.setHoursOfUse(11).setContrast(50)),
          reported(MonitorSettings.newBuilder()));
      assertThat(fleet.state(id).getStatus()).isEqualTo(COMPLIANT);

      daemon.deliver(reported(MonitorSettings.newBuilder().setNotAnswering(true)));
      assertThat(fleet.state(id).getStatus()).isEqualTo(MARGINAL);
      assertThat(codes(fleet.state(id))).startsWith(Code.SETTINGS_UNREADABLE);
      daemon.deliver(reported(settings));
      assertThat(fleet.state(id).getStatus()).isEqualTo(COMPLIANT);

      daemon.deliver(reported(settings.setBrightness(0)), reported(settings.setBrightness(70)));
      assertThat(codes(fleet.state(id))).startsWith(Code.SETTINGS_CHANGED);
      fleet.central.runJobsOnce();
      fleet.central.runJobsOnce();
      assertThat(
              daemon
                  .next(CentralMessage::hasWelcome)
                  .getWelcome()
                  .getDisplays(0)
                  .getFitness()
                  .getLevel())
          .isEqualTo(DisplayFitness.Level.UNFIT);
      run.setRunId(newId()).getRunFinishedBuilder().setMonitorSettings(settings.setBrightness(60));
      daemon.deliver(run.clearTime(), reported(settings));
      assertThat(fleet.state(id).getStatus()).isEqualTo(COMPLIANT);
      assertThat(fleet.state(id).getLastRun().getMonitorSettings().getHoursOfUse()).isEqualTo(11);
    }
  }

  @Test
  void aTableThatFollowsTheRoomKeepsTheDisplayFitIfItIsPredictedToPass() {
    try (TestDaemon daemon = new TestDaemon(fleet, fleet.workstation("following"))) {
      KnownDisplay known = daemon.hello();
      String id = known.getDisplayId();
      String test = newId();
      daemon.deliver(
          lut(VideoLutState.VIDEO_LUT_STATE_LOADED, "base"),
          finished(test, gsdf(400)),
          WorkstationEvent.newBuilder()
              .setRoomLight(RoomLightReading.newBuilder().setIlluminanceLux(180)));
      assertThat(codes(fleet.state(id))).startsWith(Code.ROOM_LIGHT_OUT_OF_RANGE);
      DerivedTable table =
          DerivedTable.newBuilder()
              .setId("for-180")
              .setTestRunId(test)
              .setReadings(
                  TestFleet.grays(level -> GsdfRange.between(2.4, 700).luminanceAt(level) - 0.9)
                      .setAmbient(Ambient.newBuilder().setReflectedLuminance(0.9)))
              .setIlluminanceLux(180)
              .setPredicted(Verdict.PASS)
              .setPolicyId(known.getPolicy().getId())
              .setPolicyVersion(known.getPolicy().getVersion())
              .setRoomLight(
                  LightRange.newBuilder()
                      .setMinReflectedLuminance(0.6)
                      .setMaxReflectedLuminance(1.2))
              .build();
      BiFunction<String, DerivedTable.Builder, Code> loaded =
          (calibration, derived) -> {
            passMinutes(60);
            WorkstationEvent.Builder event = lut(VideoLutState.VIDEO_LUT_STATE_LOADED, calibration);
            event.getLutBuilder().setDerived(derived);
            daemon.deliver(event);
            return codes(fleet.state(id)).get(0);
          };

      assertThat(loaded.apply("base", table.toBuilder())).isEqualTo(Code.TEST_PASSED);
      assertThat(codes(fleet.state(id))).contains(Code.TABLE_PREDICTED);
      // The daemon says PASS of readings that fail.
      assertThat(
              loaded.apply("base", table.toBuilder().setId("bad").setReadings(TestFleet.gamma())))
          .isEqualTo(Code.CALIBRATION_NOT_VERIFIED);
      assertThat(fleet.state(id, 0.02).getLut().getDerived().getId()).isEqualTo("for-180");
      assertThat(loaded.apply("base", table.toBuilder().setTestRunId("an older test")))
          .isEqualTo(Code.CALIBRATION_NOT_VERIFIED);
      assertThat(loaded.apply("base", table.toBuilder().clearReadings().setJudgedCentrally(true)))
          .isEqualTo(Code.TABLE_PREDICTED);
      assertThat(fleet.state(id).getStatus()).isEqualTo(DisplayState.Status.MARGINAL);
      assertThat(loaded.apply("base", table.toBuilder().clearReadings().setPolicyId("lenient")))
          .isEqualTo(Code.CALIBRATION_NOT_VERIFIED);
      assertThat(fleet.state(id).getMayRead()).isFalse();
      assertThat(loaded.apply("another", table.toBuilder())).isEqualTo(Code.LUT_CHANGED);
    }
  }

  private DisplayState.Status afterCancelling(MeasurementSet.Builder readings) {
    try (TestDaemon daemon = new TestDaemon(fleet, fleet.workstation("cancelled"))) {
      String id = daemon.hello().getDisplayId();
      daemon.deliver(finished(newId(), gsdf(400)));
      assertThat(daemon.deliver(cancelled(newId(), readings)).getRefusedList()).isEmpty();
      return fleet.state(id).getStatus();
    }
  }

  private static MeasurementSet.Builder only(MeasurementSet.Builder all, int... grays) {
    return all.clone()
        .clearReadings()
        .addAllReadings(Arrays.stream(grays).mapToObj(all::getReadings).toList());
  }

  private static WorkstationEvent.Builder reported(MonitorSettings.Builder settings) {
    return WorkstationEvent.newBuilder().setMonitorSettings(settings);
  }

  private String passed(String name) {
    String id = fleet.display(name).getId();
    fleet.run(id, 1, gsdf(400));
    return id;
  }

  private FleetDisplay edit(String id, UnaryOperator<FleetDisplay.Builder> change) {
    return fleet.save(change.apply(fleet.state(id).getDisplay().toBuilder()));
  }

  private void use(String name, UnaryOperator<UsePolicy.Builder> rules) {
    fleet
        .client
        .inventory()
        .setUsePolicy(
            rules
                .apply(
                    UsePolicy.newBuilder()
                        .setUse(name)
                        .setPolicy(Policy.newBuilder().setId("tg18-primary")))
                .build());
  }

  private FleetRun record(
      String id, MeasurementSet.Builder readings, UnaryOperator<RecordRunRequest.Builder> time) {
    return fleet
        .client
        .history()
        .recordRun(
            time.apply(
                    RecordRunRequest.newBuilder()
                        .setDisplayId(id)
                        .setInput(ReadingsInput.newBuilder().setMeasurements(readings)))
                .build())
        .getRun();
  }

  private void look(String id, boolean fine, String day) {
    VisualTestGuide guide =
        fleet
            .client
            .history()
            .listVisualTests(ListVisualTestsRequest.getDefaultInstance())
            .getTests(0);
    RecordVisualTestRequest.Builder answers =
        RecordVisualTestRequest.newBuilder()
            .setDisplayId(id)
            .setTest(guide.getId())
            .setPerformedOn(day);
    guide.getQuestionsList().forEach(question -> answers.putAnswers(question.getId(), fine));
    fleet.client.history().recordVisualTest(answers.build());
  }

  private List<Code> alerts(String id) {
    return fleet
        .client
        .alerts()
        .listAlerts(ListAlertsRequest.newBuilder().setDisplayId(id).build())
        .getAlertsList()
        .stream()
        .map(alert -> alert.getReason().getCode())
        .toList();
  }

  private void passMinutes(int minutes) {
    fleet.clock.advance(Duration.ofMinutes(minutes));
  }
}
