package org.isolume.daemon.meter;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.core.Text;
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

  /**
   * A setting that the meter keeps between sessions, and that changes its readings.
   *
   * @param key as RS takes it
   * @param neutral the answers to RS under which readings are the factory's
   * @param commands what makes it so
   */
  private record Mode(String key, String neutral, List<String> commands) {
    Mode(String key, String neutral) {
      this(key, "0|" + neutral, List.of("SM " + key + " 0"));
    }
  }

  /** Firmware 1.16 replaced MatrixMode with UserCalibMode. */
  private static final Mode MATRIX_MODE = new Mode("MatrixMode", "Disabled|None");

  private static final Mode USER_CALIBRATION = new Mode("UserCalibMode", "None");
  private static final List<Mode> OTHER_MODES =
      List.of(
          new Mode("Mode", "Colorimeter|Photometer|Spectro.*"),
          new Mode(
              "Filter",
              "(?:None|-1|[ ,()])*",
              List.of("SM Filter1 -1", "SM Filter2 -1", "SM Filter3 -1")),
          new Mode("CMF", ".*1931.*"),
          new Mode("RangeMode", "Auto"),
          new Mode("ExposureMode", "Auto"));

  /** These affect how steady the readings are, and are left as their owner chose. */
  private static final List<String> RECORDED = List.of("SyncMode", "Speed", "ExposureX");

  private final List<String> settings = new ArrayList<>();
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
    if (!neutralize(USER_CALIBRATION) && !neutralize(MATRIX_MODE)) {
      settings.add("no user calibration mode that could be read or set");
    }
    OTHER_MODES.forEach(this::neutralize);
    for (String key : RECORDED) {
      answer("RS " + key).ifPresent(value -> settings.add(key + " " + value));
    }
  }

  @Override
  public List<String> settings() {
    return List.copyOf(settings);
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

  /** Returns whether this model and firmware have the mode. */
  private boolean neutralize(Mode mode) {
    Optional<String> before = answer("RS " + mode.key());
    if (before.isPresent() && before.get().matches(mode.neutral())) {
      settings.add((mode.key() + " " + before.get()).strip());
      return true;
    }
    boolean accepted = false;
    for (String command : mode.commands()) {
      accepted |= answer(command).isPresent();
    }
    if (before.isEmpty()) {
      if (accepted) {
        settings.add(mode.key() + " set to the factory's, but not read back");
      }
      return accepted;
    }
    String after = answer("RS " + mode.key()).orElse(before.get());
    if (!after.matches(mode.neutral())) {
      throw new MeterException(
          "The meter keeps its "
              + mode.key()
              + " at "
              + Text.quote(after)
              + ", which changes its readings. Reset it with Colorimetry Research's software.");
    }
    settings.add((mode.key() + " " + after).strip() + " (was " + before.get() + ")");
    return true;
  }

  /** Returns a command's result, or nothing if the meter refuses it. */
  private Optional<String> answer(String command) {
    return Optional.ofNullable(
            ask(command, OK + "[^:]*:([ -~]{0,100})|ER:-\\d+:.*", QUERY).group(1))
        .map(String::strip);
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
