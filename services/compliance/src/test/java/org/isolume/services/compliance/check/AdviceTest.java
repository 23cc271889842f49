package org.isolume.services.compliance.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isolume.services.compliance.ComplianceCalls.COMPLIANCE;
import static org.isolume.services.compliance.ComplianceCalls.reflected;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.rpc.internal.Cause;
import org.isolume.rpc.internal.NextSteps;
import org.isolume.v1.Advice;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.Comparison;
import org.isolume.v1.DriveLevel;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.Metric;
import org.isolume.v1.ScreenSpot;
import org.isolume.v1.TestStatus;
import org.junit.jupiter.api.Test;

class AdviceTest {
  private static final GsdfRange GOOD = GsdfRange.between(1, 400);

  @Test
  void aPassNeedsNone() {
    assertThat(advice(ramp(GOOD::luminanceAt))).isEmpty();
  }

  @Test
  void aCrookedCurveIsCalibrated() {
    MeasurementSet.Builder set = ramp(x -> GOOD.luminanceAt(x > 0.05 && x < 0.06 ? 0.045 : x));
    set.getReadingsBuilder(2).setLuminance(GOOD.luminanceAt(0.11));
    assertThat(NextSteps.text(check(set, "tg18-primary")))
        .isEqualTo("The darkest grays are too close together. Calibrate this display.");
  }

  @Test
  void twoTestsOfOneCurveAreOneCause() {
    List<Advice> advice =
        check(ramp(x -> 1 + 399 * Math.pow(x, 2.2)), "tg270-diagnostic").getAdviceList();
    assertThat(advice).hasSize(1);
    assertThat(advice.get(0).getMetricsList())
        .containsExactly(Metric.CONTRAST_ERROR, Metric.JND_STEP_ERROR);
  }

  @Test
  void noTableMendsClippedWhites() {
    assertCauses(ramp(x -> GOOD.luminanceAt(Math.min(1, x * 17 / 16))), Cause.GRAYS_CLIPPED);
  }

  @Test
  void aDimBacklightAlsoExplainsItsLowRatio() {
    assertCauses(ramp(GsdfRange.between(0.6, 120)::luminanceAt), Cause.WHITE_TOO_DIM);
  }

  @Test
  void aTableIsBlamedForWhiteOnlyIfTheDisplayCouldReachItWithoutTheTable() {
    MeasurementSet.Builder set = ramp(GsdfRange.between(0.4, 150)::luminanceAt);
    set.addMeasuredThrough(gray(0)).addMeasuredThrough(gray(0.8));
    assertCauses(set, Cause.WHITE_HELD_DOWN);
    assertCauses(set.setMeasuredThrough(1, gray(0.99)), Cause.WHITE_TOO_DIM);
  }

  @Test
  void aBrightRoomExplainsTheRatioAndTheCurve() {
    assertCauses(ramp(GOOD::luminanceAt).setAmbient(reflected(1.5)), Cause.ROOM_TOO_BRIGHT);
  }

  @Test
  void roomLightWithinItsLimitIsCalibratedFor() {
    assertCauses(
        ramp(GOOD::luminanceAt).setAmbient(reflected(0.55)), Cause.CALIBRATED_FOR_A_DARKER_ROOM);
  }

  @Test
  void aPanelsOwnBrightBlackIsNotBlamedOnTheRoom() {
    GsdfRange washedOut = GsdfRange.between(3, 400);
    assertCauses(
        ramp(x -> washedOut.luminanceAt(x) - 0.1).setAmbient(reflected(0.1)),
        Cause.BLACK_TOO_BRIGHT);
  }

  @Test
  void aDimRoomIsNotBlamedForARatioThatMoreWhiteWouldReach() {
    GsdfRange narrow = GsdfRange.between(1.2, 290);
    assertCauses(
        ramp(x -> narrow.luminanceAt(x) - 0.1).setAmbient(reflected(0.1)), Cause.WHITE_TOO_DIM);
  }

  @Test
  void aBlotchIsServicedBeforeAnyCalibration() {
    MeasurementSet.Builder set = ramp(x -> 1 + 399 * Math.pow(x, 2.2));
    for (int spot = 1; spot <= 9; spot++) {
      set.addUniformityBuilder()
          .setDrive(gray(0.8))
          .setSpot(ScreenSpot.forNumber(spot))
          .setLuminance(spot == 1 ? 120 : 200);
    }
    assertThat(advice(set).stream().map(Advice::getRemedy))
        .containsExactly(Advice.Remedy.SERVICE, Advice.Remedy.CALIBRATE);
  }

  @Test
  void everyLimitHasACauseOfItsOwnEvenWithoutFigures() {
    for (Metric metric : Metric.values()) {
      if (metric != Metric.METRIC_UNSPECIFIED && metric != Metric.UNRECOGNIZED) {
        CheckResponse.Builder result = CheckResponse.newBuilder();
        result
            .addTestsBuilder()
            .setStatus(TestStatus.FAILED)
            .getLimitBuilder()
            .setMetric(metric)
            .setComparison(Comparison.AT_MOST);
        assertThat(NextSteps.text(result))
            .isNotEmpty()
            .isNotEqualTo(NextSteps.text(Cause.OUTSIDE_A_LIMIT.advice()));
      }
    }
  }

  private static void assertCauses(MeasurementSet.Builder set, Cause cause) {
    assertThat(advice(set).stream().map(Advice::getCause))
        .containsExactly(cause.advice().getCause());
  }

  private static List<Advice> advice(MeasurementSet.Builder set) {
    return check(set, "tg18-primary").getAdviceList();
  }

  private static CheckResponse check(MeasurementSet.Builder set, String policy) {
    CheckRequest.Builder request = CheckRequest.newBuilder().setPolicyId(policy);
    request.getInputBuilder().setMeasurements(set);
    return COMPLIANCE.check(request.build());
  }

  private static MeasurementSet.Builder ramp(DoubleUnaryOperator luminance) {
    MeasurementSet.Builder set = MeasurementSet.newBuilder();
    for (int i = 0; i < 18; i++) {
      set.addReadingsBuilder()
          .setDrive(gray(i / 17.0))
          .setLuminance(luminance.applyAsDouble(i / 17.0));
    }
    return set;
  }

  private static DriveLevel gray(double level) {
    return DriveLevel.newBuilder().setRed(level).setGreen(level).setBlue(level).build();
  }
}
