package org.isolume.daemon.meter;

import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.core.Text;
import org.isolume.core.color.Xyz;

/** Parsing and retry helpers for the drivers' replies. */
final class Replies {
  /** A number, as a group. A PR-655 pads its exponent to three digits. */
  static final String NUMBER = " *([-+]?\\d{1,9}(?:\\.\\d*)?(?:[eE][-+]?0?\\d{1,2})?)";

  private static final int TRIES = 3;

  private Replies() {}

  /** Retries until the reply matches, and otherwise throws with the error for the last reply. */
  static Matcher matching(
      Supplier<String> ask, Pattern expected, UnaryOperator<String> errorMessage) {
    String reply = "";
    for (int attempt = 0; attempt < TRIES; attempt++) {
      reply = ask.get();
      Matcher matcher = expected.matcher(reply);
      if (matcher.matches()) {
        return matcher;
      }
    }
    throw new MeterException(errorMessage.apply(reply));
  }

  static double number(Matcher reply, int group) {
    return Double.parseDouble(reply.group(group));
  }

  /** The three numbers in the first three groups. */
  static Xyz xyz(Matcher reply) {
    return new Xyz(number(reply, 1), number(reply, 2), number(reply, 3));
  }

  static String unexpected(String command, String reply, String model) {
    return "The meter answered "
        + command
        + " with "
        + Text.quote(reply.replaceAll("[^ -~]", "?"))
        + ". Is it "
        + model
        + "?";
  }

  static String tooBright(String code) {
    return "The patch is too bright for the meter (" + code + ").";
  }

  static MeterException missing(String command, boolean begun) {
    return new MeterException(
        "The meter "
            + (begun ? "gave a broken answer to " : "did not answer ")
            + command
            + ". Check its cable, its power and that it is in remote mode.");
  }
}
