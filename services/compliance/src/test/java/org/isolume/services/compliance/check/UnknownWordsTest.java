package org.isolume.services.compliance.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isolume.services.compliance.ComplianceCalls.COMPLIANCE;
import static org.isolume.services.compliance.ComplianceCalls.file;
import static org.isolume.services.compliance.ComplianceCalls.reflected;

import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.MeterGeometry;
import org.isolume.v1.ReadingsInput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Words that are not understood withhold a PASS if, and only if, they could undo it. */
class UnknownWordsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Heijastus,0.8|I",
        "Heijastus: 0.8|I",
        "Heijastus~0.8|I",
        "Light level,0.8|I",
        "Valaistus,150|I",
        "Valaistus,40~Rd,0.02|I",
        "Valaistus,40|I",
        "Valaistus,750|I",
        "Valaistus,1234|I",
        "Valaistus,12500|I",
        "Valaistus,4711~Rd,0.005|I",
        "Vuosi,2020~Tilaus,48213377|P",
        ",,,0.8|I",
        "Heijastus 0.8|I",
        "Illuminance,22 lux~Rd,0.04|F",
        "Ambient,Illuminance,Rd~cd/m2,lux,cd/m2/lux~0.8,40,0.02|F",
        "Illuminance,4,fc|I",
        "Lamb,#DIV/0!|I",
        "Status,In use~Lamb,0.8|F",
        "0.8,Lamb,checked|F",
        "°È²ÔÁä,0.8|I",
        "âƒXƒJƒN,0.8|I",
        "Lamb,=B9*0.005|I",
        ",,,0.02|P",
        "1,Warm up~2,Clean the screen~3,Measure|P",
        "Brightness setting,80~Laite no.,120~Paino (kg),9|P",
        "Set the room light to 25-50 lux.|P",
        "Heijastus,0.02|P",
        "Valaistus,6|P",
        "Heijastus,0.8~Lamb,0.01|P",
        "Temperature,22~Backlight hours,410~Firmware,2.1~Warm-up time,30~Gamma,2.2|P",
        "Kustannuspaikka,4711|P"
      })
  void aNumberMayBeTheRoomLight(String cells, String verdict) {
    String sheet = cells.replace('~', '\n') + "\n\n" + table("Luminance", i -> read(i, 0));
    assertThat(verdicts(file("a.csv", sheet))).isEqualTo(verdict);
  }

  @Test
  void soMayAColumnOfOneNumberUntilAFlagSettlesIt() {
    ReadingsInput.Builder input =
        file("a.csv", table("Luminance,Heijastus", i -> read(i, 0) + ",0.8"));
    CheckResponse reply = check(input);
    assertThat(reply.getSummary()).contains("No verdict", "C2:C19", "Heijastus", "--ambient");
    assertThat(verdicts(ReadingsInput.newBuilder().setMeasurements(reply.getMeasurements())))
        .isEqualTo("I");
    assertThat(verdicts(input.clone().setAmbient(reflected(0.8)))).isEqualTo("F");
    assertThat(verdicts(input.clone().setAmbient(reflected(0.01)))).isEqualTo("I");
    input.getFileBuilder().setIgnore("C:C");
    assertThat(verdicts(input)).isEqualTo("P");
  }

  @ParameterizedTest
  @CsvSource({
    "Luminanssi sis. ympäristövalo, 0.45, I",
    "Luminance (lights on), 0.45, I",
    "Gesamtleuchtdichte, 0.45, I",
    "Total (cd/m2), 0.45, I",
    "Luminanssi sis. ympäristövalo, 0.02, P",
    "Measured luminance (cd/m2), 0.45, P",
    "Left monitor, 0.45, P",
    "RX360 RR1-L, 0.45, P"
  })
  void aHeaderMaySayThatTheRoomLightIsIncluded(String header, double light, String verdict) {
    String sheet = "Lamb," + light + "\n\n" + table(header, i -> read(i, light));
    assertThat(verdicts(file("a.csv", sheet))).isEqualTo(verdict);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Lukemat sisältävät ympäristövalon~Lamb,0.45|I",
        "# Lukemat sisältävät ympäristövalon~Lamb,0.45|I",
        "Lamb,0.45~Huom: lukemat sisältävät sen|I",
        "Lamb,0.45~Comment,sisältyy lukemiin|I",
        "Lamb,0.45~Ympäristövalo mukana,kyllä|I",
        "Lamb,0.45,sisältyy|I",
        "Meter,LS-100 kaukomittaus~Lamb,0.45|I",
        "測定記録の値には外光が入っています~Lamb,0.45|I",
        "DICOM GSDF conformance~Jane Smith~Building,East wing~Type,LCD~Lamb,0.45|P",
        "Lamb (sisältyy lukemiin),0.45|I",
        "Lamb 0.45. Sisältyy lukemiin|I",
        "Показания учитывают внешнюю засветку~Lamb,0.45|I",
        "The readings were taken with the lamps on~Lamb,0.45|I",
        "Lukemat sisältävät ympäristövalon~Lamb,0.45~Ambient included,no|P",
        "St Mary's Hospital~Department of Medical Physics~Annual display QA~Lamb,0.45|P",
        "Manufacturer,Acme~Tester,Aino Aalto~Signature,Aino~Ramps,Pass~Lamb,0.45|P",
        "Comment,The screen was cleaned first~Ambient luminance (display off),0.45|P"
      })
  void soMayOtherWords(String cells, String verdict) {
    String sheet = cells.replace('~', '\n') + "\n\n" + table("Luminance", i -> read(i, 0.45));
    assertThat(verdicts(file("a.csv", sheet))).isEqualTo(verdict);
  }

  /** The block + passes only with 0.45 cd/m² added, and the block - only with little or none. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Lamb,0.45~~Monitor 1~+~Monitor 2~+|PP",
        "Monitor 1~+~Monitor 2~+~Lamb,0.45|PP",
        "Monitor 1~Lamb,0.45~+~Monitor 2~+|PF",
        "Display,A~Lamb,0.45~~+~Display,B~~+|PF",
        "Monitor 1~Illuminance,45~Rd,0.01~+~Monitor 2~+|PF",
        "Monitor 1~+~Monitor 2~+Lamb,0.45|FP",
        "Monitor 1~Lamb,0.45~+~Monitor 2~-|PI",
        "Monitor 1~-~Monitor 2~Lamb,0.45~+|IP",
        "Monitor 1~Lamb,0.01~-~Monitor 2~-|PP",
        "Monitor 1~Ambient included,yes~Lamb,0.1~-~Monitor 2~Lamb,0.45~+|PI"
      })
  void roomLightInOneBlockIsNotAnothers(String layout, String verdicts) {
    String sheet =
        layout
            .replace("-", table("Luminance", i -> read(i, 0)))
            .replace("+", table("Luminance", i -> read(i, 0.45)))
            .replace('~', '\n');
    assertThat(verdicts(file("a.csv", sheet))).isEqualTo(verdicts);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"Lamb,0.8|I", "Illuminance,500|I", "Lamb,0.03|P", "Illuminance,6|P"})
  void aFlagPassesADisplayOnlyIfTheSheetsOwnRoomWould(String cells, String verdict) {
    String sheet = cells + "\n\n" + table("Luminance", i -> read(i, 0));
    assertThat(verdicts(file("a.csv", sheet).setAmbient(reflected(0.01)))).isEqualTo(verdict);
  }

  @Test
  void aFlagOrTheSheetSettlesAHeader() {
    String sheet = "Lamb,0.45\n\n" + table("Kokonaisluminanssi", i -> read(i, 0.45));
    assertThat(verdicts(file("a.csv", sheet).setGeometry(MeterGeometry.METER_GEOMETRY_TELESCOPIC)))
        .isEqualTo("F");
    assertThat(verdicts(file("a.csv", sheet).setAmbient(reflected(0.45)))).isEqualTo("I");
    assertThat(verdicts(file("a.csv", "Ambient included,no\n" + sheet))).isEqualTo("P");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"Left,Right|PP", "Left,Right sis. valo|PI", "Kosketus,Kaukaa|I"})
  void soMayTheHeaderOfOneDisplayAmongSeveral(String headers, String verdicts) {
    String sheet = "Lamb,0.45\n\n" + table(headers, i -> read(i, 0.45) + "," + read(i, 0.46));
    assertThat(verdicts(file("a.csv", sheet))).isEqualTo(verdicts);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Aino,Eino|1.9|400|I",
        "Aino,Measured|1|150|I",
        "DICOM viewer,Eino|1|150|I",
        "Aino,Eino|1.1|440|P",
        "Tavoite,Measured|1.3|420|P"
      })
  void aTargetUnderAnUnknownNameMayBeADisplay(
      String headers, double black, double white, String verdict) {
    GsdfRange exact = GsdfRange.between(black, white);
    ReadingsInput.Builder input =
        file("a.csv", table(headers, i -> number(exact.luminanceAt(i / 17.0)) + "," + read(i, 0)));
    assertThat(verdicts(input)).isEqualTo(verdict);
    assertThat(check(input).getNotesList())
        .anyMatch(note -> note.startsWith("B2:B19") && note.contains("has no verdict"));
    input.getFileBuilder().setColumns("level,Y,Y");
    assertThat(verdicts(input)).isEqualTo(verdict.equals("I") ? "FP" : "PP");
  }

  @Test
  void aTargetUnderAnUnknownNameLendsNoPass() {
    GsdfRange exact = GsdfRange.between(1.3, 420);
    IntFunction<String> cells =
        i ->
            number(exact.luminanceAt(i / 17.0))
                + ","
                + number(1.3 + 418.7 * Math.pow(i / 17.0, 2.2));
    assertThat(verdicts(file("a.csv", table("Tavoite,Mitattu", cells)))).isEqualTo("F");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Visual checks~Portaat,epäselvä|I",
        "Kohta A,ok~Kohta B,epäselvä~Kohta C,ok|I",
        "Kohta A,ok~Kohta B,ok~Signature,Aino|P",
        "Test,Criterion,Result~5% patch,Visible,Not visible~Ramps,Smooth,Pass|F",
        "Test,Criterion,Result~5% patch,Visible,Pass~Ramps,Smooth,Pass|P",
        "Visual check,Pass,Fail~Kohta A,X,~Kohta B,,X|F",
        "Visual check,Pass,Fail~Kohta A,X,~Kohta B,X,|P",
        "Visual check,Pass,Fail~Kohta A,X,~~Kohta B,,X|F",
        "Fail,Portaat|I",
        "Portaat,ei|I",
        "Portaat,ei näy|I",
        "Portaat,hylätty|I",
        "Portaat,✖|I",
        "Testikuva,epäselvä|I",
        "Testbild,X|I",
        "Testikuva,kyllä|P",
        "FAILED|I",
        "Colour matching,0.02,FAIL|I",
        "Osasto,Radiologia~Lämmitetty,yes~Valmistaja,Barco|P"
      })
  void anItemOfAChecklistPassesOnlyOnAKnownAnswer(String cells, String verdict) {
    String sheet = cells.replace('~', '\n') + "\n\n" + table("Luminance", i -> read(i, 0));
    assertThat(verdicts(file("a.csv", sheet))).isEqualTo(verdict);
  }

  @ParameterizedTest
  @CsvSource({
    "Patch visible, yes, no, F",
    "Result, ok, heikko, I",
    "Result, ok, ok, P",
    "Notes, '', read again: 25.9, I",
    "Notes, '', read again at 14:30, P"
  })
  void wordsBesideTheReadingsCount(String header, String usual, String odd, String verdict) {
    String sheet = table("Luminance," + header, i -> read(i, 0) + "," + (i == 6 ? odd : usual));
    assertThat(verdicts(file("a.csv", sheet))).isEqualTo(verdict);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"Left,Right|PF", "Monitor 1,Monitor 2|II"})
  void answersGoToTheDisplayThatHeadsThem(String headings, String verdicts) {
    String answers = "Visual test," + headings + "\nTG18-QC,Pass,Fail\n\n";
    String sheet = answers + table("Left,Right", i -> read(i, 0) + "," + read(i, 0.01));
    assertThat(verdicts(file("a.csv", sheet))).isEqualTo(verdicts);
  }

  /** A display that passes once this much room light is added, read with a little noise. */
  private static String read(int step, double light) {
    double seen = GsdfRange.between(1.3, 420).luminanceAt(step / 17.0);
    return number(seen * (1 + 0.003 * Math.sin(2.0 * step)) - light);
  }

  private static String number(double value) {
    return String.format(Locale.ROOT, "%.4f", value);
  }

  private static String table(String headers, IntFunction<String> cells) {
    return IntStream.range(0, 18)
        .mapToObj(i -> 15 * i + "," + cells.apply(i))
        .collect(Collectors.joining("\n", "DDL," + headers + "\n", "\n"));
  }

  private static String verdicts(ReadingsInput.Builder input) {
    return SheetCasesTest.verdicts(check(input));
  }

  private static CheckResponse check(ReadingsInput.Builder input) {
    return COMPLIANCE.check(CheckRequest.newBuilder().setInput(input).build());
  }
}
