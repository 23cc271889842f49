package org.isolume.services.compliance.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.isolume.services.compliance.ComplianceCalls.COMPLIANCE;
import static org.isolume.services.compliance.ComplianceCalls.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntToDoubleFunction;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.services.common.CellNotes;
import org.isolume.services.compliance.ComplianceCalls;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.isolume.v1.CellUse;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.DisplayDetails;
import org.isolume.v1.FormUse;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.ReportFormat;
import org.isolume.v1.ScreenSpot;
import org.isolume.v1.Verdict;
import org.isolume.v1.VisualFinding.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckReportTest {
  private static final GsdfRange RANGE = GsdfRange.between(1, 350);
  @TempDir Path folder;

  @Test
  void aFailNamesItsWorstStepAndTheReportMarksIt() {
    CheckResponse reply = check(request(18, level -> 1 + 349 * Math.pow(level / 255.0, 2.2)));
    assertThat(reply.getSummary()).contains("worst from level 15 to 30 (+50.9");
    assertThat(reply.getLuminanceResponse().getSteps(1).getContrastErrorPercent())
        .isCloseTo(50.9, within(0.1));
    assertThat(reply.getLuminanceResponse().getSteps(2).getJndStepErrorPercent())
        .isCloseTo(65.0, within(0.1));
    assertThat(html(reply)).contains("Failing step", "<td class=\"bad\">15 to 30</td>");
  }

  @Test
  void aPassMarksNoStepAndCountsItsJnds() {
    CheckResponse reply = check(ideal(18));
    assertThat(reply.getLuminanceResponse().getTotalJnds()).isCloseTo(581.6, within(0.15));
    assertThat(reply.getLuminanceResponse().getStepsList())
        .hasSize(17)
        .allSatisfy(step -> assertThat(step.getJndsPerLevel()).isCloseTo(2.281, within(0.001)));
    assertThat(reply.getLuminanceResponse().getSteps(16).getToLuminance())
        .isCloseTo(350, within(1e-6));
    assertThat(html(reply)).doesNotContain("Failing step", "class=\"bad");
  }

  @Test
  void theStandardIsCitedAndItsTrustStatedOnce() {
    assertThat(html(check(ideal(18))))
        .contains("are from AAPM TG18 (2005).")
        .containsOnlyOnce("not checked against")
        .doesNotContain("as quoted", "Rule for room light");
  }

  @Test
  void pageOneIsSignedAnd256LevelsInColourFitOnFourPages() throws IOException {
    CheckRequest.Builder request = ideal(256).setPolicyId("tg270-diagnostic");
    MeasurementSet.Builder set = request.getInputBuilder().getMeasurementsBuilder();
    set.setAmbient(ComplianceCalls.lux(10, 0.005));
    set.getReadingsBuilderList()
        .forEach(each -> each.getChromaticityBuilder().setX(0.313).setY(0.329));
    for (int spot = 1; spot <= 9; spot++) {
      set.addUniformity(set.getReadings(204).toBuilder().setSpot(ScreenSpot.forNumber(spot)));
    }
    request.setDetails(
        DisplayDetails.newBuilder()
            .setDate("2026-03-02")
            .setTester("Physicist A")
            .setSite("North wing")
            .setModel("MX-5")
            .setSerialNumber("SN 0042"));
    Path pdf = folder.resolve("report.pdf");
    Files.write(pdf, check(request).getReports(1).getContent().toByteArray());
    String[] pages =
        Programs.run(Needs.program("pdftotext"), "-raw", pdf, "-").out().split("\f", 0);
    assertThat(pages).hasSizeLessThanOrEqualTo(4);
    assertThat(pages[0])
        .contains("2026-03-02", "Physicist A", "North wing", "MX-5", "SN 0042", "Signature");
    assertThat(String.join("", pages).split("0\\.19\\d\\d 0\\.4\\d+", -1)).hasSize(257);
  }

  @Test
  void pageOneSaysWhatToDoAndWhatWasLeftOutAndTheCellsAreInTheAppendix() throws IOException {
    CheckRequest.Builder request = request(18, level -> 1 + 149 * Math.pow(level / 255.0, 2.2));
    MeasurementSet.Builder set = request.getInputBuilder().getMeasurementsBuilder();
    set.getFormBuilder().setOrigin(FormUse.Origin.GUESSED);
    set.addCellsBuilder().setCells("B2:B19").setKind(CellUse.Kind.READ).setMeaning("luminance");
    set.addCellsBuilder().setCells("G7").setKind(CellUse.Kind.UNUSED).setMeaning("a number");
    set.addAllNotes(CellNotes.unused(set)).addAllNotes(CellNotes.understood(set));
    set.addLeftOutBuilder().setCells("D2:D19").setMeaning("'Spare'");
    Path pdf = folder.resolve("report.pdf");
    Files.write(pdf, check(request).getReports(1).getContent().toByteArray());
    String[] pages =
        Programs.run(Needs.program("pdftotext"), "-raw", pdf, "-").out().split("\f", 0);

    assertThat(pages[0])
        .contains("FAILED", "White is too dim.", "Calibrate this display.", "guessed", "Signature")
        .contains("not judged: D2:D19 'Spare'")
        .doesNotContain("B2:B19", "G7");
    assertThat(pages[pages.length - 1]).contains("B2:B19", "G7");
  }

  @Test
  void aDateThatIsNoDateIsRefused() {
    assertRefused(
        "'2026-02-30' is not a date",
        () -> check(ideal(18).setDetails(DisplayDetails.newBuilder().setDate("2026-02-30"))));
  }

  @ParameterizedTest
  @CsvSource({
    "TG18-QC, Pass, PASSED",
    "Visual test, FAIL: line at top, FAILED",
    "5% patch visible, yes, PASSED",
    "5% patch visible, No, FAILED",
    "Artefacts visible?, yes, FAILED",
    "Artefacts visible?, no, PASSED",
    "Free of artifacts, yes, PASSED",
    "No ghosting, no, FAILED",
    "Artefacts acceptable, no, FAILED",
    "Patches not visible, yes, FAILED",
    "Dead pixels, 0, PASSED",
    "No. of dead pixels, 0, PASSED",
    "Dead pixels, 3, UNCLEAR",
    "Visual, scratch near the top, UNCLEAR",
    "Visual, x, UNCLEAR",
    "SMPTE, n/a, NOT_DONE",
    "Resolution, fail, FAILED",
    "Something else, failed, UNCLEAR",
    "Resolution, 2048 x 1536,",
    "Visual comments, a little dusty,",
    "Last year, fail,",
    "Bildeindruck, nein, UNCLEAR",
    "Mire, Non, UNCLEAR",
    "Item 7, NG, UNCLEAR",
    "Item 7, N, UNCLEAR",
    "Item 7, ✗, UNCLEAR",
    "Item 7, not OK (see photo), UNCLEAR",
    "Item 7, nicht in Ordnung, UNCLEAR",
    "Criteria met, no, UNCLEAR",
    "Resolution, poor, UNCLEAR",
    "Problems found, yes, UNCLEAR",
    "Problems found, no,",
    "Floor, F,",
    "Item 7, yes,",
    "Item 7, not done,",
    "Line pairs resolved, blurred at 2 corners, UNCLEAR",
    "Resolution, middling, UNCLEAR",
    "Tulos, hylätty, UNCLEAR",
    "Tulos, hyväksytty,",
    "Overall result, Pass,",
    "Test pattern, TG18-LN12,",
    "Pattern source, Viewer,",
    "Visual test, Pass/Fail,",
    "육안 검사, 부적합, FAILED",
    "アーチファクト, なし, PASSED",
    "Kratzer, ja, FAILED",
    "Comments, dark band; not fit for reporting, UNCLEAR",
    "Town, Nottingham,"
  })
  void anAnswerIsReadWithItsQuestion(String label, String value, Outcome outcome) {
    assertThat(VisualAnswers.outcome(label, value, false)).isEqualTo(outcome);
  }

  @ParameterizedTest
  @CsvSource({
    "'', TG18-Primary, PASS",
    "'', tg18-secondary, PASS",
    "'', isolume-pathology, INCOMPLETE",
    "tg18-secondary, isolume-pathology, INCOMPLETE",
    "tg18-secondary, our-own, INCOMPLETE"
  })
  void aPassMustAlsoHoldUnderThePolicyThatTheSheetNames(
      String asked, String named, Verdict verdict) {
    CheckRequest.Builder request = ideal(18).setPolicyId(asked);
    request.getDetailsBuilder().addOthersBuilder().setLabel("Policy").setValue(named);
    var reply = check(request);
    assertThat(reply.getVerdict()).isEqualTo(verdict);
    assertThat(reply.getSummary().contains(named)).isEqualTo(verdict != Verdict.PASS);
  }

  @ParameterizedTest
  @CsvSource({"pass, PASS", "fail, FAIL", "so-so, INCOMPLETE"})
  void aVisualTestCountsInTheVerdict(String answer, Verdict verdict) {
    CheckRequest.Builder request = ideal(18);
    request.getDetailsBuilder().addOthersBuilder().setLabel("TG18-QC").setValue(answer);
    assertThat(check(request).getVerdict()).isEqualTo(verdict);
  }

  private static String html(CheckResponse reply) {
    return reply.getReports(0).getContent().toStringUtf8();
  }

  private static CheckResponse check(CheckRequest.Builder request) {
    return COMPLIANCE.check(request.build());
  }

  private static CheckRequest.Builder ideal(int count) {
    return request(count, level -> RANGE.luminanceAt(level / 255.0));
  }

  private static CheckRequest.Builder request(int count, IntToDoubleFunction luminance) {
    CheckRequest.Builder request =
        CheckRequest.newBuilder()
            .addReportFormats(ReportFormat.REPORT_FORMAT_HTML)
            .addReportFormats(ReportFormat.REPORT_FORMAT_PDF);
    for (int level = 0; level <= 255; level += 255 / (count - 1)) {
      request
          .getInputBuilder()
          .getMeasurementsBuilder()
          .addReadingsBuilder()
          .setLuminance(luminance.applyAsDouble(level))
          .getDriveBuilder()
          .setRed(level / 255.0)
          .setGreen(level / 255.0)
          .setBlue(level / 255.0);
    }
    return request;
  }
}
