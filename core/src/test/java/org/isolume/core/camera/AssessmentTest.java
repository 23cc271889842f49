package org.isolume.core.camera;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.isolume.core.camera.Assessment.Patch;
import org.isolume.core.color.Lab;
import org.isolume.core.color.Xyz;
import org.junit.jupiter.api.Test;

class AssessmentTest {
  private static final List<Point> SQUARE_ON = corners(50, 40, 350, 40, 350, 238, 50, 238);
  private static final Photo PHOTO = Studio.GOOD.photograph(400, 280, SQUARE_ON);

  @Test
  void aCameraThatIsCurvesAndAMatrixIsCorrectedToWellUnderOne() {
    Assessment assessment = Assessment.of(PHOTO, Studio.CHART, List.of());
    assertThat(median(assessment, Patch::photographed)).isGreaterThan(5);
    assertThat(median(assessment, Patch::leftOut))
        .isLessThan(0.5)
        .isGreaterThan(median(assessment, Patch::fitted));
    assertThat(assessment.patches()).allMatch(patch -> patch.sample().side() == 21);
    assertThat(assessment.warnings()).isEmpty();
  }

  @Test
  void theChartIsFoundTurnedMirroredSmallNoisyOrInPerspective() {
    for (List<Point> corners :
        List.of(
            corners(350, 238, 50, 238, 50, 40, 350, 40),
            corners(350, 40, 50, 40, 50, 238, 350, 238),
            corners(280, 30, 280, 250, 135, 250, 135, 30),
            corners(190, 20, 330, 150, 240, 250, 100, 120),
            corners(100, 70, 300, 80, 370, 210, 30, 190),
            corners(20, 60, 280, 60, 380, 200, 120, 200),
            corners(200, 150, 280, 154, 277, 207, 197, 203))) {
      List<Point> found =
          ChartFinder.find(new Studio(0.5, 0, 0.015).photograph(400, 280, corners), Studio.CHART)
              .corners();
      double tenthOfAPatch = corners.get(3).minus(corners.get(2)).length() / 60;
      for (int i = 0; i < 4; i++) {
        assertThat(found.get(i).minus(corners.get(i)).length())
            .as("%s", corners)
            .isLessThan(tenthOfAPatch);
      }
    }
  }

  @Test
  void cornersMayStartAnywhereAndGoEitherWay() {
    List<Point> given = new ArrayList<>(SQUARE_ON);
    for (int way = 0; way < 8; way++) {
      Collections.rotate(given, 1);
      if (way == 4) {
        Collections.reverse(given);
      }
      Point first = ChartFinder.fromCorners(PHOTO, Studio.CHART, given).corners().get(0);
      assertThat(first.minus(SQUARE_ON.get(0)).length()).isLessThan(0.01);
    }
  }

  @Test
  void wrongCornersAndAnotherChartAreRefused() {
    assertThatThrownBy(
            () -> Assessment.of(PHOTO, Studio.CHART, corners(50, 40, 350, 238, 350, 40, 50, 238)))
        .hasMessageContaining("follow one another");
    assertThatThrownBy(
            () -> Assessment.of(PHOTO, Studio.CHART, corners(50, 40, 450, 40, 350, 238, 50, 238)))
        .hasMessageContaining("450,40 lies outside");
    assertThatThrownBy(
            () -> Assessment.of(PHOTO, Studio.CHART, corners(0, 40, 300, 40, 300, 238, 0, 238)))
        .hasMessageContaining("do not resemble");
    List<Xyz> others = new ArrayList<>(Studio.CHART.colors());
    Collections.rotate(others, 5);
    assertThatThrownBy(() -> Assessment.of(PHOTO, new Chart(others, Illuminant.D65), List.of()))
        .hasMessageContaining("give its four corners");
  }

  @Test
  void overexposedPatchesAreNamedAndLeftOutOfTheFit() {
    Assessment assessment =
        Assessment.of(
            new Studio(1.2, 0, 0.004).photograph(400, 280, SQUARE_ON), Studio.CHART, SQUARE_ON);
    assertThat(assessment.warnings())
        .singleElement()
        .asString()
        .contains("clipped at its top", "D1");
    assertThat(median(assessment, Patch::leftOut)).isLessThan(0.5);
  }

  @Test
  void unevenLightIsMeasuredAndWarnedOf() {
    Assessment assessment =
        Assessment.of(
            new Studio(0.8, 0.25, 0.004).photograph(400, 280, SQUARE_ON), Studio.CHART, SQUARE_ON);
    assertThat(assessment.unevenness()).isCloseTo(0.25, within(0.03));
    assertThat(assessment.warnings()).anyMatch(text -> text.contains("light is uneven"));
    assertThat(median(assessment, Patch::leftOut)).isLessThan(0.5);
    assertThat(assessment.faults()).isEmpty();
  }

  private static double median(Assessment assessment, Function<Patch, Lab> color) {
    return assessment.patches().stream()
        .mapToDouble(patch -> patch.reference().deltaE2000(color.apply(patch)))
        .sorted()
        .toArray()[12];
  }

  private static List<Point> corners(double... xy) {
    return List.of(
        new Point(xy[0], xy[1]),
        new Point(xy[2], xy[3]),
        new Point(xy[4], xy[5]),
        new Point(xy[6], xy[7]));
  }
}
