package org.isolume.services.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.isolume.services.fleet.TestFleet.assertRefused;
import static org.isolume.services.fleet.TestFleet.gamma;
import static org.isolume.services.fleet.TestFleet.gsdf;

import com.google.protobuf.Timestamp;
import io.grpc.Status;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.AuditReportsGrpc;
import org.isolume.v1.AuditSignOff;
import org.isolume.v1.AuditedDisplay;
import org.isolume.v1.AuditedMeter;
import org.isolume.v1.AuditedTests;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetMeter;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.GetAuditReportRequest;
import org.isolume.v1.GetAuditReportResponse;
import org.isolume.v1.GetDisplayStateRequest;
import org.isolume.v1.ListDisplaysRequest;
import org.isolume.v1.ListDisplaysResponse;
import org.isolume.v1.ListVisualTestsRequest;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.MeterIdentity;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.RecordRoomLightRequest;
import org.isolume.v1.RecordRunRequest;
import org.isolume.v1.RecordVisualTestRequest;
import org.isolume.v1.ReportFormat;
import org.isolume.v1.SignAuditReportRequest;
import org.isolume.v1.Site;
import org.isolume.v1.UnfitPeriod;
import org.isolume.v1.VisualTestGuide;
import org.isolume.v1.VoidRecordRequest;
import org.junit.jupiter.api.Test;

/** Audit reports and past overviews. The clock stands at 2025-01-06, 08:00 UTC. */
class AuditReportTest extends OnBothDatabases {
  private static final String FIRST = "2024-07-01";
  private static final String LAST = "2024-12-31";
  private static final ZoneId ZONE = ZoneId.of("America/New_York");

  @Test
  void countsTestsAndDaysAndSaysWhatWasDone() {
    String site = site("Counts");
    String id = display(site, "=Left");
    FleetMeter.Builder meter = FleetMeter.newBuilder().setModel("LS-100").setSerialNumber("7");
    fleet
        .client
        .inventory()
        .saveMeter(meter.setCalibratedAt(at("2023-10-01T12:00")).setCertificate("Lab 23").build());
    fleet
        .client
        .inventory()
        .saveMeter(meter.setCalibratedAt(at("2024-11-01T12:00")).setCertificate("Lab 24").build());
    run(id, "2024-06-21T10:00", gsdf(400));
    run(id, "2024-08-01T10:00", gamma());
    run(id, "2024-08-03T10:00", gsdf(400));
    String mistake = run(id, "2024-09-01T10:00", gamma());
    fleet
        .client
        .history()
        .voidRecord(
            VoidRecordRequest.newBuilder()
                .setDisplayId(id)
                .setRunId(mistake)
                .setReason("Wrong screen")
                .build());
    run(id, "2024-10-02T10:00", gsdf(400));
    run(id, "2024-11-05T10:00", gsdf(400));

    GetAuditReportResponse reply =
        get(asked(site).setCsv(true).addReportFormats(ReportFormat.REPORT_FORMAT_TEXT));
    AuditedDisplay display = reply.getReport().getDisplays(0);
    // Due on 10 August, 29 September and 18 November. Overdue from 22 September to 2 October, and
    // from 25 December.
    assertThat(display.getTests(0))
        .extracting(
            AuditedTests::getDue,
            AuditedTests::getDone,
            AuditedTests::getFailed,
            AuditedTests::getDaysOverdue)
        .containsExactly(3, 4, 1, 11 + 7);
    assertThat(display.getDaysInUse()).isEqualTo(184);
    assertThat(display.getDaysNotFit()).isEqualTo(3 + 11 + 7);
    assertThat(display.getUnfitPeriodsList())
        .extracting(UnfitPeriod::getStatus, UnfitPeriod::getOutcome, UnfitPeriod::getActionsCount)
        .containsExactly(
            tuple(DisplayState.Status.FAILED, UnfitPeriod.Outcome.FIT_AGAIN, 1),
            tuple(DisplayState.Status.OVERDUE, UnfitPeriod.Outcome.FIT_AGAIN, 1),
            tuple(DisplayState.Status.OVERDUE, UnfitPeriod.Outcome.UNRESOLVED, 0));
    assertThat(display.getUnfitPeriods(0).getStartedAt()).isEqualTo(at("2024-08-01T10:00"));
    assertThat(display.getUnfitPeriods(0).getActions(0).getText()).startsWith("Tested: PASS");
    assertThat(display.getVoidedList()).singleElement().asString().contains("FAIL", "Wrong screen");
    assertThat(reply.getReport().getMetersList())
        .extracting(
            used -> used.getCalibration().getCertificate(),
            AuditedMeter::getTests,
            AuditedMeter::getTestsPastDue)
        .containsExactly(tuple("Lab 23", 3, 1), tuple("Lab 24", 1, 0));
    assertThat(fleet.verify(reply.getAnchor()).getIntact()).isTrue();
    assertThat(reply.getFiles(0).getContent().toStringUtf8())
        .contains("0 of 1 displays", "Lab 23", reply.getAnchor());
    assertThat(reply.getFiles(1).getContent().toStringUtf8())
        .contains("\"'=Left\"", ",184,21,0,", reply.getContentHash());
  }

  @Test
  void theTimesNotFitAreThoseThatTheStateGives() {
    String site = site("Random");
    Random random = new Random(20);
    VisualTestGuide guide =
        fleet
            .client
            .history()
            .listVisualTests(ListVisualTestsRequest.getDefaultInstance())
            .getTests(0);
    for (int number = 0; number < 3; number++) {
      String id = display(site, "Random " + number);
      run(id, "2024-06-20T09:00", gsdf(400));
      for (int event = 0; event < 16; event++) {
        String day = LocalDate.parse(FIRST).plusDays(random.nextInt(184)).toString();
        String when = random.nextBoolean() ? day : day + "T" + (10 + random.nextInt(9)) + ":30";
        if (event % 3 == 2) {
          boolean passed = event % 2 == 1;
          RecordVisualTestRequest.Builder visual =
              RecordVisualTestRequest.newBuilder()
                  .setDisplayId(id)
                  .setTest(guide.getId())
                  .setPerformedOn(day);
          guide.getQuestionsList().forEach(question -> visual.putAnswers(question.getId(), passed));
          fleet.client.history().recordVisualTest(visual.build());
        } else if (random.nextInt(4) > 0) {
          run(id, when, random.nextInt(3) == 0 ? gamma() : gsdf(400));
        } else {
          fleet
              .client
              .history()
              .recordRoomLight(
                  RecordRoomLightRequest.newBuilder()
                      .setDisplayId(id)
                      .setMeasuredOn(day)
                      .setIlluminanceLux(random.nextBoolean() ? 20 : 900)
                      .build());
        }
      }
    }
    List<AuditedDisplay> displays = get(asked(site)).getReport().getDisplaysList();
    assertThat(displays).hasSize(3);
    long start = Times.millis(at(FIRST + "T00:00"));
    long last = Times.endOf(LocalDate.parse(LAST), ZONE);
    for (AuditedDisplay display : displays) {
      assertThat(display.getUnfitPeriodsList()).isNotEmpty();
      List<Long> moments = new ArrayList<>(random.longs(60, start, last).boxed().toList());
      for (UnfitPeriod period : display.getUnfitPeriodsList()) {
        Stream.of(period.getStartedAt(), period.getEndedAt())
            .map(Times::millis)
            .forEach(edge -> moments.addAll(List.of(edge - 1, edge)));
      }
      for (long moment : moments.stream().filter(each -> each >= start && each < last).toList()) {
        boolean listed =
            display.getUnfitPeriodsList().stream()
                .anyMatch(
                    period ->
                        Times.millis(period.getStartedAt()) <= moment
                            && moment < Times.millis(period.getEndedAt()));
        DisplayState state =
            fleet
                .client
                .fleet()
                .getDisplayState(
                    GetDisplayStateRequest.newBuilder()
                        .setDisplayId(display.getDisplayId())
                        .setAt(Times.stamp(moment))
                        .build());
        assertThat(listed)
            .as("%s at %s", display.getName(), Instant.ofEpochMilli(moment))
            .isNotEqualTo(state.getMayRead());
      }
    }
  }

  @Test
  void aSignOffIsOfOneContentWhichIsKept() {
    String site = site("Signed");
    String id = display(site, "Signed");
    run(id, "2024-12-01T10:00", gsdf(400));
    GetAuditReportResponse read = get(asked(site));
    SignAuditReportRequest signing =
        SignAuditReportRequest.newBuilder()
            .setSiteId(site)
            .setFirstDay(FIRST)
            .setLastDay(LAST)
            .setContentHash(read.getContentHash())
            .setComment("Seen")
            .build();
    AuditSignOff signOff = reports().signAuditReport(signing);
    assertThat(reports().signAuditReport(signing)).isEqualTo(signOff);
    assertThat(fleet.verify(signOff.getAnchor()).getIntact()).isTrue();

    run(id, "2025-01-03T10:00", gamma());
    assertThat(get(asked(site)).getContentHash())
        .as("after a later test")
        .isEqualTo(signOff.getContentHash());

    run(id, "2024-12-20T10:00", gamma());
    GetAuditReportResponse changed =
        get(asked(site).addReportFormats(ReportFormat.REPORT_FORMAT_TEXT));
    assertThat(get(asked(site).setRecentHash(read.getContentHash())).getReport())
        .isEqualTo(read.getReport());
    assertThat(
            get(asked(site("Empty")).setRecentHash(read.getContentHash()))
                .getReport()
                .getDisplaysList())
        .isEmpty();
    assertThat(changed.getSignOffsList()).containsExactly(signOff);
    assertThat(changed.getFiles(0).getContent().toStringUtf8())
        .contains("Not signed off", "Another version was signed");
    assertRefused(
        Status.Code.FAILED_PRECONDITION,
        "changed since you read",
        () -> reports().signAuditReport(signing));
    GetAuditReportRequest.Builder signed =
        GetAuditReportRequest.newBuilder().setContentHash(signOff.getContentHash());
    assertThat(get(signed.setSiteId(site)).getReport()).isEqualTo(read.getReport());
    assertRefused(
        Status.Code.NOT_FOUND, "signed report", () -> get(signed.setSiteId(site("Other"))));
    assertRefused(
        Status.Code.FAILED_PRECONDITION,
        "is over",
        () -> reports().signAuditReport(signing.toBuilder().setLastDay("2025-01-06").build()));

    String store = "update content set body = ? where hash = ?";
    fleet
        .central
        .database()
        .change(sql -> sql.update(store, changed.getReport(), signOff.getContentHash()));
    assertThat(fleet.verify("").getProblemsList())
        .singleElement()
        .asString()
        .contains("its audit report");
    assertRefused(
        Status.Code.FAILED_PRECONDITION,
        "history has been changed",
        () ->
            reports()
                .signAuditReport(
                    signing.toBuilder().setContentHash(changed.getContentHash()).build()));
    fleet
        .central
        .database()
        .change(sql -> sql.update(store, read.getReport(), signOff.getContentHash()));
  }

  @Test
  void aDisplayThatMovedBelongsToTheSiteThatItWasAt() {
    String north = site("North");
    String south = site("South");
    String id = display(north, "Moved");
    run(id, "2024-12-01T10:00", gsdf(400));
    run(id, "2024-12-10T10:00", gamma());
    String before = get(asked(north)).getContentHash();
    fleet.clock.advance(Duration.ofSeconds(1));
    fleet.save(
        fleet.state(id).getDisplay().toBuilder().setWorkstationId(workstation(south, "New desk")));

    assertThat(get(asked(north)).getContentHash()).isEqualTo(before);
    assertThat(get(asked(south)).getReport().getDisplaysList()).isEmpty();
    assertThat(
            get(asked(north).setLastDay("2025-01-31"))
                .getReport()
                .getDisplays(0)
                .getUnfitPeriods(0)
                .getOutcome())
        .isEqualTo(UnfitPeriod.Outcome.LEFT);
    assertThat(overview(north, "2024-11-30T10:00").getCounts().getTotal()).isZero();
    assertThat(overview(north, "2024-12-05T10:00").getCounts().getCompliant()).isOne();
    assertThat(overview(north, "2024-12-15T10:00").getCounts().getFailed()).isOne();
    assertThat(overview(south, "2024-12-15T10:00").getDisplaysList()).isEmpty();
  }

  @Test
  void aVisitIsNeededByWhatIsNotFitOrSoonDue() {
    String site = site("Visits");
    run(display(site, "Fresh"), "2025-01-02T10:00", gsdf(400));
    run(display(site, "Due"), "2024-11-22T10:00", gsdf(400));
    run(display(site, "Failed"), "2025-01-02T10:00", gamma());
    ListDisplaysRequest.Builder week =
        ListDisplaysRequest.newBuilder().setSiteId(site).setVisitWithinDays(7);

    for (ListDisplaysRequest asked :
        List.of(week.build(), week.setAt(at("2025-01-05T12:00")).build())) {
      assertThat(fleet.client.fleet().listDisplays(asked).getDisplaysList())
          .extracting(row -> row.getState().getDisplay().getName())
          .containsExactly("Failed", "Due");
    }
    assertThat(
            fleet
                .client
                .fleet()
                .listDisplays(week.clearAt().setVisitWithinDays(2).build())
                .getTotalSize())
        .isOne();
  }

  @Test
  void refusesPeriodsThatMakeNoSense() {
    assertRefused(
        Status.Code.INVALID_ARGUMENT, "first and last day", () -> get(asked("").clearLastDay()));
    assertRefused(
        Status.Code.INVALID_ARGUMENT,
        "before it begins",
        () -> get(asked("").setLastDay("2024-06-30")));
    assertRefused(
        Status.Code.INVALID_ARGUMENT, "732", () -> get(asked("").setFirstDay("2020-01-01")));
    assertRefused(
        Status.Code.INVALID_ARGUMENT,
        "future",
        () -> get(asked("").setFirstDay("2025-02-01").setLastDay("2025-03-01")));
    assertRefused(Status.Code.NOT_FOUND, "site", () -> get(asked("nowhere")));
  }

  private ListDisplaysResponse overview(String site, String time) {
    return fleet
        .client
        .fleet()
        .listDisplays(ListDisplaysRequest.newBuilder().setSiteId(site).setAt(at(time)).build());
  }

  private AuditReportsGrpc.AuditReportsBlockingStub reports() {
    return AuditReportsGrpc.newBlockingStub(fleet.client.channel());
  }

  private GetAuditReportResponse get(GetAuditReportRequest.Builder request) {
    return reports().getAuditReport(request.build());
  }

  private static GetAuditReportRequest.Builder asked(String site) {
    return GetAuditReportRequest.newBuilder().setSiteId(site).setFirstDay(FIRST).setLastDay(LAST);
  }

  private String site(String name) {
    return fleet
        .client
        .inventory()
        .saveSite(Site.newBuilder().setName(name).setTimeZone(ZONE.getId()).build())
        .getId();
  }

  private String workstation(String site, String name) {
    return fleet
        .client
        .inventory()
        .saveWorkstation(
            FleetWorkstation.newBuilder()
                .setName(name)
                .setRoomId(fleet.room(site, "Reading"))
                .build())
        .getId();
  }

  private String display(String site, String name) {
    return fleet
        .save(FleetDisplay.newBuilder().setName(name).setWorkstationId(workstation(site, name)))
        .getId();
  }

  /** At a time, or on a day. */
  private String run(String id, String when, MeasurementSet.Builder readings) {
    RecordRunRequest.Builder request =
        RecordRunRequest.newBuilder()
            .setDisplayId(id)
            .setInput(ReadingsInput.newBuilder().setMeasurements(readings))
            .setMeter(MeterIdentity.newBuilder().setModel("LS-100").setSerialNumber("7"));
    return fleet
        .client
        .history()
        .recordRun(
            (when.contains("T") ? request.setMeasuredAt(at(when)) : request.setMeasuredOn(when))
                .build())
        .getRun()
        .getId();
  }

  private static Timestamp at(String time) {
    return Times.stamp(LocalDateTime.parse(time).atZone(ZONE).toInstant().toEpochMilli());
  }
}
