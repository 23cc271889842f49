package org.isolume.core.readings.internal.reader;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.isolume.core.Text;
import org.isolume.core.measurement.Geometry;
import org.isolume.core.measurement.RoomLight;
import org.isolume.core.readings.internal.form.FieldRole;
import org.isolume.core.readings.internal.form.LayoutField;
import org.isolume.core.readings.internal.form.OpenQuestion;
import org.isolume.core.readings.internal.form.OpenQuestion.Kind;
import org.isolume.core.readings.internal.grid.CellArea;
import org.isolume.core.readings.internal.grid.SheetCell;
import org.isolume.core.readings.internal.notation.LuminanceUnit;
import org.isolume.core.readings.internal.notation.Phrase;
import org.isolume.core.readings.internal.notation.Sentences;
import org.isolume.core.readings.internal.reader.SheetDisplay.RecordedLight;
import org.jspecify.annotations.Nullable;

/**
 * All that a sheet says about one display's room light, brought to one amount and one geometry.
 *
 * @param stated whether the form or the sheet says if the readings hold it
 * @param recorded every amount that the sheet gives, also where they disagree
 */
record StatedLight(
    @Nullable RoomLight light,
    @Nullable Double lux,
    @Nullable Double reflection,
    Geometry geometry,
    boolean stated,
    List<RecordedLight> recorded) {
  /** The digits in "#DIV/0!" and "=B2*0.005" are no amount. */
  private static final Pattern NO_AMOUNT = Pattern.compile("(?i)#\\S+|=.*|nan|-?inf(inity)?|∞");

  private static final Pattern NEGATIVE_OR_ABOVE =
      Pattern.compile("(.*[^\\p{L}\\s])?\\s*-[\\d.,].*|.*[>≥].*");
  private static final Pattern THOUSANDS = Pattern.compile("[1-9]\\d{0,2}[.,]\\d00");

  private record Amount(FieldRole role, double value, LayoutField field, boolean clear) {}

  /** Adds its notes and questions to the display. */
  static StatedLight of(DisplayFields display, @Nullable Boolean holdsRoomLight) {
    List<Amount> amounts = new ArrayList<>();
    for (FieldRole role :
        List.of(FieldRole.REFLECTED_LUMINANCE, FieldRole.ILLUMINANCE, FieldRole.REFLECTION)) {
      display.of(role).forEach(field -> amount(display, field).ifPresent(amounts::add));
    }
    display
        .of(FieldRole.LUMINANCE_WITH_ROOM_LIGHT)
        .forEach(field -> difference(display, field).ifPresent(amounts::add));
    Double reflected = settle(display, amounts, FieldRole.REFLECTED_LUMINANCE);
    Double lux = settle(display, amounts, FieldRole.ILLUMINANCE);
    Double reflection = settle(display, amounts, FieldRole.REFLECTION);
    RoomLight light =
        lux == null || reflection == null ? null : RoomLight.ofIlluminance(lux, reflection);
    if (reflected != null) {
      if (light != null && light.reflectedLuminance() > 1.25 * reflected + 0.02) {
        LayoutField field =
            amounts.stream().filter(Amount::clear).findFirst().orElseThrow().field();
        display.ask(
            Kind.ROOM_LIGHT,
            "Is "
                + display.describe(field)
                + " the room light? The illuminance and the reflection coefficient give "
                + Text.number(light.reflectedLuminance())
                + " cd/m².",
            field);
      }
      // Lamb and the illuminance give the coefficient, and so both can be held to their limits.
      Double implied =
          lux != null && reflected / lux > 0 && reflected < lux
              ? Double.valueOf(reflected / lux)
              : null;
      light = new RoomLight(reflected, lux == null ? reflection : implied);
    }
    Optional<Boolean> included = included(display, holdsRoomLight, light != null || lux != null);
    if (included.orElse(false)) {
      display.notes.add("The readings were taken to hold the room light already (L′).");
    }
    return new StatedLight(
        light,
        lux,
        reflection,
        included.orElse(false) ? Geometry.TELESCOPIC : Geometry.CONTACT,
        included.isPresent(),
        amounts.stream()
            .filter(each -> each.role() != FieldRole.REFLECTION)
            .map(
                each ->
                    new RecordedLight(
                        display.describe(each.field()),
                        each.field().cells(),
                        each.role() == FieldRole.ILLUMINANCE,
                        each.value()))
            .toList());
  }

  private static Optional<Amount> amount(DisplayFields display, LayoutField field) {
    String text = display.value(field);
    Matcher amount = Sentences.amounts(text);
    boolean error = NO_AMOUNT.matcher(text).matches();
    if (!error && !amount.find()) {
      return Optional.empty();
    }
    String digits = error ? "0" : amount.group();
    String after = error ? "" : text.substring(amount.end());
    double value = Double.parseDouble(digits.replace(',', '.'));
    LuminanceUnit own = LuminanceUnit.namedIn(after);
    FieldRole role = field.role();
    if (role != FieldRole.REFLECTION && (own != null || after.matches("(?i) ?(lux|lx).*"))) {
      role = own == null ? FieldRole.ILLUMINANCE : FieldRole.REFLECTED_LUMINANCE;
    }
    boolean unclear =
        error
            || amount.find()
            || value > 1e9
            || NEGATIVE_OR_ABOVE.matcher(text).matches()
            || (role == FieldRole.ILLUMINANCE && THOUSANDS.matcher(digits).matches())
            || Phrase.plain(field.label() + " " + text)
                .matches(".*\\b(mcd|fc|foot ?candles?)\\b.*");
    if (role == FieldRole.REFLECTION) {
      boolean usable =
          !unclear && value > 0 && value < 0.2 && !(field.label() + text).contains("%");
      return usable ? Optional.of(new Amount(role, value, field, true)) : Optional.empty();
    }
    if (unclear) {
      display.ask(
          Kind.ROOM_LIGHT,
          "How much room light is "
              + display.describe(field)
              + "? It is not one number in cd/m² or lux.",
          field);
      if (error || text.contains("mcd") || field.label().contains("mcd")) {
        return Optional.empty();
      }
      // Of "20-300 lux" or "> 50 lux", the highest number is what a flag must not hide.
      value = Sentences.numbers(text).max().orElse(0);
    } else if (text.contains("<") || text.contains("≤")) {
      display.notes.add(
          "The room light in "
              + display.describe(field)
              + " is an upper bound, and was taken at that bound.");
    }
    LuminanceUnit unit =
        own == null
            ? Objects.requireNonNullElse(LuminanceUnit.namedIn(field.unit()), display.unit())
            : own;
    return Optional.of(
        new Amount(
            role, role == FieldRole.ILLUMINANCE ? value : unit.toCandelas(value), field, !unclear));
  }

  /** What separates the darkest of the readings from the same with the room light added. */
  private static Optional<Amount> difference(DisplayFields display, LayoutField seen) {
    List<SheetCell> sums = display.cells(seen);
    List<List<SheetCell>> ramps =
        display.of(FieldRole.LUMINANCE).stream().map(display::cells).toList();
    IntToDoubleFunction own =
        i ->
            ramps.stream()
                .filter(ramp -> i < ramp.size())
                .mapToDouble(ramp -> ramp.get(i).number())
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN);
    IntToDoubleFunction added = i -> sums.get(i).number() - own.applyAsDouble(i);
    List<Integer> rows =
        IntStream.range(0, sums.size())
            .filter(i -> Double.isFinite(added.applyAsDouble(i)))
            .boxed()
            .sorted(Comparator.comparingDouble(own::applyAsDouble))
            .toList();
    if (rows.isEmpty()) {
      return Optional.empty();
    }
    double[] darkest = rows.stream().limit(3).mapToDouble(added::applyAsDouble).sorted().toArray();
    double usual = darkest[darkest.length / 2];
    List<Integer> strays =
        rows.stream()
            .filter(
                i -> Math.abs(added.applyAsDouble(i) - usual) > 0.021 + 0.01 * own.applyAsDouble(i))
            .toList();
    boolean mistyped =
        strays.size() == 1
            && ramps.size() == 1
            && !isRounding(sums.get(strays.get(0)), added.applyAsDouble(strays.get(0)) - usual);
    if (mistyped) {
      CellArea cell = CellArea.of(sums.get(strays.get(0)));
      display.questions.add(
          OpenQuestion.of(
              Kind.BLOCKING,
              "Is "
                  + cell.address(display.sheets)
                  + " or the reading of its gray mistyped? The two differ by another amount than the room light. Correct it in the sheet.",
              cell));
    }
    double light = mistyped ? usual : added.applyAsDouble(rows.get(0));
    return light > 1e-9
        ? Optional.of(
            new Amount(FieldRole.REFLECTED_LUMINANCE, display.unit().toCandelas(light), seen, true))
        : Optional.empty();
  }

  /** Whether an error is one unit in the last place of a number with one decimal. */
  private static boolean isRounding(SheetCell cell, double error) {
    return Math.abs(error) < 0.101 && !cell.text().matches(".*[.,]\\d\\d.*");
  }

  /**
   * The first of a role's amounts. The same one may be given twice, but two that differ are a
   * doubt.
   */
  private static @Nullable Double settle(DisplayFields display, List<Amount> all, FieldRole role) {
    List<Amount> amounts =
        all.stream().filter(each -> each.role() == role && each.clear()).toList();
    if (amounts.isEmpty()) {
      return null;
    }
    Amount low = Collections.min(amounts, Comparator.comparingDouble(Amount::value));
    Amount high = Collections.max(amounts, Comparator.comparingDouble(Amount::value));
    if (high.value() > 1.1 * low.value() + (role == FieldRole.REFLECTED_LUMINANCE ? 0.01 : 0)) {
      display.ask(
          Kind.ROOM_LIGHT,
          "Which is this display's "
              + role.words()
              + ": "
              + display.describe(low.field())
              + " or "
              + display.describe(high.field())
              + "?",
          high.field());
    }
    return amounts.get(0).value();
  }

  private static Optional<Boolean> included(
      DisplayFields display, @Nullable Boolean byForm, boolean lit) {
    Optional<Boolean> settled = Optional.ofNullable(byForm);
    for (LayoutField field : display.of(FieldRole.ROOM_LIGHT_INCLUDED)) {
      String value = display.value(field);
      if (value.isEmpty() || (byForm != null && field.cells().isEmpty())) {
        continue;
      }
      Optional<Boolean> said =
          Sentences.includeRoomLight(new Phrase(field.label()), new Phrase(value));
      boolean contradicts = said.isPresent() && settled.isPresent() && !said.equals(settled);
      if (contradicts || (said.isEmpty() && settled.isEmpty() && lit)) {
        display.ask(
            Kind.ROOM_LIGHT,
            "Do the readings hold the room light? "
                + display.describe(field)
                + (contradicts ? " contradicts the rest." : " leaves it open."),
            field);
      }
      settled = settled.or(() -> said);
    }
    return settled;
  }
}
