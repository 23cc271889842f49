package org.isolume.gateway.dashboard.ui;

import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;
import com.google.protobuf.Timestamp;
import com.google.protobuf.util.Timestamps;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/** Parsers of form fields. An empty field is absent; a wrong one is bad input. */
public final class FormValues {
  private FormValues() {}

  public static Optional<Double> number(String text, String what) {
    if (text.isEmpty()) {
      return Optional.empty();
    }
    Double value = Doubles.tryParse(text);
    if (value == null || !Double.isFinite(value)) {
      throw new BadInputException(what + " must be a number, not " + Text.quote(text) + ".");
    }
    return Optional.of(value);
  }

  /** Zero when absent. */
  public static int wholeNumber(String text, String what) {
    Integer value = text.isEmpty() ? Integer.valueOf(0) : Ints.tryParse(text);
    if (value == null || value < 0) {
      throw new BadInputException(what + " must be a whole number, not " + Text.quote(text) + ".");
    }
    return value;
  }

  /** A day alone means its start. */
  public static Optional<Timestamp> time(String text, ZoneId zone) {
    if (text.isEmpty()) {
      return Optional.empty();
    }
    try {
      LocalDateTime time = LocalDateTime.parse(text.contains("T") ? text : text + "T00:00");
      return Optional.of(Timestamps.fromSeconds(time.atZone(zone).toEpochSecond()));
    } catch (DateTimeException | IllegalArgumentException e) {
      throw new BadInputException(Text.quote(text) + " is not a time such as 2025-03-31T14:30.");
    }
  }

  /** The constant of this name; {@code otherwise} when absent. */
  public static <E extends Enum<E>> E choice(String text, E otherwise) {
    if (text.isEmpty()) {
      return otherwise;
    }
    return Arrays.stream(otherwise.getDeclaringClass().getEnumConstants())
        .filter(each -> Labels.key(each).equals(text) && !each.name().equals("UNRECOGNIZED"))
        .findFirst()
        .orElseThrow(() -> new BadInputException(Text.quote(text) + " is not one of the choices."));
  }
}
