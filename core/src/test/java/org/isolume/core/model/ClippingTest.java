package org.isolume.core.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.isolume.core.color.Rgb;
import org.isolume.core.display.Display;
import org.isolume.core.display.IdealPanel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClippingTest {
  /** The grays of a closed-loop calibration, and the patches of a colour one. */
  private static final List<Rgb> FEW =
      IntStream.concat(IntStream.rangeClosed(0, 17).map(i -> 15 * i), IntStream.of(235, 245, 250))
          .mapToObj(level -> Rgb.gray(level / 255.0))
          .toList();

  private static final List<Rgb> MANY = PatchProposal.of(300);

  @ParameterizedTest
  @CsvSource({"220, 0", "235, 0", "247, 0", "238, 0.25"})
  void oneChannelsCornerIsFoundAndNamed(int corner, double slope) {
    Display panel =
        drive ->
            IdealPanel.GAMMA_2_2.show(
                new Rgb(clipped(drive.red(), corner, slope), drive.green(), drive.blue()));
    for (int seed = 0; seed < 10; seed++) {
      Clipping found = inColor(read(panel, MANY, seed));
      assertThat(found.highestLevel()).isBetween(corner - 5, corner);
      assertThat(found.notes())
          .singleElement()
          .asString()
          .contains("in red")
          .doesNotContain("green", "blue");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {230, 240, 246})
  void aFewLuminancesUsuallyShowACorner(int corner) {
    Display panel = drive -> IdealPanel.GAMMA_2_2.show(Rgb.gray(clipped(drive.red(), corner, 0)));
    assertThat(
            IntStream.range(0, 20)
                .map(seed -> Clipping.ofGrays(read(panel, FEW, seed)).highestLevel())
                .filter(level -> level <= corner && level > corner - 6)
                .count())
        .isGreaterThanOrEqualTo(16);
  }

  @Test
  void aSmoothDisplayHasNone() {
    for (IdealPanel panel : IdealPanel.values()) {
      for (int seed = 0; seed < 10; seed++) {
        assertThat(inColor(read(panel, MANY, seed)).notes()).isEmpty();
        assertThat(Clipping.ofGrays(read(panel, FEW, seed)).notes()).isEmpty();
      }
    }
  }

  private static double clipped(double level, int corner, double slope) {
    return level - (1 - slope) * Math.max(0, level - corner / 255.0);
  }

  private static Clipping inColor(List<Patch> patches) {
    return Clipping.of(patches, ChannelResponses.primariesOf(patches));
  }

  private static List<Patch> read(Display panel, List<Rgb> drives, int seed) {
    Random random = new Random(seed);
    return drives.stream()
        .map(
            drive ->
                new Patch(drive, panel.show(drive).times(1 + 0.003 * random.nextGaussian()), 0, 1))
        .toList();
  }
}
