package org.isolume.daemon.meter;

import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.daemon.meter.Meter.Light;

/**
 * The Colorimetry Research CR-100 colorimeter, and the CR-250 and others that share its commands.
 */
final class Cr100 implements Driver {
  private static final Duration QUERY = Duration.ofSeconds(5);
  private static final Duration MEASUREMENT = Duration.ofSeconds(60);
  private static final Duration BETWEEN_COMMANDS = Duration.ofMillis(50);

  /** A positive code is a warning about synchronizing, and the reading stands. */
  private static final String OK = "OK:\\d+:";

  private final Line line;
  private final String model;
  private final String serialNumber;
  private final boolean photometer;

  Cr100(Line line) {
    this.line = line;
    // E toggles the echo, so it is sent only when an echo has been received.
    if (exchange("RC Model", QUERY).matches(">? ?RC Model.*")) {
      line.send("E\r");
      line.pause(Duration.ofMillis(500));
    }
    model = ask("RC Model", OK + "RC Model:(CR-[\\w-]+)", QUERY).group(1);
    serialNumber = ask("RC ID", OK + "RC ID:(\\w*)", QUERY).group(1);
    // Firmware before 1.17 does not know this command.
    photometer = exchange("RC InstrumentType", QUERY).matches(OK + "RC InstrumentType:0");
    // With another accessory chosen, Y would be in lux or lumens.
    ask("SM Accessory 0", OK + ".*", QUERY);
  }

  @Override
  public String name() {
    return "Colorimetry Research " + model;
  }

  @Override
  public String serialNumber() {
    return serialNumber;
  }

  @Override
  public Light read() {
    if (ask("M", OK + "M:.*|ER:-305:.*", MEASUREMENT).group().startsWith("ER")) {
      return Light.TOO_DARK;
    }
    String number = Replies.NUMBER;
    if (photometer) {
      return new Light(
          Math.max(0, Replies.number(ask("RM Y", OK + "RM Y:" + number, QUERY), 1)), null);
    }
    return Light.of(
        Replies.xyz(ask("RM XYZ", OK + "RM XYZ:" + number + "," + number + "," + number, QUERY)));
  }

  private Matcher ask(String command, String expected, Duration timeout) {
    return Replies.matching(
        () -> exchange(command, timeout),
        Pattern.compile(expected),
        reply ->
            switch (reply.replaceFirst("^ER:(-\\d+):.*", "$1")) {
              case "-306" -> Replies.tooBright("-306");
              case "-304" ->
                  "The patch is too dark for the meter's fixed range (-304). Set its range to automatic.";
              case "-300", "-301", "-302", "-303" ->
                  "The light flickers, and the meter cannot follow it. Check its sync setting.";
              case "-331" -> "The meter reports a hardware fault (-331).";
              default -> Replies.unexpected(command, reply, "a CR-100");
            });
  }

  private String exchange(String command, Duration timeout) {
    line.pause(BETWEEN_COMMANDS);
    line.discardInput();
    line.send(command + "\r");
    return line.replyTo(command, "\n", timeout).strip();
  }
}
