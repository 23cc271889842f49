package org.isolume.services.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isolume.services.fleet.TestDaemon.finished;
import static org.isolume.services.fleet.TestDaemon.monitor;
import static org.isolume.services.fleet.TestFleet.codes;
import static org.isolume.services.fleet.TestFleet.gamma;
import static org.isolume.services.fleet.TestFleet.gsdf;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.core.internal.Serials;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.v1.AttachedDisplay;
import org.isolume.v1.CentralMessage;
import org.isolume.v1.DaemonMessage;
import org.isolume.v1.DisplayDetails;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetMeter;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.GetWorkstationStateRequest;
import org.isolume.v1.Heartbeat;
import org.isolume.v1.Hello;
import org.isolume.v1.KnownDisplay;
import org.isolume.v1.LabelledValue;
import org.isolume.v1.ListDisplaysRequest;
import org.isolume.v1.ListDisplaysResponse;
import org.isolume.v1.ListMergesRequest;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.MergeRecordsRequest;
import org.isolume.v1.MeterIdentity;
import org.isolume.v1.Metric;
import org.isolume.v1.PairedDisplay;
import org.isolume.v1.Policy;
import org.isolume.v1.RecordMerge;
import org.isolume.v1.RecordRoomLightRequest;
import org.isolume.v1.StateReason;
import org.isolume.v1.StateReason.Code;
import org.isolume.v1.UndoMergeRequest;
import org.isolume.v1.UsePolicy;
import org.isolume.v1.WorkstationInfo;
import org.isolume.v1.WorkstationState;
import org.junit.jupiter.api.Test;

/** Examples of the five ideas that the world simulation does not reach, and of paging. */
class FleetRuleTest extends OnBothDatabases {
  @Test
  void aFailedWhitePointOutlivesRetestsWithoutColourAndIsNamedAsData() {
    String id =
        fleet.save(FleetDisplay.newBuilder().setName("tinted").setUse("mammography")).getId();
    String failed = fleet.run(id, 9, tinted(0.28)).getRun().getId();
    IntStream.of(8, 6, 4).forEach(days -> fleet.run(id, days, mammography()));

    StateReason reason = fleet.state(id).getReasons(0);
    assertThat(reason.getRunId()).isEqualTo(failed);
    assertThat(reason.getFailedLimitsList())
        .extracting(test -> test.getLimit().getMetric())
        .containsExactly(Metric.WHITE_POINT);

    fleet.run(id, 1, tinted(0.3127));
    assertThat(fleet.state(id).getMayRead()).isTrue();
  }

  @Test
  void aSheetsFailureByEyeStandsUntilThatQuestionIsPassed() {
    String id = fleet.display("streaked").getId();
    fleet.run(id, 9, answered("Visual test TG18-QC", "fail"));
    fleet.run(id, 6, gsdf(400));
    fleet.run(id, 5, answered("Visual test TG18-CT", "pass"));
    assertThat(codes(fleet.state(id))).startsWith(Code.VISUAL_TEST_FAILED);

    fleet.run(id, 4, answered("Visual test TG18-QC", "pass"));
    assertThat(fleet.state(id).getMayRead()).isTrue();
  }

  @Test
  void aMismatchFailsFromASheetAsFromTwoRunsAndEndsWithEither() {
    List<String> pair = displaysOn(fleet.workstation("sheet"), 2);
    fleet.run(
        pair.get(0), 3, gsdf(400).addPartners(PairedDisplay.newBuilder().setMaxLuminance(480)));
    fleet.run(
        pair.get(1), 3, gsdf(480).addPartners(PairedDisplay.newBuilder().setMaxLuminance(400)));
    assertThat(pair)
        .allSatisfy(
            id ->
                assertThat(codes(fleet.state(id)))
                    .containsExactly(Code.MISMATCHED, Code.TEST_PASSED));
    assertThat(fleet.state(pair.get(0)).getStatus()).isEqualTo(DisplayState.Status.FAILED);

    fleet.run(pair.get(1), 1, gsdf(405));
    assertThat(pair).allMatch(id -> fleet.state(id).getMayRead());
  }

  @Test
  void aDisplayWithoutAColourReadingHidesNoMismatchOfTheOthers() {
    List<String> three = displaysOn(fleet.workstation("three"), 3);
    fleet.run(three.get(0), 1, tinted(0.3127));
    fleet.run(three.get(1), 1, tinted(0.28));
    fleet.run(three.get(2), 1, mammography());

    assertThat(three.stream().map(id -> codes(fleet.state(id)).contains(Code.MISMATCHED)))
        .containsExactly(true, true, false);
  }

  @Test
  void aLimitOnIlluminanceHoldsAtTheDeskWithoutAReflectionCoefficient() {
    fleet
        .client
        .inventory()
        .setUsePolicy(
            UsePolicy.newBuilder()
                .setUse("dental")
                .setPolicy(Policy.newBuilder().setId("din6868-157-dental-rk5"))
                .build());
    String desk = fleet.workstation("dental");
    String id =
        fleet
            .save(
                FleetDisplay.newBuilder().setName("chair").setUse("dental").setWorkstationId(desk))
            .getId();
    fleet.run(id, 2, gsdf(400).clearAmbient());
    fleet
        .client
        .history()
        .recordRoomLight(
            RecordRoomLightRequest.newBuilder()
                .setDisplayId(displaysOn(desk, 1).get(0))
                .setIlluminanceLux(120)
                .build());

    assertThat(fleet.state(id).getReasons(0).getFailedLimits(0).getLimit().getMetric())
        .isEqualTo(Metric.ILLUMINANCE);
  }

  @Test
  void aPassByAMeterThatHadBeenRetiredProvesNothing() {
    MeterIdentity meter =
        MeterIdentity.newBuilder().setModel("LS-100").setSerialNumber("dropped").build();
    String before = fleet.display("before the drop").getId();
    String after = fleet.display("after the drop").getId();
    fleet.run(before, 1, gsdf(400).setMeter(meter));
    fleet
        .client
        .inventory()
        .saveMeter(
            FleetMeter.newBuilder()
                .setModel("LS-100")
                .setSerialNumber("dropped")
                .setRetired(true)
                .build());
    later();
    fleet.run(after, 0, gsdf(400).setMeter(meter));

    assertThat(fleet.state(before).getMayRead()).isTrue();
    assertThat(codes(fleet.state(after))).containsExactly(Code.METER_RETIRED);
  }

  @Test
  void aFailureLeavesWithAMonitorThatIsSwappedByHandAndFollowsItToItsNextRecord() {
    FleetDisplay first =
        fleet.save(
            FleetDisplay.newBuilder()
                .setName("slot")
                .setSerialNumber("KX-778812")
                .setUse("mammography"));
    fleet.run(first.getId(), 5, tinted(0.28));
    fleet.save(first.toBuilder().setSerialNumber("PQ-104455"));
    later();
    fleet.run(first.getId(), 0, mammography());
    String next =
        fleet
            .save(
                FleetDisplay.newBuilder()
                    .setName("ward")
                    .setSerialNumber("kx-778812")
                    .setUse("mammography"))
            .getId();
    fleet.run(next, 0, mammography());

    assertThat(fleet.state(first.getId()).getMayRead()).isTrue();
    assertThat(codes(fleet.state(next))).startsWith(Code.TEST_FAILED);
  }

  @Test
  void fillersAreNoSerialNumbers() {
    assertThat(
            List.of(
                "",
                "1",
                "00000000",
                "SerialNumber",
                "n/a",
                "0x01010101",
                "123456789",
                "Default string"))
        .noneMatch(Serials::isReal);
    assertThat(List.of("4711", "SN-1", "21004567", "CN0K2X")).allMatch(Serials::isUnique);
  }

  @Test
  void aMonitorThatLeftWhileItsComputerWasOffIsMergedOnceThatComputerMissesIt() {
    try (TestDaemon old = new TestDaemon(fleet, fleet.workstation("left behind"));
        TestDaemon next = new TestDaemon(fleet, fleet.workstation("new home"))) {
      String id = old.hello(monitor("left", "AB-900100")).getDisplays(0).getDisplayId();
      old.deliver(finished(RequestFields.newId(), gsdf(400)));
      later();
      String second = next.hello(monitor("left", "AB-900100")).getDisplays(0).getDisplayId();
      later();
      next.deliver(finished(RequestFields.newId(), gsdf(400)));
      assertThat(codes(fleet.state(id))).startsWith(Code.SEEN_ELSEWHERE);
      assertThat(merges(second)).containsExactly(RecordMerge.Status.OFFERED);

      old.hello(new AttachedDisplay.Builder[0]);
      later();
      old.beat(Heartbeat.newBuilder());

      assertThat(merges(second)).containsExactly(RecordMerge.Status.MERGED);
      assertThat(next.hello(monitor("left", "AB-900100")).getDisplaysList())
          .extracting(KnownDisplay::getDisplayId)
          .containsExactly(id);
      assertThat(fleet.state(id).getMayRead()).isTrue();
    }
  }

  @Test
  void anUndoneMergeLeavesBothAsTheyWereAndAFailureFromBetweenCountsAgainstBoth() {
    for (boolean failsBetween : List.of(false, true)) {
      String desk = fleet.workstation("doubled");
      String byHand = displaysOn(desk, 1).get(0);
      fleet.run(byHand, 1, gsdf(400));
      later();
      try (TestDaemon daemon = new TestDaemon(fleet, desk)) {
        List<String> ids = List.of(byHand, daemon.hello().getDisplayId());
        daemon.deliver(finished(RequestFields.newId(), gsdf(400)));
        assertThat(merges(byHand)).containsExactly(RecordMerge.Status.OFFERED);
        later();
        fleet
            .client
            .inventory()
            .mergeRecords(MergeRecordsRequest.newBuilder().addAllDisplayIds(ids).build());
        assertThat(state(desk).getFitDisplayIdsList()).containsExactly(byHand);
        later();
        if (failsBetween) {
          daemon.deliver(finished(RequestFields.newId(), gamma()));
        }
        later();
        fleet
            .client
            .inventory()
            .undoMerge(UndoMergeRequest.newBuilder().addAllDisplayIds(ids).build());

        assertThat(ids)
            .allMatch(
                id ->
                    fleet.state(id).getStatus()
                        == (failsBetween
                            ? DisplayState.Status.FAILED
                            : DisplayState.Status.COMPLIANT));
        assertThat(daemon.hello().getDisplayId()).isEqualTo(ids.get(1));
        assertThat(merges(byHand)).isEmpty();
      }
    }
    assertThat(fleet.verify("").getProblemsList()).isEmpty();
  }

  @Test
  void aHostNameAloneMakesTheOlderWorkstationUnknownUntilSomebodyDecides() {
    String old = fleet.workstation("PC-9");
    String fresh = fleet.workstation("pc-9 again");
    List<String> ids = List.of(old, fresh);
    try (TestDaemon daemon = named(old, "pc-9.example.org")) {
      daemon.deliver(finished(RequestFields.newId(), gsdf(400)));
    }
    assertThat(
            fleet
                .client
                .fleet()
                .getWorkstationState(
                    GetWorkstationStateRequest.newBuilder().setHostName("PC-9").build())
                .getMayRead())
        .isTrue();
    later();
    named(fresh, "pc-9").close();
    assertThat(state(old).getMayRead()).isFalse();
    assertThat(
            fleet
                .client
                .inventory()
                .listMerges(ListMergesRequest.getDefaultInstance())
                .getMergesList())
        .anyMatch(
            offer ->
                offer.getWorkstationsList().stream()
                    .map(FleetWorkstation::getId)
                    .toList()
                    .equals(ids));

    later();
    fleet
        .client
        .inventory()
        .mergeRecords(MergeRecordsRequest.newBuilder().addAllWorkstationIds(ids).build());
    assertThat(state(fresh).getWorkstation().getId()).isEqualTo(old);
    assertThat(state(fresh).getMayRead()).isTrue();

    later();
    fleet
        .client
        .inventory()
        .undoMerge(UndoMergeRequest.newBuilder().addAllWorkstationIds(ids).build());
    assertThat(state(old).getMayRead()).isFalse();
    assertThat(state(fresh).getDisplaysList())
        .singleElement()
        .satisfies(display -> assertThat(codes(display)).startsWith(Code.NEVER_TESTED));
  }

  @Test
  void pagingNeitherSkipsNorRepeatsADisplayWhoseStateChanges() {
    List<String> ids =
        IntStream.range(0, 6).mapToObj(i -> fleet.display("paged " + i).getId()).toList();
    ListDisplaysRequest.Builder request =
        ListDisplaysRequest.newBuilder().setQuery("paged").setPageSize(2);
    List<String> seen = new ArrayList<>();
    do {
      ListDisplaysResponse page = fleet.client.fleet().listDisplays(request.build());
      page.getDisplaysList().forEach(row -> seen.add(row.getState().getDisplay().getId()));
      fleet.run(seen.get(seen.size() - 1), 1, gsdf(400));
      fleet.run(ids.get(5), 1, gamma());
      request.setPageToken(page.getNextPageToken());
    } while (!request.getPageToken().isEmpty());

    assertThat(seen).isEqualTo(ids);
  }

  /** A daemon that has said its host name, with a monitor that has no serial number. */
  private TestDaemon named(String workstationId, String host) {
    TestDaemon daemon = new TestDaemon(fleet, workstationId);
    daemon.send(
        DaemonMessage.newBuilder()
            .setHello(
                Hello.newBuilder()
                    .setWorkstation(WorkstationInfo.newBuilder().setHostName(host))
                    .addDisplays(monitor("left", "1"))));
    daemon.next(CentralMessage::hasWelcome);
    return daemon;
  }

  private WorkstationState state(String workstationId) {
    return fleet
        .client
        .fleet()
        .getWorkstationState(
            GetWorkstationStateRequest.newBuilder().setWorkstationId(workstationId).build());
  }

  private List<RecordMerge.Status> merges(String displayId) {
    return fleet
        .client
        .inventory()
        .listMerges(ListMergesRequest.newBuilder().setDisplayId(displayId).build())
        .getMergesList()
        .stream()
        .filter(merge -> merge.getDisplaysCount() > 0)
        .map(RecordMerge::getStatus)
        .toList();
  }

  private List<String> displaysOn(String workstationId, int count) {
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                fleet
                    .save(
                        FleetDisplay.newBuilder()
                            .setName("screen " + i)
                            .setWorkstationId(workstationId))
                    .getId())
        .toList();
  }

  private void later() {
    fleet.clock.advance(Duration.ofMinutes(5));
  }

  private static MeasurementSet.Builder mammography() {
    return TestFleet.grays(level -> GsdfRange.between(1.4, 450).luminanceAt(level) - 0.1);
  }

  private static MeasurementSet.Builder tinted(double x) {
    MeasurementSet.Builder set = mammography();
    set.getReadingsBuilderList()
        .forEach(reading -> reading.getChromaticityBuilder().setX(x).setY(0.329));
    return set;
  }

  private static MeasurementSet.Builder answered(String question, String answer) {
    return gsdf(400)
        .setDetails(
            DisplayDetails.newBuilder()
                .addOthers(LabelledValue.newBuilder().setLabel(question).setValue(answer)));
  }
}
