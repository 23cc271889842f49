package org.isolume.daemon.meter;

import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.core.Text;
import org.isolume.v1.MeterIdentity;

/** The Konica Minolta CL-200A illuminance meter. */
final class Cl200a implements RoomLightMeter {
  private static final Duration TIMEOUT = Duration.ofSeconds(3);
  private static final Duration PAUSE = Duration.ofMillis(500);

  /** The error, the battery, and the first of three values: a sign, four digits, an exponent. */
  private static final Pattern READING =
      Pattern.compile("0002.(.).(.)([-+=])( {3}\\d| {2}\\d{2}| \\d{3}|\\d{4})(\\d).{12}");

  private final Line line;

  Cl200a(Line line) {
    this.line = line;
    ask("00541   ", Pattern.compile("0054.{4}"));
    line.pause(PAUSE);
    hold();
  }

  @Override
  public double illuminanceLux() {
    Matcher reply = measure();
    if (reply.group(1).equals("4")) {
      hold();
      reply = measure();
    }
    if (reply.group(2).equals("1")) {
      throw new MeterException("The CL-200A's battery is flat.");
    }
    return switch (reply.group(1)) {
      // 6 and 7 concern the colour alone.
      case " ", "6", "7" ->
          reply.group(3).equals("-")
              ? 0
              : Double.parseDouble(
                  reply.group(4).strip() + "e" + (Integer.parseInt(reply.group(5)) - 4));
      case "5" -> throw new MeterException("The room is too bright for the CL-200A.");
      default ->
          throw new MeterException(
              "The CL-200A reports error " + reply.group(1) + ". Switch it off and on again.");
    };
  }

  @Override
  public MeterIdentity identity() {
    return MeterIdentity.newBuilder().setModel("Konica Minolta CL-200A").build();
  }

  @Override
  public void close() {
    line.close();
  }

  private void hold() {
    tell("99551  0");
    ask("004010  ", Pattern.compile("0040.{4}"));
    line.pause(PAUSE);
  }

  private Matcher measure() {
    tell("994021  ");
    return ask("00021200", READING);
  }

  /** Commands to every head, 99, are not answered. */
  private void tell(String body) {
    line.send(frame(body) + "\r\n");
    line.pause(PAUSE);
  }

  private Matcher ask(String body, Pattern expected) {
    return Replies.matching(
        () -> {
          line.discardInput();
          line.send(frame(body) + "\r\n");
          String reply = line.replyTo(body.strip(), "\r\n", TIMEOUT);
          String inside = reply.length() < 4 ? "" : reply.substring(1, reply.length() - 3);
          return reply.equals(frame(inside)) ? inside : "broken " + reply;
        },
        expected,
        reply -> Replies.unexpected(body.strip(), reply, "a CL-200A"));
  }

  private static String frame(String body) {
    String checked = body + '\3';
    return '\2' + checked + Text.format("%02X", checked.chars().reduce(0, (a, b) -> a ^ b));
  }
}
