package org.isolume.daemon.meter;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.isolume.daemon.meter.Meter.Light;

/** The Konica Minolta CA-410 colour analyser. */
final class Ca410 implements Driver {
  private static final Duration QUERY = Duration.ofSeconds(5);

  /** The colour waits for any flicker measurement that was left on, which can take 75 s. */
  private static final Duration MEASUREMENT = Duration.ofSeconds(80);

  /** A status of OKnn is a sum of warnings. */
  private static final int ANOTHER_PROBE = 1;

  private static final int TEMPERATURE_DRIFT = 2;
  private static final int BELOW_RANGE = 4;
  private static final String NUMBER = "-?\\d+(\\.\\d+)?";

  private final Line line;
  private final String serialNumber;
  private final List<String> settings = new ArrayList<>();

  Ca410(Line line) {
    this.line = line;
    // A probe on its own has no remote mode, and may refuse this.
    line.ask("COM,1", "\r", QUERY);
    ask("LUS,1", "OK\\d\\d", QUERY);
    ask("STR,6", "OK\\d\\d,1", QUERY);
    ask("MDS,0", "OK\\d\\d", QUERY);
    String[] about = line.ask("IDO,0,1", "\r", QUERY).split(",", -1);
    serialNumber = about.length > 5 && about[0].startsWith("OK") ? about[5].strip() : "";
    if (!serialNumber.isEmpty()) {
      settings.add("probe " + about[3].replaceAll("[^ -~]", "?").strip());
    }
    // Every other channel may hold a user's correction, which would apply without a sign.
    Replies.matching(
        () -> line.ask("MCH,0", "\r", QUERY),
        Pattern.compile("OK\\d\\d"),
        reply ->
            "The meter's factory calibration, channel 0, cannot be selected, so a correction stored in it may apply. "
                + Replies.unexpected("MCH,0", reply, "a CA-410"));
    settings.add("calibration channel 0, the factory's");
    prefer("SCS,3", "sync", "universal");
    prefer("FSC,3", "speed", "automatic");
    zero();
  }

  @Override
  public List<String> settings() {
    return List.copyOf(settings);
  }

  @Override
  public String serialNumber() {
    return serialNumber;
  }

  @Override
  public void leave() {
    line.ask("COM,0", "\r", QUERY);
  }

  @Override
  public String name() {
    return "Konica Minolta CA-410";
  }

  @Override
  public Light read() {
    String[] fields = measure();
    if (warns(fields, TEMPERATURE_DRIFT)) {
      zero();
      fields = measure();
    }
    if (warns(fields, ANOTHER_PROBE | TEMPERATURE_DRIFT)) {
      throw new MeterException(
          "The meter warns ("
              + fields[0]
              + ") that it is drifting, or was calibrated with another probe.");
    }
    double x = Double.parseDouble(fields[3]);
    double y = Double.parseDouble(fields[4]);
    double luminance = Double.parseDouble(fields[5]);
    if (luminance <= 0 && !warns(fields, BELOW_RANGE)) {
      throw new MeterException("The meter gave no luminance (" + fields[5] + ").");
    }
    return Light.of(luminance, x, y);
  }

  /** Sets a mode that affects how steady the readings are, but not their scale. */
  private void prefer(String command, String mode, String value) {
    boolean set = line.ask(command, "\r", QUERY).startsWith("OK");
    settings.add(mode + " " + (set ? value : "as it was left (" + command + " was refused)"));
  }

  private String[] measure() {
    return ask("MES,1", "OK\\d\\d,P\\d+,0(," + NUMBER + "){3},[^,]+,[^,]+", MEASUREMENT).split(",");
  }

  private void zero() {
    ask("ZRC", "OK\\d\\d", MEASUREMENT);
  }

  private static boolean warns(String[] fields, int warnings) {
    return (Integer.parseInt(fields[0].substring(2)) & warnings) != 0;
  }

  private String ask(String command, String expected, Duration timeout) {
    return Replies.matching(
            () -> line.ask(command, "\r", timeout),
            Pattern.compile(expected),
            reply ->
                switch (reply) {
                  case "ER21" -> "Light leaked into the meter while it was zeroing (ER21).";
                  case "ER22" -> Replies.tooBright(reply);
                  default -> Replies.unexpected(command, reply, "a CA-410");
                })
        .group();
  }
}
