package org.isolume.core.readings.internal.reader;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.core.measurement.Geometry;
import org.isolume.core.measurement.RoomLight;
import org.isolume.core.readings.internal.form.FieldRole;
import org.isolume.core.readings.internal.form.LayoutField;
import org.isolume.core.readings.internal.form.OpenQuestion.Kind;
import org.isolume.core.readings.internal.grid.SheetCell;
import org.isolume.core.readings.internal.notation.LuminanceUnit;
import org.isolume.core.readings.internal.notation.Phrase;
import org.isolume.core.readings.internal.notation.Sentences;
import org.jspecify.annotations.Nullable;

/**
 * All that a sheet says about one display's room light, brought to one amount and one geometry.
 *
 * @param stated whether the form or the sheet says if the readings hold it
 */
record StatedLight(
    @Nullable RoomLight light,
    @Nullable Double lux,
    @Nullable Double reflection,
    Geometry geometry,
    boolean stated) {
  /** The digits in "#DIV/0!" and "=B2*0.005" are no amount. */
  private static final Pattern NO_AMOUNT = Pattern.compile("(?i)#\\S+|=.*|nan|-?inf(inity)?|∞");

  private static final Pattern NEGATIVE_OR_ABOVE =
      Pattern.compile("(.*[^\\p{L}\\s])?\\s*-[\\d.,].*|.*[>≥].*");
  private static final Pattern THOUSANDS = Pattern.compile("[1-9]\\d{0,2}[.,]\\d00");

  private record Amount(FieldRole role, double value, LayoutField field) {}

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
        LayoutField field = amounts.get(0).field();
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
        included.isPresent());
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
      return usable ? Optional.of(new Amount(role, value, field)) : Optional.empty();
    }
    if (unclear) {
      display.ask(
          Kind.ROOM_LIGHT,
          "How much room light is "
              + display.describe(field)
              + "? It is not one number in cd/m² or lux.",
          field);
      return Optional.empty();
    }
    if (text.contains("<") || text.contains("≤")) {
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
        new Amount(role, role == FieldRole.ILLUMINANCE ? value : unit.toCandelas(value), field));
  }

  /** What separates the darkest of the readings from the same with the room light added. */
  private static Optional<Amount> difference(DisplayFields display, LayoutField seen) {
    List<Double> blacks =
        Stream.concat(Stream.of(seen), display.of(FieldRole.LUMINANCE).stream())
            .map(
                field ->
                    display.cells(field).stream()
                        .filter(SheetCell::isNumber)
                        .mapToDouble(SheetCell::number)
                        .min()
                        .orElse(Double.NaN))
            .toList();
    double added =
        blacks.get(0)
            - blacks.stream().skip(1).mapToDouble(black -> black).average().orElse(Double.NaN);
    return added > 1e-9
        ? Optional.of(
            new Amount(FieldRole.REFLECTED_LUMINANCE, display.unit().toCandelas(added), seen))
        : Optional.empty();
  }

  /**
   * The first of a role's amounts. The same one may be given twice, but two that differ are a
   * doubt.
   */
  private static @Nullable Double settle(DisplayFields display, List<Amount> all, FieldRole role) {
    List<Amount> amounts = all.stream().filter(each -> each.role() == role).toList();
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
