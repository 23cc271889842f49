package org.isolume.daemon.meter;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.core.Text;
import org.isolume.core.readings.Unit;
import org.isolume.daemon.meter.Meter.Light;
import org.isolume.v1.MeterIdentity;
import org.isolume.v1.RunPrompt;

/** Any meter with a display of its own, whose readings a person types in. */
final class ManualMeter implements Driver {
  private static final int TRIES = 5;
  private static final String QUESTION =
      "Type the luminance in cd/m2, or add fL; then x and y if you have them. 0 is too dark, q stops.";
  private static final String NUMBER = "(\\d{1,6}(?:[.,]\\d*)?|[.,]\\d+)";
  private static final Pattern ANSWER =
      Pattern.compile(
          NUMBER + " *(cd/m[2²]|nits?|fl)?(?:[,;]?\\s+" + NUMBER + "[,;]?\\s+" + NUMBER + ")?");

  /** 1,234 is either a thousand and more, or little more than one. */
  private static final Pattern AMBIGUOUS = Pattern.compile("[1-9]\\d{0,2},\\d{3}");

  private final Operator operator;

  private final MeterIdentity instrument;

  ManualMeter(Operator operator) {
    this(operator, MeterIdentity.getDefaultInstance());
  }

  /**
   * @param instrument the meter that is read from, or empty
   */
  ManualMeter(Operator operator, MeterIdentity instrument) {
    this.operator = operator;
    this.instrument = instrument;
  }

  @Override
  public String name() {
    return instrument.getModel().isEmpty() ? "Manual entry" : instrument.getModel();
  }

  @Override
  public String serialNumber() {
    return instrument.getSerialNumber();
  }

  @Override
  public List<String> settings() {
    return instrument.getModel().isEmpty() ? List.of() : List.of("readings typed by hand");
  }

  @Override
  public boolean isManual() {
    return true;
  }

  @Override
  public Light read() {
    return read(RunPrompt.getDefaultInstance());
  }

  @Override
  public Light read(RunPrompt prompt) {
    RunPrompt.Builder question =
        prompt.toBuilder().setKind(RunPrompt.Kind.READING).setText(QUESTION);
    String errorMessage = prompt.getDoubt();
    for (int attempt = 0; attempt < TRIES; attempt++) {
      String typed = operator.ask(question.setDoubt(errorMessage.strip()).build()).strip();
      String answer = typed.toLowerCase(Locale.ROOT);
      if (answer.equals("q")) {
        throw new RunCancelledException();
      }
      if (answer.equals(Operator.BACK)) {
        if (prompt.getCanGoBack()) {
          throw new StepBackException();
        }
        errorMessage = "The readings before this one have been used, and cannot be changed.";
        continue;
      }
      if (answer.equals("over")) {
        throw new MeterException(Replies.tooBright("over"));
      }
      Matcher parts = ANSWER.matcher(answer);
      errorMessage = Text.quote(typed.replaceAll("[^ -~]", "?")) + " is not a reading. ";
      if (!parts.matches()) {
        continue;
      }
      if (AMBIGUOUS.matcher(parts.group(1)).matches()) {
        errorMessage = "The comma in " + parts.group(1) + " could group thousands: use a point. ";
        continue;
      }
      Unit unit = "fl".equals(parts.group(2)) ? Unit.FOOT_LAMBERT : Unit.CANDELA_PER_SQUARE_METRE;
      double luminance = unit.toCandelas(number(parts.group(1)));
      if (parts.group(3) == null || luminance == 0) {
        return new Light(luminance, null);
      }
      Light light = Light.of(luminance, number(parts.group(3)), number(parts.group(4)));
      if (light.chromaticity() != null) {
        return light;
      }
    }
    throw new MeterException(
        "No reading was typed in " + TRIES + " tries. " + errorMessage.strip());
  }

  private static double number(String digits) {
    return Double.parseDouble(digits.replace(',', '.'));
  }
}
