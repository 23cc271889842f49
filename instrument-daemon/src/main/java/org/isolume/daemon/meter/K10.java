package org.isolume.daemon.meter;

import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.core.color.Xyz;
import org.isolume.daemon.meter.Meter.Light;

/** The Klein K-10 and K-10A colorimeters. Replies are binary, and are read by their length. */
final class K10 implements Driver {
  private static final Duration TIMEOUT = Duration.ofSeconds(5);

  /** The meter moves one range at a time, and says so with u or v. */
  private static final int RANGES = 6;

  /** In cd/m². Under range in every range, with less light than this, is too dark to measure. */
  private static final double DARK = 0.01;

  /** One sample is brief. At each luminance, in cd/m², as many are averaged as ArgyllCMS takes. */
  private static final double[] LUMINANCES = {0.2, 2, 20, 50};

  private static final int[] SAMPLES = {20, 10, 4, 2};

  private final Line line;
  private final String model;
  private final String serialNumber;

  K10(Line line) {
    this.line = line;
    Matcher about = ask("P0", 21, "(K[ -~]{6})([ -~]{9})<.>");
    model = about.group(1).strip();
    serialNumber = about.group(2).strip();
    // Aiming lights off, whose status means nothing, and automatic ranging.
    ask("L0", 5, "<.>");
    ask("J8", 5, "<.>");
  }

  @Override
  public String name() {
    return "Klein " + model;
  }

  @Override
  public String serialNumber() {
    return serialNumber;
  }

  @Override
  public Light read() {
    // Summed before clipping, since noise below zero offsets noise above it.
    Xyz sum = sample();
    int count = samplesAt(sum.y());
    for (int taken = 1; taken < count; taken++) {
      sum = sum.plus(sample());
    }
    return Light.of(sum.times(1.0 / count));
  }

  private static int samplesAt(double luminance) {
    if (luminance <= LUMINANCES[0]) {
      return SAMPLES[0];
    }
    for (int i = 1; i < LUMINANCES.length; i++) {
      if (luminance < LUMINANCES[i]) {
        double along =
            Math.log(luminance / LUMINANCES[i - 1]) / Math.log(LUMINANCES[i] / LUMINANCES[i - 1]);
        return (int) Math.ceil(SAMPLES[i - 1] + along * (SAMPLES[i] - SAMPLES[i - 1]));
      }
    }
    return 1;
  }

  /** Returns zero when it is too dark to measure. */
  private Xyz sample() {
    Matcher reply = measure();
    for (int tried = 1; tried < RANGES && reply.group(4).matches("[uv]"); tried++) {
      reply = measure();
    }
    Xyz light = new Xyz(number(reply.group(1)), number(reply.group(2)), number(reply.group(3)));
    String status = reply.group(4);
    if (status.equals("0")) {
      return light;
    }
    if (status.equals("u") && light.y() < DARK) {
      return Xyz.ZERO;
    }
    throw new MeterException(
        switch (status) {
          case "v", "w" -> Replies.tooBright(status);
          case "u" -> "The meter does not find a range for the patch (u).";
          case "L" -> "The meter's aiming lights are on.";
          case "t", "s", "b" ->
              "The meter's black calibration is faulty ("
                  + status
                  + "). Redo it with Klein's software.";
          default -> Replies.unexpected("N5", "<" + status + ">", "a K-10");
        });
  }

  private Matcher measure() {
    return ask("N5", 15, "(...)(...)(...).<(.)>");
  }

  /** A sign, 15 bits of magnitude and a signed exponent. */
  private static double number(String bytes) {
    int magnitude = ((bytes.charAt(0) & 0x7F) << 8) | bytes.charAt(1);
    double value = Math.scalb((double) magnitude, (byte) bytes.charAt(2) - 16);
    return bytes.charAt(0) < 0x80 ? value : -value;
  }

  private Matcher ask(String command, int length, String afterEcho) {
    return Replies.matching(
        () -> {
          line.discardInput();
          line.send(command + "\r");
          StringBuilder reply = new StringBuilder();
          while (reply.length() < length) {
            int next = line.read(TIMEOUT);
            if (next < 0) {
              throw Replies.missing(command, !reply.isEmpty());
            }
            reply.append((char) next);
          }
          return reply.toString();
        },
        Pattern.compile(command + afterEcho, Pattern.DOTALL),
        reply -> Replies.unexpected(command, reply, "a K-10"));
  }
}
