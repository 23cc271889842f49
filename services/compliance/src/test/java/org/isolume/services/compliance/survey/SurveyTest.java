package org.isolume.services.compliance.survey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.isolume.services.compliance.ComplianceCalls.SURVEY;
import static org.isolume.services.compliance.ComplianceCalls.assertRefused;
import static org.isolume.services.compliance.ComplianceCalls.file;
import static org.isolume.v1.Verdict.FAIL;
import static org.isolume.v1.Verdict.INCOMPLETE;
import static org.isolume.v1.Verdict.PASS;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.core.Text;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.isolume.v1.CellUse;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.GetSurveyTemplateRequest;
import org.isolume.v1.PolicyChoice;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.ReportFormat;
import org.isolume.v1.RunSurveyRequest;
import org.isolume.v1.RunSurveyResponse;
import org.isolume.v1.UniformityResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SurveyTest {
  private static final String LEVELS =
      IntStream.rangeClosed(1, 18)
          .mapToObj(i -> Text.format("LN%02d", i))
          .collect(Collectors.joining(","));

  /** Fills the template in by its headers, as a spreadsheet program that is not ours. */
  private static final String FILL_IN =
      """
      import datetime, sys, openpyxl
      book = openpyxl.load_workbook(sys.argv[1])
      sheet = book['Displays']
      ramp = [float(each) for each in sys.argv[2].split(',')]
      for row, name in (2, 'Left'), (3, 'Right'), (4, 'Console'):
          values = {'Display': name, 'Workstation': 'RR1', 'Site': 'North', 'Room': 'B12',
                    'Model': 'MX-5', 'Serial number': '00%d' % row, 'Use': 'diagnostic',
                    'Policy': 'tg270-diagnostic', 'Date': datetime.date(2026, 3, 2),
                    'Tester': 'Physics', 'Meter': 'CA-410', 'Comments': 'Cleaned',
                    'Meter calibration date': datetime.date(2025, 9, 4)}
          if name == 'Console':
              values.update({'Workstation': 'CT', 'Lamb (cd/m2)': 0.05, 'Policy': None})
          else:
              values.update({'Illuminance (lux)': 10, 'Reflection coefficient': 0.005})
          for head in sheet[1]:
              value = values.get(head.value)
              if head.value[-2:] in (' x', ' y'):
                  tint = 0.004 if head.value == 'UNL80 top left x' else 0
                  value = None if name == 'Console' else {'x': 0.313, 'y': 0.329}[head.value[-1]] + tint
              elif head.value.startswith('LN'):
                  value = ramp[int(head.value[2:]) - 1]
              elif head.value.startswith('UNL'):
                  edge = head.value[6:] in ('top', 'right', 'bottom', 'left')
                  full = 3.3 if head.value.startswith('UNL10') else 170
                  value = None if edge and name == 'Console' else full * (1 - head.column % 5 / 50)
              elif head.value.startswith('Visual'):
                  value = 'fail' if name == 'Right' and 'artefacts' in head.value else 'pass'
              sheet.cell(row, head.column, value)
      book.save(sys.argv[1])
      """;

  @TempDir Path folder;

  @Test
  void theFilledInTemplateReadsBackWithNothingUnused() throws IOException {
    Path form = write("form.xlsx", template());
    python(FILL_IN, form, ramp(400));
    RunSurveyResponse reply =
        run(
            request(workbook(ByteString.copyFrom(Files.readAllBytes(form))))
                .addReportFormats(ReportFormat.REPORT_FORMAT_PDF));
    assertThat(reply.getDisplaysList())
        .extracting(
            CheckResponse::getName, CheckResponse::getVerdict, each -> each.getPolicy().getId())
        .containsExactly(
            tuple("Left", PASS, "tg270-diagnostic"),
            tuple("Right", FAIL, "tg270-diagnostic"),
            tuple("Console", PASS, "tg18-primary"));
    assertThat(reply.getDisplaysList())
        .allSatisfy(
            display -> {
              assertThat(display.getMeasurements().getCellsList())
                  .isNotEmpty()
                  .noneMatch(use -> use.getKind() == CellUse.Kind.UNUSED);
              assertThat(display.getMeasurements().getDetails().getDate()).isEqualTo("2026-03-02");
              assertThat(display.getMeasurements().getDetails().getSerialNumber()).startsWith("00");
              assertThat(display.getLuminanceResponse().getAmbientRatio()).isBetween(0.04, 0.05);
              assertThat(display.getUniformityList()).hasSize(2);
              assertThat(display.getMeasurements().getDetails().getMeterCalibrationDate())
                  .isEqualTo("2025-09-04");
              assertThat(display.getVisualFindingsList()).hasSize(8);
            });
    assertThat(reply.getDisplays(0).getMeasurements().getPartnersList()).hasSize(1);
    assertThat(reply.getDisplays(0).getGrayTracking().getWhite().getX()).isBetween(0.3129, 0.3131);
    assertThat(reply.getDisplays(0).getUniformityList())
        .filteredOn(UniformityResult::hasMaxColorDistance)
        .singleElement()
        .satisfies(gray -> assertThat(gray.getMaxColorDistance()).isBetween(0.0025, 0.003));
    assertThat(reply.getDisplays(2).hasGrayTracking()).isFalse();
    assertThat(pages(reply)).as("a summary, a page for each display and the appendix").hasSize(5);
  }

  @Test
  void theBlankTemplateIsRefused() {
    assertRefused("form.xlsx", () -> run(request(workbook(template()))));
  }

  @Test
  void aBadRowDateOrFileIsNamedAndTheOthersStand() {
    RunSurveyResponse reply =
        run(
            request(
                    sheet(
                        "Display,Date",
                        "A,2026-03-02," + ramp(400),
                        "B,2026-03-02," + ramp(400).replaceFirst(",[^,]+,", ",oops,"),
                        "C,2026-02-31," + ramp(400)),
                    file("notes.txt", "Nothing to see."))
                .addReportFormats(ReportFormat.REPORT_FORMAT_TEXT));
    assertThat(reply.getDisplaysList())
        .extracting(CheckResponse::getName, CheckResponse::getVerdict)
        .containsExactly(
            tuple("A", PASS), tuple("B", INCOMPLETE), tuple("C", PASS), tuple("notes", INCOMPLETE));
    assertThat(reply.getVerdict()).isEqualTo(INCOMPLETE);
    String text = reply.getFiles(0).getContent().toStringUtf8();
    assertThat(text.substring(0, text.indexOf("Not measured\n")))
        .contains("oops", "2026-02-31", "notes.txt");
  }

  @Test
  void aPairInTwoFilesMustMatchButPairsInTwoFilesNeedNot() {
    assertThat(
            run(request(alone("RR1-left.csv", 400), alone("RR1-right.csv", 480))).getDisplaysList())
        .allMatch(each -> each.getVerdict() == FAIL)
        .allMatch(each -> each.getSummary().contains("luminance between displays"));
    RunSurveyResponse rooms =
        run(
            request(
                sheet("Display", "Left," + ramp(400), "Right," + ramp(410)),
                sheet("Display", "Left," + ramp(600), "Right," + ramp(610))));
    assertThat(rooms.getVerdict()).isEqualTo(PASS);
    assertThat(rooms.getDisplaysList()).extracting(CheckResponse::getName).doesNotHaveDuplicates();
  }

  @Test
  void aRowsPolicyComesBeforeItsUsesAndAnUnknownOneGivesNoPass() {
    RunSurveyRequest.Builder request =
        request(
                sheet(
                    "Display,Use,Policy",
                    "A,Mammography,," + ramp(400),
                    "B,Mammography,acr-other," + ramp(400),
                    "C,Review,acr-mammo," + ramp(400)))
            .putPolicyByUse(
                "mammography", PolicyChoice.newBuilder().setPolicyId("acr-mammography").build());
    assertThat(run(request).getDisplaysList())
        .extracting(CheckResponse::getVerdict)
        .containsExactly(FAIL, PASS, INCOMPLETE);
    request.getPolicyBuilder().setPolicyId("tg18-secondary");
    assertThat(run(request).getDisplays(2).getVerdict()).isEqualTo(PASS);
  }

  @Test
  void thePdfHasASummaryAndThenOnePageForEachDisplay() throws IOException {
    RunSurveyResponse reply =
        run(
            request(file(Needs.checkout().resolve("examples/survey.csv")))
                .addReportFormats(ReportFormat.REPORT_FORMAT_PDF));
    String[] pages = pages(reply);
    assertThat(pages).hasSize(7);
    assertThat(pages[0])
        .contains(
            "5 displays: 2 FAIL, 3 PASS.", "Calibrate this display.", "Not measured", "Signature");
    assertThat(pages[6]).startsWith("Appendix").contains("Cells read");
    for (int i = 0; i < 5; i++) {
      assertThat(pages[i + 1])
          .startsWith(reply.getDisplays(i).getName())
          .doesNotContain("Cells read");
    }
    assertThat(String.join("", pages)).containsOnlyOnce("conformance");
  }

  @Test
  void usersTextStaysTextInTheWorkbookAndThePage() throws IOException {
    RunSurveyResponse reply =
        run(
            request(sheet("Display", "=SUM(A1)<b>," + ramp(400), "Bell\u0007," + ramp(500)))
                .addReportFormats(ReportFormat.REPORT_FORMAT_HTML)
                .setWorkbook(true));
    assertThat(reply.getFiles(0).getContent().toStringUtf8())
        .contains("&lt;b&gt;")
        .doesNotContain("<b>");
    String cells =
        python(
            """
            import sys, openpyxl
            for cell in openpyxl.load_workbook(sys.argv[1])['Summary'][2][:3]:
                print(cell.data_type, cell.value)
            """,
            write("survey.xlsx", reply.getFiles(1).getContent()),
            "");
    assertThat(cells).contains("s =SUM(A1)<b>", "s PASS", "n 400");
  }

  private static String python(String script, Path file, String argument) throws IOException {
    Path python = Needs.program("/usr/bin/python3");
    Needs.that(Files.isDirectory(Path.of("/usr/lib/python3/dist-packages/openpyxl")), "openpyxl");
    return Programs.run(python, "-c", script, file, argument).out();
  }

  private String[] pages(RunSurveyResponse reply) throws IOException {
    Path pdf = write("survey.pdf", reply.getFiles(0).getContent());
    return Programs.run(Needs.program("pdftotext"), "-raw", pdf, "-").out().split("\f", 0);
  }

  private Path write(String name, ByteString content) throws IOException {
    return Files.write(folder.resolve(name), content.toByteArray());
  }

  private static ByteString template() {
    return SURVEY
        .getSurveyTemplate(GetSurveyTemplateRequest.getDefaultInstance())
        .getFile()
        .getContent();
  }

  private static ReadingsInput.Builder workbook(ByteString content) {
    ReadingsInput.Builder input = file("form.xlsx", "");
    input.getFileBuilder().setContent(content);
    return input;
  }

  private static String ramp(double white) {
    return IntStream.range(0, 18)
        .mapToObj(i -> Text.number(GsdfRange.between(1.2, white).luminanceAt(i / 17.0)))
        .collect(Collectors.joining(","));
  }

  private static ReadingsInput.Builder alone(String name, double white) {
    return file(name, "Luminance (cd/m2)\n" + ramp(white).replace(',', '\n'));
  }

  private static ReadingsInput.Builder sheet(String header, String... rows) {
    return file("round.csv", header + "," + LEVELS + "\n" + String.join("\n", rows));
  }

  private static RunSurveyRequest.Builder request(ReadingsInput.Builder... inputs) {
    RunSurveyRequest.Builder request = RunSurveyRequest.newBuilder();
    for (ReadingsInput.Builder input : inputs) {
      request.addMoreInputs(input);
    }
    return request;
  }

  private static RunSurveyResponse run(RunSurveyRequest.Builder request) {
    return SURVEY.runSurvey(request.build());
  }
}
