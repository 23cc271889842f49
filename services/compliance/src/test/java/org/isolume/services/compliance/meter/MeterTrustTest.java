package org.isolume.services.compliance.meter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.isolume.services.compliance.ComplianceCalls.COMPLIANCE;
import static org.isolume.services.compliance.ComplianceCalls.METERS;
import static org.isolume.services.compliance.ComplianceCalls.assertRefused;
import static org.isolume.services.compliance.ComplianceCalls.file;
import static org.isolume.services.compliance.ComplianceCalls.lux;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.CompareMetersRequest;
import org.isolume.v1.CompareMetersResponse;
import org.isolume.v1.DeriveCorrectionRequest;
import org.isolume.v1.DeriveCorrectionResponse;
import org.isolume.v1.MeterAgreement;
import org.isolume.v1.MeterGeometry;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.ReportFormat;
import org.isolume.v1.Verdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MeterTrustTest {
  private static final GsdfRange DISPLAY = GsdfRange.between(0.6, 350);

  @Test
  void aComparisonFindsEachMetersBiasLinearityZeroAndRepeatability() {
    Random random = new Random(1);

    CompareMetersResponse reply =
        METERS.compareMeters(
            meters(
                    readings("high", 1, light -> 1.1 * light),
                    readings(
                        "bent", 1, light -> light * Math.pow(1.02, Math.log10(light / 100)) + 0.15),
                    readings("noisy", 20, light -> light * (1 + 0.01 * random.nextGaussian())))
                .setReference(readings("true", 1, light -> light))
                .addReportFormats(ReportFormat.REPORT_FORMAT_HTML)
                .build());
    MeterAgreement high = reply.getMeters(0);
    assertThat(high.getBiasPercent()).isCloseTo(10, within(0.001));
    assertThat(high.getMaxNonlinearityPercent()).isLessThan(0.001);
    assertThat(high.hasRepeatabilityPercent()).isFalse();
    assertThat(high.getMaxContrastErrorPercent()).isLessThan(4);
    assertThat(reply.getMeters(1).getLinearityPercent()).isCloseTo(2, within(0.001));
    assertThat(reply.getMeters(1).getZeroOffset()).isCloseTo(0.15, within(1e-4));
    assertThat(reply.getMeters(1).getMaxContrastErrorPercent()).isGreaterThan(5);
    assertThat(reply.getMeters(2).getRepeatabilityPercent()).isCloseTo(1, within(0.15));
    assertThat(reply.getReports(0).getContent().toStringUtf8())
        .containsSubsequence(
            "Luminance by each meter",
            "Difference from the reference",
            "Contrast response by each meter",
            "Standard deviation");
  }

  @Test
  void withoutAReferenceTheMeanStandsInAndATelescopicMeterAgreesOnceRoomLightIsGiven() {
    var near = readings("near", 1, light -> 0.9 * light);
    var far = readings("far", 1, light -> 1.1 * light);
    assertThat(METERS.compareMeters(meters(near, far).build()).getMeters(0).getBiasPercent())
        .isCloseTo(-10, within(0.001));
    far = telescopic(readings("far", 1, light -> 0.9 * light + 0.24));
    assertThat(
            METERS
                .compareMeters(
                    meters(near.setAmbient(lux(40, 0.006)), far.setAmbient(lux(40, 0.006))).build())
                .getMeters(0)
                .getMaxNonlinearityPercent())
        .isLessThan(0.001);
  }

  @Test
  void aBuiltInSensorThatReads385For350IsCorrectedOnce() {
    var sensor = readings("sensor", 1, light -> 1.1 * light + 0.6);
    assertThat(check(sensor).getVerdict()).isEqualTo(Verdict.FAIL);
    var derived = derive("built-in", sensor, uncertain(readings("true", 1, light -> light), 2));
    assertThat(derived.getMaxLeftOutDifferencePercent()).isLessThan(0.01);
    assertThat(derived.getRecord().getUncertainty().getScalePercent()).isCloseTo(2, within(0.001));

    CheckResponse reply = check(sensor.setMeter(derived.getRecord()));
    assertThat(reply.getVerdict()).isEqualTo(Verdict.PASS);
    assertThat(reply.getLuminanceResponse().getMaxLuminance()).isCloseTo(350, within(0.01));
    assertThat(reply.getMeasurements().getMeter().getModel()).isEqualTo("built-in");
    assertThat(reply.getNotesList()).anyMatch(note -> note.contains("corrected by the comparison"));
    assertThat(check(sensor.setMeasurements(reply.getMeasurements())).getTestsList())
        .as("a correction is applied once")
        .isEqualTo(reply.getTestsList());
  }

  @ParameterizedTest
  @CsvSource({
    "200, 0.5, PASS, false",
    "174, 0.5, PASS, true",
    "166, 0.5, FAIL, true",
    "150, 0.5, FAIL, false",
    "166, 1, FAIL, false"
  })
  void theVerdictStandsAndIsMarginalOnlyIfTheMeterCouldHaveTurnedIt(
      double white, double black, Verdict verdict, boolean marginal) {
    var display = readings("display", 1, GsdfRange.between(black, white), light -> light);
    assertThat(check(display).getTests(0).hasIntervalLow()).isFalse();
    CheckResponse reply = check(uncertain(display, 2.5));
    assertThat(reply.getVerdict()).isEqualTo(verdict);
    assertThat(reply.getMarginal()).isEqualTo(marginal);
    assertThat(reply.getTests(0).getIntervalHigh())
        .isCloseTo(white * (1 + 1.96 * 0.025), within(0.01));
  }

  @Test
  void whatCannotBeACorrectionOrAComparisonIsRefused() {
    var reference = readings("true", 1, light -> light);
    var other = readings("other", 1, light -> light * (1 + 0.3 * Math.sin(3 * Math.log(light))));
    assertRefused("no correction mends", () -> derive("a", other, reference));
    assertRefused(
        "room light would become part", () -> derive("a", reference, telescopic(reference)));
    assertRefused("2 to 8 meters", () -> METERS.compareMeters(meters(reference).build()));
  }

  private static CompareMetersRequest.Builder meters(ReadingsInput.Builder... meters) {
    return CompareMetersRequest.newBuilder()
        .addAllMeters(Stream.of(meters).map(ReadingsInput.Builder::build).toList());
  }

  private static DeriveCorrectionResponse derive(
      String name, ReadingsInput.Builder sensor, ReadingsInput.Builder reference) {
    return METERS.deriveCorrection(
        DeriveCorrectionRequest.newBuilder()
            .setName(name)
            .setSensor(sensor)
            .setReference(reference)
            .build());
  }

  private static CheckResponse check(ReadingsInput.Builder input) {
    return COMPLIANCE.check(CheckRequest.newBuilder().setInput(input).build());
  }

  private static ReadingsInput.Builder telescopic(ReadingsInput.Builder input) {
    return input.clone().setGeometry(MeterGeometry.METER_GEOMETRY_TELESCOPIC);
  }

  private static ReadingsInput.Builder uncertain(
      ReadingsInput.Builder input, double standardPercent) {
    input.getMeterBuilder().getUncertaintyBuilder().setScalePercent(standardPercent);
    return input;
  }

  private static ReadingsInput.Builder readings(
      String name, int repeats, DoubleUnaryOperator meter) {
    return readings(name, repeats, DISPLAY, meter);
  }

  private static ReadingsInput.Builder readings(
      String name, int repeats, GsdfRange display, DoubleUnaryOperator meter) {
    return file(
        name + ".csv",
        IntStream.range(0, 18 * repeats)
            .map(row -> row % 18)
            .mapToObj(
                i ->
                    Text.format(
                        "%d,%.7f\n", 15 * i, meter.applyAsDouble(display.luminanceAt(i / 17.0))))
            .collect(Collectors.joining("", "level,luminance\n", "")));
  }
}
