package org.isolume.services.compliance.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isolume.services.compliance.ComplianceCalls.COMPLIANCE;
import static org.isolume.services.compliance.ComplianceCalls.file;
import static org.isolume.services.compliance.ComplianceCalls.reflected;

import java.util.ArrayList;
import java.util.List;
import org.isolume.core.Text;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.colorqa.AccuracyPatch;
import org.isolume.core.display.Display;
import org.isolume.core.display.IdealPanel;
import org.isolume.core.report.TextReport;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.Metric;
import org.isolume.v1.ReportFormat;
import org.isolume.v1.TestStatus;
import org.isolume.v1.Trust;
import org.isolume.v1.Verdict;
import org.junit.jupiter.api.Test;

class PathologyCheckTest {
  private static final Rgb EOSIN = Rgb.ofLevels(242, 147, 217, 8);

  @Test
  void anSrgbDisplayPassesOnLimitsThatAreMarkedAsOurOwn() {
    CheckResponse reply =
        check(request(rows(IdealPanel.SRGB)).addReportFormats(ReportFormat.REPORT_FORMAT_HTML));
    assertThat(reply.getVerdict()).isEqualTo(Verdict.PASS);
    assertThat(reply.getTarget()).isEqualTo(CalibrationTarget.CALIBRATION_TARGET_SRGB);
    assertThat(reply.getPolicy().getLimitsList())
        .allMatch(limit -> limit.getTrust() == Trust.ISOLUME_OWN);
    assertThat(reply.getColorAccuracy().getMaxError()).isLessThan(0.7);
    assertThat(reply.getReports(0).getContent().toStringUtf8())
        .contains("no standard sets them", "Colour error against sRGB", "Gamut: 99.", "eosin 0.25")
        .doesNotContain("JND");
  }

  @Test
  void eachFaultFailsItsOwnTest() {
    assertThat(failed(check(request(rows(IdealPanel.GSDF)))))
        .containsExactly(Metric.MEAN_COLOR_ERROR, Metric.MAX_COLOR_ERROR, Metric.STAIN_COLOR_ERROR);
    Display bluish =
        pixel -> {
          Xyz light = IdealPanel.SRGB.show(pixel);
          return new Xyz(light.x(), light.y(), 1.15 * light.z());
        };
    assertThat(failed(check(request(rows(bluish))))).contains(Metric.WHITE_POINT);
    Display paleBlue =
        pixel ->
            IdealPanel.SRGB.show(pixel.equals(new Rgb(0, 0, 1)) ? new Rgb(0.12, 0.12, 1) : pixel);
    assertThat(failed(check(request(rows(paleBlue))))).containsExactly(Metric.SRGB_COVERAGE);
    CheckResponse stain = check(request(rows(dimEosin(0.86))));
    assertThat(failed(stain)).containsExactly(Metric.STAIN_COLOR_ERROR);
    assertThat(TextReport.render(new ColorAccuracyBlocks(stain).forTerminal()))
        .containsPattern("3\\.0 \\| +------!---")
        .containsPattern("eosin 0.25 .* FAILED");
  }

  @Test
  void anyMissingPatchGivesNoPassWhateverTheTarget() {
    for (int patch = 1; patch < AccuracyPatch.ALL.size(); patch++) {
      if (!AccuracyPatch.ALL.get(patch).pixel().equals(Rgb.WHITE)) {
        List<String> rows = rows(IdealPanel.SRGB);
        rows.remove(patch);
        CheckResponse reply = check(request(rows).clearTarget().setPolicyId("isolume-pathology"));
        assertThat(reply.getVerdict()).isEqualTo(Verdict.INCOMPLETE);
        assertThat(String.join("\n", reply.getNotesList()))
            .contains("Missing: " + AccuracyPatch.ALL.get(patch).name() + " (");
      }
    }
  }

  @Test
  void graysAloneGiveNoPass() {
    assertThat(check(request(rows(IdealPanel.SRGB).subList(0, 18))).getVerdict())
        .isEqualTo(Verdict.INCOMPLETE);
  }

  @Test
  void twoWrongReadingsOfAPatchDoNotAverageIntoAPass() {
    List<String> rows = rows(dimEosin(0.84));
    rows.add(row(dimEosin(1.16), EOSIN));
    assertThat(check(request(rows)).getVerdict()).isEqualTo(Verdict.FAIL);
  }

  @Test
  void theRangeOfRoomLightEndsWhereAColourTestFails() {
    CheckRequest.Builder request = request(rows(IdealPanel.SRGB));
    request.setPolicy(
        Policies.builtIn("isolume-pathology").toBuilder().setId("any-ratio").removeLimits(7));
    double most = check(request).getRoomLight().getMaxReflectedLuminance();
    request.getInputBuilder().setAmbient(reflected(0.98 * most));
    assertThat(check(request).getVerdict()).isEqualTo(Verdict.PASS);
    request.getInputBuilder().setAmbient(reflected(1.02 * most));
    assertThat(failed(check(request))).containsExactly(Metric.SRGB_COVERAGE);
  }

  @Test
  void anotherPolicyKeepsItsLimitsAndGainsThoseOnColour() {
    CheckResponse reply = check(request(rows(IdealPanel.SRGB)).setPolicyId("tg18-primary"));
    assertThat(reply.getPolicy().getId()).isEqualTo("tg18-primary.srgb");
    assertThat(failed(reply)).containsExactly(Metric.CONTRAST_ERROR);
    assertThat(check(request(rows(IdealPanel.GSDF)).setPolicyId("tg18-primary")).getVerdict())
        .isEqualTo(Verdict.FAIL);
  }

  private static Display dimEosin(double factor) {
    return pixel -> IdealPanel.SRGB.show(pixel).times(pixel.equals(EOSIN) ? factor : 1);
  }

  private static List<Metric> failed(CheckResponse reply) {
    return reply.getTestsList().stream()
        .filter(test -> test.getStatus() == TestStatus.FAILED)
        .map(test -> test.getLimit().getMetric())
        .toList();
  }

  private static CheckResponse check(CheckRequest.Builder request) {
    return COMPLIANCE.check(request.build());
  }

  private static CheckRequest.Builder request(List<String> rows) {
    return CheckRequest.newBuilder()
        .setTarget(CalibrationTarget.CALIBRATION_TARGET_SRGB)
        .setInput(file("colours.csv", "R,G,B,Y,x,y\n" + String.join("\n", rows)));
  }

  private static List<String> rows(Display display) {
    return new ArrayList<>(
        AccuracyPatch.ALL.stream().map(patch -> row(display, patch.pixel())).toList());
  }

  private static String row(Display display, Rgb pixel) {
    Xyz light = display.show(pixel);
    return Text.format(
        "%.0f,%.0f,%.0f,%.4f,%.5f,%.5f",
        255 * pixel.red(),
        255 * pixel.green(),
        255 * pixel.blue(),
        light.y(),
        light.chromaticity().x(),
        light.chromaticity().y());
  }
}
