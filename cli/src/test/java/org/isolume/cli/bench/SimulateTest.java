package org.isolume.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.v1.DriftPoint;
import org.isolume.v1.DriftStudy;
import org.isolume.v1.SimulateResponse;
import org.junit.jupiter.api.Test;

/** The trends of White Paper 44, section 8. */
class SimulateTest {
  private static Map<String, DriftStudy> studies(Object... args) {
    return JsonReplies.of(
            SimulateResponse.newBuilder(),
            Stream.concat(Stream.of("simulate", "gamma2.2"), Stream.of(args)).toArray())
        .getStudiesList()
        .stream()
        .collect(Collectors.toMap(DriftStudy::getName, study -> study));
  }

  @Test
  void graysForgiveTheWhiteLevelButNotContrastOrGamma() {
    Map<String, DriftStudy> studies = studies("--bits", 16);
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
    Map<String, DriftStudy> studies = studies("--target", "csdf", "--bits", 16, "--grid", 33);
    for (String name : List.of("white", "age")) {
      List<DriftPoint> points = studies.get(name).getPointsList();
      assertThat(points)
          .anyMatch(point -> point.getGrayErrorPercent() > 20)
          .allMatch(point -> point.hasColorErrorPercent() && point.getColorErrorPercent() < 15);
    }
  }

  @Test
  void aBrighterRoomToleratesMoreLuxButNoLargerShare() {
    DriftStudy dim = studies("--bits", 16, "--lux", 5, "--reflection", 0.01).get("room-light");
    DriftStudy office = studies("--bits", 16, "--lux", 100, "--reflection", 0.01).get("room-light");
    assertThat(dim.hasFailsBelow()).isFalse();
    assertThat(office.getFailsAbove() - 100)
        .isGreaterThan(dim.getFailsAbove() - 5)
        .isBetween(30.0, 55.0);
  }
}
