package org.isolume.core.readings.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.measurement.Reading;
import org.isolume.core.measurement.RoomLight;
import org.isolume.core.readings.internal.form.FieldRole;
import org.isolume.core.readings.internal.form.FormEditor;
import org.isolume.core.readings.internal.form.FormLayout;
import org.isolume.core.readings.internal.form.FormLimits;
import org.isolume.core.readings.internal.form.LayoutField;
import org.isolume.core.readings.internal.grid.CellArea;
import org.isolume.core.readings.internal.notation.CellRange;
import org.isolume.core.readings.internal.reader.SheetDisplay;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Forms in words that nobody knows are marked once, and then read other sheets exactly. */
class SavedFormTest {
  private static final SheetFile.Flags NO_FLAGS = new SheetFile.Flags("", "", "", "", "");

  /** A form whose layout and words come from one seed, filled in with values from another. */
  private static final class Filled {
    final Map<List<Integer>, String> cells = new HashMap<>();
    final List<LayoutField> marks = new ArrayList<>();
    final List<String> expected = new ArrayList<>();
    final FormLayout.Repeat repeat;
    final Random words;
    final boolean across;

    Filled(int layout, int values) {
      words = new Random(new SplittableRandom(layout).nextLong());
      Random numbers = new Random(new SplittableRandom(values).nextLong());
      across = words.nextBoolean();
      boolean blocks = words.nextBoolean();
      int top = words.nextInt(4);
      int left = words.nextInt(3);
      int gap = words.nextInt(3);
      List<String> labels = Stream.generate(this::word).limit(10).toList();
      int down = blocks ? 30 + gap : 0;
      int right = blocks ? 0 : 1;
      repeat = new FormLayout.Repeat(across ? right : down, across ? down : right, false);
      int displays = 1 + numbers.nextInt(4);
      for (int copy = 0; copy < displays; copy++) {
        int row = top + copy * down;
        int column = left + 1 + copy * right;
        String serial = "S" + numbers.nextInt(1_000_000);
        double light = (1 + numbers.nextInt(90)) / 100.0;
        List<Double> ramp =
            IntStream.range(0, 18)
                .mapToObj(i -> (1000 + 1400 * i * i + numbers.nextInt(900)) / 1000.0)
                .toList();
        List<Double> spots = Stream.generate(() -> 100.5 + numbers.nextInt(100)).limit(5).toList();
        put(FieldRole.UNSPECIFIED, row, left, labels.subList(0, 3), false);
        put(FieldRole.SERIAL, row, column, List.of(serial), copy == 0);
        put(FieldRole.REFLECTED_LUMINANCE, row + 1, column, List.of(light), copy == 0);
        put(FieldRole.UNSPECIFIED, row + 2, column, labels.subList(3, 4), false);
        put(
            FieldRole.LEVELS,
            row + 3,
            left,
            IntStream.range(0, 18).mapToObj(i -> 15 * i).toList(),
            copy == 0);
        put(FieldRole.LUMINANCE, row + 3, column, ramp, copy == 0);
        put(FieldRole.UNSPECIFIED, row + 21 + gap, left, labels.subList(4, 9), false);
        put(FieldRole.UNIFORMITY, row + 21 + gap, column, spots, copy == 0);
        expected.add(serial + light + ramp + spots);
      }
      marks.replaceAll(
          mark ->
              mark.role() == FieldRole.LEVELS && !blocks
                  ? mark.placed(mark.cells(), List.of())
                  : mark);
    }

    String word() {
      return "Q"
          + words.ints(7, 'a', 'z').mapToObj(Character::toString).collect(Collectors.joining());
    }

    void put(FieldRole role, int row, int column, List<?> values, boolean marked) {
      IntStream.range(0, values.size())
          .forEach(
              i ->
                  cells.put(
                      across ? List.of(column, row + i) : List.of(row + i, column),
                      values.get(i).toString()));
      int last = row + values.size() - 1;
      CellRange range =
          across
              ? new CellRange("", column, row, column, last)
              : new CellRange("", row, column, last, column);
      if (marked) {
        marks.add(
            LayoutField.of(role, CellArea.NONE, "")
                .placed(new CellArea(0, List.of(range)), List.of(1)));
      }
    }

    SheetFile open(String above) {
      int height = 1 + cells.keySet().stream().mapToInt(at -> at.get(0)).max().orElseThrow();
      int width = 1 + cells.keySet().stream().mapToInt(at -> at.get(1)).max().orElseThrow();
      String text =
          IntStream.range(0, height)
              .mapToObj(
                  row ->
                      IntStream.range(0, width)
                          .mapToObj(column -> cells.getOrDefault(List.of(row, column), ""))
                          .collect(Collectors.joining(";")))
              .collect(Collectors.joining("\n", above, "\n"));
      return new SheetFile("a", text.getBytes(StandardCharsets.UTF_8), NO_FLAGS);
    }

    FormLayout form() {
      return FormEditor.apply(
          new FormLayout("Ours", List.of(), List.of(), repeat, null, List.of(), List.of()),
          marks,
          open("").sheets());
    }
  }

  @Test
  void aRandomFormIsRecognisedAndReadBackExactly() {
    FormLayout other = new Filled(-1, 0).form();
    for (int seed = 0; seed < 100; seed++) {
      Filled twin = new Filled(seed, 1000 + seed);
      SheetFile file = twin.open("");
      SheetFile.Chosen chosen = file.choose(List.of(other, new Filled(seed, seed).form()));
      assertThat(chosen.origin()).as("seed %d", seed).isEqualTo(SheetFile.Origin.RECOGNIZED);
      List<SheetDisplay> read = file.read(chosen).displays();
      assertThat(read.stream().map(SavedFormTest::values))
          .as("seed %d", seed)
          .containsExactlyElementsOf(twin.expected);
      assertThat(read).as("seed %d", seed).allMatch(display -> display.doubts().isEmpty());
    }
  }

  private static String values(SheetDisplay display) {
    RoomLight light = display.measurements().roomLight();
    return display.problem()
        + display.detail(FieldRole.SERIAL)
        + (light == null ? 0 : light.reflectedLuminance())
        + display.measurements().readings().stream().map(Reading::luminance).toList()
        + display.spots().stream().map(spot -> spot.reading().luminance()).toList();
  }

  @Test
  void aSheetWhoseLabelsHaveMovedIsRefusedWithWhatMoved() {
    Filled sheet = new Filled(1, 1);
    assertThatThrownBy(() -> read(sheet.open("\n"), sheet.form()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("the form 'Ours'", "has moved from");
  }

  @Test
  void roomLightThatTheFormHasNoFieldForRaisesAQuestion() {
    Filled sheet = new Filled(1, 1);
    FormLayout form = sheet.form();
    sheet.cells.put(List.of(200, 0), "Illuminance: 300 lux");
    assertThat(read(sheet.open(""), form).get(0).doubts())
        .extracting(doubt -> doubt.question().cells().toString())
        .containsExactly("A201");
  }

  @ParameterizedTest
  @ValueSource(strings = {"A:A", "A1:ZZ900000", "B9:A1", "A1:A9999999"})
  void aFormThatSpansTooMuchIsRefused(String cells) {
    FormLayout form =
        FormLayout.EMPTY.with(
            List.of(
                LayoutField.of(FieldRole.LUMINANCE, new CellArea(0, CellRange.parse(cells)), "")),
            List.of());
    assertThatThrownBy(() -> FormLimits.check(form)).isInstanceOf(BadInputException.class);
  }

  private static List<SheetDisplay> read(SheetFile file, FormLayout form) {
    return file.read(new SheetFile.Chosen(form, SheetFile.Origin.GIVEN, List.of())).displays();
  }
}
