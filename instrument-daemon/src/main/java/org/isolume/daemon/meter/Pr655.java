package org.isolume.daemon.meter;

import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.core.readings.Unit;
import org.isolume.daemon.meter.Meter.Light;

/** The Photo Research PR-655 and PR-670 spectroradiometers. */
final class Pr655 implements Driver {
  private static final Duration QUERY = Duration.ofSeconds(10);

  /** A PR-670 exposes for up to 30 s, and then as long again in the dark. */
  private static final Duration MEASUREMENT = Duration.ofSeconds(90);

  private static final Duration BETWEEN_CHARACTERS = Duration.ofMillis(50);

  /** The quantity, Y, x and y; or -8, for too dark. */
  private static final String READING =
      "0+, *(\\d+)" + ("," + Replies.NUMBER).repeat(3) + "|-0*8(?:,.*)?";

  private static final String NO_SYNC = "-0*10(?:,.*)?";

  private final Line line;
  private final String model;
  private final String serialNumber;
  private final Unit unit;

  Pr655(Line line) {
    this.line = line;
    // PHOTO is answered only outside remote mode. Neither takes an ending.
    type("Q");
    line.pause(Duration.ofMillis(500));
    line.discardInput();
    type("PHOTO");
    // The answer has no line ending. Whatever a sister model adds is dropped by the next command.
    line.replyTo("PHOTO", "REMOTE MODE", QUERY);
    line.pause(Duration.ofMillis(200));
    model = ask("D111", "0+, *(PR-?[\\w-]+)", QUERY).group(1);
    serialNumber = ask("D110", "0+, *(\\w*)", QUERY).group(1);
    // A reading's own unit field names the quantity alone. The seventh field here says fL or cd/m².
    unit =
        ask("D601", "0+(?:,[^,]*){5}, *([01]),.*", QUERY).group(1).equals("0")
            ? Unit.FOOT_LAMBERT
            : Unit.CANDELA_PER_SQUARE_METRE;
  }

  @Override
  public String name() {
    return "Photo Research " + model;
  }

  @Override
  public String serialNumber() {
    return serialNumber;
  }

  @Override
  public Light read() {
    Matcher reply = ask("M1", READING + "|" + NO_SYNC, MEASUREMENT);
    if (reply.group().matches(NO_SYNC)) {
      // A steady backlight gives automatic synchronization nothing to lock on to.
      ask("SS0", "0+", QUERY);
      reply = ask("M1", READING, MEASUREMENT);
    }
    if (reply.group().startsWith("-")) {
      return Light.TOO_DARK;
    }
    if (!reply.group(1).equals("0")) {
      throw new MeterException(
          "The meter is set to read something other than luminance. Choose its lens as the accessory.");
    }
    return Light.of(
        unit.toCandelas(Replies.number(reply, 2)),
        Replies.number(reply, 3),
        Replies.number(reply, 4));
  }

  @Override
  public void leave() {
    type("Q");
  }

  private Matcher ask(String command, String expected, Duration timeout) {
    return Replies.matching(
        () -> {
          line.discardInput();
          type(command + "\r");
          return line.replyTo(command, "\r\n", timeout).strip();
        },
        Pattern.compile(expected),
        reply ->
            switch (reply.replaceFirst("^-0*(\\d+)(,.*)?", "-$1")) {
              case "-2" -> Replies.tooBright("-2");
              case "-1" -> "The meter finds the light unsteady (-1).";
              case "-3", "-9", "-10" ->
                  "The meter cannot synchronize with the display. Check its sync setting.";
              default -> Replies.unexpected(command, reply, "a PR-655 or PR-670");
            });
  }

  /** The meter loses characters that come together. */
  private void type(String text) {
    for (int i = 0; i < text.length(); i++) {
      line.send(text.substring(i, i + 1));
      line.pause(BETWEEN_CHARACTERS);
    }
  }
}
