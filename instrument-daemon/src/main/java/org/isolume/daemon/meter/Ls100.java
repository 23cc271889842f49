package org.isolume.daemon.meter;

import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.core.Text;
import org.isolume.core.readings.Unit;
import org.isolume.daemon.meter.Meter.Light;

/** The Konica Minolta LS-100 and LS-110 luminance meters. */
final class Ls100 implements Driver {
  private static final Duration TIMEOUT = Duration.ofSeconds(5);

  private static final Duration GREETING = Duration.ofSeconds(1);
  private static final Duration BETWEEN_COMMANDS = Duration.ofMillis(100);
  private static final int GREETINGS = 10;

  /** Factory calibration, absolute values, continuous, slow response. */
  private static final List<String> SET_UP = List.of("MDS,00", "MDS,04", "MDS,09", "MDS,07");

  /** Four flags, then a value that fills six places: any fewer means that a byte was lost. */
  private static final Pattern READING =
      Pattern.compile("OK00, ?([CP])([cf%])([PLKT ])[HM](?=.{6}$) *(\\d+\\.?\\d*)");

  private final Line line;

  Ls100(Line line) {
    this.line = line;
    greet();
    SET_UP.forEach(command -> ask(command, Pattern.compile("OK00")));
  }

  @Override
  public String name() {
    return "Konica Minolta LS-100/110";
  }

  @Override
  public Light read() {
    Matcher reply = ask("MES", READING);
    if (!reply.group(1).equals("C") || reply.group(2).equals("%") || !reply.group(3).equals("P")) {
      throw new MeterException(
          "The meter is in peak, percent or user-calibration mode ("
              + Text.quote(reply.group())
              + "). Switch it off, and on again with F held.");
    }
    // No command sets the unit, and its switch can be moved at any time.
    Unit unit = reply.group(2).equals("f") ? Unit.FOOT_LAMBERT : Unit.CANDELA_PER_SQUARE_METRE;
    return new Light(unit.toCandelas(Double.parseDouble(reply.group(4))), null);
  }

  /** The meter often misses its first commands, or takes the port's opening for part of one. */
  private void greet() {
    for (int tried = 0; tried < GREETINGS; tried++) {
      line.pause(BETWEEN_COMMANDS);
      line.discardInput();
      line.send("MDS,04\r\n");
      if (line.readUntil("\r\n", GREETING).equals("OK00\r\n")) {
        return;
      }
    }
  }

  private Matcher ask(String command, Pattern expected) {
    return Replies.matching(
        () -> {
          line.pause(BETWEEN_COMMANDS);
          return line.ask(command, "\r\n", TIMEOUT);
        },
        expected,
        reply ->
            switch (reply) {
              case "ER10", "ER19" -> Replies.tooBright(reply);
              case "ER20" -> "The meter's memory is faulty (ER20). It needs service.";
              case "ER30" -> "The meter's battery is flat (ER30).";
              default -> Replies.unexpected(command, reply, "an LS-100 or LS-110");
            });
  }
}
