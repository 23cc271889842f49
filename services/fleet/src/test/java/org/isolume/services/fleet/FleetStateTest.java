package org.isolume.services.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.isolume.services.fleet.TestFleet.assertRefused;
import static org.isolume.services.fleet.TestFleet.codes;
import static org.isolume.services.fleet.TestFleet.gamma;
import static org.isolume.services.fleet.TestFleet.gsdf;
import static org.isolume.v1.DisplayState.Status.COMPLIANT;
import static org.isolume.v1.DisplayState.Status.FAILED;
import static org.isolume.v1.DisplayState.Status.MARGINAL;
import static org.isolume.v1.DisplayState.Status.OVERDUE;
import static org.isolume.v1.DisplayState.Status.UNKNOWN;

import io.grpc.Status;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.isolume.core.pattern.DigitPattern;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.CalibrationFile;
import org.isolume.v1.DisplayState;
import org.isolume.v1.DriftForecast;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetMeter;
import org.isolume.v1.FleetRun;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.GetCalibrationFileRequest;
import org.isolume.v1.GetRunRequest;
import org.isolume.v1.GetTrendRequest;
import org.isolume.v1.GetWorkstationStateRequest;
import org.isolume.v1.Limit;
import org.isolume.v1.ListDisplaysRequest;
import org.isolume.v1.ListDisplaysResponse;
import org.isolume.v1.ListRunsRequest;
import org.isolume.v1.ListVisualTestsRequest;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.MeterIdentity;
import org.isolume.v1.MeterUncertainty;
import org.isolume.v1.Metric;
import org.isolume.v1.Policy;
import org.isolume.v1.RecordCalibrationRequest;
import org.isolume.v1.RecordRoomLightRequest;
import org.isolume.v1.RecordVisualTestRequest;
import org.isolume.v1.RunDetail;
import org.isolume.v1.ScreenSpot;
import org.isolume.v1.StateCounts;
import org.isolume.v1.StateReason.Code;
import org.isolume.v1.UsePolicy;
import org.isolume.v1.Verdict;
import org.isolume.v1.VisualTestGuide;
import org.isolume.v1.WorkstationState;
import org.junit.jupiter.api.Test;

class FleetStateTest extends OnBothDatabases {
  @Test
  void aDisplayHadAStateOnEveryPastDay() {
    String id = fleet.display("history").getId();
    fleet.run(id, 10, gsdf(400));
    fleet.run(id, 100, gsdf(400));
    fleet.run(id, 30, gamma());

    assertThat(codes(fleet.state(id, 101))).containsExactly(Code.NEVER_TESTED);
    assertThat(
            Stream.of(101.0, 100.0, 50.0, 49.99, 30.0, 10.01, 10.0)
                .map(days -> fleet.state(id, days).getStatus()))
        .containsExactly(UNKNOWN, COMPLIANT, COMPLIANT, OVERDUE, FAILED, FAILED, COMPLIANT);
    assertThat(fleet.state(id).getMayRead()).isTrue();
    assertThat(fleet.state(id, 40).getMayRead()).isFalse();
    assertThat(codes(fleet.state(id, 52))).containsExactly(Code.TEST_PASSED, Code.TEST_DUE_SOON);
    assertRefused(Status.Code.INVALID_ARGUMENT, "future", () -> fleet.state(id, -1));
    assertRefused(Status.Code.NOT_FOUND, "no display", () -> fleet.state("nothing"));
  }

  @Test
  void importingTheSameReadingsTwiceStoresThemOnce() {
    String id = fleet.display("twice").getId();
    assertThat(fleet.run(id, 3, gsdf(400))).isEqualTo(fleet.run(id, 3, gsdf(400)));
    assertThat(
            fleet
                .client
                .history()
                .listRuns(ListRunsRequest.newBuilder().setDisplayId(id).build())
                .getRunsList())
        .hasSize(1);
  }

  @Test
  void roomLightCountsOnlyOutsideTheRangeThatTheReadingsTolerate() {
    String id = fleet.display("light").getId();
    double most = fleet.run(id, 5, gsdf(400)).getResult().getRoomLight().getMaxLux();
    light(id, 4, most * 0.99);
    light(id, 3, most * 1.01);
    light(id, 2, 20);

    assertThat(fleet.state(id, 4).getStatus()).isEqualTo(COMPLIANT);
    assertThat(fleet.state(id, 3).getStatus()).isEqualTo(FAILED);
    assertThat(codes(fleet.state(id, 3))).startsWith(Code.ROOM_LIGHT_OUT_OF_RANGE);
    assertThat(fleet.state(id).getStatus()).isEqualTo(COMPLIANT);
  }

  @Test
  void roomLightIsNotJudgedInSilenceWithoutAReflectionCoefficient() {
    FleetDisplay display = fleet.display("no coefficient");
    fleet.run(display.getId(), 5, gsdf(400).clearAmbient());
    light(display.getId(), 4, 20);
    assertThat(codes(fleet.state(display.getId()))).startsWith(Code.ROOM_LIGHT_NOT_JUDGED);
    assertThat(fleet.state(display.getId()).getMayRead()).isTrue();
    light(display.getId(), 3, 900);
    assertThat(codes(fleet.state(display.getId()))).startsWith(Code.ROOM_LIGHT_NOT_JUDGED);
    assertThat(fleet.state(display.getId()).getMayRead()).isFalse();

    fleet.save(display.toBuilder().setReflectionCoefficient(0.005));
    assertThat(codes(fleet.state(display.getId()))).startsWith(Code.ROOM_LIGHT_OUT_OF_RANGE);
  }

  @Test
  void aNarrowPassAnUncertainMeterAndAMeterPastItsDateAreMarginal() {
    fleet
        .client
        .inventory()
        .saveMeter(
            FleetMeter.newBuilder()
                .setModel("LS-100")
                .setSerialNumber("7")
                .setCalibratedAt(fleet.daysAgo(370))
                .build());
    MeterIdentity old = MeterIdentity.newBuilder().setModel("LS-100").setSerialNumber("7").build();

    String id = fleet.display("marginal").getId();
    fleet.run(id, 20, gsdf(400).setMeter(old));
    fleet.run(id, 3, gsdf(400).setMeter(old));
    fleet.run(id, 2, gsdf(255));
    fleet.run(
        id,
        1,
        gsdf(400)
            .setMeter(
                MeterIdentity.newBuilder()
                    .setUncertainty(MeterUncertainty.newBuilder().setRepeatabilityPercent(2))));

    assertThat(fleet.state(id, 20).getStatus()).isEqualTo(COMPLIANT);
    assertThat(Stream.of(3, 2, 1).map(days -> fleet.state(id, days)))
        .allMatch(state -> state.getStatus() == MARGINAL && state.getMayRead());
    assertThat(fleet.state(id, 3).getReasons(0).getText()).contains("ran out");
    assertThat(fleet.state(id, 2).getReasons(0).getText()).contains("255 against a limit of 250");
    assertThat(fleet.state(id, 1).getReasons(0).getText()).contains("uncertainty");
  }

  @Test
  void anEmulatorAndTooFewReadingsProveNothing() {
    String id = fleet.display("real").getId();
    fleet.run(id, 2, gsdf(400).setMeter(MeterIdentity.newBuilder().setEmulated(true)));
    fleet.run(
        id,
        1,
        gsdf(400)
            .clearReadings()
            .addAllReadings(
                Stream.of(0, 3, 6, 9, 12, 15, 17).map(gsdf(400)::getReadings).toList()));
    assertThat(fleet.state(id, 2).getStatus()).isEqualTo(UNKNOWN);
    assertThat(fleet.state(id, 1).getStatus()).isEqualTo(UNKNOWN);
  }

  @Test
  void aNewPolicyJudgesTheLastRunAgainAndLeavesThePastAlone() {
    UsePolicy.Builder use =
        UsePolicy.newBuilder()
            .setUse("breast")
            .setPolicy(Policy.newBuilder().setId("tg18-primary"))
            .setEffectiveAt(fleet.daysAgo(9));
    fleet.client.inventory().setUsePolicy(use.build());
    String id = fleet.save(FleetDisplay.newBuilder().setName("policy").setUse("breast")).getId();
    String run = fleet.run(id, 5, gsdf(300)).getRun().getId();
    UsePolicy second =
        fleet
            .client
            .inventory()
            .setUsePolicy(
                use.setEffectiveAt(fleet.daysAgo(0.5))
                    .setPolicy(Policy.newBuilder().setId("tg270-mammography"))
                    .build());

    assertThat(second.getVersion()).isEqualTo(2);
    assertThat(codes(fleet.state(id, 0.25))).startsWith(Code.TEST_FAILED);
    assertThat(fleet.state(id).getStatus()).isEqualTo(FAILED);
    assertThat(fleet.state(id, 1).getStatus()).isEqualTo(COMPLIANT);
    RunDetail detail =
        fleet.client.history().getRun(GetRunRequest.newBuilder().setRunId(run).build());
    assertThat(detail.getRun().getVerdict()).isEqualTo(Verdict.PASS);
    assertThat(detail.getJudgementsList())
        .extracting(FleetRun::getPolicyId)
        .containsExactly("tg270-mammography");
    assertRefused(
        Status.Code.INVALID_ARGUMENT,
        "limit 1",
        () ->
            fleet
                .client
                .inventory()
                .setUsePolicy(
                    use.setPolicy(
                            Policy.newBuilder()
                                .setId("own")
                                .setVersion(1)
                                .addLimits(Limit.getDefaultInstance()))
                        .build()));
  }

  @Test
  void oldReadingsThatAreImportedAfterAChangeOfUseAreHeldToTodaysUse() {
    FleetDisplay display = fleet.display("began as diagnostic");
    fleet.clock.advance(Duration.ofHours(1));
    fleet.save(display.toBuilder().setUse("mammography"));
    fleet.run(display.getId(), 3, gsdf(300));

    assertThat(fleet.state(display.getId()).getStatus()).isEqualTo(FAILED);
    assertThat(fleet.state(display.getId()).getLastRun().getPolicyId())
        .isEqualTo("tg270-mammography");
    assertThat(fleet.state(display.getId(), 2).getPolicyId()).isEqualTo("tg18-primary");
  }

  @Test
  void aFailedUniformityTestOutlivesALaterRamp() {
    String id = fleet.display("uneven").getId();
    fleet.run(id, 5, withCenter(180));
    fleet.run(id, 4, gsdf(400));
    assertThat(codes(fleet.state(id))).containsExactly(Code.UNIFORMITY_FAILED, Code.TEST_PASSED);
  }

  @Test
  void aSheetThatIsNotSettledClearsNoFailureOfUniformity() {
    String id = fleet.display("perhaps uneven").getId();
    fleet.run(id, 5, withCenter(180));
    fleet.run(id, 4, withCenter(100).clearReadings().addUnsettled("Column C is not read."));
    assertThat(codes(fleet.state(id))).contains(Code.UNIFORMITY_FAILED);
    fleet.run(id, 3, withCenter(100).clearReadings());
    assertThat(codes(fleet.state(id))).doesNotContain(Code.UNIFORMITY_FAILED);
  }

  @Test
  void anEmulatedMeterClearsNoFailureOfUniformity() {
    String id = fleet.display("still uneven").getId();
    fleet.run(id, 5, withCenter(180));
    MeasurementSet.Builder emulated = withCenter(100).clearReadings();
    emulated.getMeterBuilder().setEmulated(true);
    fleet.run(id, 4, emulated);
    fleet.run(id, 3, gsdf(400));
    assertThat(codes(fleet.state(id))).contains(Code.UNIFORMITY_FAILED);
  }

  @Test
  void anOldUniformityTestThatWasJudgedAgainHidesNoLaterOne() {
    FleetDisplay display = fleet.display("late uniformity");
    fleet.run(display.getId(), 9, withCenter(100));
    fleet.save(display.toBuilder().setUse("review"));
    fleet.central.runJobsOnce();
    fleet.run(display.getId(), 2, withCenter(180).clearReadings());
    fleet.central.runJobsOnce();
    assertThat(codes(fleet.state(display.getId()))).contains(Code.UNIFORMITY_FAILED);
  }

  private static MeasurementSet.Builder withCenter(double luminance) {
    MeasurementSet.Builder uneven = gsdf(400);
    for (ScreenSpot spot :
        List.of(
            ScreenSpot.SCREEN_SPOT_TOP_LEFT,
            ScreenSpot.SCREEN_SPOT_TOP_RIGHT,
            ScreenSpot.SCREEN_SPOT_CENTER,
            ScreenSpot.SCREEN_SPOT_BOTTOM_LEFT,
            ScreenSpot.SCREEN_SPOT_BOTTOM_RIGHT)) {
      uneven
          .addUniformityBuilder()
          .setSpot(spot)
          .setDrive(TestFleet.gray(0.8))
          .setLuminance(spot == ScreenSpot.SCREEN_SPOT_CENTER ? luminance : 100);
    }
    return uneven;
  }

  @Test
  void aFailedVisualTestStandsUntilOneIsPassed() {
    String id = fleet.display("visual").getId();
    fleet.run(id, 5, gsdf(400));
    VisualTestGuide guide =
        fleet
            .client
            .history()
            .listVisualTests(ListVisualTestsRequest.getDefaultInstance())
            .getTests(0);
    RecordVisualTestRequest.Builder answers =
        RecordVisualTestRequest.newBuilder().setDisplayId(id).setTest(guide.getId());
    assertRefused(
        Status.Code.INVALID_ARGUMENT,
        "no answer",
        () -> fleet.client.history().recordVisualTest(answers.build()));
    guide.getQuestionsList().forEach(question -> answers.putAnswers(question.getId(), true));
    fleet
        .client
        .history()
        .recordVisualTest(
            answers
                .clone()
                .putAnswers(guide.getQuestions(1).getId(), false)
                .setPerformedAt(fleet.daysAgo(2))
                .build());
    fleet.client.history().recordVisualTest(answers.build());

    assertThat(codes(fleet.state(id, 1))).startsWith(Code.VISUAL_TEST_FAILED);
    assertThat(fleet.state(id, 1).getLastVisualTest().getAnswers(1).getAnswer()).isEqualTo("no");
    assertThat(fleet.state(id).getStatus()).isEqualTo(COMPLIANT);
  }

  @Test
  void digitsAreScoredAndAFailedQuestionCannotBeLeftOut() {
    String id = fleet.display("digits").getId();
    var history = fleet.client.history();
    RecordVisualTestRequest.Builder required =
        RecordVisualTestRequest.newBuilder().setDisplayId(id).setTest("guided");
    List.of("patches", "ramps", "low-contrast", "gray-steps", "dark-field", "bright-field")
        .forEach(question -> required.putAnswers(question, true));
    String pattern =
        history
            .listVisualTests(ListVisualTestsRequest.getDefaultInstance())
            .getTests(0)
            .getQuestions(9)
            .getPattern();

    assertThat(
            history
                .recordVisualTest(required.clone().setPerformedAt(fleet.daysAgo(3)).build())
                .getPassed())
        .isTrue();
    assertThat(
            history
                .recordVisualTest(
                    required
                        .clone()
                        .setPerformedAt(fleet.daysAgo(2))
                        .putDigits(pattern, "12?")
                        .build())
                .getPassed())
        .isFalse();
    assertThat(
            history
                .recordVisualTest(required.clone().setPerformedAt(fleet.daysAgo(1)).build())
                .getPassed())
        .isFalse();
    assertThat(
            history
                .recordVisualTest(
                    required.putDigits(pattern, DigitPattern.NOISE.digitsIn(pattern)).build())
                .getPassed())
        .isTrue();
  }

  @Test
  void aWorkstationsDisplaysAreMatchedAsTheyStoodThen() {
    FleetWorkstation.Builder pair =
        FleetWorkstation.newBuilder()
            .setName("pair")
            .addAeTitles("RAD_07")
            .setStationName("Rad Seven");
    String workstation = fleet.client.inventory().saveWorkstation(pair.build()).getId();
    FleetDisplay left =
        fleet.save(FleetDisplay.newBuilder().setName("left").setWorkstationId(workstation));
    FleetDisplay right =
        fleet.save(FleetDisplay.newBuilder().setName("right").setWorkstationId(workstation));
    fleet.run(left.getId(), 5, gsdf(400));
    fleet.run(right.getId(), 5, gsdf(460));
    fleet.clock.advance(Duration.ofDays(1));
    fleet.save(right.toBuilder().clearWorkstationId());

    WorkstationState then =
        fleet
            .client
            .fleet()
            .getWorkstationState(
                GetWorkstationStateRequest.newBuilder()
                    .setAeTitle("rad_07")
                    .setAt(fleet.daysAgo(2))
                    .build());
    assertThat(then.getMatching(0).getLuminanceDifferencePercent()).isCloseTo(15, within(1e-6));
    assertThat(then.getDisplaysList())
        .extracting(DisplayState::getStatus)
        .containsExactly(FAILED, FAILED);
    WorkstationState now =
        fleet
            .client
            .fleet()
            .getWorkstationState(
                GetWorkstationStateRequest.newBuilder().setStationName("RAD SEVEN").build());
    assertThat(now.getDisplaysList())
        .extracting(DisplayState::getStatus)
        .containsExactly(COMPLIANT);
    assertRefused(
        Status.Code.ALREADY_EXISTS,
        "'pair'",
        () -> fleet.client.inventory().saveWorkstation(pair.setName("other").build()));
  }

  @Test
  void aDimmingDisplayGetsTheDayOnWhichItWillFailAndASteadyOneNone() {
    String dimming = fleet.display("dimming").getId();
    String steady = fleet.display("steady").getId();
    for (int run = 0; run < 8; run++) {
      double noise = run % 2 == 0 ? 1 : -1;
      fleet.run(dimming, 10 * run, gsdf(270 + 10 * run + noise));
      fleet.run(steady, 10 * run, gsdf(270 + 3 * noise));
    }

    DriftForecast forecast =
        fleet
            .client
            .fleet()
            .getTrend(GetTrendRequest.newBuilder().setDisplayId(dimming).build())
            .getForecast();
    assertThat(forecast.getLimit().getMetric()).isEqualTo(Metric.LUMINANCE_RATIO);
    assertThat(Times.millis(forecast.getCrossingAt()))
        .isCloseTo(Times.millis(fleet.daysAgo(-20)), within(Times.DAY));
    assertThat(Times.millis(fleet.daysAgo(-20)))
        .isBetween(Times.millis(forecast.getEarliestAt()), Times.millis(forecast.getLatestAt()));
    assertThat(codes(list("dimming").getDisplays(0).getState())).contains(Code.DRIFTING);
    assertThat(
            fleet
                .client
                .fleet()
                .getTrend(GetTrendRequest.newBuilder().setDisplayId(steady).build())
                .hasForecast())
        .isFalse();
  }

  @Test
  void theOverviewPutsWhatNeedsAttentionFirstAndAgesByItself() {
    fleet.run(fleet.display("ward fine").getId(), 1, gsdf(400));
    fleet.run(fleet.display("ward due").getId(), 49, gsdf(400));
    fleet.run(fleet.display("ward narrow").getId(), 1, gsdf(255));
    fleet.display("ward 100%_new");
    fleet.run(fleet.display("ward late").getId(), 60, gsdf(400));
    fleet.run(fleet.display("ward bad").getId(), 1, gamma());
    fleet.save(FleetDisplay.newBuilder().setName("ward gone").setRetired(true));

    assertThat(list("WARD").getDisplaysList())
        .extracting(row -> row.getState().getDisplay().getName())
        .containsExactly(
            "ward bad", "ward late", "ward 100%_new", "ward narrow", "ward due", "ward fine");
    assertThat(list("% ward").getTotalSize()).isEqualTo(1);
    fleet.clock.advance(Duration.ofDays(2));
    ListDisplaysRequest.Builder overdue =
        ListDisplaysRequest.newBuilder().setQuery("ward").addStatuses(OVERDUE).setPageSize(1);
    ListDisplaysResponse first = fleet.client.fleet().listDisplays(overdue.build());
    assertThat(first.getCounts())
        .isEqualTo(
            StateCounts.newBuilder()
                .setTotal(6)
                .setFailed(1)
                .setOverdue(2)
                .setUnknown(1)
                .setMarginal(1)
                .setCompliant(1)
                .build());
    ListDisplaysResponse second =
        fleet.client.fleet().listDisplays(overdue.setPageToken(first.getNextPageToken()).build());
    assertThat(second.getDisplays(0).getState().getDisplay().getName()).isEqualTo("ward due");
    assertThat(second.getNextPageToken()).isEmpty();
  }

  @Test
  void aCalibrationMustBeVerifiedAndItsFilesAreBuiltOnRequest() {
    String id = fleet.display("calibrated").getId();
    fleet.run(id, 5, gsdf(400));
    fleet
        .client
        .history()
        .recordCalibration(
            RecordCalibrationRequest.newBuilder()
                .setDisplayId(id)
                .setCalibration(fleet.calibration())
                .build());
    assertThat(codes(fleet.state(id))).startsWith(Code.CALIBRATION_NOT_VERIFIED);

    GetCalibrationFileRequest.Builder request =
        GetCalibrationFileRequest.newBuilder().setDisplayId(id).setName("lut.csv");
    CalibrationFile table = fleet.client.history().getCalibrationFile(request.build());
    assertThat(table.getFile().getContent().toStringUtf8()).hasLineCount(257);
    assertThat(
            fleet
                .client
                .history()
                .getCalibrationFile(request.setIfNoneMatch(table.getEtag()).build())
                .getNotModified())
        .isTrue();
    CalibrationFile profile =
        fleet.client.history().getCalibrationFile(request.setName("display.icc").build());
    assertThat(profile.getFile().getContent().substring(36, 40).toStringUtf8()).isEqualTo("acsp");
  }

  @Test
  void aFailureThatHasOnlyADateIsNotHiddenBehindThatDaysPass() {
    String id = fleet.display("same day").getId();
    double midnight = 3 + fleet.clock.millis() % Times.DAY / (double) Times.DAY;
    fleet.run(id, midnight - 0.25, gsdf(400));
    fleet.run(id, midnight, gamma());
    assertThat(fleet.state(id).getStatus()).isEqualTo(FAILED);
    fleet.run(id, midnight - 1, gsdf(390));
    assertThat(fleet.state(id).getStatus()).isEqualTo(COMPLIANT);
  }

  private ListDisplaysResponse list(String query) {
    return fleet
        .client
        .fleet()
        .listDisplays(ListDisplaysRequest.newBuilder().setQuery(query).build());
  }

  private void light(String id, double daysAgo, double lux) {
    fleet
        .client
        .history()
        .recordRoomLight(
            RecordRoomLightRequest.newBuilder()
                .setDisplayId(id)
                .setIlluminanceLux(lux)
                .setMeasuredAt(fleet.daysAgo(daysAgo))
                .build());
  }
}
