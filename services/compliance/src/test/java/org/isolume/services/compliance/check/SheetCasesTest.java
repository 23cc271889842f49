package org.isolume.services.compliance.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.isolume.services.compliance.ComplianceCalls.BENCH;
import static org.isolume.services.compliance.ComplianceCalls.COMPLIANCE;
import static org.isolume.services.compliance.ComplianceCalls.assertRefused;
import static org.isolume.services.compliance.ComplianceCalls.calibration;
import static org.isolume.services.compliance.ComplianceCalls.reflected;

import com.google.protobuf.ByteString;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.readings.ReadOptions;
import org.isolume.core.readings.ReadingsReader;
import org.isolume.services.compliance.ComplianceCalls;
import org.isolume.v1.AnalyzeRequest;
import org.isolume.v1.BuildCalibrationRequest;
import org.isolume.v1.CellUse;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.Metric;
import org.isolume.v1.ReadMeasurementsRequest;
import org.isolume.v1.ReadingsFile;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.ReportFormat;
import org.isolume.v1.TestResult;
import org.isolume.v1.TestStatus;
import org.isolume.v1.Verdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Synthetic sheets, as people lay them out. The name of a file in {@code sheets/} ends with the
 * initial of each display's verdict, or with R if the file must be refused.
 */
class SheetCasesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "target_in_brackets.csv|F|54.23",
        "actual_cdm2_ignored.csv|F|54.23",
        "second_monitor_ignored.csv|PF|0.02 54.23",
        "two_monitors_averaged.csv|FF|20.14 20.23",
        "hidden_rows_averaged.xlsx|F|15.83",
        "ambient_in_sheet.csv|F|28.81",
        "readings_in_a_row.csv|P|0.02",
        "hcfr_layout.csv|F|54.23",
        "merged_header.xlsx|F|54.23",
        "three_repeats.csv|P|0.01",
        "two_blocks.csv|PF|0.02 15.83",
        "sheet_per_monitor.xlsx|PF|0.02 54.23",
        "one_display_per_row.csv|PFP|0.02 54.23 0.02",
        "pacsdisplay_16x2.txt|P|0.04"
      })
  void eachDisplayGetsItsOwnContrastError(String file, String verdicts, String errors) {
    CheckResponse reply = check(input("cases/" + file));
    assertThat(verdicts(reply)).isEqualTo(verdicts);
    assertThat(reply.getVerdict()).isEqualTo(verdicts.contains("F") ? Verdict.FAIL : Verdict.PASS);
    assertThat(
            displays(reply).stream()
                .mapToDouble(each -> each.getLuminanceResponse().getMaxContrastErrorPercent())
                .toArray())
        .containsExactly(
            Stream.of(errors.split(" ")).mapToDouble(Double::parseDouble).toArray(), within(0.011));
  }

  static Stream<String> sheets() throws Exception {
    try (Stream<Path> files =
        Files.list(Path.of(SheetCasesTest.class.getResource("sheets").toURI()))) {
      return files.map(file -> file.getFileName().toString()).sorted().toList().stream();
    }
  }

  @ParameterizedTest
  @MethodSource("sheets")
  void aSheetGetsTheVerdictsInItsName(String file) {
    String verdicts;
    try {
      verdicts = verdicts(check(input("sheets/" + file)));
    } catch (StatusRuntimeException e) {
      assertThat(e.getStatus().getCode()).isEqualTo(Status.Code.INVALID_ARGUMENT);
      verdicts = "R";
    }
    assertThat(verdicts).isEqualTo(file.replaceAll(".*__|\\..*", ""));
  }

  @ParameterizedTest
  @ValueSource(strings = {"libreoffice_merged_and_repeated__PF", "sheetjs_sheet_per_monitor__PF"})
  void anOdsFromAnotherProgramKeepsItsDateAndItsUnroundedRoomLight(String file) {
    MeasurementSet read = check(input("sheets/" + file + ".ods")).getDisplays(0).getMeasurements();
    assertThat(read.getDetails().getDate()).isEqualTo("2026-03-04");
    assertThat(read.getAmbient().getReflectedLuminance()).isCloseTo(0.45, within(1e-9));
  }

  @Test
  void roomLightThatAHeaderIncludesIsNotAddedAgain() {
    CheckResponse reply = check(input("cases/ambient_twice.csv").setAmbient(reflected(0.6)));
    assertThat(reply.getVerdict()).isEqualTo(Verdict.FAIL);
    assertThat(value(reply, Metric.CONTRAST_ERROR)).isCloseTo(14.3, within(0.01));
  }

  @ParameterizedTest
  @CsvSource({
    "mammography, 300, FAILED",
    "mammography, 50, PASSED",
    "stereotaxy, 51, FAILED",
    "radiography-rk2, 100, PASSED",
    "radiography-rk2, 101, FAILED",
    "fluoroscopy-ct-rk3, 300, PASSED",
    "fluoroscopy-ct-rk3, 501, FAILED"
  })
  void dinLimitsTheRoomsLightByItsClass(String policy, double lux, TestStatus expected) {
    CheckResponse reply =
        COMPLIANCE.check(
            CheckRequest.newBuilder()
                .setPolicyId("din6868-157-" + policy)
                .setInput(
                    input("cases/din_bright_room.csv").setAmbient(ComplianceCalls.lux(lux, 0.005)))
                .build());
    assertThat(reply.getTestsList())
        .filteredOn(test -> test.getLimit().getMetric() == Metric.ILLUMINANCE)
        .extracting(TestResult::getStatus)
        .containsExactly(expected);
    if (lux == 300) {
      assertThat(reply.getVerdict())
          .isEqualTo(expected == TestStatus.PASSED ? Verdict.PASS : Verdict.FAIL);
    }
    assertThat(reply.getUnjudgedTestsList())
        .contains("matrix size")
        .doesNotContain("the room's illuminance");
  }

  @Test
  void spotsAmongTheRampAreJudged() {
    CheckResponse reply = check(input("cases/uniformity_rows.csv"));
    assertThat(reply.getVerdict()).isEqualTo(Verdict.FAIL);
    assertThat(value(reply, Metric.LUMINANCE_UNIFORMITY)).isCloseTo(56, within(1e-9));
  }

  @Test
  void lostStepsMakeAPassMarginalAndAreNamedFirst() {
    CheckResponse reply = check(input("cases/flat_steps_52.csv"));
    assertThat(reply.getVerdict()).isEqualTo(Verdict.PASS);
    assertThat(reply.getMarginal()).isTrue();
    assertThat(reply.getSummary()).startsWith("MARGINAL: Levels 30, 35 and 40 read alike");
  }

  @Test
  void pacsDisplayWritesUvAndNamesItsDisplay() {
    CheckResponse reply =
        COMPLIANCE.check(
            CheckRequest.newBuilder()
                .setInput(input("cases/pacsdisplay_2_5_uv.txt"))
                .setPolicyId("tg270-diagnostic")
                .addReportFormats(ReportFormat.REPORT_FORMAT_TEXT)
                .build());
    assertThat(reply.getVerdict()).isEqualTo(Verdict.PASS);
    assertThat(value(reply, Metric.WHITE_POINT)).isLessThan(0.0005);
    assertThat(reply.getReports(0).getContent().toStringUtf8())
        .contains("EXAMPLE", "2020-08-26", "i1DisplayPro");
  }

  @Test
  void rowsOfZerosAreNotBlack() {
    CheckResponse reply = check(input("cases/zero_padding.csv"));
    assertThat(reply.getLuminanceResponse().getMinLuminance()).isEqualTo(0.008);
    assertThat(reply.getNotesList()).filteredOn(note -> note.contains("padding")).hasSize(1);
  }

  @Test
  void levelsAloneAreRefused() {
    assertRefused("no luminance", () -> check(input("cases/levels_only.xlsx")));
  }

  @Test
  void blackAndWhiteAloneCanFailButNotPass() {
    CheckResponse reply = check(input("cases/black_and_white_only.csv"));
    assertThat(verdicts(reply)).isEqualTo("IF");
    assertThat(reply.getDisplaysList())
        .extracting(CheckResponse::getName)
        .containsExactly("Left", "Right");
    CheckResponse left = reply.getDisplays(0);
    assertThat(value(left, Metric.MAX_LUMINANCE)).isCloseTo(500.12, within(1e-9));
    assertThat(value(left, Metric.LUMINANCE_RATIO)).isCloseTo(500.12 / 1.22, within(1e-9));
    assertThat(value(left, Metric.AMBIENT_RATIO)).isCloseTo(0.12 / 1.1, within(1e-9));
    assertThat(value(left, Metric.LUMINANCE_MATCHING)).isCloseTo(800 / 492.12, within(1e-9));
    assertThat(value(reply.getDisplays(1), Metric.LUMINANCE_UNIFORMITY))
        .isCloseTo(200 * (208.71 - 123.98) / (208.83 + 124.1), within(1e-9));
  }

  @Test
  void theReplyAndTheReportSayWhichCellsWereReadAsWhat() {
    CheckResponse reply =
        COMPLIANCE.check(
            CheckRequest.newBuilder()
                .setInput(input("cases/actual_cdm2_ignored.csv"))
                .addReportFormats(ReportFormat.REPORT_FORMAT_HTML)
                .build());
    assertThat(reply.getMeasurements().getCellsList())
        .extracting(use -> use.getCells() + " " + use.getKind())
        .containsExactlyInAnyOrder(
            "A2:A19 READ", "B2:B19 DERIVED", "C2:C19 DERIVED", "D2:D19 READ");
    assertThat(reply.getReports(0).getContent().toStringUtf8())
        .contains("D2:D19</td><td>luminances", "C2:C19</td><td>not a reading: target");
    assertThat(check(input("cases/hidden_rows_averaged.xlsx")).getMeasurements().getCellsList())
        .filteredOn(use -> use.getKind() == CellUse.Kind.UNUSED)
        .singleElement()
        .satisfies(
            use ->
                assertThat(use.getCells() + use.getMeaning()).contains("20:C37", "hidden", "Left"));
  }

  @Test
  void aDisplayOrASheetCanBePicked() {
    assertThat(
            verdicts(
                check(input("cases/one_display_per_row.csv", file -> file.setDisplay("rr1-r")))))
        .isEqualTo("F");
    assertThat(
            check(input("cases/one_display_per_row.csv", file -> file.setDisplay("3"))).getName())
        .isEqualTo("RR2-L");
    assertThat(
            verdicts(check(input("cases/sheet_per_monitor.xlsx", file -> file.setSheet("Left")))))
        .isEqualTo("P");
    assertThat(
            verdicts(
                check(input("cases/hidden_rows_averaged.xlsx", file -> file.setDisplay("Left")))))
        .isEqualTo("P");
    assertThat(
            verdicts(
                check(input("sheets/mismatched_pair__FF.csv", file -> file.setDisplay("Left")))))
        .isEqualTo("F");
    assertRefused(
        "only 'Left', 'Right'",
        () -> check(input("cases/sheet_per_monitor.xlsx", file -> file.setSheet("Middle"))));
    assertRefused(
        "'Left monitor'",
        () -> check(input("cases/two_blocks.csv", file -> file.setDisplay("CT"))));
  }

  @Test
  void aFlagSettlesWhatTheSheetLeavesOpen() {
    String second = "sheets/unknown_second_column__I.csv";
    assertThat(check(input(second)).getSummary()).contains("C2:C19", "Kontrola", "--columns");
    assertThat(verdicts(check(input(second, file -> file.setColumns("level,Y"))))).isEqualTo("P");
    assertThat(verdicts(check(input(second, file -> file.setColumns("level,-,Y"))))).isEqualTo("F");
    assertThat(verdicts(check(input(second, file -> file.setColumns("level,Y,Y")))))
        .isEqualTo("PF");
    assertThat(verdicts(check(input(second, file -> file.setIgnore("C:C"))))).isEqualTo("P");
    assertThat(
            verdicts(
                check(
                    input(
                        "cases/two_monitors_averaged.csv", file -> file.setColumns("-,level,Y")))))
        .isEqualTo("FF");
    assertThat(
            verdicts(
                check(input("sheets/room_light_contradicted__I.csv").setAmbient(reflected(0.01)))))
        .isEqualTo("I");
    ReadingsInput.Builder lux = input("sheets/room_light_as_lux_alone__I.csv");
    lux.getAmbientBuilder().setReflectionCoefficient(0.01);
    assertThat(check(lux).getMeasurements().getAmbient().getReflectedLuminance())
        .isCloseTo(1.2, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "unknown_second_column__I.csv",
        "unlabelled_repeats_that_disagree__I.csv",
        "room_light_as_lux_alone__I.csv",
        "mismatched_pair__FF.csv"
      })
  void parsedReadingsAreJudgedAsTheirFileIs(String file) {
    CheckResponse first = check(input("sheets/" + file));
    MeasurementSet parsed = first.getMeasurements();
    assertThat(check(ReadingsInput.newBuilder().setMeasurements(parsed)).getVerdict())
        .isEqualTo(first.getVerdict());
  }

  @ParameterizedTest
  @CsvSource({
    "sheets/unknown_second_column__I.csv, --columns",
    "cases/two_monitors_averaged.csv, --display"
  })
  void noOtherCallTakesWhatIsUnsettled(String file, String flag) {
    assertRefused(
        flag, () -> calibration(BuildCalibrationRequest.newBuilder().setInput(input(file))));
    assertRefused(
        flag, () -> BENCH.analyze(AnalyzeRequest.newBuilder().setInput(input(file)).build()));
  }

  @Test
  void severalDisplaysAreReadOnlyWhenAllAreAskedFor() {
    ReadMeasurementsRequest.Builder request =
        ReadMeasurementsRequest.newBuilder().setInput(input("sheets/annual_round__PFFIP.csv"));
    assertRefused("5 displays", () -> COMPLIANCE.readMeasurements(request.build()));
    var displays =
        COMPLIANCE.readMeasurements(request.setAllDisplays(true).build()).getDisplaysList();
    assertThat(displays.get(1).getMeasurements().getDetails().getDate()).isEqualTo("2026-04-03");
    assertThat(displays.get(2).getMeasurements().getDetails().getDateProblem())
        .contains("E6", "31/02/2026");
    assertThat(displays.get(3).getProblem()).contains("MR 2", "N7", "n/a");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cases/second_monitor_ignored.csv",
        "cases/uniformity_rows.csv",
        "sheets/unknown_second_column__I.csv",
        "sheets/unlabelled_repeats_that_disagree__I.csv"
      })
  void theReaderOfOneDisplayRefusesWhatItCannotCarry(String file) {
    byte[] content = input(file).getFile().getContent().toByteArray();
    assertThatThrownBy(() -> ReadingsReader.read("a", content, ReadOptions.NONE))
        .isInstanceOf(BadInputException.class);
  }

  static List<CheckResponse> displays(CheckResponse reply) {
    return reply.getDisplaysCount() == 0 ? List.of(reply) : reply.getDisplaysList();
  }

  static String verdicts(CheckResponse reply) {
    return displays(reply).stream()
        .map(each -> each.getVerdict().name().substring(0, 1))
        .collect(Collectors.joining());
  }

  private static double value(CheckResponse reply, Metric metric) {
    return reply.getTestsList().stream()
        .filter(test -> test.getLimit().getMetric() == metric && test.hasValue())
        .mapToDouble(TestResult::getValue)
        .findFirst()
        .orElseThrow();
  }

  static CheckResponse check(ReadingsInput.Builder input) {
    return COMPLIANCE.check(CheckRequest.newBuilder().setInput(input).build());
  }

  private static ReadingsInput.Builder input(String name, Consumer<ReadingsFile.Builder> flags) {
    ReadingsInput.Builder input = input(name);
    flags.accept(input.getFileBuilder());
    return input;
  }

  static ReadingsInput.Builder input(String name) {
    try (InputStream in = SheetCasesTest.class.getResourceAsStream(name)) {
      return ReadingsInput.newBuilder()
          .setFile(ReadingsFile.newBuilder().setName("sheet").setContent(ByteString.readFrom(in)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
