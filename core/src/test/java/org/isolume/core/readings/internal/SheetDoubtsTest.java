package org.isolume.core.readings.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.core.Text;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.core.measurement.RoomLight;
import org.isolume.core.readings.internal.form.FieldRole;
import org.isolume.core.readings.internal.form.FormCopies;
import org.isolume.core.readings.internal.form.FormEditor;
import org.isolume.core.readings.internal.form.FormLayout;
import org.isolume.core.readings.internal.reader.SheetDisplay;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What would let a wrong display pass in silence is a doubt that names its cells. */
class SheetDoubtsTest {
  private static final String RAMP = table("Luminance", i -> number(measured(i, 1)));

  @ParameterizedTest
  @CsvSource({"0", "0.3"})
  void aTargetAmongUnknownNamesIsAskedAbout(double light) {
    List<SheetDisplay> read =
        read(
            table(
                "Tavoite,Aino,Eino",
                i ->
                    number(exact(i) - light)
                        + ","
                        + number(measured(i, 1))
                        + ","
                        + number(measured(i, 2))));
    assertThat(doubts(read.get(0))).contains("B2:B19", "as a target is");
    assertThat(doubts(read.get(1)) + doubts(read.get(2))).isEmpty();
  }

  @Test
  void soIsOneBesideAnExactDisplayOrInATableOfItsOwn() {
    assertThat(read(table("Tavoite,Mitattu", i -> number(exact(i)) + "," + number(exact(i)))))
        .allMatch(display -> doubts(display).contains("as a target is"));
    assertThat(doubts(read(RAMP + "\n" + table("Tavoite", i -> number(exact(i)))).get(1)))
        .contains("B22:B39", "as a target is");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Tester,AB|true",
        "Display,Left|true",
        "Serial number,n/a|true",
        "Serial number,S1|false"
      })
  void twoDatesAreOneDisplayOnlyByASerialNumber(String identity, boolean doubted) {
    List<SheetDisplay> read =
        read(
            identity
                + "\nDate,2026-03-02\n"
                + RAMP
                + "\n"
                + identity
                + "\nDate,2026-03-03\n"
                + table("Luminance", i -> number(measured(i, 2))));
    assertThat(read).extracting(display -> display.slot().present()).containsExactly(2, 0);
    assertThat(doubts(read.get(1))).matches(doubted ? "Is B26:B43 a later test .* B4:B21.*" : "");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Lamb,1.5|B1|1.5",
        "Lamb,0.01~Ambient luminance,1.5|B2|1.5",
        "Illuminance,300~Rd,0.005|B1|1.5",
        "Illuminance,300|B1|0.6",
        "Illuminance,20-300 lux|B1|0.6",
        "Heijastus,0.8|B1|0.8"
      })
  void givenRoomLightDoesNotHideABrighterRoom(String cells, String cell, double light) {
    SheetDisplay display = read(cells.replace('~', '\n') + "\n\n" + RAMP).get(0);
    assertThat(display.doubtsGiven(RoomLight.ofLuminance(0.1), false))
        .singleElement()
        .satisfies(
            doubt -> {
              assertThat(doubt.question().question()).contains(cell);
              assertThat(doubt.high()).isCloseTo(light, within(1e-9));
            });
    assertThat(display.doubtsGiven(RoomLight.ofLuminance(light), false)).isEmpty();
  }

  @Test
  void anAmountAndAGeometryDoNotAnswerForEachOther() {
    SheetDisplay total =
        read("Lamb,0.4\n\n" + RAMP.replace("Luminance", "Kokonaisluminanssi")).get(0);
    assertThat(total.doubtsGiven(RoomLight.ofLuminance(0.4), false)).hasSize(1);
    assertThat(total.doubtsGiven(null, true)).isEmpty();
    assertThat(read("Lamb,0.1\nAmbient luminance,1\n\n" + RAMP).get(0).doubtsGiven(null, true))
        .hasSize(1);
  }

  @Test
  void aRepeatingFormListsEveryNamedRowButNoFooter() {
    String header =
        IntStream.range(0, 18)
            .mapToObj(i -> "," + 15 * i)
            .collect(Collectors.joining("", "Display", "\n"));
    SheetFile first = open(header + row("CT 1", 1) + row("CT 2", 2) + row("CT 3", 3));
    FormLayout form = FormCopies.folded(first.choose(List.of()).form(), first.sheets());
    assertThat(form.repeat().rows()).isEqualTo(1);
    SheetFile next =
        open(
            header + row("CT 1", 1) + "\nMammo\n" + row("CT 3", 3) + "Theatre\n\nCT 9\n\nSigned\n");
    assertThat(next.read(next.choose(List.of(form))).displays())
        .extracting(each -> each.label() + (each.problem().contains("no readings") ? "?" : ""))
        .containsExactly("CT 1", "Mammo?", "CT 3", "Theatre?", "CT 9?");
  }

  @Test
  void aSavedFormWhoseLabelsHaveMovedPassesNothingUntilItIsSavedAgain() {
    String sheet = "Serial number: S1\nModel: M\nTester,AB\nRoom,R2\n\n" + RAMP;
    FormLayout old = saved(open(sheet));
    SheetFile moved = open("\n" + sheet.replace("S1", "S2").replace(": M", ": N"));
    assertThat(doubts(moved.read(moved.choose(List.of(old))).displays().get(0)))
        .contains("'Serial number:' has moved from A1 to A2");
    assertThat(doubts(moved.read(moved.choose(List.of(old, saved(moved)))).displays().get(0)))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"0, #REF!, ''", "0, '', ''", "0, 16.1, Is C4", "0, 0.16, Is C4", "5, 1.7, Is C9"})
  void aBadCellUnderLPrimeMakesNoSecondDisplay(int row, String bad, String doubt) {
    List<SheetDisplay> read =
        read(
            "Serial number,S1\n\n"
                + table(
                    "L,L′",
                    i ->
                        number(measured(i, 1))
                            + ","
                            + (i == row ? bad : number(measured(i, 1) + 0.3))));
    assertThat(read).hasSize(1);
    assertThat(read.get(0).detail(FieldRole.SERIAL)).isEqualTo("S1");
    assertThat(read.get(0).measurements().roomLight().reflectedLuminance())
        .isCloseTo(0.3, within(0.002));
    assertThat(doubts(read.get(0))).matches(doubt.isEmpty() ? "" : doubt + " .*");
  }

  private static FormLayout saved(SheetFile file) {
    return FormEditor.apply(file.choose(List.of()).form(), List.of(), file.sheets());
  }

  private static double exact(int step) {
    return GsdfRange.between(1.3, 420).luminanceAt(step / 17.0);
  }

  private static double measured(int step, int display) {
    return exact(step) * (1 + 0.006 * Math.sin(2.0 * display * step));
  }

  private static String number(double value) {
    return Text.format("%.3f", value);
  }

  private static String row(String name, int display) {
    return IntStream.range(0, 18)
        .mapToObj(i -> "," + number(measured(i, display)))
        .collect(Collectors.joining("", name, "\n"));
  }

  private static String table(String headers, IntFunction<String> cells) {
    return IntStream.range(0, 18)
        .mapToObj(i -> 15 * i + "," + cells.apply(i))
        .collect(Collectors.joining("\n", "DDL," + headers + "\n", "\n"));
  }

  private static SheetFile open(String text) {
    return new SheetFile(
        "a", text.getBytes(StandardCharsets.UTF_8), new SheetFile.Flags("", "", "", "", ""));
  }

  private static List<SheetDisplay> read(String text) {
    SheetFile file = open(text);
    return file.read(file.choose(List.of())).displays();
  }

  private static String doubts(SheetDisplay display) {
    return display.doubts().stream()
        .map(doubt -> doubt.question().question())
        .collect(Collectors.joining(" "));
  }
}
