package org.isolume.services.compliance.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.isolume.services.compliance.ComplianceCalls.BENCH;
import static org.isolume.services.compliance.ComplianceCalls.calibration;
import static org.isolume.services.compliance.ComplianceCalls.file;
import static org.isolume.services.compliance.ComplianceCalls.lux;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.IdealPanel;
import org.isolume.v1.Ambient;
import org.isolume.v1.BuildCalibrationRequest;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.DriftPoint;
import org.isolume.v1.DriftStudy;
import org.isolume.v1.SimulateRequest;
import org.junit.jupiter.api.Test;

/** The trends of White Paper 44, section 8. */
class SimulateTest {
  private static Map<String, DriftStudy> studies(
      CalibrationSettings.Builder settings, Ambient ambient) {
    StringBuilder readings = new StringBuilder("R,G,B,X,Y,Z\n");
    for (int level = 0; level < 256; level++) {
      for (int[] drive :
          new int[][] {{level, level, level}, {level, 0, 0}, {0, level, 0}, {0, 0, level}}) {
        Xyz light = IdealPanel.GAMMA_2_2.show(Rgb.ofLevels(drive[0], drive[1], drive[2], 8));
        readings.append(
            Text.format(
                "%d,%d,%d,%s,%s,%s\n",
                drive[0], drive[1], drive[2], light.x(), light.y(), light.z()));
      }
    }
    BuildCalibrationResponse calibration =
        calibration(
            BuildCalibrationRequest.newBuilder()
                .setInput(file("panel.csv", readings.toString()).setAmbient(ambient))
                .setSettings(settings.setBits(16)));
    return BENCH
        .simulate(SimulateRequest.newBuilder().setCalibration(calibration).build())
        .getStudiesList()
        .stream()
        .collect(Collectors.toMap(DriftStudy::getName, study -> study));
  }

  @Test
  void graysForgiveTheWhiteLevelButNotContrastOrGamma() {
    Map<String, DriftStudy> studies =
        studies(CalibrationSettings.newBuilder(), Ambient.getDefaultInstance());
    DriftStudy white = studies.get("white");
    assertThat(600 - white.getFailsBelow())
        .isGreaterThan(150)
        .isLessThan(white.getFailsAbove() - 600);
    assertThat(studies.get("contrast").getFailsBelow()).isCloseTo(750, within(25.0));
    assertThat(2.2 - studies.get("gamma").getFailsBelow()).isCloseTo(0.05, within(0.015));
    assertThat(studies.get("gamma").getFailsAbove() - 2.2).isCloseTo(0.05, within(0.015));
    assertThat(studies.get("bits").getFailsBelow()).isBetween(7.0, 8.0);
    assertThat(
            Stream.of(6, 8, 10, 16)
                .map(bits -> studies.get("bits").getPoints(bits - 6).getGrayErrorPercent()))
        .isSortedAccordingTo(Comparator.reverseOrder());
    assertThat(studies.get("age").getFailsAbove())
        .isCloseTo(
            50_000 * Math.log(600 / white.getFailsBelow()) / Math.log(2), withinPercentage(1));
  }

  @Test
  void coloursAreHardlyMovedByWhatFailsTheGrays() {
    Map<String, DriftStudy> studies =
        studies(
            CalibrationSettings.newBuilder()
                .setTarget(CalibrationTarget.CALIBRATION_TARGET_CSDF)
                .setGrid(33),
            Ambient.getDefaultInstance());
    for (String name : List.of("white", "age")) {
      List<DriftPoint> points = studies.get(name).getPointsList();
      assertThat(points)
          .anyMatch(point -> point.getGrayErrorPercent() > 20)
          .allMatch(point -> point.hasColorErrorPercent() && point.getColorErrorPercent() < 15);
    }
  }

  @Test
  void aBrighterRoomToleratesMoreLuxButNoLargerShare() {
    DriftStudy dim = studies(CalibrationSettings.newBuilder(), lux(5, 0.01)).get("room-light");
    DriftStudy office = studies(CalibrationSettings.newBuilder(), lux(100, 0.01)).get("room-light");
    assertThat(dim.hasFailsBelow()).isFalse();
    assertThat(office.getFailsAbove() - 100)
        .isGreaterThan(dim.getFailsAbove() - 5)
        .isBetween(30.0, 55.0);
  }
}
