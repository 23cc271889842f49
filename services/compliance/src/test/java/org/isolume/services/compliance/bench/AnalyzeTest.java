package org.isolume.services.compliance.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.isolume.services.compliance.ComplianceCalls.BENCH;
import static org.isolume.services.compliance.ComplianceCalls.assertRefused;
import static org.isolume.services.compliance.ComplianceCalls.calibration;
import static org.isolume.services.compliance.ComplianceCalls.file;

import java.io.IOException;
import java.util.List;
import org.isolume.testing.Needs;
import org.isolume.v1.AnalyzeRequest;
import org.isolume.v1.AnalyzeResponse;
import org.isolume.v1.BuildCalibrationRequest;
import org.isolume.v1.PrimaryStabilityResult;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.ReportFormat;
import org.junit.jupiter.api.Test;

class AnalyzeTest {

  private static ReadingsInput.Builder ramps(String name) throws IOException {
    return file(Needs.shared("data/ramps/" + name + ".csv"));
  }

  private static AnalyzeRequest.Builder request(ReadingsInput.Builder readings) {
    return AnalyzeRequest.newBuilder().setInput(readings);
  }

  @Test
  void threeRealDisplaysHaveTheirKnownPlacesOnThePlane() throws IOException {
    AnalyzeResponse reply =
        BENCH.analyze(
            request(ramps("barco_mdcc6130_gamma22"))
                .addOthers(ramps("eizo_radiforce_r31"))
                .addOthers(ramps("sony_pvm2551md_oled"))
                .addReportFormats(ReportFormat.REPORT_FORMAT_HTML)
                .build());
    List<PrimaryStabilityResult> found =
        List.of(reply.getPrimaryStability(), reply.getOthers(0), reply.getOthers(1));
    double[][] known = {{0.9449, 0.0103}, {0.8668, 0.0186}, {0.9600, 0.0241}};
    for (int i = 0; i < 3; i++) {
      assertThat(found.get(i).getAuc()).isCloseTo(known[i][0], within(0.0002));
      assertThat(found.get(i).getAbc()).isCloseTo(known[i][1], within(0.0002));
    }
    assertThat(reply.getReports(0).getContent().toStringUtf8())
        .contains("ABC-AUC plane", "Gamut at low levels");
  }

  @Test
  void calibratingToTheGsdfEvensTheGraysAndCostsDarkGamut() throws IOException {
    var readings = ramps("barco_mdcc6130_gamma22");
    var calibration =
        calibration(BuildCalibrationRequest.newBuilder().setInput(readings).setTableOnly(true));
    AnalyzeResponse before = BENCH.analyze(request(readings).build());
    AnalyzeResponse after = BENCH.analyze(request(readings).setCalibration(calibration).build());
    assertThat(before.getConformance().getFitPassed()).isFalse();
    assertThat(after.getConformance().getFitPassed()).isTrue();
    assertThat(after.getPrimaryStability().getAuc())
        .isLessThan(before.getPrimaryStability().getAuc() - 0.01);
    assertThat(after.getOthers(0).getAuc()).isEqualTo(before.getPrimaryStability().getAuc());
  }

  @Test
  void graysAloneGiveJndsAndSayWhatStabilityNeeds() throws IOException {
    var readings = file(Needs.checkout().resolve("examples/readings.csv"));
    AnalyzeResponse reply = BENCH.analyze(request(readings).build());
    assertThat(reply.hasPrimaryStability()).isFalse();
    assertThat(reply.getJnds().getRealized()).isEqualTo(255);
    assertThat(reply.getNotesList()).anyMatch(note -> note.startsWith("Primary stability needs"));
    assertRefused(
        "no place on the ABC-AUC plane",
        () -> BENCH.analyze(request(readings).addOthers(readings).build()));
  }
}
