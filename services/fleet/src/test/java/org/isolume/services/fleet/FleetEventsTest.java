package org.isolume.services.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isolume.services.fleet.TestDaemon.finished;
import static org.isolume.services.fleet.TestDaemon.monitor;
import static org.isolume.services.fleet.TestFleet.codes;
import static org.isolume.services.fleet.TestFleet.gamma;
import static org.isolume.services.fleet.TestFleet.gsdf;

import com.google.protobuf.ByteString;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.inventory.Displays;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.Ambient;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetRun;
import org.isolume.v1.GetWorkstationStateRequest;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.KnownDisplay;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.MergeRecordsRequest;
import org.isolume.v1.Policy;
import org.isolume.v1.ReadingsFile;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.RecordRoomLightRequest;
import org.isolume.v1.RecordRunRequest;
import org.isolume.v1.StateReason.Code;
import org.isolume.v1.UsePolicy;
import org.isolume.v1.WorkstationState;
import org.junit.jupiter.api.Test;

/** Ordinary events of a QA lead's year, each from its first step to the state that it ends in. */
class FleetEventsTest extends OnBothDatabases {
  @Test
  void aFailureUnderASerialNumberThatIsPutBackStandsUntilARetest() {
    String id = numbered("KA-550011");
    test(id, gsdf(400));
    renumber(id, "INV 73920");
    test(id, gamma());
    renumber(id, "KA-550011");
    assertThat(codes(fleet.state(id))).startsWith(Code.TEST_FAILED);
    test(id, gsdf(401));
    assertThat(mayRead(id)).isTrue();
  }

  @Test
  void aLoanMonitorsPassClearsNothingOfTheMonitorThatComesBack() {
    String id = numbered("KB-660022");
    test(id, gamma());
    renumber(id, "ZX-918273");
    test(id, gsdf(400));
    assertThat(mayRead(id)).isTrue();
    renumber(id, "KB-660022");
    assertThat(codes(fleet.state(id))).startsWith(Code.TEST_FAILED);
    assertThat(codes(fleet.state(numbered("KB-660022")))).startsWith(Code.TEST_FAILED);
  }

  @Test
  void aFailureFollowsItsMonitorThoughTheNextOfTheBatchPassesAndTheNumberIsSpacedOtherwise() {
    String slot = numbered("KC-770033");
    test(slot, gamma());
    renumber(slot, "KC-770034");
    test(slot, gsdf(400));
    assertThat(mayRead(slot)).isTrue();
    assertThat(codes(fleet.state(numbered("kc 770033")))).startsWith(Code.TEST_FAILED);
  }

  @Test
  void aMergeBringsNoPassOfTheMonitorThatTheOtherRecordHadBefore() {
    String failed = numbered("KD-880044");
    test(failed, gamma());
    String slot = numbered("WW-135791");
    test(slot, gsdf(400));
    renumber(slot, "KD-880044");
    merge(failed, slot);
    assertThat(codes(fleet.state(failed))).startsWith(Code.TEST_FAILED);
  }

  @Test
  void aFailureFollowsItsMonitorFromAMergedRecordThatHadNoSerialNumber() {
    String kept = numbered("KM-151617");
    String unnumbered = numbered("");
    test(unnumbered, gamma());
    merge(kept, unnumbered);
    assertThat(codes(fleet.state(numbered("KM-151617")))).startsWith(Code.TEST_FAILED);
  }

  @Test
  void aFailureFollowsASerialNumberThatWasReplacedBeforeTheUpgrade() {
    String slot = numbered("KE-990055");
    test(slot, gamma());
    renumber(slot, "VV-246802");
    inDatabase(
        database -> {
          database.change(
              sql -> {
                sql.update("delete from former_serial where display_id = ?", slot);
                sql.update("update display set name_key = null where id = ?", slot);
              });
          Displays.addMissingKeys(database);
        });
    assertThat(codes(fleet.state(numbered("KE-990055")))).startsWith(Code.TEST_FAILED);
  }

  @Test
  void aFileUnderANewDateClearsNothingWhicheverReleaseStoredIt() {
    String id = numbered("KF-110066");
    FleetRun first = importFile(id, 9, 400);
    fleet.run(id, 6, gamma());
    assertThat(importFile(id, 4, 400).getId()).isEqualTo(first.getId());
    FleetRun copy =
        first.toBuilder()
            .setId(RequestFields.newId())
            .setFinishedAt(fleet.daysAgo(3))
            .clearReadingsHash()
            .build();
    inDatabase(
        database ->
            database.change(
                sql ->
                    HistoryChain.append(
                        sql,
                        HistoryChain.about(
                                id, HistoryRecord.Kind.RUN, Times.millis(copy.getFinishedAt()))
                            .setRun(copy))));
    assertThat(codes(fleet.state(id))).startsWith(Code.TEST_FAILED);
    String twin = numbered("KF-110066");
    importFile(twin, 2, 400);
    assertThat(codes(fleet.state(twin))).startsWith(Code.TEST_FAILED);
    importFile(twin, 1, 402);
    assertThat(codes(fleet.state(twin))).doesNotContain(Code.TEST_FAILED);
  }

  @Test
  void aFailureOnRoomLightOutlivesARetestWithTheLightBlank() {
    String id = numbered("KG-220077");
    test(
        id,
        gsdf(400)
            .setAmbient(
                Ambient.newBuilder().setIlluminanceLux(300).setReflectionCoefficient(0.005)));
    test(id, gsdf(400).clearAmbient());
    assertThat(fleet.state(id).getStatus()).isEqualTo(DisplayState.Status.FAILED);
    test(id, gsdf(400));
    assertThat(mayRead(id)).isTrue();
  }

  @Test
  void aSpotCheckAndATidiedNameChangeNothingAndAReflectionCoefficientDoes() {
    String id = numbered("KH-330088");
    test(id, gsdf(400));
    MeasurementSet.Builder six = gsdf(400).clearReadings();
    IntStream.of(0, 3, 7, 10, 14, 17).forEach(i -> six.addReadings(gsdf(400).getReadings(i)));
    test(id, six);
    edit(id, display -> display.setManufacturer("EIZO Corporation").setModel("RadiForce M1"));
    assertThat(mayRead(id)).isTrue();
    edit(id, display -> display.setReflectionCoefficient(0.08));
    assertThat(fleet.state(id).getStatus()).isEqualTo(DisplayState.Status.FAILED);
    edit(id, display -> display.setReflectionCoefficient(0.005));
    assertThat(mayRead(id)).isTrue();
  }

  @Test
  void reflectedLuminanceIsHeldToALimitOnLuxByTheCoefficientOfAnEarlierTest() {
    fleet
        .client
        .inventory()
        .setUsePolicy(
            UsePolicy.newBuilder()
                .setUse("chairside")
                .setPolicy(Policy.newBuilder().setId("din6868-157-dental-rk5"))
                .build());
    String id = fleet.save(FleetDisplay.newBuilder().setName("chair").setUse("chairside")).getId();
    test(
        id,
        gsdf(400)
            .setAmbient(
                Ambient.newBuilder().setIlluminanceLux(50).setReflectionCoefficient(0.001)));
    assertThat(mayRead(id)).isTrue();
    test(id, gsdf(400).setAmbient(Ambient.newBuilder().setReflectedLuminance(0.15)));
    assertThat(codes(fleet.state(id))).startsWith(Code.ROOM_LIGHT_OUT_OF_RANGE);
  }

  @Test
  void aFailedMonitorThatWasEnteredByHandBlocksEachDeskThatItIsPluggedInto() {
    String id = numbered("KJ-440099");
    test(id, gamma());
    String desk = fleet.workstation("first desk");
    try (TestDaemon first = new TestDaemon(fleet, desk);
        TestDaemon second = new TestDaemon(fleet, fleet.workstation("second desk"))) {
      assertThat(
              first
                  .hello(monitor("left", "GOOD-5150"), monitor("right", "KJ440099"))
                  .getDisplaysList())
          .extracting(KnownDisplay::getDisplayId)
          .contains(id);
      later();
      first.deliver(finished(RequestFields.newId(), gsdf(400)));
      edit(id, display -> display.setRetired(true));
      assertThat(forDiagnosis(desk).getBlockingDisplayIdsList()).containsExactly(id);
      first.hello(monitor("left", "GOOD-5150"));
      assertThat(forDiagnosis(desk).getMayRead()).isTrue();
      later();
      assertThat(second.hello(monitor("left", "KJ440099")).getDisplays(0).getDisplayId())
          .isEqualTo(id);
      edit(id, display -> display.setRetired(false));
      assertThat(codes(fleet.state(id))).startsWith(Code.TEST_FAILED);
    }
  }

  @Test
  void aLaptopsUntestedPanelBlocksOnlyWhileItIsOpen() {
    String laptop = fleet.workstation("laptop");
    try (TestDaemon daemon = new TestDaemon(fleet, laptop)) {
      daemon.hello(monitor("left", "KL-121314"), monitor("lid", "1"));
      later();
      daemon.deliver(finished(RequestFields.newId(), gsdf(400)));
      assertThat(forDiagnosis(laptop).getMayRead()).isFalse();
      daemon.hello(monitor("left", "KL-121314"));
      assertThat(forDiagnosis(laptop).getMayRead()).isTrue();
    }
  }

  @Test
  void aDisplayThatIsTooDimForMammographyIsSaidToServeDiagnosisAlone() {
    String desk = fleet.workstation("dim");
    String id =
        fleet
            .save(
                FleetDisplay.newBuilder()
                    .setName("Left")
                    .setUse("mammography")
                    .setWorkstationId(desk))
            .getId();
    later();
    fleet.run(id, 0, gsdf(300));
    assertThat(forDiagnosis(desk).getReason())
        .isEqualTo("Left is fit for diagnostic use, but not for mammography.");
  }

  @Test
  void theLightAtADeskStandsWhenTheMonitorThatRecordedItLeavesAndReturns() {
    String desk = fleet.workstation("bright");
    String other = fleet.workstation("other");
    FleetDisplay.Builder onDesk =
        FleetDisplay.newBuilder().setWorkstationId(desk).setReflectionCoefficient(0.01);
    String staying = fleet.save(onDesk.setName("Left")).getId();
    String moving = fleet.save(onDesk.setName("Right")).getId();
    later();
    fleet.run(staying, 0, gsdf(400));
    later();
    fleet
        .client
        .history()
        .recordRoomLight(
            RecordRoomLightRequest.newBuilder()
                .setDisplayId(moving)
                .setIlluminanceLux(300)
                .build());
    for (String place : List.of(other, desk)) {
      later();
      edit(moving, display -> display.setWorkstationId(place));
      later();
      assertThat(codes(fleet.state(staying))).contains(Code.ROOM_LIGHT_OUT_OF_RANGE);
    }
  }

  private WorkstationState forDiagnosis(String workstationId) {
    return fleet
        .client
        .fleet()
        .getWorkstationState(
            GetWorkstationStateRequest.newBuilder()
                .setWorkstationId(workstationId)
                .setUse("diagnostic")
                .build());
  }

  private FleetRun importFile(String id, int daysAgo, double white) {
    String rows =
        IntStream.range(0, 18)
            .mapToObj(i -> 15 * i + "," + GsdfRange.between(1, white).luminanceAt(i / 17.0))
            .collect(Collectors.joining("\n", "ddl,luminance\n", "\n"));
    ReadingsFile.Builder file =
        ReadingsFile.newBuilder().setName("round.csv").setContent(ByteString.copyFrom(rows, UTF_8));
    return fleet
        .client
        .history()
        .recordRun(
            RecordRunRequest.newBuilder()
                .setDisplayId(id)
                .setInput(ReadingsInput.newBuilder().setFile(file))
                .setMeasuredAt(fleet.daysAgo(daysAgo))
                .build())
        .getRun();
  }

  /** For what only an earlier release would store. */
  private void inDatabase(Consumer<Database> steps) {
    try (Database database = Database.open(fleet.settings, fleet.clock)) {
      steps.accept(database);
    }
  }

  private String numbered(String serial) {
    later();
    return fleet
        .save(FleetDisplay.newBuilder().setName("screen").setModel("M1").setSerialNumber(serial))
        .getId();
  }

  private void merge(String... ids) {
    fleet
        .client
        .inventory()
        .mergeRecords(MergeRecordsRequest.newBuilder().addAllDisplayIds(List.of(ids)).build());
  }

  private void renumber(String id, String serial) {
    edit(id, display -> display.setSerialNumber(serial));
  }

  private void edit(String id, UnaryOperator<FleetDisplay.Builder> change) {
    later();
    fleet.save(change.apply(fleet.state(id).getDisplay().toBuilder()));
  }

  private void test(String id, MeasurementSet.Builder readings) {
    later();
    fleet.run(id, 0, readings);
  }

  private boolean mayRead(String id) {
    return fleet.state(id).getMayRead();
  }

  private void later() {
    fleet.clock.advance(Duration.ofMinutes(5));
  }
}
