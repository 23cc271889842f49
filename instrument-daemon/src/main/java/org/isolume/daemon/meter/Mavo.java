package org.isolume.daemon.meter;

import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.core.BadInputException;
import org.isolume.core.readings.Unit;
import org.isolume.v1.MeterIdentity;

/**
 * The Gossen MAVO-MONITOR, MAVO-SPOT 2 and MAVOLUX with USB. Each reply names its unit, and the
 * unit says whether it is a luminance or an illuminance.
 */
final class Mavo implements Driver, RoomLightMeter {
  private static final Duration TIMEOUT = Duration.ofSeconds(3);

  /** The meter runs freely, twice a second. After two cycles one has seen the new light alone. */
  private static final Duration TWO_CYCLES = Duration.ofSeconds(1);

  private static final double LUX_PER_FOOT_CANDLE = 1 / (0.3048 * 0.3048);
  private static final String ECHOED = "(?!ERROR)[ -~]*";
  private static final Pattern READING =
      Pattern.compile(
          "([-+]?\\d{1,6}(?:\\.\\d*)?) +(E[-+]?\\d{1,2}) +(LX|FC|CD_M2|FL)",
          Pattern.CASE_INSENSITIVE);

  private final Line line;
  private final String type;
  private final String serialNumber;

  Mavo(Line line) {
    this.line = line;
    // Without the echo, a setting is not answered.
    ask("ECH ON", Pattern.compile(ECHOED), Duration.ZERO);
    String field = "([ -+\\--~]{1,40})";
    Matcher about =
        ask("*IDN?", Pattern.compile("[^,]*," + field + "," + field + ",.*"), Duration.ZERO);
    type = about.group(1).strip();
    serialNumber = about.group(2).strip();
    ask("RAN:AUTO ON", Pattern.compile(ECHOED), Duration.ZERO);
  }

  /** Refuses the other model, whose readings would have room light added twice, or not at all. */
  Mavo notA(String word, String rightName) {
    if (type.toUpperCase(Locale.ROOT).contains(word)) {
      throw new BadInputException("This meter is a " + type + ": choose it as " + rightName + ".");
    }
    return this;
  }

  @Override
  public String name() {
    return "Gossen " + type;
  }

  @Override
  public String serialNumber() {
    return serialNumber;
  }

  @Override
  public MeterIdentity identity() {
    return Driver.super.identity();
  }

  @Override
  public Light read() {
    Matcher reply = measure();
    return switch (unit(reply)) {
      case "CD_M2" -> new Light(value(reply), null);
      case "FL" -> new Light(Unit.FOOT_LAMBERT.toCandelas(value(reply)), null);
      default ->
          throw new MeterException(
              "The meter reads illuminance, not luminance. Fit its luminance attachment.");
    };
  }

  @Override
  public double illuminanceLux() {
    Matcher reply = measure();
    return switch (unit(reply)) {
      case "LX" -> value(reply);
      case "FC" -> LUX_PER_FOOT_CANDLE * value(reply);
      default ->
          throw new MeterException(
              "The meter reads luminance, not room light. Use a MAVOLUX, without its luminance attachment.");
    };
  }

  @Override
  public void close() {
    line.close();
  }

  /** The first answer is of earlier light, or an error of the range that suited it. */
  private Matcher measure() {
    line.ask("?", "\n", TIMEOUT);
    return ask("?", READING, TWO_CYCLES);
  }

  private static double value(Matcher reply) {
    return Math.max(0, Double.parseDouble(reply.group(1) + reply.group(2)));
  }

  private static String unit(Matcher reply) {
    return reply.group(3).toUpperCase(Locale.ROOT);
  }

  private Matcher ask(String command, Pattern expected, Duration wait) {
    return Replies.matching(
        () -> {
          line.pause(wait);
          return line.ask(command, "\n", TIMEOUT).strip();
        },
        expected,
        reply ->
            switch (reply.replaceFirst("^ERROR = +0*", "")) {
              case "18", "19", "203" -> Replies.tooBright(reply);
              case "17", "21", "22", "201" -> "The meter needs service (" + reply + ").";
              case "202" -> "The meter has the wrong sensor plugged in (" + reply + ").";
              default -> Replies.unexpected(command, reply, "a Gossen MAVO");
            });
  }
}
