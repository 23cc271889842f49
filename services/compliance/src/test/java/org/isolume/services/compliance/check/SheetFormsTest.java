package org.isolume.services.compliance.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.isolume.services.compliance.ComplianceCalls.COMPLIANCE;
import static org.isolume.services.compliance.ComplianceCalls.assertRefused;
import static org.isolume.services.compliance.ComplianceCalls.reflected;
import static org.isolume.services.compliance.check.SheetCasesTest.check;
import static org.isolume.services.compliance.check.SheetCasesTest.displays;
import static org.isolume.services.compliance.check.SheetCasesTest.input;
import static org.isolume.services.compliance.check.SheetCasesTest.verdicts;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.v1.CellUse;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.FormField;
import org.isolume.v1.FormRole;
import org.isolume.v1.FormUse;
import org.isolume.v1.LuminanceResponse;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.ReadFormRequest;
import org.isolume.v1.ReadFormResponse;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.SheetForm;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Hospitals' own forms: guessed, corrected, saved and recognised. All are model-written. */
class SheetFormsTest {
  private static Map<String, List<String>> lines(String file, String separator) {
    return input(file)
        .getFile()
        .getContent()
        .toStringUtf8()
        .lines()
        .filter(line -> !line.startsWith("#") && !line.startsWith("file,"))
        .collect(
            Collectors.groupingBy(
                line -> line.substring(0, line.indexOf(separator)),
                TreeMap::new,
                Collectors.toList()));
  }

  static Stream<String> goodForms() {
    return lines("forms/expected.csv", ",").keySet().stream()
        .filter(file -> file.contains("_good"));
  }

  @ParameterizedTest
  @MethodSource("goodForms")
  void aFormSavedFromTheGoodSheetReadsItsFailingTwin(String good) {
    ReadFormResponse guess = readForm(input("forms/" + good));
    ReadFormRequest.Builder answers =
        ReadFormRequest.newBuilder().setInput(input("forms/" + good)).setEdit(true);
    if (good.startsWith("swedish")) {
      assertThat(guess.getDoubtsList())
          .extracting(doubt -> doubt.getCells().getRanges())
          .containsExactly("B3");
      answers.addMarks(
          FormField.newBuilder()
              .setRole(FormRole.FORM_ROLE_ROOM)
              .setCells(guess.getDoubts(0).getCells()));
    } else {
      assertFigures(good, check(input("forms/" + good)));
    }
    SheetForm saved = COMPLIANCE.readForm(answers.build()).getForm();
    for (String file : List.of(good, good.replace("_good", "_fails"))) {
      ReadingsInput.Builder input = input("forms/" + file);
      input.getFileBuilder().addSavedForms(saved);
      CheckResponse reply = check(input);
      assertFigures(file, reply);
      assertThat(reply.getMeasurements().getForm().getOrigin())
          .isEqualTo(FormUse.Origin.RECOGNIZED);
      assertThat(reply.getMeasurements().getUnsettledList()).isEmpty();
    }
  }

  private static void assertFigures(String file, CheckResponse reply) {
    List<String> expected = lines("forms/expected.csv", ",").get(file);
    assertThat(displays(reply)).hasSameSizeAs(expected);
    for (int i = 0; i < expected.size(); i++) {
      String[] row = expected.get(i).split(",", -1);
      CheckResponse display = displays(reply).get(i);
      assertThat(reply.getVerdict().name()).as(reply.getSummary()).isEqualTo(row[1]);
      assertThat(display.getMeasurements().getDetails().getSerialNumber()).isEqualTo(row[3]);
      assertThat(display.getLuminanceResponse().getLuminanceRatio())
          .isCloseTo(Double.parseDouble(row[5]), within(0.01));
      assertThat(display.getLuminanceResponse().getMaxContrastErrorPercent())
          .isCloseTo(Double.parseDouble(row[6]), within(0.02));
      assertThat(display.getUniformityList().isEmpty()).isEqualTo(row[7].isEmpty());
    }
  }

  @Test
  void whatTheLastReleaseReadRightlyIsReadAlikeByTheGuessAndByItsForm() {
    lines("recorded.txt", "|")
        .forEach(
            (file, recorded) -> {
              CheckResponse guessed = check(input(file));
              assertThat(displays(guessed).stream().map(display -> record(file, display)))
                  .containsExactlyElementsOf(recorded);
              if (!file.contains("pacsdisplay")) {
                ReadingsInput.Builder input = input(file);
                input.getFileBuilder().setForm(readForm(input(file)).getForm());
                assertThat(verdicts(check(input))).as(file).isEqualTo(verdicts(guessed));
              }
            });
  }

  private static String record(String file, CheckResponse display) {
    LuminanceResponse figures = display.getLuminanceResponse();
    MeasurementSet read = display.getMeasurements();
    return Text.format(
        "%s|%s|%s|%d|%.2f|%.1f|%.2f|%.3f",
        file,
        display.getName(),
        read.getDetails().getSerialNumber(),
        read.getReadingsCount(),
        figures.getMaxLuminance(),
        figures.getLuminanceRatio(),
        figures.getMaxContrastErrorPercent(),
        read.getAmbient().getReflectedLuminance());
  }

  @ParameterizedTest
  @CsvSource({
    "mammography_too_dim.csv, F",
    "four_displays_one_room_light.xlsx, PPPP",
    "monitor_1_and_2.xlsx, FF",
    "tg270_pattern_names.csv, P",
    "minus_one_to_one.csv, P"
  })
  void aSheetGetsItsVerdicts(String file, String verdicts) {
    assertThat(verdicts(check(input("readings/" + file)))).isEqualTo(verdicts);
  }

  @Test
  void anAccentIsAPrimeAndRowsOfZerosAreNoBlack() {
    assertThat(
            check(input("readings/prime_as_accent.csv").setAmbient(reflected(0.6)))
                .getLuminanceResponse()
                .getMaxContrastErrorPercent())
        .isCloseTo(14.3, within(0.01));
    CheckResponse padded = check(input("readings/zero_rows_between.csv"));
    assertThat(padded.getLuminanceResponse().getMinLuminance()).isEqualTo(0.008);
    assertThat(padded.getNotesList()).filteredOn(note -> note.contains("padding")).hasSize(1);
  }

  @Test
  void anEarlierOccasionIsCarriedAndCanBePicked() {
    ReadingsInput.Builder input = input("forms/before_after_good.xlsx");
    assertThat(check(input).getEarlierList())
        .singleElement()
        .satisfies(
            before -> {
              assertThat(before.getName()).isEqualTo("Before");
              assertThat(before.getLuminanceResponse().getMaxContrastErrorPercent())
                  .isCloseTo(16.7, within(0.01));
            });
    input.getFileBuilder().setDisplay("Before");
    assertThat(verdicts(check(input))).isEqualTo("F");
  }

  @Test
  void aDoubtNamesItsCellsAndReadingsThatAreLeftOutAreNamed() {
    ReadingsInput.Builder input = input("sheets/unknown_second_column__I.csv");
    assertThat(readForm(input).getDoubtsList())
        .extracting(doubt -> doubt.getCells().getRanges())
        .containsExactly("C2:C19");
    assertThat(check(input).getSummary()).doesNotContain("--ignore");
    input.getFileBuilder().setIgnore("C:C");
    assertThat(check(input).getMeasurements().getLeftOutList())
        .extracting(CellUse::getCells)
        .containsExactly("C1:C19");
  }

  @Test
  void aFormOfAnotherSheetIsRefusedWithWhatMoved() {
    ReadingsInput.Builder input = input("forms/spanish_good.xlsx");
    input.getFileBuilder().setForm(readForm(input("forms/german_good.xlsx")).getForm());
    assertRefused("does not fit the form", () -> check(input));
  }

  private static ReadFormResponse readForm(ReadingsInput.Builder input) {
    return COMPLIANCE.readForm(ReadFormRequest.newBuilder().setInput(input).build());
  }
}
