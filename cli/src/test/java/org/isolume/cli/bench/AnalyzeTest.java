package org.isolume.cli.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.isolume.cli.Cli;
import org.isolume.testing.Needs;
import org.isolume.v1.AnalyzeResponse;
import org.isolume.v1.PrimaryStabilityResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AnalyzeTest {
  @TempDir Path folder;

  private static Path ramps(String name) {
    return Needs.shared("data/ramps/" + name + ".csv");
  }

  @Test
  void threeRealDisplaysHaveTheirKnownPlacesOnThePlane() {
    AnalyzeResponse.Builder reply =
        JsonReplies.of(
            AnalyzeResponse.newBuilder(),
            "analyze",
            ramps("barco_mdcc6130_gamma22"),
            ramps("eizo_radiforce_r31"),
            ramps("sony_pvm2551md_oled"),
            "--report",
            folder.resolve("report.html"));
    List<PrimaryStabilityResult> found =
        List.of(reply.getPrimaryStability(), reply.getOthers(0), reply.getOthers(1));
    double[][] known = {{0.9449, 0.0103}, {0.8668, 0.0186}, {0.9600, 0.0241}};
    for (int i = 0; i < 3; i++) {
      assertThat(found.get(i).getAuc()).isCloseTo(known[i][0], within(0.0002));
      assertThat(found.get(i).getAbc()).isCloseTo(known[i][1], within(0.0002));
    }
    assertThat(folder.resolve("report.html"))
        .content(UTF_8)
        .contains("ABC-AUC plane", "Gamut at low levels");
  }

  @Test
  void calibratingToTheGsdfEvensTheGraysAndCostsDarkGamut() {
    Path readings = ramps("barco_mdcc6130_gamma22");
    Cli.run("profile", readings, "--table-only", "--out", folder);
    AnalyzeResponse.Builder before =
        JsonReplies.of(AnalyzeResponse.newBuilder(), "analyze", readings);
    AnalyzeResponse.Builder after =
        JsonReplies.of(AnalyzeResponse.newBuilder(), "analyze", readings, "--calibration", folder);
    assertThat(before.getConformance().getFitPassed()).isFalse();
    assertThat(after.getConformance().getFitPassed()).isTrue();
    assertThat(after.getPrimaryStability().getAuc())
        .isLessThan(before.getPrimaryStability().getAuc() - 0.01);
    assertThat(after.getOthers(0).getAuc()).isEqualTo(before.getPrimaryStability().getAuc());
  }

  @Test
  void graysAloneGiveJndsAndSayWhatStabilityNeeds() {
    Path readings = Needs.checkout().resolve("examples/readings.csv");
    AnalyzeResponse.Builder reply =
        JsonReplies.of(AnalyzeResponse.newBuilder(), "analyze", readings);
    assertThat(reply.hasPrimaryStability()).isFalse();
    assertThat(reply.getJnds().getRealized()).isEqualTo(255);
    assertThat(reply.getNotesList()).anyMatch(note -> note.startsWith("Primary stability needs"));
    JsonReplies.assertRefused("no place on the ABC-AUC plane", "analyze", readings, readings);
  }
}
