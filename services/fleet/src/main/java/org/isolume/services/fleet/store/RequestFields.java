package org.isolume.services.fleet.store;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.UUID;
import java.util.regex.Pattern;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/** Validation of request fields, with the error messages for callers. */
public final class RequestFields {
  private static final Pattern ID = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");
  private static final int MAX_NAME = 200;
  private static final int MAX_TEXT = 4000;

  private RequestFields() {}

  public static String newId() {
    return UUID.randomUUID().toString();
  }

  /** The caller's own ID, or a new one for none. */
  public static String idOrNew(String id) {
    return id.isEmpty() ? newId() : id(id);
  }

  public static String id(String id) {
    if (!ID.matcher(id).matches()) {
      throw new BadInputException(
          Text.quote(id)
              + " is not an ID: up to 64 letters, digits, dots, hyphens and underscores, starting with a letter or digit.");
    }
    return id;
  }

  /** Validates a required single line of text. */
  public static String name(String what, String value) {
    if (value.isBlank()) {
      throw new BadInputException(what + " is missing.");
    }
    return line(what, value);
  }

  /** Validates a single line of text that may be empty. */
  public static String line(String what, String value) {
    if (value.length() > MAX_NAME || value.chars().anyMatch(Character::isISOControl)) {
      throw new BadInputException(
          what + " must be one line of at most " + MAX_NAME + " characters.");
    }
    return value.strip();
  }

  /** Validates a day such as 2026-03-02, which may be empty. */
  public static String day(String value) {
    return value.isBlank() ? "" : Times.parseDay(value.strip()).toString();
  }

  /** Sanitizes text from a device into one line, since nobody is there to correct it. */
  public static String tidy(String value) {
    String line = value.replaceAll("\\p{Cc}+", " ").strip();
    return line.length() > MAX_NAME ? line.substring(0, MAX_NAME) : line;
  }

  public static String text(String what, String value) {
    if (value.length() > MAX_TEXT) {
      throw new BadInputException(what + " may have at most " + MAX_TEXT + " characters.");
    }
    return value;
  }

  public static void range(String what, double value, double least, double most) {
    if (!(value >= least && value <= most)) {
      throw new BadInputException(
          what
              + " must be from "
              + Text.number(least)
              + " to "
              + Text.number(most)
              + ", not "
              + Text.number(value)
              + ".");
    }
  }

  public static StatusRuntimeException notFound(String what, String id) {
    return Status.NOT_FOUND
        .withDescription("There is no " + what + " " + Text.quote(id) + ".")
        .asRuntimeException();
  }

  /**
   * Returns the error for a request that is well formed, but cannot be met in the current state.
   */
  public static StatusRuntimeException cannot(String why) {
    return Status.FAILED_PRECONDITION.withDescription(why).asRuntimeException();
  }
}
