package org.isolume.core.readings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.measurement.Geometry;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Ramp;
import org.isolume.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReadingsReaderTest {
  private static final double[] SEEN =
      IntStream.range(0, 18)
          .mapToDouble(i -> Math.round(100 * (0.73 + 400 * Math.pow(i / 17.0, 2.2))) / 100.0)
          .toArray();
  private static final String PLAIN =
      table("Level,Luminance (cd/m²)\n", i -> 15 * i + "," + SEEN[i]);

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-32", "windows-1252", "IBM850"})
  void anyCommonEncodingGivesTheSameReadings(String encoding) {
    assertIsTheRamp(
        ReadingsReader.read("a.csv", PLAIN.getBytes(Charset.forName(encoding)), ReadOptions.NONE));
  }

  @ParameterizedTest
  @CsvSource({
    "windows-31j, 階調, 輝度, 施設名, 中央病院",
    "GBK, 灰阶, 亮度, 医院, 人民医院一部",
    "windows-1251, Уровень, Яркость, Site, Больница",
    "windows-1252, Graustufe, Leuchtdichte, Klinik, Süd-Öst"
  })
  void aCodePageIsKnownByItsWords(
      String encoding, String level, String luminance, String label, String site) {
    String text =
        table(
            label + "," + site + "\n\n" + level + "," + luminance + "\n",
            i -> 15 * i + "," + SEEN[i]);
    DisplayReadings display = only(text.getBytes(Charset.forName(encoding)));
    assertIsTheRamp(display.measurements());
    assertThat(display.detail(DisplayReadings.Detail.SITE)).isEqualTo(site);
  }

  @Test
  void aSerialNumberIsTheMetersOnlyInTheMetersOwnColumn() {
    String form = "Model,MX5,,Meter,LS-100\nSerial no.,S1,,Tester,AB\n\n";
    assertThat(only((form + PLAIN).getBytes(UTF_8)).detail(DisplayReadings.Detail.SERIAL))
        .isEqualTo("S1");
  }

  @Test
  void anOpenDocumentSheetIsReadByItsValues() throws IOException {
    String row = "<t:table-row%s>%s<t:table-cell t:number-columns-repeated='1000'/></t:table-row>";
    String words =
        "<t:table-cell o:value-type='string'><o:annotation><x:p>9</x:p></o:annotation><x:p>%s</x:p></t:table-cell>";
    String number = "<t:table-cell o:value-type='float' o:value='%s'><x:p>0,0</x:p></t:table-cell>";
    String day =
        "<t:table-cell o:value-type='date' o:date-value='2026-03-04'><x:p>4.3.</x:p></t:table-cell>";
    StringBuilder rows =
        new StringBuilder(row.formatted("", words.formatted("Date") + day))
            .append(row.formatted("", words.formatted("Serial") + number.formatted(2590123456L)))
            .append(row.formatted(" t:number-rows-repeated='2'", ""))
            .append(row.formatted("", words.formatted("Level") + words.formatted("cd/m²")));
    for (int i = 0; i < 18; i++) {
      rows.append(row.formatted("", number.formatted(15 * i) + number.formatted(SEEN[i])));
    }
    String hidden =
        row.formatted(" t:visibility='collapse'", number.formatted(15) + number.formatted(9));
    String blank = row.formatted(" t:number-rows-repeated='1048000'", "");

    DisplayReadings display = only(openDocument(rows + hidden + blank));
    assertIsTheRamp(display.measurements());
    assertThat(display.detail(DisplayReadings.Detail.DATE)).isEqualTo("2026-03-04");
    assertThat(display.detail(DisplayReadings.Detail.SERIAL)).isEqualTo("2590123456");
    assertThat(display.doubts()).singleElement().asString().contains("hidden cells B24");
    assertThatThrownBy(
            () -> only(openDocument(row.formatted(" t:number-rows-repeated='999999'", day))))
        .hasMessageContaining("limit of 100000 rows");
  }

  private static byte[] openDocument(String rows) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.putNextEntry(new ZipEntry("content.xml"));
      String document =
          "<o:document-content xmlns:o='o' xmlns:t='t' xmlns:x='x'><t:table t:name='A'>%s</t:table></o:document-content>";
      zip.write(document.formatted(rows).getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  private static DisplayReadings only(byte[] content) {
    return ReadingsReader.displays("a", content, ReadOptions.NONE, SheetOptions.ALL).get(0);
  }

  /** A finding of the fuzzer. */
  @Test
  void aLevelInATableOfSpotsIsReadOrRefusedAsBadInput() throws IOException {
    try (InputStream in = getClass().getResourceAsStream("levels-among-spots.csv")) {
      byte[] sheet = in.readAllBytes();
      assertThat(
              Optional.ofNullable(
                  catchThrowable(
                      () ->
                          ReadingsReader.displays("a", sheet, ReadOptions.NONE, SheetOptions.ALL)))
                  .stream())
          .allMatch(BadInputException.class::isInstance);
    }
  }

  @Test
  void separatorsAndDecimalMarksAreFound() {
    assertIsTheRamp(read(table("DDL;Leuchtdichte\n", i -> 15 * i + ";" + comma(SEEN[i]))));
    assertIsTheRamp(read(table("", i -> 15 * i + "\t" + comma(SEEN[i]))));
    assertIsTheRamp(
        read(table("Gray level   L (cd/m2)\n", i -> "  " + 15 * i + "   " + SEEN[i] + " cd/m2")));
    assertIsTheRamp(read(table("\"p\",\"Y\"\n", i -> 15 * i + ",\"" + comma(SEEN[i]) + "\"")));
    assertIsTheRamp(read(table("", i -> comma(SEEN[i]))));
  }

  @Test
  void titlesBlankRowsFootersRepeatsAndOrderDoNotMatter() {
    List<String> rows = new ArrayList<>(PLAIN.lines().skip(1).toList());
    rows.addAll(List.of(rows.get(3), "", ",", "# warm"));
    Collections.shuffle(rows, new Random(3));
    Measurements read =
        read(
            "Luminance response\nRoom,12\n2026,3\n\nLevel,Luminance\n"
                + String.join("\r\n", rows)
                + "\nMean,130\n");
    assertIsTheRamp(read);
    assertThat(read.notes()).anyMatch(note -> note.contains("Mean"));
  }

  @Test
  void levelsMayBeOnAnyUsualScale() {
    for (IntFunction<String> level :
        List.<IntFunction<String>>of(
            i -> "" + Math.round(1023 * i / 17.0),
            i -> "" + Math.round(4095 * i / 17.0),
            i -> "" + 240 * i,
            i -> Math.round(100 * i / 17.0) + "%",
            i -> Text.format("%.1f", 100 * i / 17.0),
            i -> "" + (i + 1),
            i -> Text.format("TG18-LN12-%02d", i + 1),
            i -> "LN" + (i + 1))) {
      assertIsTheRamp(read(table("Level,Y\n", i -> level.apply(i) + "," + SEEN[i])));
    }
  }

  @Test
  void footLambertsAreConverted() {
    assertIsTheRamp(read(table("Level,Luminance (fL)\n", i -> 15 * i + "," + SEEN[i] / 3.426259)));
    assertIsTheRamp(read(table("Level,Luminance\n,fL\n", i -> 15 * i + "," + SEEN[i] / 3.426259)));
    String bare = table("", i -> "" + SEEN[i] / 3.426259);
    assertIsTheRamp(ReadingsReader.read("a", bare.getBytes(UTF_8), new ReadOptions("", "fL", "")));
    assertRefused("All values in fL\n\n" + PLAIN.replace(" (cd/m²)", ""), "--unit");
  }

  @Test
  void letterCaseTellsYxyFromXyz() {
    for (String text :
        List.of(
            table("Level,Y,x,y\n", i -> 15 * i + "," + SEEN[i] + ",0.3,0.4"),
            table("Level,x,y,Y\n", i -> 15 * i + ",0.3,0.4," + SEEN[i]),
            table("y,Y,x,Level\n", i -> "0.4," + SEEN[i] + ",0.3," + 15 * i),
            table("LEVEL,Y,X,Y\n", i -> 15 * i + "," + SEEN[i] + ",0.3,0.4"),
            table(
                "Level,X,Y,Z\n",
                i -> 15 * i + "," + 0.75 * SEEN[i] + "," + SEEN[i] + "," + 0.75 * SEEN[i]),
            table(
                "level,x,y,z\n",
                i -> 15 * i + "," + 0.75 * SEEN[i] + "," + SEEN[i] + "," + 0.75 * SEEN[i]))) {
      Measurements read = read(text);
      assertIsTheRamp(read);
      assertThat(read.readings().get(9).chromaticity().x()).isCloseTo(0.3, within(1e-9));
      assertThat(read.readings().get(9).chromaticity().y()).isCloseTo(0.4, within(1e-9));
    }
  }

  @Test
  void emptyColumnsAreNoObstacle() {
    assertIsTheRamp(read(table("Level,Y,x,y\n", i -> 15 * i + "," + SEEN[i] + ",,")));
    byte[] indented = table("", i -> ",," + 15 * i + "," + SEEN[i]).getBytes(UTF_8);
    assertIsTheRamp(ReadingsReader.read("a", indented, new ReadOptions("level,Y", "", "")));
  }

  @Test
  void aPrimedHeaderMeansThatRoomLightIsAlreadyThere() {
    assertThat(read(PLAIN.replace("Luminance", "L′")).geometry()).isEqualTo(Geometry.TELESCOPIC);
    assertThat(read(PLAIN).geometry()).isEqualTo(Geometry.CONTACT);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "90,-3|negative",
        "90,|missing",
        "90,n/a|not a number",
        "90,41,3|more numbers",
        "90,4.1|falls",
        "90,410|falls"
      })
  void aBadReadingIsNamedByRow(String row, String cause) {
    assertRefused(PLAIN.replace("90," + SEEN[6], row), "row 8", cause);
  }

  @Test
  void whatIsAmbiguousNamesTheFlagThatSettlesIt() {
    assertRefused(
        table("Level,Luminance,Luminance\n", i -> 15 * i + "," + SEEN[i] + ",1"), "--columns");
    assertRefused(table("Level,Before,After\n", i -> 15 * i + "," + SEEN[i] + ",1"), "--columns");
    assertRefused(PLAIN.replace("cd/m²", "%"), "--unit");
    assertRefused(PLAIN.replace("255,", "250,"), "--levels");
    assertRefused(table("", i -> i == 4 ? "" : "" + SEEN[i]), "17 luminances", "--levels even");
  }

  @Test
  void tooManyRowsAreRefused() {
    assertRefused("1,2\n".repeat(100_001), "limit of 100000 rows");
  }

  @ParameterizedTest
  @CsvSource({
    "ramps/barco_mdcc6130_gamma22.csv, 0.4575, 330.01",
    "ramps/lcd_52_levels.txt, 0.44, 206.5",
    "ramps/dcmtk_monitor.lut, 1.18626, 116.94726",
    "pacsdisplay/uLR_dell_2007wfp.txt, 0.374, 269",
    "pacsdisplay/cLR_dell_2007wfp.txt, 0.576, 264",
    "pacsdisplay/uLR_nec_ea234wmi.txt, 0.645, 220.395",
    "pacsdisplay/uLR_sharp_t2020.txt, 0.368, 188",
    "ti3/dell_p2417h.ti3, 0.2395, 214.05",
    "ti3/koios_k2721ug_spectral.ti3, 0.2706, 258.96"
  })
  void realFilesGiveTheirBlackAndWhite(String name, double black, double white) throws Exception {
    Ramp grays =
        Ramp.gray(
            ReadingsReader.read(
                name, Files.readAllBytes(Needs.shared("data/" + name)), ReadOptions.NONE));
    assertThat(grays.black().seenLuminance()).isCloseTo(black, within(0.001));
    assertThat(grays.top().seenLuminance()).isCloseTo(white, within(0.003 * white));
  }

  @Test
  void aWorkbookWithoutAHeaderNeedsItsColumnsAndThenEqualsItsCsv() throws Exception {
    byte[] book = Files.readAllBytes(Needs.shared("data/ramps/eizo_r31.xlsx"));
    byte[] csv = Files.readAllBytes(Needs.shared("data/ramps/eizo_radiforce_r31.csv"));
    assertThatThrownBy(() -> ReadingsReader.read("a", book, ReadOptions.NONE))
        .hasMessageContaining("--columns R,G,B,Y,x,y");
    assertThat(
            Ramp.gray(ReadingsReader.read("a", book, new ReadOptions("R,G,B,Y,x,y", "", "")))
                .luminances())
        .containsExactly(
            Ramp.gray(ReadingsReader.read("a", csv, ReadOptions.NONE)).luminances(), within(1e-9));
  }

  @Test
  void damagedFilesAreReadOrRefusedAndNeverCrash() {
    List<String> samples =
        List.of(
            PLAIN,
            table("R;G;B;Y;x;y\n", i -> (15 * i + ";").repeat(3) + comma(SEEN[i]) + ";0,3;0,3"),
            table("max 255\namb 1\n", i -> 15 * i + " " + SEEN[i]),
            table("", i -> Text.format("%d %s #%06x", i, SEEN[i], 0x0f0f0f * i)),
            table(
                    "CTI3\nLUMINANCE_XYZ_CDM2 \"1 100 1\"\nBEGIN_DATA_FORMAT\nRGB_R RGB_G RGB_B XYZ_X XYZ_Y XYZ_Z\nEND_DATA_FORMAT\nBEGIN_DATA\n",
                    i -> (100 * i / 17 + " ").repeat(3) + (SEEN[i] + " ").repeat(3))
                + "END_DATA\n");
    Random random = new Random(4);
    String junk = "0123456789.,;-e\"\t \n#%x'";
    int refused = 0;
    for (int i = 0; i < 1500; i++) {
      StringBuilder text = new StringBuilder(samples.get(i % samples.size()));
      for (int change = random.nextInt(4); change >= 0; change--) {
        int at = random.nextInt(text.length());
        text.replace(at, at + random.nextInt(3), "" + junk.charAt(random.nextInt(junk.length())));
      }
      try {
        Ramp.gray(read(text.toString()));
      } catch (BadInputException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(250, 1450);
  }

  private static void assertIsTheRamp(Measurements read) {
    assertThat(Ramp.gray(read).evenlySpaced(18)).isNotNull();
    assertThat(Ramp.gray(read).luminances()).containsExactly(SEEN, within(1e-9));
  }

  private static void assertRefused(String text, String... words) {
    assertThatThrownBy(() -> Ramp.gray(read(text)).requireRising())
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("a.csv: ")
        .hasMessageContainingAll(words);
  }

  private static Measurements read(String text) {
    return ReadingsReader.read("a.csv", text.getBytes(UTF_8), ReadOptions.NONE);
  }

  private static String table(String header, IntFunction<String> row) {
    return IntStream.range(0, 18).mapToObj(row).collect(Collectors.joining("\n", header, "\n"));
  }

  private static String comma(double value) {
    return String.valueOf(value).replace('.', ',');
  }
}
