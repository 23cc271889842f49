package org.isolume.daemon.meter;

import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isolume.daemon.meter.Meter.Light;

/** A driver for USB colorimeters, through the interactive prompts of ArgyllCMS's spotread. */
final class Spotread implements Driver {
  private static final Duration TIMEOUT = Duration.ofSeconds(60);
  private static final int MAX_TEXT = 16_384;
  private static final int TRIES = 3;

  private static final String READY = "to take a reading:";
  private static final String RETRY = "key to retry:";
  private static final String CALIBRATE = "any key to continue";
  private static final String RECALIBRATE = "key to retry, or Esc or Q to abort:";
  private static final Pattern RESULT =
      Pattern.compile("Result is XYZ:" + (Replies.NUMBER + "(?=[ ,])").repeat(3) + ",");

  private final Line line;
  private final Operator operator;
  private final String instrument;
  private final String serialNumber;
  private boolean calibrated;

  Spotread(Line line, Operator operator) {
    this.line = line;
    this.operator = operator;
    String greeting = untilReady();
    // An i1Display has a product name, a Spyder an instrument type, and a K-10 a model.
    instrument = field(greeting, "Product Name|Instrument Type|Model");
    serialNumber = field(greeting, "Serial Number");
    returnToScreen();
  }

  @Override
  public String name() {
    return instrument.isEmpty() ? "Instrument through spotread" : instrument + " through spotread";
  }

  @Override
  public String serialNumber() {
    return serialNumber;
  }

  /** Success is judged by the result line: the exit status is 0 after some faults. */
  @Override
  public Light read() {
    return Light.of(Replies.xyz(measure(RESULT)));
  }

  /** Takes a reading, and returns the match of its result. */
  Matcher measure(Pattern expected) {
    String text = "";
    for (int attempt = 0; attempt < TRIES; attempt++) {
      line.send(" \n");
      text = untilReady();
      Matcher result = expected.matcher(text);
      // A result that comes straight after a calibration is a reading of the cap.
      if (!returnToScreen() && result.find()) {
        return result;
      }
    }
    throw fault(text, "spotread gave no result.");
  }

  /** The first key may only stop a reading. */
  @Override
  public void leave() {
    line.send("q\n");
    line.pause(Duration.ofMillis(100));
    line.send("q\n");
  }

  private boolean returnToScreen() {
    boolean moved = calibrated;
    calibrated = false;
    if (moved) {
      operator.ask("Put the meter on the patch, with its cap off, and press Enter.");
    }
    return moved;
  }

  /** Answers the other prompts, and returns all that was printed. */
  private String untilReady() {
    StringBuilder all = new StringBuilder();
    int misreads = 0;
    for (int prompts = 0; prompts <= 2 * TRIES; prompts++) {
      String text = untilPrompt(all);
      if (text.endsWith(READY)) {
        return all.toString();
      }
      if (text.endsWith(CALIBRATE)) {
        Matcher step = Pattern.compile("(?m)^ *((?:Place|Set|Remove)\\b[^,\\n]*)").matcher(text);
        operator.ask(
            "The meter needs calibrating. "
                + (step.find() ? step.group(1) : "Cover it")
                + ", and press Enter.");
        calibrated = true;
      } else if (text.endsWith(RECALIBRATE)) {
        Matcher why = Pattern.compile("failed with ([ -~]{1,200})").matcher(text);
        operator.ask(
            "The meter's calibration failed"
                + (why.find() ? " with " + why.group(1).strip() : "")
                + ". Check that it is fully covered, or on its tile, and press Enter.");
        calibrated = true;
      } else if (++misreads > TRIES) {
        break;
      }
      line.send(" \n");
    }
    throw fault(all.toString(), "spotread does not get ready to read.");
  }

  /** A prompt ends with no newline, so this cannot read by lines. */
  private String untilPrompt(StringBuilder all) {
    int start = all.length();
    long deadline = System.nanoTime() + TIMEOUT.toNanos();
    while (Stream.of(READY, RETRY, CALIBRATE, RECALIBRATE)
        .noneMatch(prompt -> endsWith(all, start, prompt))) {
      int next;
      try {
        next = line.read(Duration.ofNanos(Math.max(0, deadline - System.nanoTime())));
      } catch (MeterException e) {
        throw fault(all.toString(), String.valueOf(e.getMessage()));
      }
      if (next < 0 || all.length() > MAX_TEXT) {
        throw fault(
            all.toString(),
            all.substring(start).isBlank()
                ? "spotread did not answer."
                : "spotread gave a broken answer.");
      }
      all.append((char) next);
    }
    return all.substring(start);
  }

  private static boolean endsWith(StringBuilder text, int start, String ending) {
    int from = text.length() - ending.length();
    return from >= start && text.indexOf(ending, from) >= 0;
  }

  private static MeterException fault(String text, String otherwise) {
    String lower = text.toLowerCase(Locale.ROOT);
    if (lower.contains("no instrument") || lower.contains("no ports found")) {
      return new MeterException(
          "spotread finds no instrument. Check its cable, and --port if you gave one.");
    }
    if (lower.contains("access failed") || lower.contains("failed to initialise comm")) {
      return new MeterException(
          "spotread cannot open the instrument: it is busy in another program, or not yours to use.");
    }
    if (lower.contains("spectral sample capability")) {
      return new MeterException(
          "This meter cannot be corrected with spectral samples (ccss). Give it a matrix (ccmx).");
    }
    if (lower.contains("calibration failed")) {
      return new MeterException("The meter's calibration keeps failing. Is it fully covered?");
    }
    if (lower.contains("saturated") || lower.contains("too high")) {
      return new MeterException(Replies.tooBright("saturated"));
    }
    if (lower.contains("ambient light capability") || lower.contains("ambient light mode")) {
      return new MeterException(
          "This instrument cannot read room light. Use one with a diffuser, or a lux meter.");
    }
    if (lower.contains("ambient filter should be used")) {
      return new MeterException(
          "Room light is read through the meter's diffuser. Put it over the lens.");
    }
    if (lower.contains("wrong position")) {
      return new MeterException("The meter's diffuser is in the way. Move it off the lens.");
    }
    if (lower.contains("communication problem")) {
      return new MeterException("spotread lost the meter. Was it unplugged?");
    }
    Matcher said =
        Pattern.compile("(?im)^.*(?:failed|error|diagnostic:)[ -~]{0,200}").matcher(text);
    return new MeterException(said.find() ? "spotread says: " + said.group().strip() : otherwise);
  }

  private static String field(String text, String name) {
    Matcher value = Pattern.compile("(?im)^ *(?:" + name + "): *'?([ -&(-~]{1,60})").matcher(text);
    return value.find() ? value.group(1).strip() : "";
  }
}
