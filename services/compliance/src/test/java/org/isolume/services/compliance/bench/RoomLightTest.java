package org.isolume.services.compliance.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.isolume.services.compliance.ComplianceCalls.BENCH;
import static org.isolume.services.compliance.ComplianceCalls.COMPLIANCE;
import static org.isolume.services.compliance.ComplianceCalls.assertRefused;
import static org.isolume.services.compliance.ComplianceCalls.file;
import static org.isolume.services.compliance.ComplianceCalls.lux;
import static org.isolume.services.compliance.ComplianceCalls.reflected;

import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.core.roomlight.DeviationMap;
import org.isolume.v1.Ambient;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.LightDeviation;
import org.isolume.v1.LightRange;
import org.isolume.v1.MeterGeometry;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.ReportFormat;
import org.isolume.v1.StudyRoomLightRequest;
import org.isolume.v1.StudyRoomLightResponse;
import org.isolume.v1.Verdict;
import org.junit.jupiter.api.Test;

class RoomLightTest {

  /** 18 readings of a display from 0.7 to 500 cd/m² that is calibrated exactly for this light. */
  private static ReadingsInput.Builder calibratedFor(double lux, double included) {
    double[] own = new DeviationMap(0.7, 500, 0.006).ownLight(lux);
    return file(
        "ramp.csv",
        IntStream.range(0, 18)
            .mapToObj(i -> 15 * i + "," + (own[15 * i] + included))
            .collect(Collectors.joining("\n", "level,luminance\n", "\n")));
  }

  private static CheckResponse check(ReadingsInput.Builder file, double lux) {
    return COMPLIANCE.check(
        CheckRequest.newBuilder().setInput(file.clone().setAmbient(lux(lux, 0.006))).build());
  }

  private static StudyRoomLightResponse study(Ambient ambient) {
    StudyRoomLightRequest.Builder request =
        StudyRoomLightRequest.newBuilder().addReportFormats(ReportFormat.REPORT_FORMAT_TEXT);
    request.getPerfectBuilder().setMinLuminance(0.7).setMaxLuminance(500).setAmbient(ambient);
    return BENCH.studyRoomLight(request.build());
  }

  @Test
  void aDisplayCalibratedAt80LuxHoldsOverTheExpectedRanges() {
    assertThat(study(lux(80, 0.006)).getReports(0).getContent().toStringUtf8())
        .containsPattern("18 +20.9 to 153.9 lux")
        .containsPattern("256 +47.5 to 122.9 lux")
        .containsPattern("equation 3.* 144.\\d")
        .containsPattern("0.25 Lmin/Rd +29.1 +yes")
        .containsPattern("ratio of 250 +217.5");
  }

  @Test
  void theVerdictTurnsExactlyAtTheEndsOfTheRange() {
    Random random = new Random(8);
    for (int i = 0; i < 5; i++) {
      double lux = 70 + random.nextInt(60);
      ReadingsInput.Builder file = calibratedFor(lux, 0);
      CheckResponse reply = check(file, lux);
      LightRange contrast = reply.getAmbientHeadroom();
      for (double end : new double[] {contrast.getMinLux(), contrast.getMaxLux()}) {
        assertThat(check(file, end).getLuminanceResponse().getMaxContrastErrorPercent())
            .isBetween(9.9999, 10.0);
      }
      LightRange whole = reply.getRoomLight();
      assertThat(whole.getMaxSetBy()).isEqualTo("ambient ratio");
      assertThat(check(file, whole.getMaxLux() - 0.01).getVerdict()).isEqualTo(Verdict.PASS);
      assertThat(check(file, whole.getMaxLux() + 0.01).getVerdict()).isEqualTo(Verdict.FAIL);
    }
  }

  @Test
  void aDisplayThatFailsNowIsToldWhereItWouldHold() {
    LightRange range = check(calibratedFor(80, 0), 400).getAmbientHeadroom();
    assertThat(range.getMinLux()).isCloseTo(20.9, within(0.1));
    assertThat(range.getMaxLux()).isCloseTo(153.9, within(0.1));
  }

  @Test
  void telescopicReadingsGiveTheSameRangeAndNoneWhenTheirLightIsUnknown() {
    ReadingsInput.Builder file =
        calibratedFor(80, 0.48).setGeometry(MeterGeometry.METER_GEOMETRY_TELESCOPIC);
    assertThat(check(file, 80).getAmbientHeadroom().getMaxLux()).isCloseTo(153.9, within(0.1));
    assertThat(
            COMPLIANCE.check(CheckRequest.newBuilder().setInput(file).build()).hasAmbientHeadroom())
        .isFalse();
  }

  @Test
  void theMapToleratesMoreChangeAfterCalibratingInMoreLight() {
    List<LightDeviation> map = study(lux(20, 0.006)).getMapList();
    assertThat(map.stream().filter(point -> point.getChangeLux() == 0))
        .hasSize(31)
        .allMatch(point -> point.getContrastErrorPercent() < 1e-6);
    assertThat(
            map.stream()
                .filter(point -> point.getChangeLux() == 50)
                .map(LightDeviation::getContrastErrorPercent))
        .isSortedAccordingTo(Comparator.reverseOrder())
        .allMatch(error -> error > 1);
    assertRefused("--reflection", () -> study(reflected(0.3)));
  }
}
