package org.isolume.integration.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.isolume.cli.Cli;
import org.isolume.integration.serve.Product;
import org.isolume.testing.Needs;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.ComplianceGrpc;
import org.isolume.v1.DeleteFormRequest;
import org.isolume.v1.FormUse;
import org.isolume.v1.ListFormsRequest;
import org.isolume.v1.LuminanceResponse;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.Role;
import org.isolume.v1.RunSurveyRequest;
import org.isolume.v1.SavedForm;
import org.isolume.v1.SheetsGrpc;
import org.isolume.v1.SurveyGrpc;
import org.isolume.v1.UniformityResult;
import org.isolume.v1.Verdict;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** Hospitals' own forms, put right in Chromium. Each comes filled in twice: good, and failing. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class FormPageTest {
  static final Path FORMS =
      Needs.checkout()
          .resolve(
              "services/compliance/src/test/resources/org/isolume/services/compliance/check/forms");

  /**
   * For each form, what a physicist adds to the guess or corrects in it, as cells and their
   * meaning.
   */
  private static final Map<String, String> CORRECTIONS =
      Map.ofEntries(
          Map.entry("before_after_%s.xlsx", "B9=Meter's calibration"),
          Map.entry("column_per_workstation_%s.xlsx", "B6=A note"),
          Map.entry("french_%s.ods", "E4=A note;B7=Meter's calibration"),
          Map.entry("german_%s.xlsx", "B3=Site;B5=Display's model"),
          Map.entry("input_and_calculation_sheets_%s.xlsm", "B9=Meter's calibration"),
          Map.entry("list_of_tests_%s.csv", "B1=Display's name;B3=Date of"),
          Map.entry("meter_export_%s.csv", "L2:L19=Targets"),
          Map.entry("old_excel_%s.xls", "B3=Display's model;B2=Site"),
          Map.entry("pair_in_columns_%s.xlsx", "B8:C8=Display's serial"),
          Map.entry("rows_x_y_Y_%s.tsv", "B5:S5=Targets"),
          Map.entry("spanish_%s.xlsx", "B3=Site;B39:C43=Uniformity"),
          Map.entry("swedish_%s.csv", "B3=Room;B2=Site"),
          Map.entry("tg270_names_and_grid_%s.xlsx", "I15:K17=Uniformity"));

  /**
   * Three uniformities of expected.csv do not follow from their sheets. These do: 200 (highest -
   * lowest) / (highest + lowest) of the cells, with the sheet's room light added.
   */
  private static final Map<String, Double> UNIFORMITY_BY_SERIAL =
      Map.of(
          "27644099", 200 * (205.2 - 194.5) / (205.2 + 194.5),
          "27859408", 200 * (3.99 - 2.51) / (3.99 + 2.51 + 2 * 0.09),
          "26681616", 200 * (204.6 - 130.9) / (204.6 + 130.9 + 2 * 0.06));

  private Product product;
  private Browser browser;
  private FormPage page;

  @BeforeAll
  void start(@TempDir Path data) {
    Needs.program("chromium");
    product = Product.start(data);
    browser = new Browser(product.http("/"));
    page = new FormPage(browser);
    browser.open("/sign-in");
    browser.signIn("admin");
  }

  @AfterEach
  void forgetTheForms() {
    var sheets = SheetsGrpc.newBlockingStub(product.inside());
    for (SavedForm saved : sheets.listForms(ListFormsRequest.getDefaultInstance()).getFormsList()) {
      sheets.deleteForm(DeleteFormRequest.newBuilder().setName(saved.getForm().getName()).build());
    }
    assertThat(browser.faults()).isEmpty();
  }

  @AfterAll
  void stop() {
    if (browser != null) {
      browser.close();
    }
    if (product != null) {
      product.close();
    }
  }

  @Test
  void eachFormIsPutRightOnceAndItsFailingTwinThenAsksNothing() throws IOException {
    List<String> forms = CORRECTIONS.keySet().stream().sorted().toList();
    for (String form : forms) {
      page.open(sheet(form, "good"));
      for (String correction : CORRECTIONS.getOrDefault(form, "").split(";", -1)) {
        page.mark(correction.split("=", -1)[0], correction.split("=", -1)[1]);
      }
      // None of these forms has the room light in its readings.
      if (page.questions().stream()
          .anyMatch(question -> question.contains("hold the room light"))) {
        page.press("No, add it to them");
      }
      assertThat(page.questions()).as(form).isEmpty();
      assertThat(page.verdicts()).as(form).isNotEmpty().containsOnly("Pass");
      page.save(form);
    }

    RunSurveyRequest.Builder mixed = RunSurveyRequest.newBuilder();
    for (String form : forms) {
      Path twin = sheet(form, "fails");
      page.open(twin);
      assertThat(browser.text()).contains("Read through the saved form '" + form + "'");
      assertThat(page.questions()).as(form).isEmpty();
      assertThat(page.verdicts()).as(form).contains("Fail");
      assertExpectedFigures(twin);
      mixed.addMoreInputs(input(twin));
    }
    assertThat(
            SurveyGrpc.newBlockingStub(product.channel(Role.ROLE_VIEWER))
                .runSurvey(mixed.build())
                .getDisplaysList())
        .hasSize(17)
        .allMatch(each -> each.getMeasurements().getForm().getConfirmed());
    assertThat(
            Cli.run(
                    "fleet",
                    "import",
                    sheet("swedish_%s.csv", "fails"),
                    "--server",
                    product.grpc(),
                    "--token",
                    product.token(Role.ROLE_PHYSICIST))
                .out())
        .contains("FAIL", "at Exempelsjukhuset, 312");
  }

  @Test
  void aFormIsMadeFromNothingByKeyboardAlone() throws Throwable {
    page.open(sheet("swedish_%s.csv", "good"));
    browser.control("Clear all").sendKeys(Keys.ENTER);
    page.settle();
    assertThat(page.results()).contains("No result yet");

    page.type(Keys.TAB);
    assertThat(browser.isTrue("return document.activeElement.id === 'sheet'")).isTrue();
    page.type(Keys.PAGE_UP, Keys.HOME, Keys.DOWN.toString().repeat(8));
    page.type(Keys.chord(Keys.CONTROL, Keys.SHIFT, Keys.DOWN), Keys.ENTER);
    page.type("Gray", Keys.ENTER);
    page.type(Keys.RIGHT, Keys.chord(Keys.CONTROL, Keys.SHIFT, Keys.UP));
    page.type(Keys.chord(Keys.SHIFT, Keys.DOWN), Keys.ENTER);
    page.type("Lumin", Keys.ENTER);
    assertThat(page.results()).contains("419.6 cd/m²");

    assertThat(page.questions()).singleElement().asString().contains("B3");
    assertThat(browser.texts("#sheet .asked")).containsExactly("312");
    assertThat(browser.accessibilityViolations()).isEmpty();
    browser.control("A note to record").sendKeys(Keys.ENTER);
    page.settle();
    assertThat(page.verdicts()).containsExactly("Pass");

    browser.find("#sheet").sendKeys(Keys.chord(Keys.CONTROL, "z"));
    page.settle();
    assertThat(page.verdicts()).containsExactly("Incomplete");
    browser.find("#name").sendKeys(Keys.ENTER);
    browser.await(() -> browser.text().contains("Answer the questions first"));
    browser.onPhone(
        () ->
            assertThat(browser.isTrue("return document.body.scrollWidth <= innerWidth")).isTrue());
  }

  @Test
  void displaysAreMarkedOneEachOrRepeatedOrAsEarlierReadings() {
    page.open(sheet("column_per_workstation_%s.xlsx", "fails"));
    page.press("Clear all");
    page.mark("A8:A25", "Gray levels");
    page.mark("B8:B25", "Luminances");
    page.choose("repeat", "Follow in the columns");
    page.mark("D7", "Reflected");
    page.mark("C5", "Display's serial");
    assertThat(page.results()).contains("4 displays", "25811126", "28293613", "180.4");

    page.open(sheet("before_after_%s.xlsx", "good"));
    page.press("Clear all");
    page.mark("A12:A29", "Gray levels");
    page.mark("B12:C29", "Luminances", "One each");
    assertThat(page.verdicts()).hasSize(2).contains("Fail");
    page.choose("occasion-1", "Earlier readings of display 2");
    assertThat(page.verdicts()).hasSize(1).doesNotContain("Fail");
  }

  @Test
  void aSheetGoesFromItsImportToTheEditorAndBackWithWhatWasLeftOutNamed() {
    browser.open("/import");
    browser.find("[name=file]").sendKeys(sheet("spanish_%s.xlsx", "fails").toString());
    browser.click("Preview");
    assertThat(browser.text()).contains("Fail", "guessed");
    browser.click("See how the sheet was read");
    page.settle();
    page.mark("B39:C43", "Readings to leave out");
    page.mark("B3", "Site");
    browser.click("Preview the import");
    assertThat(browser.text()).contains("Pass", "Hospital Ejemplo", "not judged: B39:C43");
    browser.click("Keep 1 test");
    assertThat(browser.text()).contains("Kept 1 of 1");
  }

  private void assertExpectedFigures(Path twin) throws IOException {
    CheckResponse result =
        ComplianceGrpc.newBlockingStub(product.channel(Role.ROLE_VIEWER))
            .check(CheckRequest.newBuilder().setInput(input(twin)).build());
    List<CheckResponse> displays =
        result.getDisplaysCount() == 0 ? List.of(result) : result.getDisplaysList();
    List<String[]> expected =
        Files.readAllLines(FORMS.resolve("expected.csv")).stream()
            .map(line -> line.split(",", -1))
            .filter(row -> twin.endsWith(row[0]))
            .toList();
    assertThat(result.getVerdict()).isEqualTo(Verdict.FAIL);
    assertThat(displays).as("%s", twin).hasSameSizeAs(expected);
    for (int i = 0; i < expected.size(); i++) {
      String[] row = expected.get(i);
      CheckResponse display = displays.get(i);
      LuminanceResponse response = display.getLuminanceResponse();
      assertThat(display.getMeasurements().getForm().getOrigin())
          .isEqualTo(FormUse.Origin.RECOGNIZED);
      assertThat(display.getMeasurements().getUnsettledList()).as(row[0]).isEmpty();
      assertThat(display.getMeasurements().getDetails().getSerialNumber())
          .as(row[0])
          .isEqualTo(row[3]);
      assertThat(response.getMaxLuminance())
          .as(row[0])
          .isCloseTo(Double.parseDouble(row[4]), within(0.001));
      assertThat(response.getLuminanceRatio())
          .as(row[0])
          .isCloseTo(Double.parseDouble(row[5]), within(0.001));
      assertThat(response.getMaxContrastErrorPercent())
          .as(row[0])
          .isCloseTo(Double.parseDouble(row[6]), within(0.1));
      double uniformity =
          row[7].isEmpty() ? 0 : UNIFORMITY_BY_SERIAL.getOrDefault(row[3], Double.valueOf(row[7]));
      assertThat(
              display.getUniformityList().stream()
                  .mapToDouble(UniformityResult::getMaxDeviationPercent)
                  .max()
                  .orElse(0))
          .as(row[0])
          .isCloseTo(uniformity, within(0.05));
    }
  }

  private static Path sheet(String form, String state) {
    return FORMS.resolve(form.replace("%s", state));
  }

  private static ReadingsInput input(Path sheet) throws IOException {
    ReadingsInput.Builder input = ReadingsInput.newBuilder();
    input
        .getFileBuilder()
        .setName(sheet.getFileName().toString())
        .setContent(ByteString.copyFrom(Files.readAllBytes(sheet)));
    return input.build();
  }
}
