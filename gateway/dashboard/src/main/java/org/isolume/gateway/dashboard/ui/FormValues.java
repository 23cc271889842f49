package org.isolume.gateway.dashboard.ui;

import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import com.google.protobuf.Timestamp;
import com.google.protobuf.util.Timestamps;
import io.micronaut.http.multipart.CompletedFileUpload;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.jspecify.annotations.Nullable;

/**
 * The fields of a posted form, bound with {@code @Body}, and parsers that also serve for queries. A
 * missing or empty field is absent; a wrong one is bad input.
 *
 * @param fields as Micronaut decodes them: a string, or a list of them for a repeated name; null if
 *     the body was JSON
 */
public record FormValues(@Nullable Map<?, ?> fields) {
  static final FormValues EMPTY = new FormValues(Map.of());

  /** A file that was chosen in a form. */
  public record Upload(String name, ByteString content) {}

  /** The first value as it was typed, or an empty string. */
  public String raw(String name) {
    Object value = fields == null ? null : fields.get(name);
    return Objects.toString(value instanceof List<?> values ? values.get(0) : value, "");
  }

  /** The first value, without the space around it. */
  public String text(String name) {
    return raw(name).strip();
  }

  /** Every value of a repeated field. */
  public List<String> all(String name) {
    Object value = fields == null ? null : fields.get(name);
    return value instanceof List<?> values
        ? values.stream().map(String::valueOf).toList()
        : value == null ? List.of() : List.of(value.toString());
  }

  /** The version that the form was filled from, so that saving it cannot undo a later edit. */
  public Optional<Long> version() {
    return Optional.ofNullable(Longs.tryParse(text("version")));
  }

  /** See {@link Field#carrying}. */
  public <T> T carried(String name, Parser<T> parser) {
    try {
      return parser.parseFrom(Base64.getUrlDecoder().decode(text(name)));
    } catch (InvalidProtocolBufferException | IllegalArgumentException e) {
      throw new BadInputException("The file did not arrive whole. Send it again.", e);
    }
  }

  /** See {@link Field#flag}. */
  public boolean flag(String name) {
    return text(name).equals("yes");
  }

  public Optional<Double> number(String name, String what) {
    return parseNumber(text(name), what);
  }

  public Optional<Timestamp> time(String name, ZoneId zone) {
    return parseTime(text(name), zone);
  }

  public <E extends Enum<E>> E choice(String name, E otherwise) {
    return parseChoice(text(name), otherwise);
  }

  /** Empty if no file was chosen, for which a browser sends a part with no file name. */
  public static Optional<Upload> upload(@Nullable CompletedFileUpload file) {
    try {
      return file == null || file.getFilename().isEmpty()
          ? Optional.empty()
          : Optional.of(new Upload(file.getFilename(), ByteString.copyFrom(file.getBytes())));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Optional<Double> parseNumber(String text, String what) {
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
  public int wholeNumber(String name, String what) {
    String text = text(name);
    Integer value = text.isEmpty() ? Integer.valueOf(0) : Ints.tryParse(text);
    if (value == null || value < 0) {
      throw new BadInputException(what + " must be a whole number, not " + Text.quote(text) + ".");
    }
    return value;
  }

  /** A day alone means its start. */
  public static Optional<Timestamp> parseTime(String text, ZoneId zone) {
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
  public static <E extends Enum<E>> E parseChoice(String text, E otherwise) {
    if (text.isEmpty()) {
      return otherwise;
    }
    return Arrays.stream(otherwise.getDeclaringClass().getEnumConstants())
        .filter(each -> Labels.key(each).equals(text) && !each.name().equals("UNRECOGNIZED"))
        .findFirst()
        .orElseThrow(() -> new BadInputException(Text.quote(text) + " is not one of the choices."));
  }
}
